package org.lieavg.forcing;

import java.util.List;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.measurements.Cell;
import org.lieavg.internal.files.measurements.MemoryTables;
import org.lieavg.internal.files.measurements.Timestamp;
import org.lieavg.internal.model.samples.Samples;
import tech.tablesaw.api.Table;

/**
 * A periodic function of time given by samples, evenly spaced or not, with or without a closing
 * sample one period after the first. Immutable.
 *
 * <p>Times that are numbers are in the model's unit and must cover its period, unless {@link #span}
 * says otherwise. Clock times and dates keep their real durations, in the unit that the model names
 * for t or that its period makes plain. Timestamps are folded into the mean day, and dates alone
 * into the mean year, by the calendar; {@link #asRecord()} keeps them as they came. Missing values
 * are left out with a warning; a phase that is missing in every cycle is refused, at the latest
 * when the forcing is used.
 */
public final class Forcing extends Facade<Samples> implements Tabular {
  static {
    Internals.lend(Forcing.class, Samples.class, Forcing::new);
  }

  private final Samples samples;

  Forcing(Samples samples) {
    super(samples);
    this.samples = samples;
  }

  /**
   * The forcing with {@code values[i]} at {@code times[i]}.
   *
   * @throws InputException if the lengths differ, a number is not finite, or a time has two values
   */
  public static Forcing of(double[] times, double[] values) {
    return new Forcing(MemoryTables.read(times, values));
  }

  /**
   * The forcing in a table that has a column of times and one other column of numbers.
   *
   * @throws InputException if the columns are ambiguous
   */
  public static Forcing of(Table table) {
    return of(table, DataLayout.guessed());
  }

  /**
   * The forcing in the named column. The times are in the column of clock times or timestamps, else
   * in the one named like {@code t}, {@code time} or {@code hour}, else in the first.
   *
   * @throws InputException if there is no such column
   */
  public static Forcing of(Table table, String column) {
    return of(table, DataLayout.guessed().column(column));
  }

  /**
   * The forcing in a table with this layout, whose header row and sheet are ignored.
   *
   * @throws InputException if the table does not have the layout, or the rest of it is ambiguous
   */
  public static Forcing of(Table table, DataLayout layout) {
    return new Forcing(MemoryTables.read(table, Internals.of(layout)));
  }

  /** This forcing with another interpolation. */
  public Forcing interpolation(Interpolation interpolation) {
    return new Forcing(
        samples.withDegree(
            switch (interpolation) {
              case STEP -> 0;
              case LINEAR -> 1;
              case SPLINE -> 3;
            }));
  }

  /**
   * This forcing with the length of one cycle stated in the samples' own unit: 24 for hours, 12 for
   * months, 7 for a week of timestamps (which count in days). A longer series is folded into its
   * mean cycle. Numbers of no known unit are mapped onto one period.
   */
  public Forcing span(double length) {
    return new Forcing(samples.withSpan(length));
  }

  /**
   * This forcing with its own period in the model's unit of time, such as 365 for a yearly table in
   * a daily model. By default it has the model's period.
   */
  public Forcing period(double period) {
    return new Forcing(samples.withPeriod(period));
  }

  /**
   * These measurements as a record that does not repeat, with t = 0 at its first row. A run that
   * passes either of its ends is refused.
   */
  public Forcing asRecord() {
    return new Forcing(samples.asRecord());
  }

  /**
   * As {@link #asRecord()}, with t = 0 at a time such as "1990-01-01" or "2024-05-01 06:00"; or at
   * a number, if the times are numbers.
   */
  public Forcing asRecord(String origin) {
    Cell cell = Cell.of(origin);
    Timestamp stamp = cell.stamp();
    if (Double.isFinite(cell.withPoint())) {
      return new Forcing(samples.asRecordFromNumber(cell.withPoint()));
    } else if (stamp == null || !stamp.isPlain()) {
      throw new InputException(
          Names.quote(origin)
              + " is no origin of time. Write one like 1990-01-01 or 1990-01-01 06:00, without a zone.");
    }
    return new Forcing(
        samples.asRecordFromDate(stamp.dayFirst(), stamp.hasClock() ? stamp.seconds() : 0));
  }

  /**
   * The samples of one cycle, after any folding, or of the whole record. Clock times and timestamps
   * are given in days.
   */
  @Override
  public Table table() {
    return samples.table();
  }

  /** What had to be assumed in reading the samples. */
  @Override
  public List<String> warnings() {
    return samples.warnings();
  }

  /** What was read: the columns, the rows, the span of the times and the gaps. */
  @Override
  public String toString() {
    return samples.toString();
  }
}
