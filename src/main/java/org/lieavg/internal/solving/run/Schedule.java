package org.lieavg.internal.solving.run;

import java.math.BigDecimal;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;

/** The output times t0, t0 + dt, t0 + 2 dt, ... and the end of the run. */
public final class Schedule {
  /** Multiples of this number, taken modulo 1, spread evenly and never repeat. */
  public static final double GOLDEN = 0.6180339887498949;

  private static final double MAX_ROWS = 1e12;
  private static final int PER_PERIOD = 32;
  private static final int FEWEST_BY_DEFAULT = 400;
  private static final int MOST_BY_DEFAULT = 200_000;
  private static final int MAX_CYCLE = 4096;

  /** Whole numbers below this are exact in a double, with room for the rows to be added. */
  private static final double EXACT = 1e15;

  private final double start;
  private final double until;
  private final long count;
  private final long regular;

  /** dt is digits/scale, so that the 7th time of 0.01 is 0.07 and not 0.07000000000000001. */
  private final double digits;

  private final double scale;

  /** t0 is origin/scale. */
  private final double origin;

  public Schedule(Run run, Definition model) {
    start = run.start();
    until = run.until();
    double every = spacing(run, model);
    double steps = run.span() / every;
    double rounding = Math.ulp(Math.max(Math.abs(start), Math.abs(until)));
    if (steps > MAX_ROWS) {
      throw new InputException(
          "Output every "
              + every
              + " up to "
              + until
              + " makes more than "
              + MAX_ROWS
              + " rows. Ask for fewer.");
    } else if (every < 16 * rounding) {
      throw new InputException(
          "Times near %s are too coarse for output every %s. Ask for fewer rows, or count time from a later date."
              .formatted(until, every));
    }
    boolean even =
        Math.rint(steps) > 0
            && Math.abs(steps - Math.rint(steps)) <= 1e-14 * steps + rounding / every;
    regular = (even ? Math.round(steps) : (long) steps) + 1;
    count = even ? regular : regular + 1;
    BigDecimal decimal = BigDecimal.valueOf(every).stripTrailingZeros();
    boolean brief = decimal.precision() <= 6 && decimal.scale() > 0 && decimal.scale() <= 15;
    BigDecimal first = BigDecimal.valueOf(start).stripTrailingZeros();
    int places = Math.max(decimal.scale(), first.scale());
    boolean whole = decimal.scale() <= 0 && places > 0;
    boolean exact =
        (brief || whole) && places <= 15 && Math.abs(start) * Math.pow(10, places) < EXACT;
    scale = exact ? Math.pow(10, places) : 1;
    digits = exact ? decimal.movePointRight(places).doubleValue() : every;
    origin = exact ? first.movePointRight(places).doubleValue() : start;
  }

  /** The time between rows. */
  public static double spacing(Run run, Definition model) {
    return Double.isNaN(run.every()) ? byDefault(run.span(), model.periodOrNaN()) : run.every();
  }

  /** Resolves the oscillation if that takes few enough rows, and else keeps to one phase of it. */
  private static double byDefault(double span, double period) {
    if (Double.isNaN(period)) {
      return span / (5 * FEWEST_BY_DEFAULT);
    } else if (span / period * PER_PERIOD <= MOST_BY_DEFAULT) {
      return Math.min(period / PER_PERIOD, span / FEWEST_BY_DEFAULT);
    }
    return period * Math.ceil(span / period / MOST_BY_DEFAULT);
  }

  /** About so many times, at phases that do not repeat, so that they find the largest error. */
  public static Schedule scattered(Run run, Definition model, int count) {
    double finest = 16 * Math.ulp(Math.max(Math.abs(run.start()), Math.abs(run.until())));
    return new Schedule(run.every(Math.max(finest, run.span() / (count + GOLDEN))), model);
  }

  public long count() {
    return count;
  }

  /** Infinite past the last row. */
  public double time(long row) {
    if (row >= count - 1) {
      return row == count - 1 ? until : Double.POSITIVE_INFINITY;
    }
    return scale == 1 ? origin + row * digits : (origin + row * digits) / scale;
  }

  /** The times of so many rows on the even grid, which end before the last row. */
  public void times(long first, int rows, double[] out) {
    double row = first;
    for (int k = 0; k < rows; k++, row++) {
      out[k] = origin + row * digits;
    }
    for (int k = 0; k < rows && scale != 1; k++) {
      out[k] /= scale;
    }
  }

  /** The number of rows on the even grid; at most one more follows. */
  public long regular() {
    return regular;
  }

  /** The number of those rows that come before t. */
  public long regularBefore(double t) {
    long rows = Math.min(regular, (long) ((t - start) * scale / digits) + 1);
    while (rows > 0 && time(rows - 1) >= t) {
      rows--;
    }
    return rows;
  }

  /** The number of rows after which the phases repeat, to rounding; 0 if they do not. */
  public int cycle(double period) {
    for (int rows = 1; rows <= Math.min(MAX_CYCLE, regular / 2); rows++) {
      double periods = rows * digits / scale / period;
      if (Math.abs(periods - Math.rint(periods)) <= 4 * Math.ulp(periods)) {
        return rows;
      }
    }
    return 0;
  }
}
