package org.lieavg.internal.estimate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;

/**
 * Where the averaged solution would be if the series were exact: it follows Z, and at the end of
 * each period gets the kick δ that the probes measure. Between distant probes the kicks are
 * interpolated and spread into a drift δ/T, which by Euler and Maclaurin differs from them only at
 * the ends.
 */
final class DefectPropagator implements Ode {
  /** On a limit cycle the kicks nearly cancel, and what is left needs a cubic to be seen. */
  private static final int NODES = 4;

  final double[] state;

  private final Ode system;
  private final double period;
  private final Stepper stepper;

  /** The times of the last kicks, newest first, and their divided differences for each state. */
  private final double[] times = new double[NODES];

  private final double[][] differences;
  private final double[] last;
  private int known;
  private double time;
  private boolean drifting;

  DefectPropagator(ForcedFlow flow, Ode system, double period, double[] start, double tolerance) {
    this.system = system;
    this.period = period;
    state = start.clone();
    last = new double[start.length];
    differences = new double[start.length][NODES];
    stepper = flow.slowStepper(this, start, ode -> Steppers.automatic(ode, tolerance));
  }

  /** Puts the shadow at z + offset, and forgets the earlier kicks. */
  void restart(double t, double[] z, double[] offset) {
    time = t;
    known = 0;
    Arrays.setAll(state, i -> z[i] + offset[i]);
  }

  /** Goes on to the probe at t, which found the kick, or null if none is known. */
  void advance(double t, double @Nullable [] kick) {
    double[] due = last.clone();
    if (kick != null) {
      note(t + period, kick);
    }
    if (t == time) {
      return;
    }
    drifting = t - time > 1.5 * period;
    if (drifting) {
      add(endCorrection(time), -1);
    }
    stepper.advance(time, state, t, StepSink.NONE);
    add(drifting ? endCorrection(t) : due, 1);
    time = t;
  }

  private void add(double[] change, int sign) {
    Arrays.setAll(state, i -> state[i] + sign * change[i]);
  }

  /** δ/2 + (T/12)(δ' - DZ·δ): what the kicks up to t have done beyond their drift. */
  private double[] endCorrection(double t) {
    int n = state.length;
    double[] kicked = new double[n];
    double[] before = new double[n];
    double[] after = new double[n];
    Arrays.setAll(kicked, i -> state[i] + kick(i, t));
    system.rates(t, state, before);
    system.rates(t, kicked, after);
    Arrays.setAll(
        kicked,
        i ->
            kick(i, t) / 2
                + (kick(i, t + period / 2)
                        - kick(i, t - period / 2)
                        - period * (after[i] - before[i]))
                    / 12);
    return kicked;
  }

  private void note(double t, double[] kick) {
    known = Math.min(NODES, known + 1);
    System.arraycopy(times, 0, times, 1, NODES - 1);
    times[0] = t;
    for (int i = 0; i < kick.length; i++) {
      last[i] = kick[i];
      double next = kick[i];
      for (int k = 0; k < known; k++) {
        double older = differences[i][k];
        differences[i][k] = next;
        next = k + 1 < known ? (next - older) / (t - times[k + 1]) : 0;
      }
    }
  }

  private double kick(int i, double t) {
    double value = 0;
    for (int k = known - 1; k >= 0; k--) {
      value = value * (t - times[k]) + differences[i][k];
    }
    return value;
  }

  @Override
  public int dimension() {
    return state.length;
  }

  @Override
  public void rates(double t, double[] w, double[] out) {
    system.rates(t, w, out);
    for (int i = 0; drifting && i < state.length; i++) {
      out[i] += kick(i, t) / period;
    }
  }

  @Override
  public @Nullable Jacobian jacobian() {
    return system.jacobian();
  }
}
