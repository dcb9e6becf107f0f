package org.lieavg.orbit;

import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.orbit.BranchFollower;
import org.lieavg.internal.orbit.FixedPoint;

/**
 * Follows a periodic orbit as one parameter changes, by pseudo-arclength continuation, which passes
 * through folds. The period may depend on the parameter. Each call returns a new builder.
 */
public final class Continuation {
  private static final double DEFAULT_STEP = 0.02;

  private final AveragedSystem system;
  private final BranchFollower.@Nullable Range range;
  private final double[] guess;
  private final double step;
  private final boolean refine;

  private Continuation(
      AveragedSystem system,
      BranchFollower.@Nullable Range range,
      double[] guess,
      double step,
      boolean refine) {
    this.system = system;
    this.range = range;
    this.guess = guess;
    this.step = step;
    this.refine = refine;
  }

  /**
   * Starts a continuation.
   *
   * @throws InputException if the model has slow time, or more than 400 states
   */
  public static Continuation of(AveragedSystem system) {
    FixedPoint.requireSuitable(Internals.of(system).model());
    return new Continuation(system, null, new double[0], DEFAULT_STEP, true);
  }

  /**
   * The parameter and its range, in either direction. The branch starts at {@code from}, and ends
   * where it leaves the range: at {@code to}, or after a fold back at {@code from}.
   */
  public Continuation parameter(String name, double from, double to) {
    system.model().with(name, from).with(name, to);
    if (!(Math.abs(to - from) > 1e-9 * Math.abs(from) && Double.isFinite(to - from))) {
      throw new InputException(
          "The range of %s is from %s to %s. Give two different values.".formatted(name, from, to));
    }
    return new Continuation(system, new BranchFollower.Range(name, from, to), guess, step, refine);
  }

  /**
   * A guess of the fixed point at the start of the range, as for {@link Orbits#near}; by default
   * the model's initial values.
   */
  public Continuation from(double... guess) {
    double[] checked = Definition.point("The guess", guess, system.states());
    return new Continuation(system, range, checked, step, refine);
  }

  /**
   * The longest step, as a share of the range; by default 0.02. Two bifurcations that undo each
   * other within one step, like the edges of a narrow tongue, are missed.
   */
  public Continuation step(double share) {
    if (!(share >= 1e-5 && share <= 0.5)) {
      throw new InputException(
          "The step is " + share + ". Give a share of the range between 0.00001 and 0.5.");
    }
    return new Continuation(system, range, guess, share, refine);
  }

  /** Whether to follow the true orbits beside the averaged ones, as by default. */
  public Continuation refine(boolean refine) {
    return new Continuation(system, range, guess, step, refine);
  }

  /**
   * Follows the branch. One that ends inside the range says why in its warnings.
   *
   * @throws ComputationException if no fixed point is found at the start
   */
  public Branch solve() {
    if (range == null) {
      throw new InputException("No parameter is chosen. Call parameter(name, from, to) first.");
    }
    return new Branch(
        system,
        range.parameter(),
        new BranchFollower(Internals.of(system), range, guess, step).branch(refine));
  }

  @Override
  public String toString() {
    return "Continuation of " + system.model().name() + "; call solve()";
  }
}
