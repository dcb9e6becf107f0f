package org.lieavg.internal.solve;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;

/**
 * w' = Z(w) + g(t), where g is the drift found by the probes, interpolated between them. It is
 * where the averaged solution would be if the series were exact, so w - z is the error carried
 * forward.
 */
final class Shadow implements Ode {
  final double[] state;

  private final Ode system;
  private final double period;
  private final Stepper stepper;
  private final double[] drift;
  private final double[] slope;
  private double time;

  Shadow(ForcedFlow flow, Ode system, double period, double[] start, double tolerance) {
    this.system = system;
    this.period = period;
    state = start.clone();
    drift = new double[start.length];
    slope = new double[start.length];
    stepper = flow.slowStepper(this, start, ode -> Steppers.automatic(ode, tolerance));
  }

  /** Puts the shadow at z + offset at a probe that found the given drift. */
  void restart(double t, double[] z, double[] offset, double[] found) {
    time = t;
    for (int i = 0; i < z.length; i++) {
      state[i] = z[i] + offset[i];
      drift[i] = found[i];
    }
  }

  /** Goes on to the next probe, which found the given drift. */
  void advance(double t, double[] found) {
    for (int i = 0; i < drift.length; i++) {
      slope[i] = (found[i] - drift[i]) / (t - time);
    }
    stepper.advance(time, state, t, step -> true);
    System.arraycopy(found, 0, drift, 0, drift.length);
    time = t;
  }

  @Override
  public int dimension() {
    return state.length;
  }

  @Override
  public void rates(double t, double[] w, double[] out) {
    system.rates(t, w, out);
    // A probe's drift belongs to the middle of its period.
    double since = t - time - period / 2;
    for (int i = 0; i < drift.length; i++) {
      out[i] += drift[i] + slope[i] * since;
    }
  }

  @Override
  public @Nullable Jacobian jacobian() {
    return system.jacobian();
  }
}
