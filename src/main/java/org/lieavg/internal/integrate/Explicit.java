package org.lieavg.internal.integrate;

import org.apache.commons.math3.ode.ExpandableStatefulODE;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.AbstractStepInterpolator;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.integrate.Breakdown.Kind;

/**
 * Dormand and Prince's method of order 8 from commons-math3: 12 evaluations a step, and 3 more if
 * its dense output (order 7) is used. The stages, the error estimate and the interpolant are the
 * library's. The step size is chosen here, so that it survives a restart and shrinks on NaN.
 */
final class Explicit extends DormandPrince853Integrator implements Stepper, Step {
  static final int EVALUATIONS_PER_STEP = 12;

  /** The method is stable while the step times the fastest rate is below about this. */
  static final double STABLE = 6;

  /** The stage at the end of a step. The one before shares its time, but not quite its state. */
  private static final int END = 12;

  private final Guard guard;
  private final Control control;
  private final ExpandableStatefulODE equations;
  private final double[] origin;
  private final double[] twelfthStage;
  private double[] reached;
  private @Nullable AbstractStepInterpolator interpolator;
  private StepSink sink = StepSink.NONE;
  private double end;
  private int stage;
  private boolean defined;
  private double stiffness;
  private double pace;

  Explicit(Guard guard, Control control) {
    super(0, Double.POSITIVE_INFINITY, control.allowed, new double[control.allowed.length]);
    // The library copied the array; it must see each new weighing.
    vecAbsoluteTolerance = control.allowed;
    this.guard = guard;
    this.control = control;
    int n = guard.ode.dimension();
    mainSetDimension = n;
    origin = new double[n];
    twelfthStage = new double[n];
    reached = origin;
    equations =
        new ExpandableStatefulODE(
            new FirstOrderDifferentialEquations() {
              @Override
              public int getDimension() {
                return n;
              }

              @Override
              public void computeDerivatives(double t, double[] x, double[] out) {
                guard.rates(t, x, out);
              }
            });
  }

  /** The last step times the fastest rate of the system. */
  double stiffness() {
    return stiffness;
  }

  /** The last step times the rate at which the solution itself changes course. */
  double pace() {
    return pace;
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink sink) {
    if (!guard.begin(t0, t1)) {
      return t1;
    }
    this.sink = sink;
    defined = true;
    end = t1;
    equations.setTime(t0);
    equations.setPrimaryState(x);
    integrate(equations, t1);
    System.arraycopy(reached, 0, x, 0, origin.length);
    return end;
  }

  /** The library refuses short intervals, which kinks close together do produce. */
  @Override
  protected void sanityChecks(ExpandableStatefulODE ode, double t) {}

  @Override
  public void computeDerivatives(double t, double[] x, double[] out) {
    if (++stage == END - 1) {
      System.arraycopy(x, 0, twelfthStage, 0, x.length);
    }
    defined &= guard.rates(t, x, out);
  }

  @Override
  public double initializeStep(
      boolean forward,
      int order,
      double[] scale,
      double t0,
      double[] x,
      double[] rates,
      double[] spareState,
      double[] spareRates) {
    if (!defined) {
      throw guard.lost(Kind.NOT_FINITE, t0, x);
    }
    System.arraycopy(x, 0, origin, 0, x.length);
    control.weigh(x);
    control.begin(t0, end, x, rates);
    return filterStep(0, true, true);
  }

  @Override
  protected double filterStep(double ignored, boolean forward, boolean acceptSmall) {
    stage = 0;
    defined = true;
    end = guard.attempt(stepStart, origin, control.step());
    return end - stepStart;
  }

  /** Chooses the next step, and tells the library only whether this one passed. */
  @Override
  protected double estimateError(double[][] rates, double[] x0, double[] x1, double h) {
    double error = Double.NaN;
    if (defined && Guard.finite(x1)) {
      stiffness = h * quotient(rates[END], rates[END - 1], x1, twelfthStage);
      pace = h * quotient(rates[END], rates[0], x1, x0);
      // The library's estimate assumes a step that is short against every mode. Past that it
      // falls up to 300 times below the error of the dense output; the factor is fitted to that.
      double reach = Math.min(stiffness, STABLE);
      double excess = Math.max(0, reach - pace);
      error = super.estimateError(rates, x0, x1, h) * (1 + reach * reach + 10 * excess * excess);
    }
    return control.judge(h, h / Math.sqrt(Math.sqrt(Math.sqrt(error)))) ? 0 : 1;
  }

  /** The size of f1 − f0 over that of x1 − x0. */
  private static double quotient(double[] f1, double[] f0, double[] x1, double[] x0) {
    double rise = 0;
    double run = 0;
    for (int i = 0; i < x1.length; i++) {
      double weight = 1 / (1 + Math.abs(x1[i]));
      double df = weight * (f1[i] - f0[i]);
      double dx = weight * (x1[i] - x0[i]);
      rise += df * df;
      run += dx * dx;
    }
    return run > 0 ? Math.sqrt(rise / run) : 0;
  }

  @Override
  protected double acceptStep(
      AbstractStepInterpolator step, double[] x, double[] rates, double t1) {
    interpolator = step;
    reached = x;
    isLastStep = !sink.accept(this) || end == t1;
    control.weigh(x);
    System.arraycopy(x, 0, origin, 0, x.length);
    return end;
  }

  @Override
  public double start() {
    return stepStart;
  }

  @Override
  public double end() {
    return end;
  }

  @Override
  public double[] last() {
    return reached;
  }

  @Override
  public void at(double t, double[] out) {
    if (t >= end || interpolator == null) {
      System.arraycopy(reached, 0, out, 0, origin.length);
      return;
    }
    interpolator.setInterpolatedTime(t);
    double[] state = interpolator.getInterpolatedState();
    if (!defined) {
      // A stage of the interpolant left the domain, though the step itself did not.
      state = origin.clone();
      Steppers.explicit(guard.ode, control.tolerance)
          .advance(stepStart, state, Math.max(t, stepStart), StepSink.NONE);
    }
    System.arraycopy(state, 0, out, 0, origin.length);
  }
}
