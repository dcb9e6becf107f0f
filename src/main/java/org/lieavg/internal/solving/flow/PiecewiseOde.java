package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Clearance;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.Sizes;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/** A system as one stepper sees it: within its piece of time, and on the branches that are held. */
final class PiecewiseOde implements Ode {
  private final Ode ode;
  private final Piece piece;
  private final Sizes sizes;
  private final @Nullable CompiledField branches;
  private final @Nullable VectorFunction branchRates;
  private final double[] parameters;
  private final int n;

  /** The states, and then the levels. */
  private double[] inputs = {};

  private boolean held;
  private boolean blurred;
  private @Nullable PoleSides sides;
  private int[] singular = {};
  private boolean[] nonNegative = {};

  PiecewiseOde(
      Ode ode, Piece piece, Sizes sizes, @Nullable CompiledField branches, double[] parameters) {
    this.ode = ode;
    this.piece = piece;
    this.sizes = sizes;
    this.branches = branches;
    this.parameters = parameters;
    branchRates = branches == null ? null : branches.rates.get().bind(parameters);
    n = ode.dimension();
  }

  /** Holds each switch on the branch of its level, unless a level is undefined. */
  void hold(double[] levels) {
    inputs = inputs.length > 0 ? inputs : new double[n + levels.length];
    held = true;
    for (int k = 0; k < levels.length; k++) {
      inputs[n + k] = levels[k];
      held &= Double.isFinite(levels[k]);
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

  /** The stepper, with the rates undefined beyond the poles from where each advance starts. */
  Stepper confine(Stepper stepper, PoleSides poles) {
    sides = poles;
    return (t0, x, t1, sink) -> {
      poles.start(piece.inside(t0), x);
      return stepper.advance(t0, x, t1, sink);
    };
  }

  void release() {
    held = false;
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
  public @Nullable Clearance clearance() {
    Clearance own = ode.clearance();
    return own == null
        ? null
        : new Clearance() {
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
  public Sizes sizes() {
    return sizes;
  }

  @Override
  public void rates(double t, double[] trial, double[] out) {
    double[] x = clipped(trial);
    if (sides != null && sides.isBeyond(piece.inside(t), x)) {
      Arrays.fill(out, Double.NaN);
    } else if (branchRates == null || !onBranches(branchRates, t, x, out)) {
      ode.rates(piece.inside(t), x, out);
    }
  }

  @Override
  public void rounding(double t, double[] x, double[] out) {
    ode.rounding(piece.inside(t), x, out);
  }

  /** A branch need not be defined beyond its switch, as in sqrt(max(0, x)). */
  private boolean onBranches(VectorFunction function, double t, double[] x, double[] out) {
    if (!held) {
      return false;
    }
    System.arraycopy(x, 0, inputs, 0, n);
    function.apply(piece.inside(t), inputs, out);
    double zero = 0;
    for (double value : out) {
      zero += 0 * value;
    }
    return zero == 0;
  }

  @Override
  public @Nullable Jacobian jacobian() {
    Jacobian whole = ode.jacobian();
    if (whole == null) {
      return null;
    }
    VectorFunction entries = branches == null ? null : branches.jacobian(parameters)::values;
    return Sparsity.jacobian(
        whole.rows(),
        whole.columns(),
        (t, trial, out) -> {
          double[] x = clipped(trial);
          if (entries == null || !onBranches(entries, t, x, out)) {
            whole.values(piece.inside(t), x, out);
          }
        });
  }
}
