package org.lieavg.internal.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Trajectory;
import org.lieavg.chart.Chart;
import org.lieavg.internal.solving.run.Unfinished;
import org.lieavg.model.Model;

/** An explorer's usual picture: the direct, the pulled-back and the averaged solution. */
public final class ThreeSolutions {
  private ThreeSolutions() {}

  /** Either method may fail alone. It is then drawn as far as it got, and the reason is printed. */
  public static Chart chart(Model model, Supplier<AveragedSystem> system, double until) {
    List<Trajectory> drawn = new ArrayList<>();
    asFarAsItGets(until, t -> drawn.add(Direct.of(model).until(t).solve()))
        .ifPresent(
            failure -> {
              if (drawn.isEmpty()) {
                throw failure;
              }
              System.err.println("Direct: " + failure.getMessage());
            });
    asFarAsItGets(until, t -> drawn.addAll(series(system.get(), t)))
        .ifPresent(failure -> System.err.println("Averaged: " + failure.getMessage()));
    return Chart.of(drawn.toArray(Trajectory[]::new));
  }

  private static List<Trajectory> series(AveragedSystem system, double until) {
    Trajectory pullback = Pullback.of(system).until(until).solve();
    // In a frame, the averaged states are not the model's.
    return system.states().containsAll(system.model().states())
        ? List.of(pullback, pullback.averaged())
        : List.of(pullback);
  }

  /** Makes a run, and if that fails, a second one up to its last row. Gives the first failure. */
  private static Optional<RuntimeException> asFarAsItGets(double until, DoubleConsumer run) {
    Optional<RuntimeException> failure = failure(until, run);
    failure
        .flatMap(Unfinished::of)
        .map(unfinished -> unfinished.rows.times)
        .filter(times -> times.length > 1)
        .ifPresent(times -> failure(times[times.length - 1], run));
    return failure;
  }

  private static Optional<RuntimeException> failure(double until, DoubleConsumer run) {
    try {
      run.accept(until);
      return Optional.empty();
    } catch (InputException | ComputationException e) {
      return Optional.of(e);
    }
  }
}
