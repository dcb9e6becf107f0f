package org.lieavg.internal.solving.envelope;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.linear.Multipliers;

/**
 * Follows the multipliers along an envelope. A long step with an old M damps a mode that has begun
 * to grow, so M is measured again before they can have left the unit circle unseen.
 */
final class StabilityWatch {
  /** Until the multipliers' speed is known, M is kept for this share of the run. */
  private static final double FIRST = 1.0 / 32;

  /** It is always kept for this share, and at most so many times as long as the last. */
  private static final double LEAST = 1.0 / 512;

  private static final double MOST_GROWTH = 8;

  /** Growth by this logarithm may pass unseen. */
  private static final double HARMLESS = 2;

  /** No tolerance helps against an error that is multiplied by this. */
  private static final double HOPELESS = 1e14;

  private final long periods;

  private final SplittableRandom signs = new SplittableRandom(0);
  private @Nullable Multipliers known;
  private long measuredAt;
  private long interval = Long.MAX_VALUE;

  /** What errors of one scale, made in every step, have become. */
  private double[] error;

  private boolean lost;

  StabilityWatch(long periods, int dimension) {
    this.periods = periods;

    error = new double[dimension];
  }

  /** Takes the multipliers of period k. */
  void adopt(long k, Multipliers multipliers) {
    long elapsed = k - measuredAt;
    if (known != null && elapsed < LEAST * periods / MOST_GROWTH) {
      return;
    }
    double safe =
        known == null
            ? FIRST * periods
            : elapsed * Math.min(MOST_GROWTH, multipliers.safeStride(known, HARMLESS / elapsed));
    interval =
        (long)
            Math.max(
                safe, Math.max(LEAST * periods, MOST_GROWTH * PeriodDerivative.cost(error.length)));
    known = multipliers;
    measuredAt = k;
  }

  boolean isDue(long k) {
    return k - measuredAt >= interval;
  }

  /** The longest step from period k, which may go a little beyond the next measurement. */
  long longest(long k) {
    return Math.max(interval / 2, interval - (k - measuredAt));
  }

  void step(LongStep step, PeriodDerivative linear, double[] weights) {
    for (int i = 0; i < error.length; i++) {
      error[i] += (signs.nextBoolean() ? 1 : -1) / weights[i];
    }
    error = linear.sums.power(step.next() - step.first, error);
    lost |= !(linear.norm(error, weights) < HOPELESS);
  }

  /** Whether the growth between some two times has passed all the digits of a double. */
  boolean isLost() {
    return lost;
  }
}
