package org.lieavg.internal.model.samples;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Measurements as they were read, in increasing time.
 *
 * @param values NaN at the gaps
 * @param bridged whether gaps and breaks that no other cycle fills may be interpolated across
 * @param notes what was assumed in reading them
 */
public record Measurements(
    Source source,
    TimeAxis axis,
    double[] values,
    List<Gap> gaps,
    Spacing spacing,
    boolean bridged,
    List<String> notes)
    implements Serializable {
  static final String BRIDGE = "interpolate across it with --bridge-gaps or bridgeGaps()";

  /** Rows are absent where a step is this many times the usual one; a month is less. */
  private static final double BREAK = 1.5;

  public Measurements {
    gaps = List.copyOf(gaps);
    notes = List.copyOf(notes);
  }

  /**
   * @param name the file or table
   * @param beforeRow what stands before a row's number in a message, as "e.csv:"
   * @param label the values' heading
   * @param rows which rows and time columns were read, in words; empty for arrays
   * @param given whether a program handed over plain numbers, which are then the function itself
   */
  public record Source(String name, String beforeRow, String label, String rows, boolean given)
      implements Serializable {}

  /**
   * A time without a value.
   *
   * @param index its place among the times
   * @param guessed whether it is a code that nobody declared
   */
  public record Gap(int index, int line, String cause, boolean guessed) implements Serializable {}

  /** The distances between neighbouring times: the least, the median and the two greatest. */
  public record Spacing(double least, double usual, double secondWidest, double widest)
      implements Serializable {
    public static Spacing of(double[] times) {
      int n = times.length - 1;
      double[] steps = new double[n];
      double least = Double.POSITIVE_INFINITY;
      double second = 0;
      double widest = 0;
      double middle = times[n / 2 + 1] - times[n / 2];
      int alike = 0;
      for (int i = 0; i < n; i++) {
        double step = times[i + 1] - times[i];
        steps[i] = step;
        least = Math.min(least, step);
        second = Math.max(second, Math.min(widest, step));
        widest = Math.max(widest, step);
        alike += Math.abs(step - middle) < 1e-6 * middle ? 1 : 0;
      }
      // A step that most share is the median, and saves the sorting.
      if (2 * alike <= n) {
        Arrays.sort(steps);
        middle = steps[(n - 1) / 2];
      }
      return new Spacing(least, middle, n > 1 ? second : widest, widest);
    }

    /** Whether most samples come at one interval, as an instrument takes them. */
    boolean isRegular() {
      return usual < 1.2 * least;
    }
  }

  double[] times() {
    return axis.times();
  }

  TimeAxis.Scale scale() {
    return axis.scale();
  }

  double first() {
    return times()[0];
  }

  double last() {
    return times()[values.length - 1];
  }

  double range() {
    return last() - first();
  }

  /** Whether the last sample lies one cycle after the first, allowing for 6.283 as 2 pi. */
  boolean closes(double length) {
    double[] times = times();
    int n = times.length;
    double neighbour = Math.min(times[1] - times[0], times[n - 1] - times[n - 2]);
    return Math.abs(range() - length) <= Math.min(2e-3 * length, 0.1 * neighbour);
  }

  /** These measurements with their times read as a spreadsheet's serial dates. */
  Measurements withSerialDates() {
    TimeAxis dates = axis.asSerialDates();
    List<String> more = new ArrayList<>(notes);
    more.add(
        "The times were taken for a spreadsheet's serial dates, from %s. Confirm that with --time-format serial, or deny it with --time-format number."
            .formatted(dates.text(dates.times()[0])));
    return new Measurements(source, dates, values, gaps, Spacing.of(dates.times()), bridged, more);
  }

  /** Refuses at once the gaps that no folding could fill: in a single day, or among few samples. */
  public void requireFoldableGaps() {
    boolean oneDay = !scale().numeric() && range() < 1;
    if (!gaps.isEmpty() && (samples() < 2 || !bridged && (samples() < 3 || oneDay))) {
      throw unfilled(gaps, "no other cycle has a sample at that phase");
    }
  }

  /** The refusal of some gaps, and why nothing fills them. */
  InputException unfilled(List<Gap> open, String why) {
    Gap gap = open.get(0);
    return new InputException(
        "%s: %s, and %s%s. %s%s"
            .formatted(
                source.beforeRow + gap.line,
                gap.cause,
                why,
                open.size() > 1 ? " (" + open.size() + " gaps are like this)" : "",
                bridged ? "A forcing needs two samples or more." : "Fill it in, or " + BRIDGE + ".",
                gap.guessed
                    ? " If it is a measurement, say --missing none or missing(\"none\")."
                    : ""));
  }

  /** The rows, columns, span and gaps, in one line. */
  String description() {
    double[] times = times();
    int breaks = 0;
    boolean broken = scale().dated() && spacing.widest > BREAK * spacing.usual;
    for (int i = 1; broken && i < times.length; i++) {
      breaks += times[i] - times[i - 1] > BREAK * spacing.usual ? 1 : 0;
    }
    return "%s, from %s to %s".formatted(source.rows, axis.text(first()), axis.text(last()))
        + (gaps.isEmpty() ? "" : "; " + count(gaps.size(), "gap") + " left out")
        + (breaks == 0 ? "" : "; " + count(breaks, "break") + " in the times");
  }

  int samples() {
    return values.length - gaps.size();
  }

  /** Of numbers that go with the rows, those of the rows that have values. */
  double[] sampled(double[] numbers) {
    double[] kept = new double[samples()];
    for (int i = 0, k = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        kept[k++] = numbers[i];
      }
    }
    return kept;
  }

  InputException error(String format, Object... arguments) {
    return new InputException(source.name + ": " + format.formatted(arguments));
  }

  public static String brief(double value) {
    return Printer.rounded(value, 6);
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
