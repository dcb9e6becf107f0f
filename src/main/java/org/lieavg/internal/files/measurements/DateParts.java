package org.lieavg.internal.files.measurements;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.samples.TimeAxis;

/** Dates and times of day that are written as numbers, in one column or in several. */
final class DateParts {
  /** Numbers pass for spreadsheet dates between these, the years 1954 and 2091. */
  private static final double FIRST_SERIAL = 20_000;

  private static final double LAST_SERIAL = 70_000;

  /** For weeks without a year: one that has 53 of them. */
  static final int NO_YEAR_OF_WEEKS = 4;

  private DateParts() {}

  /** Dates such as 20240131, or with the time of day, 2024013107 to 20240131070000. */
  static @Nullable StampColumn compact(DataColumn column) {
    return column.isNumeric() && column.probe().stream().allMatch(c -> compact(c) != null)
        ? StampColumn.of(column, DateParts::compact)
        : null;
  }

  /** Months such as 202401. */
  static @Nullable StampColumn compactMonths(DataColumn column) {
    Function<Cell, @Nullable Timestamp> rule =
        cell ->
            isWhole(cell.number(), 1800_01, 2100_12)
                ? Timestamp.ofMonth(Math.floor(cell.number() / 100), cell.number() % 100)
                : null;
    return column.isNumeric() && column.probe().stream().allMatch(c -> rule.apply(c) != null)
        ? StampColumn.of(column, rule)
        : null;
  }

  static boolean couldBeSerial(DataColumn column) {
    return column.mostly(cell -> isSerial(cell.number()));
  }

  static StampColumn serial(DataColumn column, int zero) {
    return StampColumn.of(
        column, c -> isSerial(c.number()) ? Timestamp.ofSerial(c.number(), zero) : null);
  }

  /**
   * The date in columns headed as a year, a month and a day, or as some of them.
   *
   * @param named whether the user named the columns, so that their order can stand for headings
   */
  static @Nullable StampColumn date(List<DataColumn> columns, boolean named) {
    DataColumn year = part(columns, TimeHeadings.YEAR, 0, 9999);
    DataColumn month = part(columns, TimeHeadings.MONTH, 1, 12);
    month = month != null ? month : monthNames(columns);
    DataColumn week = part(columns, TimeHeadings.WEEK, 1, 53);
    DataColumn day = part(columns, TimeHeadings.DAY, 1, 31);
    DataColumn ordinal = part(columns, TimeHeadings.DAY_OF_YEAR, 1, 366);
    if (named && month == null && week == null && ordinal == null && columns.size() >= 3) {
      year = columns.get(0).mostly(cell -> cell.number() >= 1000) ? columns.get(0) : null;
      month = year == null ? null : columns.get(1);
      day = columns.get(2);
    }
    if (year != null && month != null && day != null) {
      return date(
          List.of(year, month, day), (c, y) -> Timestamp.day(year(c), month(c, 1), at(c, 2)));
    } else if (month != null && day != null && Math.abs(month.number() - day.number()) == 1) {
      return date(List.of(month, day), (c, y) -> Timestamp.day(y, month(c, 0), at(c, 1)));
    } else if (year != null && ordinal != null && year.mostly(cell -> cell.number() >= 1000)) {
      return date(List.of(year, ordinal), (c, y) -> dayOfYear(year(c), at(c, 1)));
    } else if (year != null && week != null) {
      return stamps(List.of(year, week), (c, y) -> Timestamp.ofWeek(year(c), at(c, 1)));
    } else if (year != null && month != null) {
      return stamps(List.of(year, month), (c, y) -> Timestamp.ofMonth(year(c), month(c, 1)));
    }
    return null;
  }

  /** The months or the weeks of a year that is not named. Numbers must run to its end. */
  static @Nullable StampColumn partsOfYear(List<DataColumn> columns) {
    DataColumn week = part(columns, TimeHeadings.WEEK, 1, 53);
    DataColumn month = part(columns, TimeHeadings.WHOLE_MONTH, 1, 12);
    month = month != null && reaches(month, 12, 12) ? month : monthNames(columns);
    if (week != null && reaches(week, 52, 53)) {
      return stamps(List.of(week), (c, y) -> Timestamp.ofWeek(NO_YEAR_OF_WEEKS, at(c, 0)));
    }
    return month == null
        ? null
        : stamps(List.of(month), (c, y) -> Timestamp.ofMonth(y, month(c, 0)));
  }

  private static boolean reaches(DataColumn column, int least, int most) {
    return any(column, v -> v >= least) && !any(column, v -> !isWhole(v, 1, most));
  }

  private static @Nullable DataColumn monthNames(List<DataColumn> columns) {
    return columns.stream().filter(c -> c.mostly(Cell::isMonth)).findFirst().orElse(null);
  }

  /** Days that are only counted, from 0 or from 1. The first is a Monday, the first of January. */
  static @Nullable StampColumn countedDays(List<DataColumn> columns) {
    DataColumn day = part(columns, TimeHeadings.DAY_OF_YEAR, 0, 9999);
    if (day == null) {
      return null;
    }
    double zero = Timestamp.day(Timestamp.NO_YEAR, 1, 1) - (any(day, d -> d == 0) ? 0 : 1);
    return date(List.of(day), (c, y) -> isWhole(at(c, 0), 0, 9999) ? zero + at(c, 0) : Double.NaN);
  }

  /** Day 366 of a common year is the midnight that ends it. */
  static double dayOfYear(double year, double ordinal) {
    return isWhole(ordinal, 1, 366) ? Timestamp.day(year, 1, 1) + ordinal - 1 : Double.NaN;
  }

  /**
   * The time of day in a column of hours, and those of minutes and seconds if given. Hour 24 is the
   * next midnight.
   */
  static StampColumn clock(List<DataColumn> parts) {
    DataColumn hour = parts.get(0);
    if (parts.size() == 1) {
      double unit = secondsInUnit(hour);
      return clock(
          parts,
          (c, y) -> unit > 0 ? Math.rint(1e3 * unit * at(c, 0)) / 1e3 : hhmm(-unit * at(c, 0)));
    }
    // Where minutes run to 60 and hours from 1, as in weather files, they count within that hour.
    int back = any(parts.get(1), m -> m == 60) && !any(hour, h -> h == 0) ? 1 : 0;
    return clock(
        parts,
        (c, y) -> {
          double second = c.size() > 2 ? at(c, 2) : 0;
          return isWhole(at(c, 0), 0, 24) && isWhole(at(c, 1), 0, 60) && second >= 0 && second < 61
              ? 3600 * (at(c, 0) - back) + 60 * at(c, 1) + second
              : Double.NaN;
        });
  }

  static boolean isMinutes(DataColumn column) {
    return column.mostly(cell -> isWhole(cell.number(), 0, 60));
  }

  /** The seconds in one unit of a column; -1 if it is written like 630, and -100 like 6.30. */
  private static double secondsInUnit(DataColumn column) {
    if (any(column, v -> v >= 100) && !any(column, v -> Double.isNaN(hhmm(v)))) {
      return -1;
    } else if (column.isHeaded(TimeHeadings.HOURS) || column.isHeaded(TimeHeadings.HOUR)) {
      return 3600;
    } else if (!any(column, v -> v > 1)) {
      return TimeAxis.DAY;
    } else if (any(column, v -> v > 24)) {
      // Not hours, then: reading them like 630 names the first cell that is not that either.
      return -1;
    }
    boolean dotted =
        any(column, v -> v % 0.25 != 0) && !any(column, v -> Double.isNaN(hhmm(100 * v)));
    return dotted ? -100 : 3600;
  }

  private static double hhmm(double number) {
    long whole = Math.round(number);
    return Math.abs(number - whole) < 1e-9 && whole >= 0 && whole <= 2400 && whole % 100 < 60
        ? 3600 * (whole / 100) + 60 * (whole % 100)
        : Double.NaN;
  }

  private static @Nullable Timestamp compact(Cell cell) {
    long number = (long) cell.number();
    for (long shift = 1; shift <= 1_000_000 && number == cell.number(); shift *= 100) {
      long date = number / shift;
      if (date >= 1800_00_00 && date < 2100_00_00) {
        double day = Timestamp.day(date / 1_00_00, date / 100 % 100, date % 100);
        long hhmmss = number % shift * (1_000_000 / shift);
        double seconds = hhmm(hhmmss / 100) + hhmmss % 100;
        return Double.isNaN(day + seconds) || hhmmss % 100 >= 60
            ? null
            : Timestamp.of(day, shift == 1 ? Double.NaN : seconds);
      }
    }
    return null;
  }

  private static StampColumn date(
      List<DataColumn> parts, ToDoubleBiFunction<List<Cell>, Integer> rule) {
    return stamps(
        parts,
        (cells, year) -> {
          double day = rule.applyAsDouble(cells, year);
          return Double.isNaN(day) ? null : Timestamp.of(day, Double.NaN);
        });
  }

  private static StampColumn stamps(List<DataColumn> parts, StampColumn.Rule rule) {
    return new StampColumn(
        parts, rule, "is not a date. Correct it, or delete the row. " + StampColumn.ADVICE);
  }

  private static StampColumn clock(
      List<DataColumn> parts, ToDoubleBiFunction<List<Cell>, Integer> rule) {
    return new StampColumn(
        parts,
        (cells, year) -> {
          double seconds = rule.applyAsDouble(cells, year);
          return Math.abs(seconds) <= 366 * TimeAxis.DAY ? Timestamp.of(Double.NaN, seconds) : null;
        },
        "is not a time of day. Correct it, or delete the row. " + StampColumn.ADVICE);
  }

  private static @Nullable DataColumn part(
      List<DataColumn> columns, Pattern heading, int least, int most) {
    return columns.stream()
        .filter(c -> c.isCalled(heading))
        .filter(
            c ->
                c.mostly(x -> isWhole(most == 12 ? month(List.of(x), 0) : x.number(), least, most)))
        .findFirst()
        .orElse(null);
  }

  private static double year(List<Cell> cells) {
    return Timestamp.fullYear(at(cells, 0));
  }

  private static double month(List<Cell> cells, int index) {
    Cell cell = cells.get(index);
    return cell.isNumber() ? cell.number() : MonthNames.number(cell.text());
  }

  private static double at(List<Cell> cells, int index) {
    return cells.get(index).number();
  }

  private static boolean any(DataColumn column, DoublePredicate test) {
    return column.cells().stream().filter(Cell::isNumber).mapToDouble(Cell::number).anyMatch(test);
  }

  static boolean isSerial(double number) {
    return number >= FIRST_SERIAL && number < LAST_SERIAL;
  }

  private static boolean isWhole(double number, double least, double most) {
    return number >= least && number <= most && number == Math.rint(number);
  }
}
