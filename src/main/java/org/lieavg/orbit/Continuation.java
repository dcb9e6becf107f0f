package org.lieavg.orbit;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.orbit.BranchCurves;
import org.lieavg.internal.solving.orbit.BranchRange;
import org.lieavg.internal.solving.orbit.FixedPoint;
import org.lieavg.internal.solving.orbit.ForcedOrbits;
import org.lieavg.internal.solving.orbit.OrbitFamily;
import org.lieavg.internal.solving.orbit.SeriesBranch;
import org.lieavg.model.Model;

/**
 * Follows a periodic orbit as one parameter changes, by pseudo-arclength continuation, which passes
 * through folds. The period may depend on the parameter. Each call returns a new builder.
 */
public final class Continuation {
  private static final double DEFAULT_STEP = 0.02;

  /** What is followed, given the range, the guess and whether to refine. */
  private interface Subject {
    BranchCurves follow(BranchRange range, double[] guess, boolean refine);
  }

  /** The guess is in the given states. */
  private record Start(Definition model, List<String> states, Subject subject) {}

  private final Start start;
  private final @Nullable BranchRange range;
  private final double[] guess;
  private final double step;
  private final boolean refine;

  private Continuation(
      Start start, @Nullable BranchRange range, double[] guess, double step, boolean refine) {
    this.start = start;
    this.range = range;
    this.guess = guess;
    this.step = step;
    this.refine = refine;
  }

  private static Continuation of(Definition model, List<String> states, Subject subject) {
    return new Continuation(
        new Start(model, states, subject), null, new double[0], DEFAULT_STEP, true);
  }

  /**
   * Follows a fixed point of an averaged system, and the true orbit beside it.
   *
   * @throws InputException if the model has slow time, or more than 400 states
   */
  public static Continuation of(AveragedSystem system) {
    Averaged averaged = Internals.of(system);
    FixedPoint.requireSuitable(averaged.model());
    return of(
        averaged.model(),
        system.states(),
        (range, guess, refine) -> new SeriesBranch(averaged, range, guess).follow(refine));
  }

  /**
   * Follows the orbit that {@link Orbits#near} finds in the forced system at the start of the
   * range.
   *
   * @throws InputException if the model has slow time, or more than 2,000 states
   */
  public static Continuation of(Model model) {
    Definition definition = Internals.of(model);
    ForcedOrbits.requireSuitable(definition);
    return of(
        definition,
        model.states(),
        (range, guess, refine) -> {
          Definition first = definition.with(Map.of(range.parameter(), range.from()));
          ForcedOrbits.requireSuitable(first);
          return OrbitFamily.through(ForcedOrbits.find(first, guess), range);
        });
  }

  /**
   * Follows an orbit in the forced system, both ways from its own value of the parameter. The range
   * must hold that value.
   */
  public static Continuation of(Orbit orbit) {
    return of(
        Internals.of(orbit.model()),
        orbit.model().states(),
        (range, guess, refine) -> {
          if (guess.length > 0) {
            throw new InputException(
                "The branch goes through the given orbit, so it takes no guess. Leave out from(...).");
          }
          return OrbitFamily.through(Internals.of(orbit), range);
        });
  }

  /**
   * The parameter and its range, in either direction. The branch starts at {@code from}, and ends
   * where it leaves the range: at {@code to}, or after a fold back at {@code from}.
   */
  public Continuation parameter(String name, double from, double to) {
    return new Continuation(
        start, BranchRange.of(start.model, name, from, to, step), guess, step, refine);
  }

  /**
   * A guess of the fixed point or orbit at the start of the range, as for {@link Orbits#near}; by
   * default the model's initial values.
   */
  public Continuation from(double... guess) {
    double[] checked = Definition.point("The guess", guess, start.states);
    return new Continuation(start, range, checked, step, refine);
  }

  /** The longest step, as a share of the range; by default 0.02. */
  public Continuation step(double share) {
    if (!(share >= 1e-5 && share <= 0.5)) {
      throw new InputException(
          "The step is " + share + ". Give a share of the range between 0.00001 and 0.5.");
    }
    return new Continuation(start, range, guess, share, refine);
  }

  /** Whether to follow the true orbits beside those of an averaged system, as by default. */
  public Continuation refine(boolean refine) {
    return new Continuation(start, range, guess, step, refine);
  }

  /**
   * Follows the branch. One that ends inside the range says why in its warnings.
   *
   * @throws ComputationException if no fixed point or orbit is found at the start
   */
  public Branch solve() {
    if (range == null) {
      throw new InputException("No parameter is chosen. Call parameter(name, from, to) first.");
    }
    BranchRange stepped = new BranchRange(range.parameter(), range.from(), range.to(), step);
    return new Branch(start.subject.follow(stepped, guess, refine));
  }

  @Override
  public String toString() {
    return "Continuation of " + start.model.name() + "; call solve()";
  }
}
