package org.lieavg.internal.forcing;

import static org.lieavg.internal.Names.quote;
import static org.lieavg.internal.forcing.Timestamp.DAY;

import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.forcing.Measurements.Scale;

/**
 * The time of each row.
 *
 * @param origin for dates, the day since 1970 from which the times count
 * @param times as written if they are numbers, else in days
 */
record TimeAxis(Scale scale, double origin, double[] times) {
  /** Reads the time columns, and adds what it assumes to the notes. */
  static TimeAxis of(
      DataTable table,
      TimeColumns time,
      DataColumn values,
      ReadingOptions options,
      List<String> notes) {
    if (time.stamps().isEmpty()) {
      return numeric(table, time.columns().get(0), values, options);
    }
    StampColumn first = time.stamps().get(0);
    List<Timestamp> dates = first.read(table);
    double[] seconds =
        seconds(time.stamps().size() == 1 ? dates : time.stamps().get(1).read(table), notes);
    if (!dates.get(0).hasDate()) {
      return new TimeAxis(Scale.CLOCK, 0, unwound(table, first, seconds));
    }
    return dated(days(table, first, dates, isConstant(seconds)), seconds);
  }

  /** The times at these seconds of these days since 1970. */
  static TimeAxis dated(double[] days, double[] seconds) {
    // Counting from a nearby Monday keeps the phases exact to rounding, and a week's start.
    double earliest = Arrays.stream(days).min().orElse(0);
    double origin = earliest - Math.floorMod((long) earliest + 3, 7);
    double[] times = new double[days.length];
    Arrays.setAll(times, i -> days[i] - origin + seconds[i] / DAY);
    return new TimeAxis(isConstant(seconds) ? Scale.DATES : Scale.TIMESTAMPS, origin, times);
  }

  /** The minute of the day in a row; the row itself if the times tell of no day. */
  long minuteOfDay(int row) {
    return scale == Scale.NUMBERS
        ? row
        : Math.floorMod(Math.round(times[row] * (scale == Scale.HOURS ? 60 : 1440)), 1440);
  }

  private static TimeAxis numeric(
      DataTable table, DataColumn column, DataColumn values, ReadingOptions options) {
    String advice =
        "Correct it, or delete the row. If a file has several tables, name the header row of one with --header-row or headerRow(...).";
    boolean file = table.kind() != DataTable.Kind.ARRAYS && table.kind() != DataTable.Kind.TABLE;
    double[] times =
        NumberColumn.read(table, column, values, cell -> false, file ? advice : "Correct it.");
    double direction = Math.signum(times[times.length - 1] - times[0]);
    boolean guessed = !Headings.isTime(column) && options.timeColumns.isEmpty();
    for (int row = 1; guessed && row < times.length; row++) {
      if ((times[row] - times[row - 1]) * direction < 0 || direction == 0) {
        throw TimeColumns.unknownFormatOr(
            table,
            table.error(
                row,
                column.quoted()
                    + " was taken for the times, but it is out of order. Name the time columns with"
                    + " --time-columns or timeColumns(...), or head one 'time'."));
      }
    }
    if (column.isHeaded(Headings.HOURS)) {
      return new TimeAxis(Scale.HOURS, 0, times);
    }
    boolean serial =
        options.timeFormat == null
            && (!column.isNamed()
                || column.isHeaded(Headings.BARE_TIME) && column.headings().size() == 1)
            && Arrays.stream(times).allMatch(DateParts::isSerial);
    return new TimeAxis(serial ? Scale.SERIAL : Scale.NUMBERS, 0, times);
  }

  private static boolean isConstant(double[] seconds) {
    return spread(seconds) == 0;
  }

  /** The times of day on one clock: where offsets differ, the lowest, which is standard time. */
  private static double[] seconds(List<Timestamp> stamps, List<String> notes) {
    DoubleSummaryStatistics offsets =
        stamps.stream().mapToDouble(Timestamp::offset).filter(Double::isFinite).summaryStatistics();
    double standard = offsets.getMin();
    if (offsets.getCount() > 0 && (standard != 0 || offsets.getMax() != 0)) {
      int seconds = (int) Math.max(-64800, Math.min(64800, standard));
      notes.add(
          "t = 0 is midnight at UTC"
              + (seconds == 0 ? "" : ZoneOffset.ofTotalSeconds(seconds))
              + ".");
    }
    return stamps.stream()
        .mapToDouble(
            m ->
                (m.hasClock() ? m.seconds() : 0)
                    - (Double.isNaN(m.offset()) ? 0 : m.offset() - standard))
        .toArray();
  }

  private static double[] days(
      DataTable table, StampColumn column, List<Timestamp> dates, boolean daily) {
    double[] dayFirst = dates.stream().mapToDouble(Timestamp::dayFirst).toArray();
    double[] monthFirst = dates.stream().mapToDouble(Timestamp::monthFirst).toArray();
    double a = spread(dayFirst);
    double b = spread(monthFirst);
    boolean neither = Double.isNaN(a) && Double.isNaN(b);
    // The order of day and month makes no difference to the mean day.
    if (neither || (daily && !Double.isNaN(a + b))) {
      for (int row = 0; row < dayFirst.length; row++) {
        if (dayFirst[row] != monthFirst[row]) {
          throw table.error(
              row,
              "the dates do not show whether the day or the month comes first in "
                  + quote(column.text(row))
                  + ". Say which with --time-format or timeFormat(...): dd/MM/yyyy or MM/dd/yyyy.");
        }
      }
    }
    return Double.isNaN(b) || a <= b ? dayFirst : monthFirst;
  }

  private static double spread(double[] days) {
    DoubleSummaryStatistics range = Arrays.stream(days).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  /** Clock times in days. A list that goes round the clock more than once runs on into new days. */
  private static double[] unwound(DataTable table, StampColumn column, double[] seconds) {
    int n = seconds.length;
    double[] days = Arrays.stream(seconds).map(s -> s / DAY).toArray();
    long distinct = Arrays.stream(seconds).distinct().count();
    long descents = IntStream.range(1, n).filter(i -> seconds[i] < seconds[i - 1]).count();
    boolean closing = distinct == n - 1 && seconds[0] == seconds[n - 1] && descents == 1;
    if (closing || (distinct < n - 1 && descents <= n / distinct + 1)) {
      int day = 0;
      for (int row = 1; row < n; row++) {
        day += seconds[row] < seconds[row - 1] ? 1 : 0;
        days[row] += day;
      }
      if (!closing
          && seconds[0] == 12 * 3600
          && Arrays.stream(seconds).allMatch(s -> s < 13 * 3600)) {
        throw table.error(
            0, DataColumn.list(column.parts()) + " looks like a 12-hour clock. Add AM and PM.");
      }
    }
    return days;
  }
}
