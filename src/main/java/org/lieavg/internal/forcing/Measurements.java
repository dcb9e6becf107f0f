package org.lieavg.internal.forcing;

import java.io.Serializable;
import java.util.List;

/**
 * Measurements as they were read, in increasing time.
 *
 * @param source the file or table, for messages
 * @param label the values' heading
 * @param origin for dates, the day since 1970 from which the times count
 * @param times as written if they are numbers, else in days
 * @param notes what was assumed in reading them
 */
record Measurements(
    String source,
    String label,
    Scale scale,
    double origin,
    double[] times,
    double[] values,
    List<String> notes)
    implements Serializable {
  Measurements {
    notes = List.copyOf(notes);
  }

  /** What the times are. */
  enum Scale {
    NUMBERS,
    /** Numbers under a heading that calls them hours. */
    HOURS,
    CLOCK,
    TIMESTAMPS,
    /** Timestamps that all have the same time of day. */
    DATES;

    boolean numeric() {
      return this == NUMBERS || this == HOURS;
    }
  }

  double first() {
    return times[0];
  }

  double last() {
    return times[times.length - 1];
  }

  double range() {
    return last() - first();
  }

  /** The distances between neighbouring times, in increasing order. */
  double[] gaps() {
    return MeanCycle.gaps(times);
  }

  /** Whether the last sample lies one cycle after the first, allowing for 6.283 as 2 pi. */
  boolean closes(double length) {
    int n = times.length;
    double neighbour = Math.min(times[1] - times[0], times[n - 1] - times[n - 2]);
    return Math.abs(range() - length) <= Math.min(2e-3 * length, 0.1 * neighbour);
  }
}
