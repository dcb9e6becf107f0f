package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.SwitchDistance;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/** A system as one stepper sees it: within its piece of time, and on the branches that are held. */
final class PiecewiseOde implements Ode {
  private final Ode ode;
  final SmoothInterval piece = new SmoothInterval();
  private final StateSizes sizes;
  private final @Nullable ModeField branches;
  private final int n;

  private boolean held;
  private boolean blurred;

  /** The divisors with narrow poles, their values, and the side of each that the solution is on. */
  private VectorFunction divisors = (t, x, out) -> {};

  private double[] values = {};
  private double[] sides = {};
  private int[] singular = {};
  private boolean[] nonNegative = {};

  PiecewiseOde(Ode ode, StateSizes sizes, @Nullable ModeField branches) {
    this.ode = ode;
    this.sizes = sizes;
    this.branches = branches;
    n = ode.dimension();
  }

  /** Holds the switches in a mode. With none, or an undefined level, the formulas act whole. */
  void hold(@Nullable Mode mode) {
    held = mode != null && Vectors.finite(mode.levels());
    if (mode != null && branches != null) {
      branches.hold(mode.levels(), mode.sliding());
    }
  }

  /**
   * Reads these states as 0 where a trial makes them negative and the equations cannot. Past its
   * pole s/(K + s) is near 1 again, so a step could run through a small K and never notice.
   */
  void clip(int[] states, boolean[] kept) {
    singular = states;
    nonNegative = kept;
  }

  private double[] clipped(double[] x) {
    double[] inside = x;
    for (int i : singular) {
      if (x[i] < 0 && nonNegative[i]) {
        inside = inside == x ? x.clone() : inside;
        inside[i] = 0;
      }
    }
    return inside;
  }

  /**
   * The stepper, with the rates undefined beyond the narrow poles from where each advance starts.
   */
  Stepper confine(Stepper stepper, VectorFunction all, double[] widths) {
    divisors = all;
    values = new double[widths.length];
    sides = new double[widths.length];
    return (t0, x, t1, sink) -> {
      divisors.apply(t0, x, values);
      Arrays.setAll(sides, k -> Double.isFinite(widths[k]) ? Math.signum(values[k]) : 0);
      return stepper.advance(t0, x, t1, sink);
    };
  }

  private boolean isBeyondPole(double t, double[] x) {
    divisors.apply(t, x, values);
    boolean beyond = false;
    for (int k = 0; k < sides.length; k++) {
      beyond |= sides[k] * values[k] < 0;
    }
    return beyond;
  }

  /** While the switches are blurred, the steps need not resolve them. */
  void blur(boolean wanted) {
    blurred = wanted;
  }

  @Override
  public int dimension() {
    return n;
  }

  @Override
  public double loosestTolerance() {
    return ode.loosestTolerance();
  }

  @Override
  public @Nullable SwitchDistance clearance() {
    SwitchDistance own = ode.clearance();
    return own == null
        ? null
        : new SwitchDistance() {
          @Override
          public void leave(double t, double[] x, double[] out) {
            own.leave(piece.inside(t), x, out);
          }

          @Override
          public void reach(double t, double[] x, double[] out) {
            own.reach(piece.inside(t), x, out);
            if (blurred) {
              Arrays.fill(out, Double.POSITIVE_INFINITY);
            }
          }
        };
  }

  @Override
  public StateSizes sizes() {
    return sizes;
  }

  @Override
  public void rates(double t, double[] trial, double[] out) {
    double[] x = clipped(trial);
    if (sides.length > 0 && isBeyondPole(t, x)) {
      Arrays.fill(out, Double.NaN);
    } else if (!onBranches(t, x, out)) {
      ode.rates(piece.inside(t), x, out);
    }
  }

  @Override
  public void rounding(double t, double[] x, double[] out) {
    ode.rounding(piece.inside(t), x, out);
  }

  /** A branch need not be defined beyond its switch, as in sqrt(max(0, x)). */
  private boolean onBranches(double t, double[] x, double[] out) {
    if (!held || branches == null) {
      return false;
    }
    branches.rates(piece.inside(t), x, out);
    return Vectors.finite(out) || branches.isSliding();
  }

  @Override
  public @Nullable Jacobian jacobian() {
    ModeField own = branches;
    Jacobian whole = own == null ? ode.jacobian() : own.pattern();
    if (whole == null) {
      return null;
    }
    double[] rates = new double[n];
    return Sparsity.jacobian(
        whole.rows(),
        whole.columns(),
        (t, trial, out) -> {
          double[] x = clipped(trial);
          if (own != null && onBranches(t, x, rates)) {
            own.linearise(piece.inside(t), x);
            own.entries(out);
          } else {
            Jacobian.of(ode).values(piece.inside(t), x, out);
          }
        });
  }
}
