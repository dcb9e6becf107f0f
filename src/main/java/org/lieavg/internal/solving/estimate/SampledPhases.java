package org.lieavg.internal.solving.estimate;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lieavg.internal.solving.run.Schedule;

/**
 * Where in a period the error is looked at. Uneven, so that no harmonic vanishes at all of them.
 */
final class SampledPhases {
  /**
   * They leave no gap above 0.09 of the period, as any number up to 20 does, and see the peak of
   * each of the first harmonics within the tally's factor of safety.
   */
  private static final int COUNT = 13;

  private SampledPhases() {}

  /** Times after the start of a period, with 0 and the period itself, in no order. */
  static DoubleStream of(double period) {
    return IntStream.rangeClosed(0, COUNT)
        .mapToDouble(i -> i < COUNT ? period * (i * Schedule.GOLDEN % 1) : period);
  }
}
