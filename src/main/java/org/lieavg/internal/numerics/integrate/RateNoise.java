package org.lieavg.internal.numerics.integrate;

import java.util.SplittableRandom;

/**
 * How much each rate changes when t and the states change by far less than the tolerance. Where a
 * rate's terms cancel, as at the node of a wave, its state holds little but this noise, and no step
 * is short enough to follow it.
 */
final class RateNoise {
  /** The states are moved by about this share of the tolerance, or by a few last digits. */
  private static final double NUDGE = 1e-4;

  private static final double LAST_DIGITS = 4 * Math.ulp(1.0);

  /** Over this share of a step, a second difference in t holds only rounding errors. */
  private static final double PAUSE = 1e-8;

  private static final double LEAST_TICKS = 8;

  /** A sample may be small by chance, so the last one fades at this rate... */
  private static final double FADING = 0.9;

  /** ...unless it was this many times larger. */
  private static final double CHANCE = 30;

  /** After so many evaluations, a run has cost more than asking the system for its errors does. */
  private static final int EVALUATIONS_BEFORE_ASKING = 100_000;

  final double[] levels;
  private final double[] stated;
  private final SafeguardedOde guard;
  private final double nudge;
  private final double[] point;
  private final double[][] rates;
  private final SplittableRandom random = new SplittableRandom(0);

  RateNoise(SafeguardedOde guard, double tolerance) {
    this.guard = guard;
    nudge = Math.max(NUDGE * tolerance, LAST_DIGITS);
    levels = new double[guard.ode.dimension()];
    stated = new double[levels.length];
    point = new double[levels.length];
    rates = new double[5][levels.length];
  }

  /** Takes each state's distance from a narrow transition, lest that pass for noise. */
  void sample(double t, double h, double[] x, double[] distances) {
    for (int i = 0; i < x.length; i++) {
      double share = Math.max(LAST_DIGITS, nudge * distances[i] / Math.abs(x[i]));
      point[i] = x[i] * (1 + (share < nudge ? share : nudge) * random.nextDouble(-1, 1));
    }
    boolean finite = guard.rates(t, x, rates[0]) && guard.rates(t, point, rates[1]);
    for (int i = 0; i < x.length; i++) {
      point[i] = 2 * x[i] - point[i];
    }
    double pause = Math.max(PAUSE * h, LEAST_TICKS * Math.ulp(t)) * random.nextDouble(1, 2);
    pause = Math.min(pause, guard.remaining(t) / 4);
    finite =
        finite
            && guard.rates(t, point, rates[2])
            && guard.rates(t + pause, x, rates[3])
            && guard.rates(t + 2 * pause, x, rates[4]);
    if (guard.evaluations() > EVALUATIONS_BEFORE_ASKING) {
      guard.ode.rounding(t, x, stated);
    }
    for (int i = 0; i < x.length; i++) {
      double f = rates[0][i];
      // The lesser of two opposite moves, since one may cross a jump in the rates.
      double byStates = Math.min(Math.abs(rates[1][i] - f), Math.abs(rates[2][i] - f));
      double byTime = Math.abs(f - 2 * rates[3][i] + rates[4][i]);
      // The times of the stages are themselves rounded, whatever a second difference happens to
      // show.
      double byClock = pause > 0 ? Math.abs(rates[4][i] - f) / (2 * pause) * Math.ulp(t) / 2 : 0;
      double change = finite ? byStates + byTime + byClock + stated[i] : 0;
      double faded = FADING * levels[i];
      levels[i] = change > 0 ? Math.max(change, Math.min(faded, CHANCE * change)) : faded;
    }
  }
}
