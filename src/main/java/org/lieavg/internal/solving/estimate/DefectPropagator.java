package org.lieavg.internal.solving.estimate;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;

/**
 * Follows wₖ₊₁ = S(wₖ) + δₖ, given the kick δ of some of the periods: the averaged solution as it
 * would be if the series were exact. The equations are in the package's description.
 */
final class DefectPropagator implements Ode {
  /** On a limit cycle the kicks nearly cancel, and what is left needs a cubic to be seen. */
  private static final int NODES = 4;

  /** A new stepper must find its step again, so the tolerance changes only by these factors. */
  private static final double TIGHTENING = 2;

  private static final double LOOSENING = 8;

  final double[] state;

  /** For each state, the largest size of the sum of all its kicks up to some time. */
  final double[] largestSums;

  private final Ode system;
  private final double period;
  private final boolean[] proportional;
  private final double frequency;
  private final BiFunction<Ode, Double, Stepper> method;
  private Stepper stepper;
  private double tolerance;

  /** The times of the last kicks, newest first, and their divided differences for each state. */
  private final double[] times = new double[NODES];

  private final double[] differences;
  private final double[] sums;
  private final double[] kicked;
  private final double[] rates;
  private final double[] kickedRates;
  private int known;
  private double time;
  private boolean drifting;

  /**
   * @param proportional the states whose kicks are given as shares of the state itself, which stay
   *     smooth while a population crosses many powers of ten
   */
  DefectPropagator(
      Ode system,
      double period,
      boolean[] proportional,
      BiFunction<Ode, Double, Stepper> method,
      double tolerance) {
    this.system = system;
    this.period = period;
    this.proportional = proportional;
    state = new double[system.dimension()];
    differences = new double[NODES * state.length];
    sums = new double[state.length];
    largestSums = new double[state.length];
    kicked = new double[state.length];
    rates = new double[state.length];
    kickedRates = new double[state.length];
    frequency = 1 / period;
    this.method = method;
    this.tolerance = tolerance;
    stepper = method.apply(this, tolerance);
  }

  void retune(double wanted) {
    if (wanted < tolerance / TIGHTENING || wanted > tolerance * LOOSENING) {
      tolerance = wanted;
      stepper = method.apply(this, wanted);
    }
  }

  /** Starts from w = z + offset, and forgets the earlier kicks. */
  void restart(double t, double[] z, double[] offset) {
    time = t;
    known = 0;
    Arrays.fill(differences, 0);
    Arrays.setAll(state, i -> z[i] + offset[i]);
  }

  /** Goes on to the end of a period that was probed from w itself, and so needs no solving. */
  void arrive(double t, double[] w) {
    time = t;
    System.arraycopy(w, 0, state, 0, w.length);
  }

  /** Keeps only the last kick, before a gap too long for a cubic. */
  void hold() {
    known = Math.min(1, known);
    Arrays.setAll(differences, k -> k % NODES < known ? differences[k] : 0);
  }

  /** Takes the kick that ends the period from t. */
  void note(double t, double[] kick) {
    double periods = known == 0 ? 2 : (t + period - times[0]) / period;
    for (int i = 0; i < kick.length; i++) {
      sums[i] += periods * (kick[i] + differences[NODES * i]) / 2;
      largestSums[i] = Math.max(largestSums[i], Math.abs(sums[i]));
    }
    known = Math.min(NODES, known + 1);
    System.arraycopy(times, 0, times, 1, NODES - 1);
    times[0] = t + period;
    for (int i = 0; i < kick.length; i++) {
      double next = kick[i];
      for (int k = 0; k < NODES; k++) {
        double older = differences[NODES * i + k];
        differences[NODES * i + k] = next;
        next = k + 1 < known ? (next - older) / (times[0] - times[k + 1]) : 0;
      }
    }
  }

  /**
   * Goes on by a whole number of periods. For a single one the kick is known, and is just added.
   */
  void advance(double t, StepSink watcher) {
    if (t == time) {
      return;
    }
    drifting = Math.round((t - time) / period) > 1;
    if (drifting) {
      correctEnd(time, -1);
    }
    stepper.advance(time, state, t, watcher);
    if (drifting) {
      correctEnd(t, 1);
    } else {
      Arrays.setAll(state, i -> state[i] + kick(i, t, state[i]));
    }
    time = t;
  }

  /** δ/2 + (T/12)(δ' - DZ·δ): what the kicks up to t have done beyond their drift. */
  private void correctEnd(double t, int sign) {
    int n = state.length;
    for (int i = 0; i < n; i++) {
      kicked[i] = state[i] + kick(i, t, state[i]);
    }
    system.rates(t, state, rates);
    system.rates(t, kicked, kickedRates);
    for (int i = 0; i < n; i++) {
      double half = rates[i] * period / 2;
      double change =
          kick(i, t + period / 2, state[i] + half) - kick(i, t - period / 2, state[i] - half);
      state[i] +=
          sign * (kick(i, t, state[i]) / 2 + (change - period * (kickedRates[i] - rates[i])) / 12);
    }
  }

  private double kick(int i, double t, double w) {
    double[] d = differences;
    int at = NODES * i;
    double tail = d[at + 1] + (t - times[1]) * (d[at + 2] + (t - times[2]) * d[at + 3]);
    double value = d[at] + (t - times[0]) * tail;
    return proportional[i] ? value * w : value;
  }

  @Override
  public int dimension() {
    return state.length;
  }

  @Override
  public void rates(double t, double[] w, double[] out) {
    system.rates(t, w, out);
    for (int i = 0; drifting && i < state.length; i++) {
      out[i] += kick(i, t, w[i]) * frequency;
    }
  }

  @Override
  public @Nullable Jacobian jacobian() {
    return system.jacobian();
  }
}
