package org.lieavg.internal.solving.orbit;

import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.linear.LinearSolver;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * Carries a slow transient over many periods at once, to a few per cent: only far enough to know
 * where it ends. With G(x) = P(x) − x it takes linearly implicit Euler steps of h periods, (I/h −
 * G')Δx = G, which turn into Newton's as h grows (pseudo-transient continuation).
 */
final class LongSteps {
  /** After so many periods a solution that still moves is taken to move for ever. */
  static final double FOR_EVER = 1e10;

  /** A shorter step costs more than its periods would. */
  private static final double SHORTEST = 4;

  private static final int MOST_STEPS = 300;

  /** The error of one step, as a share of each state's size. */
  private static final double TOLERANCE = 0.03;

  private static final double TIGHTEST = 1e-5;
  private static final double MOST_GROWTH = 5;

  /** A step that differs from its linear prediction by this share calls for a new Jacobian. */
  private static final double STALE = 0.2;

  /** Modes that shrink by less than this logarithm in a stride count as slow. */
  private static final double SLOW = -0.5;

  private final Shooting stride;
  private double[] x;
  private double periods;
  private double tolerance = TOLERANCE;
  private double longest = FOR_EVER;

  /** Takes the shooting equations in one segment. */
  LongSteps(Shooting stride, double[] x) {
    this.stride = stride;
    this.x = x;
  }

  double[] state() {
    return x;
  }

  /** How many periods the steps have covered. */
  double periods() {
    return periods;
  }

  /** Goes on until the solution has almost stopped, or moves too fast for long steps. */
  void run(double[] startScale) {
    double[] scale = startScale;
    Residual residual = stride.at(x);
    LinearSolver jacobian = null;
    boolean fresh = false;
    double h = 2 * SHORTEST;
    for (int k = 0; residual != null && k < MOST_STEPS && periods < FOR_EVER; k++) {
      if (jacobian == null) {
        jacobian = LinearSolver.of(stride, residual, x, scale);
        respectModes();
        fresh = true;
      }
      h = Math.min(h, longest);
      if (!(h >= SHORTEST)) {
        return;
      }
      LinearSolver implicit = jacobian.shifted(1 / h);
      double[] step = Vectors.times(-1, implicit.solve(residual.value()));
      double[] reached = relaxed(stride.admit(x, Vectors.plus(x, 1, step)));
      Residual next = reached == null ? null : stride.at(reached);
      if (reached == null || next == null) {
        h /= MOST_GROWTH;
        continue;
      }
      double[] wider = Vectors.larger(Vectors.larger(scale, jacobian.scale()), next.sizes());
      double[] ahead = Vectors.times(-1, implicit.solve(next.value()));
      // Half the difference of two steps is the trapezoidal rule's correction to the first.
      double error = Vectors.distance(step, ahead, wider) / 2 / tolerance;
      double[] foreseen = Vectors.times(-1 / h, implicit.solve(step));
      double length = Vectors.largest(Vectors.over(step, wider));
      boolean stale = !(Vectors.distance(ahead, foreseen, wider) <= STALE * length);
      if (error <= 1) {
        x = reached;
        residual = next;
        scale = Vectors.larger(scale, next.sizes());
        periods += h * stride.grid.periods();
        fresh = false;
        // A step that leaves little for the next has spanned the slowest time scale.
        if (length <= tolerance && Vectors.largest(Vectors.over(ahead, wider)) <= length / 4) {
          return;
        }
      }
      jacobian = stale && !fresh ? null : jacobian;
      h *= Math.max(1 / MOST_GROWTH, Math.min(MOST_GROWTH, 0.9 / Math.sqrt(error)));
    }
  }

  /** One stride on, when the fast modes that a step stirs up have gone. */
  private double @Nullable [] relaxed(double[] trial) {
    try {
      return Vectors.finite(trial) ? stride.across(0, trial, new double[trial.length]) : null;
    } catch (ComputationException breakdown) {
      return null;
    }
  }

  /**
   * Implicit steps reverse a mode e^λn that grows once hλ > 1, and damp one that rings by h|λ|²/2.
   * Either could lead to another orbit. The first bounds h. The second is small against Re λ if the
   * tolerance is divided by (Im λ / Re λ)².
   */
  private void respectModes() {
    tolerance = TOLERANCE;
    longest = FOR_EVER;
    if (!stride.matrixFree()) {
      Multipliers modes = stride.multipliers(x);
      longest = 0.5 / Math.max(modes.growth() - stride.noise(), 0);
      for (Complex mode : modes.logarithms()) {
        if (mode.getReal() > SLOW && Math.abs(mode.getImaginary()) > stride.noise()) {
          double damping = Math.pow(mode.getReal() / mode.getImaginary(), 2);
          tolerance = Math.max(TIGHTEST, Math.min(tolerance, TOLERANCE * damping));
        }
      }
    }
  }
}
