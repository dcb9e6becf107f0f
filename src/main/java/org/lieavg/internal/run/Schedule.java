package org.lieavg.internal.run;

import java.math.BigDecimal;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;

/** The output times 0, dt, 2 dt, ... and the end of the run. */
public final class Schedule {
  /** Multiples of this number, taken modulo 1, spread evenly and never repeat. */
  public static final double GOLDEN = 0.6180339887498949;

  private static final double MAX_ROWS = 1e12;
  private static final int PER_PERIOD = 32;
  private static final int FEWEST_BY_DEFAULT = 400;
  private static final int MOST_BY_DEFAULT = 200_000;
  private static final int MAX_CYCLE = 4096;

  private final double until;
  private final long count;
  private final long regular;

  /** dt is digits/scale, so that the 7th time of 0.01 is 0.07 and not 0.07000000000000001. */
  private final double digits;

  private final double scale;

  public Schedule(Run run, Definition model) {
    until = run.until();
    double every = Double.isNaN(run.every()) ? byDefault(until, model.periodOrNaN()) : run.every();
    double steps = until / every;
    if (steps > MAX_ROWS) {
      throw new InputException(
          "Output every "
              + every
              + " up to "
              + until
              + " makes more than "
              + MAX_ROWS
              + " rows. Ask for fewer.");
    }
    boolean even = Math.abs(steps - Math.rint(steps)) <= 1e-14 * steps;
    regular = (even ? Math.round(steps) : (long) steps) + 1;
    count = even ? regular : regular + 1;
    BigDecimal decimal = BigDecimal.valueOf(every).stripTrailingZeros();
    boolean brief = decimal.precision() <= 6 && decimal.scale() > 0 && decimal.scale() <= 15;
    digits = brief ? decimal.unscaledValue().doubleValue() : every;
    scale = brief ? Math.pow(10, decimal.scale()) : 1;
  }

  /** Resolves the oscillation if that takes few enough rows, and else keeps to one phase of it. */
  private static double byDefault(double until, double period) {
    if (Double.isNaN(period)) {
      return until / (5 * FEWEST_BY_DEFAULT);
    } else if (until / period * PER_PERIOD <= MOST_BY_DEFAULT) {
      return Math.min(period / PER_PERIOD, until / FEWEST_BY_DEFAULT);
    }
    return period * Math.ceil(until / period / MOST_BY_DEFAULT);
  }

  public long count() {
    return count;
  }

  /** Infinite past the last row. */
  public double time(long row) {
    if (row >= count - 1) {
      return row == count - 1 ? until : Double.POSITIVE_INFINITY;
    }
    return scale == 1 ? row * digits : row * digits / scale;
  }

  /** The number of rows on the even grid; at most one more follows. */
  public long regular() {
    return regular;
  }

  /** The number of those rows that come before t. */
  public long regularBefore(double t) {
    long rows = Math.min(regular, (long) (t * scale / digits) + 1);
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
