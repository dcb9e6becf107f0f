package org.lieavg.internal.numerics.integrate;

import com.google.common.primitives.Doubles;
import java.util.Arrays;

/**
 * Finds sizes that the states are about to reach. A mechanism starts with most species at 0, and
 * they rise as high powers of t from nanoseconds on. Measured against their sizes so far, they take
 * hundreds of steps to follow digits that nobody needs, or even the rounding errors of a sunrise.
 *
 * <p>It takes linearly implicit Euler steps, each twice as long as the last. For x' = Jx such a
 * step is (I − hJ)⁻¹x = ∫ x(t) exp(−t/h) dt/h, a mean of the solution to come, so it overstates no
 * size. That holds while no mode grows as fast as 1/h, the forcing has not turned, and J is much as
 * it was.
 */
final class SizeForecast {
  /** The longest step, as a share of the rest of the interval. */
  private static final double HORIZON = 0.1;

  /** A change in the forcing counts if it moves a state by this share of its size... */
  private static final double FELT = 0.25;

  /** ...and it has not turned if in twice the time it is this many times larger. */
  private static final double STEADY = 1.5;

  /**
   * A decay that counts may rise by this factor from step to step. More is the mark of a steep
   * flank, as of a diode that the forcing has opened while the states lag behind.
   */
  private static final double STEEP = 30;

  private final SafeguardedOde guard;
  private final FactoredJacobian linear;
  private final double shift;

  /** The factors of the linearisation are those of σI − hJ, with σ this shift. */
  SizeForecast(SafeguardedOde guard, FactoredJacobian linear, double shift) {
    this.guard = guard;
    this.linear = linear;
    this.shift = shift;
  }

  /** Looks ahead from the first point of a run, which may be far from the slow manifold. */
  void lookFirst(double t0, double[] start, double step) {
    linear.update(t0, start);
    follow(t0, start, Math.min(step, 1 / Doubles.max(linear.decay)));
  }

  /** Looks ahead from (t0, start), beginning with a step that is known to be short enough. */
  void look(double t0, double[] start, double step) {
    linear.update(t0, start);
    follow(t0, start, step);
  }

  private void follow(double t0, double[] start, double step) {
    double[] x = start.clone();
    for (double h = step; h < HORIZON * guard.remaining(t0); h *= 2) {
      // The steps so far add up to h.
      double[] before = linear.decay.clone();
      linear.update(t0 + 2 * h, x);
      if (steepens(before, h)) {
        return;
      }
      linear.factor(shift * h);
      if (!linear.factors.hasPositivePivots()) {
        return;
      }
      // So no mode grew much in the last step, which was half as long.
      guard.sizes.glimpse(t0 + 2 * h, x);
      double[] frozen = move(t0, h, x);
      double[] halfway = move(t0 + h, h, x);
      double[] whole = move(t0 + 2 * h, h, x);
      for (int i = 0; i < x.length; i++) {
        x[i] += whole[i];
        double forced = Math.abs(whole[i] - frozen[i]);
        double size = Math.max(Math.abs(x[i]), guard.sizes.of(i));
        if (!(forced <= FELT * size || forced >= STEADY * Math.abs(halfway[i] - frozen[i]))) {
          return;
        }
      }
    }
  }

  private boolean steepens(double[] before, double h) {
    for (int i = 0; i < before.length; i++) {
      if (linear.decay[i] > STEEP * (before[i] + 1 / h)) {
        return true;
      }
    }
    return false;
  }

  /** (I − hJ)⁻¹ h f(t, x), or NaN if f is not finite. */
  private double[] move(double t, double h, double[] x) {
    double[] move = new double[x.length];
    double factor = guard.rates(t, x, move) ? shift * h : Double.NaN;
    Arrays.setAll(move, i -> factor * move[i]);
    linear.factors.solveReal(move);
    return move;
  }
}
