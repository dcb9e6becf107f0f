package org.lieavg.internal.solving.estimate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.flow.CancellingTerms;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.TangentFlow;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.StateErrors;

/**
 * Adds an error of one tolerance at each step of a direct run, and carries the sum along by a rough
 * {@link TangentFlow}. So it sees the largest growth between any two times. That is only a
 * suspicion, which runs at other tolerances must confirm; for them it keeps some points of the run.
 */
public final class AmplificationWatch implements StepSink {
  /** Errors grow this much only by instability; a spike or a slow shear gives less. */
  private static final double SUSPECT = 1e5;

  /** So short a run has no time to lose its digits, and is spared compiling the Jacobian. */
  private static final int UNWATCHED = 32;

  private static final int CHECKPOINTS = 64;

  private record Checkpoint(double time, double[] state) {}

  private final ForcedFlow system;
  private final Run run;
  private final TangentFlow tangent;
  private final DampedGrowth damped;
  private final double[] sizes;

  /** The states that make errors: no clocks or counts, and none that has yet to move. */
  private final boolean[] erring;

  private final BitSet exact;
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private final SplittableRandom signs = new SplittableRandom(0);
  private long steps;
  private long stride = 1;
  private boolean suspects;

  public AmplificationWatch(Definition model, Run run) {
    this.run = run;
    system = ForcedFlow.of(model.startedAt(run.start(), run.from()));
    tangent = TangentFlow.rough(system);
    sizes = Arrays.stream(run.scales()).map(scale -> scale > 0 ? scale : 0).toArray();
    exact = system.analysis.steady;
    damped = new DampedGrowth(system, run, run.from(), exact);
    erring = new boolean[sizes.length];
  }

  @Override
  public boolean accept(Step step) {
    double[] x = step.last();
    if ((++steps & (stride - 1)) == 0 || step.end() == run.until()) {
      keep(step);
    }
    for (int i = 0; i < x.length; i++) {
      double size = Math.abs(x[i]);
      sizes[i] = size > sizes[i] ? size : sizes[i];
      erring[i] |= !exact.get(i) && x[i] != run.from()[i];
    }
    if (steps > UNWATCHED && !suspects) {
      carry(step, x);
    }
    suspects |= damped.isSeen(step);
    return true;
  }

  private void carry(Step step, double[] x) {
    tangent.accept(step);
    double[] error = tangent.variations[0];
    StateSizes measure = TangentFlow.sizes(step);
    // Signs that follow no pattern of the solution, so that these errors do not add up.
    long bits = signs.nextLong();
    for (int i = 0; i < x.length; i++) {
      double size = Math.abs(x[i]);
      boolean counts = erring[i] && size > StateSizes.LEAST;
      suspects |= counts && Math.abs(error[i]) > (SUSPECT + steps) * (size + measure.scale(i));
      error[i] += counts ? ((bits >> i & 1) * 2 - 1) * (size + measure.floor(i)) : 0;
      error[i] = Double.isFinite(error[i]) && x[i] != 0 ? error[i] : 0;
    }
  }

  private void keep(Step step) {
    if (checkpoints.size() == CHECKPOINTS) {
      for (int k = CHECKPOINTS - 2; k >= 0; k -= 2) {
        checkpoints.remove(k);
      }
      stride *= 2;
    }
    // The end of a step may be a jump, of which another run would show either side.
    double t = step.end() == run.until() ? step.end() : (step.start() + step.end()) / 2;
    double[] x = new double[sizes.length];
    step.at(t, x);
    checkpoints.add(new Checkpoint(t, x));
  }

  public boolean suspects() {
    return suspects;
  }

  public long steps() {
    return steps;
  }

  /**
   * How far another run of the same model, which feeds the given sink, lies from the watched one.
   * States that are only rounding do not count.
   */
  public StateErrors against(Consumer<StepSink> other) {
    double[] changes = new double[sizes.length];
    double[] x = new double[sizes.length];
    Deque<Checkpoint> ahead = new ArrayDeque<>(checkpoints);
    other.accept(
        step -> {
          while (!ahead.isEmpty() && ahead.element().time() <= step.end()) {
            Checkpoint here = ahead.remove();
            step.at(here.time(), x);
            Arrays.setAll(changes, i -> Math.max(changes[i], Math.abs(x[i] - here.state()[i])));
          }
          return true;
        });
    boolean[] cancelled = CancellingTerms.of(system, run.until(), x, sizes, run.span());
    Arrays.setAll(changes, i -> cancelled[i] || sizes[i] < StateSizes.LEAST ? 0 : changes[i]);
    return new StateErrors(changes, sizes, Double.NaN);
  }
}
