package org.lieavg.internal.solving.envelope;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * Tests M on a solution of the variational equation that is known: without slow forcing, the drift
 * xₖ₊₁ − xₖ is one. On a limit cycle it lasts, and so does an error of phase, though each M by
 * itself may let every error die.
 */
final class DriftCheck {
  /** M fails if the drift has outlasted its forecasts by this factor. */
  private static final double OUTLASTING = 8;

  /** And is out of date if it has by this factor since M was measured. */
  private static final double STALE = 2;

  /** The comparison begins anew when the drift has indeed fallen to this share. */
  private static final double FADED = 0.4;

  /** A step that moves by fewer tolerances than this shows no drift, only its error. */
  private static final double SIGNIFICANT = 100;

  private final double tolerance;
  private final boolean autonomous;
  private final long periods;
  private double @Nullable [] drift;
  private long length;
  private double outlasted = 1;
  private double atMeasurement = 1;

  /** The size of the drift when the comparison began. */
  private double speed;

  /**
   * @param autonomous whether nothing follows slow time
   * @param periods in the whole run
   */
  DriftCheck(double tolerance, boolean autonomous, long periods) {
    this.tolerance = tolerance;
    this.autonomous = autonomous;
    this.periods = periods;
  }

  /** After periods that were solved one by one. */
  void restart() {
    drift = null;
  }

  /** Notes that M was measured again. */
  void renew() {
    atMeasurement = outlasted;
  }

  boolean isStale() {
    return autonomous && outlasted > STALE * atMeasurement;
  }

  /** Takes a step, and returns whether M still passes. */
  boolean passes(LongStep step, PeriodDerivative linear, double[] weights) {
    double[] move = step.move();
    long count = step.next() - step.first;
    double[] before = drift;
    double moved = linear.norm(move, weights);
    if (before == null || moved < SIGNIFICANT * tolerance || moved / count < FADED * speed) {
      outlasted = 1;
      atMeasurement = 1;
      speed = moved / count;
    } else {
      double forecast = linear.norm(step.sums.power((length + count) / 2, before), weights);
      outlasted = Math.max(1, outlasted * moved / count / forecast);
    }
    drift = Vectors.times(1.0 / count, move);
    length = count;
    // Slow forcing keeps up a drift of its own, which can be a free oscillation only if M has one.
    return outlasted <= OUTLASTING || !autonomous && !linear.oscillates(count, periods);
  }
}
