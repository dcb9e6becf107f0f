package org.lieavg.internal.numerics.integrate;

import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.RungeKuttaIntegrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.integrate.Breakdown.Kind;

/**
 * A fixed-step method of commons-math3. Its clock counts steps, s = (t − t0) / h, because whole
 * numbers add without drift. The last step of a call is shortened to end at t1.
 */
final class FixedStep implements Stepper, Step, StepHandler, FirstOrderDifferentialEquations {
  /** A remainder below this fraction of a step is rounding, and gets no step of its own. */
  private static final double SLIVER = 1e-6;

  /** Leaves the integrator's loop when the sink has had enough. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Stop() {
      super(null, null, false, false);
    }
  }

  private final SafeguardedOde guard;
  private final RungeKuttaIntegrator method;
  private final boolean linear;
  private final double nominal;
  private final double[] previous;
  private final double[] current;
  private StepSink sink = StepSink.NONE;
  private @Nullable StepInterpolator interpolator;
  private double origin;
  private double target;
  private double size;
  private double start;
  private double end;

  /** The method must have a step of 1; {@code linear} replaces its dense output by the chord. */
  FixedStep(Ode ode, double step, RungeKuttaIntegrator method, boolean linear) {
    guard = new SafeguardedOde(ode, ode.sizes());
    nominal = step;
    this.method = method;
    this.linear = linear;
    previous = new double[ode.dimension()];
    current = new double[ode.dimension()];
    method.addStepHandler(this);
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink sink) {
    if (!guard.begin(t0, t1)) {
      return t1;
    }
    double count = (t1 - t0) / nominal;
    double whole = Math.max(1, Math.rint(count));
    boolean even = count < 1 || Math.abs(count - whole) < SLIVER + 4 * Math.ulp(t1) / nominal;
    size = even ? (t1 - t0) / whole : nominal;
    if (count > Integer.MAX_VALUE / 4) {
      // Beyond this the integrator's count of evaluations overflows.
      throw guard.lost(Kind.TOO_MANY_STEPS, t0, x);
    }
    this.sink = sink;
    origin = t0;
    target = t1;
    end = t0;
    System.arraycopy(x, 0, current, 0, current.length);
    try {
      method.integrate(this, 0, x, even ? whole : count, x);
    } catch (Stop stop) {
      System.arraycopy(current, 0, x, 0, current.length);
    }
    return end;
  }

  @Override
  public int getDimension() {
    return current.length;
  }

  @Override
  public void computeDerivatives(double s, double[] x, double[] out) {
    if (!guard.rates(origin + s * size, x, out)) {
      throw guard.lost(SafeguardedOde.finite(x) ? Kind.NOT_FINITE : Kind.BLOW_UP, end, current);
    }
    for (int i = 0; i < out.length; i++) {
      out[i] *= size;
    }
  }

  @Override
  public void init(double s0, double[] x, double s1) {}

  @Override
  public void handleStep(StepInterpolator step, boolean isLast) {
    Interrupts.check();
    step.setInterpolatedTime(step.getCurrentTime());
    double[] reached = step.getInterpolatedState();
    if (!SafeguardedOde.finite(reached)) {
      throw guard.lost(Kind.BLOW_UP, end, current);
    }
    System.arraycopy(current, 0, previous, 0, current.length);
    System.arraycopy(reached, 0, current, 0, current.length);
    interpolator = linear ? null : step;
    start = end;
    end = isLast ? target : origin + step.getCurrentTime() * size;
    if (!sink.accept(this) && !isLast) {
      throw new Stop();
    }
  }

  @Override
  public double start() {
    return start;
  }

  @Override
  public double end() {
    return end;
  }

  @Override
  public double[] last() {
    return current;
  }

  @Override
  public void at(double t, double[] out) {
    if (interpolator != null) {
      interpolator.setInterpolatedTime((t - origin) / size);
      System.arraycopy(interpolator.getInterpolatedState(), 0, out, 0, current.length);
      return;
    }
    double back = (end - t) / (end - start);
    for (int i = 0; i < current.length; i++) {
      out[i] = current[i] + back * (previous[i] - current[i]);
    }
  }
}
