package org.lieavg.internal.files.measurements;

import java.util.List;
import org.lieavg.internal.model.samples.TimeAxis;
import org.lieavg.internal.model.samples.TimeAxis.Scale;
import org.lieavg.internal.model.samples.UnitOfTime;

/** Collects the times of a table, row by row. */
interface TimeReader {
  /** Takes a row, and tells whether its time is later than that of the row before. */
  boolean add(DataRow row);

  /** The times in the order of the rows, which have these numbers. Ask only once. */
  TimeAxis finish(int[] lines);

  /**
   * @param spare the columns that hold neither the times nor the values
   */
  static TimeReader of(
      DataTable table,
      TimeColumns time,
      DataColumn values,
      List<DataColumn> spare,
      ReadingOptions options) {
    return time.stamps().isEmpty()
        ? new Numbers(table, time.columns().get(0), values, options)
        : new CalendarReader(table, time, table.meaning(values), spare, options);
  }

  /** Times that are plain numbers. */
  final class Numbers implements TimeReader {
    private final DataTable table;
    private final DataColumn column;
    private final DataColumn values;
    private final ReadingOptions options;
    private final NumberColumn numbers;
    private double last = Double.NEGATIVE_INFINITY;

    private Numbers(DataTable table, DataColumn column, DataColumn values, ReadingOptions options) {
      this.table = table;
      this.column = column;
      this.values = values;
      this.options = options;
      numbers =
          new NumberColumn(
              table,
              column,
              table.kind().isFile()
                  ? "Correct it, or delete the row. If a file has several tables, name the header row of one with --header-row or headerRow(...)."
                  : "Correct it.");
    }

    @Override
    public boolean add(DataRow row) {
      numbers.add(column.in(row), row.line());
      double before = last;
      last = column.in(row).number();
      return last > before;
    }

    @Override
    public TimeAxis finish(int[] lines) {
      double[] times = numbers.finish(values);
      double direction = Math.signum(times[times.length - 1] - times[0]);
      UnitOfTime unit = TimeHeadings.unit(column);
      boolean guessed =
          unit == null && !TimeHeadings.isTime(column) && options.timeColumns.isEmpty();
      boolean plain = options.timeFormat != null;
      boolean serial =
          !plain
              && (!column.isNamed()
                  || column.isHeaded(TimeHeadings.BARE_TIME) && column.headings().size() == 1);
      // Month 1 is the first month, from 0 to 1. A time that is measured in months begins at 0.
      boolean ordinal =
          !plain
              && !options.instants
              && (column.isCalled(TimeHeadings.WHOLE_MONTH) || column.isCalled(TimeHeadings.WEEK));
      for (int row = 0; row < times.length; row++) {
        if (guessed
            && row > 0
            && !((times[row] - times[row - 1]) * direction >= 0 && direction != 0)) {
          throw TimeColumns.unknownFormatOr(
              table,
              table.error(
                  lines[row],
                  column.quoted()
                      + " was taken for the times, but it is out of order. Name the time columns with"
                      + " --time-columns or timeColumns(...), or head one 'time'."));
        }
        serial &= DateParts.isSerial(times[row]);
        ordinal &= times[row] >= 1 && times[row] == Math.rint(times[row]);
      }
      for (int row = 0; ordinal && row < times.length; row++) {
        times[row]--;
      }
      return new TimeAxis(
          serial ? Scale.SERIAL : Scale.NUMBERS,
          plain ? null : unit,
          table.serialZero(),
          times,
          ordinal ? 1 : 0);
    }
  }
}
