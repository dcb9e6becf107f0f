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

  private final Guard guard;
  private final double tolerance;
  private final ExpandableStatefulODE equations;
  private final double[] origin;
  private final double[] twelfthStage;
  private double[] reached;
  private @Nullable AbstractStepInterpolator interpolator;
  private StepSink sink = StepSink.NONE;
  private double wanted;
  private double end;
  private int stage;
  private boolean defined;
  private boolean rejected;
  private double stiffness;

  Explicit(Guard guard, double tolerance) {
    super(0, Double.POSITIVE_INFINITY, tolerance, tolerance);
    this.guard = guard;
    this.tolerance = tolerance;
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

  /** The last step times the fastest rate of the system; the method is stable up to about 6. */
  double stiffness() {
    return stiffness;
  }

  /** Sets the size of the next step. */
  void propose(double step) {
    wanted = step;
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink sink) {
    if (!guard.begin(t0, t1)) {
      return t1;
    }
    this.sink = sink;
    defined = true;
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
    if (++stage == EVALUATIONS_PER_STEP - 1) {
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
    wanted = guard.resumed(wanted > 0 ? wanted : guard.firstStep(x, rates));
    return filterStep(wanted, true, true);
  }

  @Override
  protected double filterStep(double ignored, boolean forward, boolean acceptSmall) {
    stage = 0;
    defined = true;
    end = guard.attempt(stepStart, origin, wanted);
    return end - stepStart;
  }

  /** Chooses the next step, and tells the library only whether this one passed. */
  @Override
  protected double estimateError(double[][] rates, double[] x0, double[] x1, double h) {
    double error = defined && Guard.finite(x1) ? super.estimateError(rates, x0, x1, h) : Double.NaN;
    double factor = 0.85 / Math.sqrt(Math.sqrt(Math.sqrt(error)));
    if (!(error < 1)) {
      wanted = h * (factor > 0.2 ? factor : 0.2);
      rejected = true;
      return 1;
    }
    // A step cut short by the end of the interval says little about longer ones.
    double limit = rejected ? h : Math.max(6 * h, wanted);
    wanted = h < 0.1 * wanted && factor > 1 ? wanted : Math.min(limit, h * factor);
    rejected = false;
    stiffness = h * lipschitz(rates, x1);
    return 0;
  }

  /** The last two stages share a time, so they give a difference quotient for free. */
  private double lipschitz(double[][] rates, double[] x1) {
    double rise = 0;
    double run = 0;
    for (int i = 0; i < x1.length; i++) {
      double weight = 1 / (1 + Math.abs(x1[i]));
      double df = weight * (rates[EVALUATIONS_PER_STEP][i] - rates[EVALUATIONS_PER_STEP - 1][i]);
      double dx = weight * (x1[i] - twelfthStage[i]);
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
      new Explicit(new Guard(guard.ode), tolerance)
          .advance(stepStart, state, Math.max(t, stepStart), StepSink.NONE);
    }
    System.arraycopy(state, 0, out, 0, origin.length);
  }
}
