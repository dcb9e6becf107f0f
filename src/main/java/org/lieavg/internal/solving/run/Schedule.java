package org.lieavg.internal.solving.run;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;

/**
 * The output times: those listed, or t0, t0 + dt, t0 + 2 dt, ... and the end of the run. By default
 * a very long run has them in some of its periods only.
 */
public final class Schedule {
  /** Multiples of this number, taken modulo 1, spread evenly and never repeat. */
  public static final double GOLDEN = 0.6180339887498949;

  private static final double MAX_ROWS = 1e12;
  private static final int PER_PERIOD = 32;
  private static final int FEWEST_BY_DEFAULT = 400;
  private static final int MOST_BY_DEFAULT = 200_000;
  private static final int PERIODS_SHOWN = 2000;
  private static final int MAX_CYCLE = 4096;

  /** Whole numbers below this are exact in a double, with room for the rows to be added. */
  private static final double EXACT = 1e15;

  private final double start;
  private final double until;
  private final double[] listed;

  /** The rows lie in one period out of so many. */
  private final long stride;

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
    listed = run.times();
    double every = listed.length > 0 ? run.span() : run.every();
    double period = Double.isNaN(every) ? model.fastPeriodOrNaN() : Double.NaN;
    double periods = run.span() / period;
    if (Double.isNaN(every)) {
      every = run.span() / (Double.isNaN(period) ? 5 * FEWEST_BY_DEFAULT : FEWEST_BY_DEFAULT);
      every = period / PER_PERIOD < every ? period / PER_PERIOD : every;
    }
    // A prime, so that a subharmonic shows all its periods in turn.
    stride =
        periods * PER_PERIOD > MOST_BY_DEFAULT
            ? BigInteger.valueOf((long) Math.min(MAX_ROWS, periods / PERIODS_SHOWN))
                .nextProbablePrime()
                .longValue()
            : 1;
    double steps = run.span() / every;
    double rounding = Math.ulp(Math.max(Math.abs(start), Math.abs(until)));
    if (steps / stride > MAX_ROWS) {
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
        stride == 1
            && Math.rint(steps) > 0
            && Math.abs(steps - Math.rint(steps)) <= 1e-14 * steps + rounding / every;
    long last = even ? Math.round(steps) : (long) (stride == 1 ? steps : steps - 0.5);
    long block = stride * PER_PERIOD;
    regular = last / block * PER_PERIOD + Math.min(last % block + 1, PER_PERIOD);
    count = listed.length > 0 ? listed.length : even ? regular : regular + 1;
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

  /** The run with some hundreds of rows, at phases that do not repeat, for finding its errors. */
  public static Run scattered(Run run, Definition model) {
    double finest = 16 * Math.ulp(Math.max(Math.abs(run.start()), Math.abs(run.until())));
    double count = 100 + 8 * run.span() / model.periodOrNaN();
    return run.every(Math.max(finest, run.span() / ((count < 600 ? (int) count : 600) + GOLDEN)));
  }

  public double start() {
    return start;
  }

  public boolean isEven() {
    return listed.length == 0 && stride == 1;
  }

  public long count() {
    return count;
  }

  /** Infinite past the last row. */
  public double time(long row) {
    if (row >= count - 1) {
      return row == count - 1 ? until : Double.POSITIVE_INFINITY;
    } else if (listed.length > 0) {
      return listed[(int) row];
    }
    long k = stride == 1 ? row : row / PER_PERIOD * PER_PERIOD * stride + row % PER_PERIOD;
    return scale == 1 ? origin + k * digits : (origin + k * digits) / scale;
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

  /** The number of rows before a time of the run. */
  public long before(double t) {
    long low = 0;
    for (long high = count - 1; low < high; ) {
      long middle = (low + high) / 2;
      boolean earlier = time(middle) < t;
      low = earlier ? middle + 1 : low;
      high = earlier ? high : middle;
    }
    return low;
  }

  /** The number of rows after which the phases repeat, to rounding; 0 if they do not. */
  public int cycle(double period) {
    for (int rows = 1; rows <= Math.min(MAX_CYCLE, regular / 2) && listed.length == 0; rows++) {
      double periods = rows * digits / scale / period;
      if (Math.abs(periods - Math.rint(periods)) <= 4 * Math.ulp(periods)) {
        return rows;
      }
    }
    return 0;
  }
}
