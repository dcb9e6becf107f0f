package org.lieavg.internal.forcing;

import static org.lieavg.internal.forcing.Samples.brief;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.InputException;

/**
 * Measurements as they were read, in increasing time.
 *
 * @param origin for dates, the day since 1970 from which the times count
 * @param times as written if they are numbers, else in days
 * @param values NaN at the gaps
 * @param bridged whether a phase at which every cycle has a gap may be interpolated across
 * @param notes what was assumed in reading them
 */
record Measurements(
    Source source,
    Scale scale,
    double origin,
    double[] times,
    double[] values,
    List<Gap> gaps,
    boolean bridged,
    List<String> notes)
    implements Serializable {
  /** Rows are absent where a step is this many times the usual one; a month is less. */
  private static final double BREAK = 1.5;

  Measurements {
    gaps = List.copyOf(gaps);
    notes = List.copyOf(notes);
  }

  /**
   * @param name the file or table
   * @param label the values' heading
   * @param rows which rows and time columns were read, in words
   */
  record Source(String name, DataTable.Kind kind, String label, String rows)
      implements Serializable {}

  /**
   * A time without a value.
   *
   * @param index its place among the times
   * @param guessed whether it is a code that nobody declared
   */
  record Gap(int index, int line, String cause, boolean guessed) implements Serializable {}

  /** What the times are. */
  enum Scale {
    NUMBERS,
    /** Numbers under a heading that calls them hours. */
    HOURS,
    /** Numbers that could also be a spreadsheet's serial dates. */
    SERIAL,
    CLOCK,
    TIMESTAMPS,
    /** Timestamps that all have the same time of day. */
    DATES;

    boolean numeric() {
      return this == NUMBERS || this == HOURS || this == SERIAL;
    }

    boolean dated() {
      return this == TIMESTAMPS || this == DATES;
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
  double[] steps() {
    return MeanCycle.steps(times);
  }

  /** Whether the last sample lies one cycle after the first, allowing for 6.283 as 2 pi. */
  boolean closes(double length) {
    int n = times.length;
    double neighbour = Math.min(times[1] - times[0], times[n - 1] - times[n - 2]);
    return Math.abs(range() - length) <= Math.min(2e-3 * length, 0.1 * neighbour);
  }

  /** These measurements with their times read as a spreadsheet's serial dates. */
  Measurements withSerialDates() {
    List<Timestamp> stamps = Arrays.stream(times).mapToObj(Timestamp::ofSerial).toList();
    TimeAxis axis =
        TimeAxis.dated(
            stamps.stream().mapToDouble(Timestamp::dayFirst).toArray(),
            stamps.stream().mapToDouble(Timestamp::seconds).toArray());
    List<String> more = new ArrayList<>(notes);
    more.add(
        "The times were taken for a spreadsheet's serial dates, from %s. Confirm that with --time-format serial, or deny it with --time-format number."
            .formatted(stamps.get(0).text()));
    return new Measurements(
        source, axis.scale(), axis.origin(), axis.times(), values, gaps, bridged, more);
  }

  /** Refuses at once the gaps that no folding could fill: in a single day, or among few samples. */
  void requireFoldableGaps() {
    int samples = times.length - gaps.size();
    boolean oneDay = !scale.numeric() && range() < 1;
    if (!gaps.isEmpty() && (samples < 2 || !bridged && (samples < 3 || oneDay))) {
      throw unfilled(gaps);
    }
  }

  /** The refusal for gaps at phases that have no sample. */
  InputException unfilled(List<Gap> open) {
    Gap gap = open.get(0);
    return new InputException(
        "%s: %s, and no other cycle has a sample at that phase%s. %s%s"
            .formatted(
                source.kind.place(source.name, gap.line),
                gap.cause,
                open.size() > 1 ? " (" + open.size() + " gaps are like this)" : "",
                bridged
                    ? "A forcing needs two samples or more."
                    : "Fill it in, or interpolate across it with --bridge-gaps or bridgeGaps().",
                gap.guessed
                    ? " If it is a measurement, say --missing none or missing(\"none\")."
                    : ""));
  }

  /** The rows, columns, span and gaps, in one line. */
  String description() {
    double[] steps = steps();
    double usual = steps[steps.length / 2];
    long breaks = Arrays.stream(steps).filter(step -> step > BREAK * usual).count();
    return "%s, from %s to %s".formatted(source.rows, time(first()), time(last()))
        + (gaps.isEmpty() ? "" : "; " + count(gaps.size(), "gap") + " left out")
        + (breaks == 0 || !scale.dated() ? "" : "; " + count(breaks, "break") + " in the times");
  }

  /** The rows that have values. */
  int[] sampled() {
    return IntStream.range(0, times.length).filter(i -> !Double.isNaN(values[i])).toArray();
  }

  private String time(double time) {
    if (scale.numeric()) {
      return brief(time);
    } else if (scale == Scale.CLOCK) {
      return Timestamp.of(Double.NaN, time * Timestamp.DAY).text();
    }
    Timestamp stamp = Timestamp.ofEpochSecond(Math.rint((origin + time) * Timestamp.DAY));
    return (scale == Scale.DATES ? Timestamp.of(stamp.dayFirst(), Double.NaN) : stamp).text();
  }

  private static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
