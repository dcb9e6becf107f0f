package org.lieavg.internal.forcing;

import static org.lieavg.internal.Names.quote;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.lieavg.internal.forcing.DataTable.DataColumn;
import org.lieavg.internal.forcing.Measurements.Scale;

/** Converts the chosen columns of a table to numbers, and refuses what could be misread. */
final class TableReader {
  private static final double DAY = 86400;
  private static final Set<Double> MISSING_CODES =
      Set.of(-999.0, -9999.0, -999.9, -999.99, -99999.0);

  private final DataTable table;
  private final List<String> notes = new ArrayList<>();
  private double origin;

  TableReader(DataTable table) {
    this.table = table;
  }

  Measurements series(ColumnRoles roles) {
    DataColumn time = roles.time();
    DataColumn date = roles.date();
    double[] values = numbers(roles.values(), time);
    refuseMissingCodes(values);
    if (date == null && ColumnRoles.isNumeric(time)) {
      double[] times = numbers(time, roles.values());
      if (!ColumnRoles.isTime(time)) {
        requireMonotone(time, times);
      }
      return sorted(roles, ColumnRoles.isHours(time) ? Scale.HOURS : Scale.NUMBERS, times, values);
    }
    List<Timestamp> dates = stamps(date == null ? time : date);
    double[] seconds =
        ColumnRoles.isNumeric(time)
            ? Arrays.stream(numbers(time, roles.values())).map(hour -> 3600 * hour).toArray()
            : seconds(date == null ? dates : stamps(time));
    if (dates.stream().noneMatch(Timestamp::hasDate)) {
      return sorted(roles, Scale.CLOCK, unwound(time, seconds), values);
    }
    DoubleSummaryStatistics clock = Arrays.stream(seconds).summaryStatistics();
    Scale scale = clock.getMin() == clock.getMax() ? Scale.DATES : Scale.TIMESTAMPS;
    double[] times = days(date == null ? time : date, dates, scale);
    // Counting from a nearby Monday keeps the phases exact to rounding, and a week's start.
    double earliest = Arrays.stream(times).min().orElse(0);
    origin = earliest - Math.floorMod((long) earliest + 3, 7);
    Arrays.setAll(times, i -> times[i] - origin + seconds[i] / DAY);
    return sorted(roles, scale, times, values);
  }

  private double[] numbers(DataColumn column, DataColumn other) {
    boolean comma = hasDecimalCommas(column, other);
    double[] numbers = new double[column.cells().size()];
    for (int row = 0; row < numbers.length; row++) {
      Cell cell = filled(column, row);
      numbers[row] = comma ? cell.withComma() : cell.withPoint();
      if (!Double.isFinite(numbers[row])) {
        String cause =
            Double.isNaN(numbers[row]) && cell.isNumber()
                ? "has another decimal mark than the rest. Use one throughout."
                : "is not a finite number. Correct it, or delete the row to interpolate across it.";
        throw table.error(row, quote(cell.text()) + " in " + column.quoted() + " " + cause);
      }
    }
    return numbers;
  }

  private boolean hasDecimalCommas(DataColumn column, DataColumn other) {
    List<Cell> cells = column.cells();
    Optional<Boolean> shown = showsCommas(cells);
    for (int row = 0; shown.isEmpty() && row < cells.size(); row++) {
      Cell cell = cells.get(row);
      if (cell.isNumber() && cell.withPoint() != cell.withComma()) {
        boolean comma = cell.text().contains(",");
        boolean hundreds = cells.stream().anyMatch(c -> c.text().matches("[+-]?\\d{3}"));
        boolean usual = comma ? table.semicolons() : !(table.semicolons() && hundreds);
        if (showsCommas(other.cells()).map(beside -> beside == comma).orElse(usual)) {
          return comma;
        }
        throw table.error(
            row,
            "in %s, the %s could mark decimals or thousands. Save the numbers without thousands"
                    .formatted(quote(cell.text()), comma ? "comma" : "point")
                + " separators and with decimal points.");
      }
    }
    return shown.orElse(false);
  }

  /** What the first cell that is a number with only one of the two marks shows. */
  private static Optional<Boolean> showsCommas(List<Cell> cells) {
    return cells.stream()
        .filter(c -> Double.isNaN(c.withPoint()) != Double.isNaN(c.withComma()))
        .findFirst()
        .map(c -> Double.isNaN(c.withPoint()));
  }

  private void refuseMissingCodes(double[] values) {
    double lowest = Arrays.stream(values).filter(v -> !MISSING_CODES.contains(v)).min().orElse(0);
    for (int row = 0; row < values.length; row++) {
      if (MISSING_CODES.contains(values[row]) && lowest > values[row] / 2) {
        throw table.error(
            row,
            Samples.brief(values[row])
                + " looks like a code for a missing value. Delete the row to interpolate across it.");
      }
    }
  }

  private void requireMonotone(DataColumn column, double[] times) {
    double direction = Math.signum(times[times.length - 1] - times[0]);
    for (int row = 1; row < times.length; row++) {
      if ((times[row] - times[row - 1]) * direction < 0 || direction == 0) {
        throw table.error(
            row,
            column.quoted()
                + " was taken for the times, but it is out of order. Head the column of times"
                + " 'time', or put it first and sort the rows.");
      }
    }
  }

  private Cell filled(DataColumn column, int row) {
    Cell cell = column.cells().get(row);
    if (cell.isEmpty()) {
      throw table.error(
          row,
          "the value in %s is missing. Fill it in, or delete the row to interpolate across it."
              .formatted(column.quoted()));
    }
    return cell;
  }

  private List<Timestamp> stamps(DataColumn column) {
    List<Timestamp> stamps = new ArrayList<>();
    for (int row = 0; row < column.cells().size(); row++) {
      Cell cell = filled(column, row);
      Timestamp stamp = cell.stamp();
      if (stamp == null || (row > 0 && stamp.hasDate() != stamps.get(0).hasDate())) {
        throw table.error(
            row,
            "%s in %s is not a time like the others. Write 7:00 or 2024-01-31 07:00, or delete the row."
                .formatted(quote(cell.text()), column.quoted()));
      }
      stamps.add(stamp);
    }
    return stamps;
  }

  /** The times of day on one clock: where offsets differ, the lowest, which is standard time. */
  private double[] seconds(List<Timestamp> stamps) {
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

  private double[] days(DataColumn column, List<Timestamp> dates, Scale scale) {
    double[] dayFirst = dates.stream().mapToDouble(Timestamp::dayFirst).toArray();
    double[] monthFirst = dates.stream().mapToDouble(Timestamp::monthFirst).toArray();
    double a = spread(dayFirst);
    double b = spread(monthFirst);
    boolean neither = Double.isNaN(a) && Double.isNaN(b);
    // The order of day and month makes no difference to the mean day.
    if (neither || (scale == Scale.DATES && !Double.isNaN(a + b))) {
      for (int row = 0; row < dayFirst.length; row++) {
        if (dayFirst[row] != monthFirst[row]) {
          throw table.error(
              row,
              "the dates do not show whether the day or the month comes first in "
                  + quote(column.cells().get(row).text())
                  + ". Write them like 2024-01-31.");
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
  private double[] unwound(DataColumn column, double[] seconds) {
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
        throw table.error(0, column.quoted() + " looks like a 12-hour clock. Add AM and PM.");
      }
    }
    return days;
  }

  /** Orders the rows. A time may come twice only with the same value, or as the clocks go back. */
  private Measurements sorted(ColumnRoles roles, Scale scale, double[] times, double[] values) {
    List<Integer> rows = new ArrayList<>();
    int before = -1;
    int merged = 0;
    double[] means = values.clone();
    int count = 1;
    for (int row :
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> times[i]))
            .toList()) {
      if (before < 0 || times[row] != times[before]) {
        rows.add(row);
        before = row;
        count = 1;
      } else if (values[row] != values[before]) {
        // An hour repeats once a year; more than that is two stations in one file, or a slip.
        if (scale != Scale.TIMESTAMPS || ++merged > times.length / 48) {
          throw table.error(
              row,
              "the time %s already has another value, at %s. Keep one row for each time; for jumps"
                      .formatted(
                          quote(roles.time().cells().get(row).text()), table.place().apply(before))
                  + " use step interpolation.");
        }
        means[before] += (values[row] - means[before]) / ++count;
      }
    }
    if (merged > 0) {
      notes.add("Values that share a timestamp were averaged (" + merged + " repeated).");
    }
    if (rows.size() < 2) {
      throw table.error(0, "a forcing needs samples at two different times or more.");
    }
    return new Measurements(
        table.source(),
        roles.values().name(),
        scale,
        origin,
        rows.stream().mapToDouble(row -> times[row]).toArray(),
        rows.stream().mapToDouble(row -> means[row]).toArray(),
        notes);
  }
}
