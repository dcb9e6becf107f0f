package org.lieavg.internal.files.measurements;

import static org.lieavg.internal.Names.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;

/**
 * The columns that hold the times.
 *
 * @param stamps dates, clock times or both at once; or dates and then clock times; or none, if the
 *     times are plain numbers
 * @param running whether a running number stands beside the calendar, so that the rows are in order
 */
record TimeColumns(List<DataColumn> columns, List<StampColumn> stamps, boolean running) {
  /** A year, a month, a day, an hour, a minute and a second. */
  private static final int MAX_PARTS = 6;

  /** Finds the times among the columns that are not known to be the values. */
  static TimeColumns of(DataTable table, List<DataColumn> free, ReadingOptions options) {
    boolean named = !options.timeColumns.isEmpty();
    List<DataColumn> candidates =
        named ? options.timeColumns.stream().map(table::column).toList() : List.copyOf(free);
    if (options.column != null && candidates.contains(table.column(options.column))) {
      throw new InputException(
          table.name() + ": " + quote(options.column) + " cannot hold both times and values.");
    }
    TimeFormat format = options.timeFormat;
    if (format != null && format.isNamed()) {
      List<DataColumn> columns = named ? candidates : List.of(numeric(table, candidates));
      if (format.isPlainNumber() && columns.size() > 1) {
        throw new InputException(table.name() + ": times that are numbers have one column.");
      }
      return format.isPlainNumber()
          ? numbers(columns.get(0))
          : of(formatted(table, columns, format));
    } else if (format != null) {
      return of(named ? formatted(table, candidates, format) : search(table, candidates, format));
    }
    TimeColumns found = guess(table, candidates, named, named || options.column != null);
    if (named && found.columns.size() < candidates.size()) {
      throw table.error(
          "the columns %s do not make a time by themselves. Give their format with --time-format or timeFormat(...), such as \"yyyy MM dd HH\"."
              .formatted(DataColumn.list(candidates)));
    }
    return found;
  }

  /** A refusal that blames a column of times in an unknown format, if there is one. */
  static InputException unknownFormatOr(DataTable table, InputException otherwise) {
    Predicate<Cell> unread = cell -> !cell.isDatum() && cell.text().matches(".*\\d.*\\d.*");
    DataColumn column =
        first(
            table.columns(),
            c -> (c.number() == 1 || TimeHeadings.namesTime(c.name())) && c.mostly(unread));
    return column == null
        ? otherwise
        : table.error(
            "%s in %s is not a time in a known format. Give the format with --time-format or timeFormat(...), such as \"dd/MM/yyyy HH:mm\"."
                .formatted(quote(column.probe().get(0).text()), column.quoted()));
  }

  String text(DataRow row) {
    return String.join(" ", columns.stream().map(c -> c.in(row).text()).toList());
  }

  private static TimeColumns of(StampColumn... stamps) {
    return new TimeColumns(
        Stream.of(stamps).flatMap(s -> s.parts().stream()).toList(), List.of(stamps), false);
  }

  private static TimeColumns numbers(DataColumn column) {
    return new TimeColumns(List.of(column), List.of(), false);
  }

  /**
   * Written times come first, then the parts of a date, and then a running number. But parts that
   * are too coarse to tell the rows apart give way to that.
   *
   * @param spare whether the values are known to lie outside the candidates
   */
  private static TimeColumns guess(
      DataTable table, List<DataColumn> candidates, boolean named, boolean spare) {
    StampColumn date = writtenDate(table, candidates, named);
    StampColumn clock = writtenClock(candidates);
    if (date != null && !isDateAlone(table, date)) {
      return of(date);
    }
    boolean single = date == null && clock == null && (!named || candidates.size() == 1);
    DataColumn running = single ? runningNumber(candidates, spare) : null;
    date = date != null ? date : DateParts.date(candidates, named);
    date = date != null || clock != null ? date : DateParts.partsOfYear(candidates);
    if (running != null && date == null) {
      return spare || numericCount(candidates) > 2
          ? besideCount(running, candidates)
          : numbers(running);
    }
    TimeColumns found = withClock(table, candidates, date, clock, named, spare);
    if (running == null) {
      return found;
    }
    return found.partsRows(table)
        ? new TimeColumns(found.columns, found.stamps, true)
        : numbers(running);
  }

  /** The hours of the day, or the days of several years, come before a mere count of the rows. */
  private static TimeColumns besideCount(DataColumn running, List<DataColumn> candidates) {
    List<DataColumn> others =
        candidates.stream().filter(c -> c != running && isCount(running)).toList();
    DataColumn hour = first(others, c -> c.isCalled(TimeHeadings.HOUR) && goesRound(c, 12, 24));
    DataColumn day =
        first(
            others,
            c -> c.isCalled(TimeHeadings.DAY_OF_YEAR) && c.repeats() && goesRound(c, 300, 366));
    StampColumn stamps =
        hour != null
            ? DateParts.clock(List.of(hour))
            : day != null ? DateParts.countedDays(List.of(day)) : null;
    return stamps == null
        ? numbers(running)
        : new TimeColumns(stamps.parts(), List.of(stamps), true);
  }

  /** Whether its numbers rise to at most so much, and go back only by more than the fall. */
  private static boolean goesRound(DataColumn column, double fall, double most) {
    double[] t = column.cells().stream().mapToDouble(Cell::number).toArray();
    return IntStream.range(1, t.length)
        .allMatch(i -> t[i] >= 0 && t[i] <= most && (t[i] > t[i - 1] || t[i] <= t[i - 1] - fall));
  }

  /** A column that is headed as times and orders the rows alone. */
  private static @Nullable DataColumn runningNumber(List<DataColumn> candidates, boolean spare) {
    DataColumn alone = first(candidates, c -> TimeHeadings.isTime(c) && isStrictlyMonotone(c));
    List<DataColumn> parts = alone == null ? List.of() : clockParts(alone, candidates, false);
    return parts.size() <= 1
            || !spare && numericCount(candidates) == parts.size()
            || parts.get(1).cells().stream().allMatch(cell -> cell.number() == 0)
        ? alone
        : null;
  }

  /** Whether each row at the top has a time, and another than the row before. */
  private boolean partsRows(DataTable table) {
    List<DataRow> rows = table.head();
    return rows.stream()
            .allMatch(r -> stamps.stream().allMatch(s -> s.in(r, Timestamp.NO_YEAR_LEAP) != null))
        && IntStream.range(1, rows.size())
            .noneMatch(i -> text(rows.get(i)).equals(text(rows.get(i - 1))));
  }

  private static TimeColumns withClock(
      DataTable table,
      List<DataColumn> candidates,
      @Nullable StampColumn day,
      @Nullable StampColumn writtenClock,
      boolean named,
      boolean spare) {
    StampColumn date = day;
    StampColumn clock = writtenClock;
    List<DataColumn> rest = new ArrayList<>(candidates);
    rest.removeAll(date == null ? List.of() : date.parts());
    if (clock == null && (spare || numericCount(rest) > 1)) {
      boolean repeats = date != null && repeats(table, date);
      // Beside dates that differ from row to row, "hours" are more likely those of sunshine.
      boolean daily = date != null && !repeats;
      DataColumn hour =
          first(rest, c -> c.isNumeric() && isHour(c) && (!daily || c.isCalled(TimeHeadings.HOUR)));
      if (hour == null && date != null) {
        hour =
            first(
                rest,
                c ->
                    c.isNumeric()
                        && (named
                            || repeats
                                && c.isHeaded(TimeHeadings.CLOCK)
                                && !(isCount(c) && c.cells().size() > 25)));
      }
      if (hour != null) {
        List<DataColumn> parts = clockParts(hour, rest, named);
        if (!spare && parts.size() == numericCount(rest)) {
          parts = parts.subList(0, parts.size() - 1);
        }
        if (date == null && (named || hour.repeats())) {
          date = DateParts.countedDays(rest);
        }
        clock = date != null || parts.size() > 1 ? DateParts.clock(parts) : null;
      }
    }
    if (date != null) {
      return clock == null ? of(date) : of(date, clock);
    }
    return clock != null ? of(clock) : numbers(numeric(table, candidates));
  }

  private static @Nullable StampColumn writtenDate(
      DataTable table, List<DataColumn> columns, boolean named) {
    DataColumn text = first(columns, c -> c.holds(s -> s.hasDate() && s.hasClock()));
    text = text != null ? text : first(columns, c -> c.holds(Timestamp::hasDate) && !isClock(c));
    if (text != null) {
      return StampColumn.of(text, Cell::stamp);
    }
    boolean headed =
        columns.stream().anyMatch(c -> TimeHeadings.isTime(c) && isStrictlyMonotone(c));
    for (DataColumn column : columns) {
      boolean calledDate = column.isHeaded(TimeHeadings.DATE);
      boolean likely = named || !headed || calledDate || TimeHeadings.isTime(column);
      StampColumn compact = likely ? DateParts.compact(column) : null;
      if (compact == null && (calledDate || column.isCalled(TimeHeadings.WHOLE_MONTH))) {
        compact = DateParts.compactMonths(column);
      }
      if (compact != null) {
        return compact;
      } else if ((calledDate || named && columns.size() > 1) && DateParts.couldBeSerial(column)) {
        return DateParts.serial(column, table.serialZero());
      }
    }
    return null;
  }

  private static @Nullable StampColumn writtenClock(List<DataColumn> columns) {
    DataColumn column = first(columns, TimeColumns::isClock);
    return column == null
        ? null
        : StampColumn.of(
            column,
            c ->
                c.stamp() == null || c.stamp().hasDate()
                    ? Timestamp.dottedClock(c.text())
                    : c.stamp());
  }

  /** Among clock times like 06.00.00, some such as 06.10.00 are also dates. */
  private static boolean isClock(DataColumn column) {
    List<Cell> probe = column.probe();
    return column.holds(stamp -> !stamp.hasDate())
        || column.isCalled(TimeHeadings.CLOCK)
            && probe.stream().allMatch(cell -> Timestamp.dottedClock(cell.text()) != null)
            && probe.stream().anyMatch(cell -> cell.stamp() != null && !cell.stamp().hasDate());
  }

  /** Whether the time of day could stand in another column: here it is absent, or all midnight. */
  private static boolean isDateAlone(DataTable table, StampColumn date) {
    boolean midnights = false;
    for (Cell cell : date.parts().get(0).cells()) {
      Timestamp stamp = date.rule().apply(List.of(cell), Timestamp.NO_YEAR);
      if (stamp != null && stamp.seconds() > 0) {
        return false;
      }
      midnights |= stamp != null && stamp.hasClock();
    }
    return !midnights || repeats(table, date);
  }

  private static boolean repeats(DataTable table, StampColumn date) {
    return table.head().stream().map(date::text).distinct().count() < table.head().size();
  }

  /** Whether it counts 1, 2, 3, which no time of day does past 24. */
  private static boolean isCount(DataColumn column) {
    List<Cell> cells = column.cells();
    return IntStream.range(1, cells.size())
        .allMatch(i -> cells.get(i).number() == cells.get(i - 1).number() + 1);
  }

  private static boolean isHour(DataColumn column) {
    // H, HH and HE also head other things, so their numbers must be hours too.
    return column.isHeaded(TimeHeadings.HOURS) && TimeHeadings.isTime(column)
        || column.isCalled(TimeHeadings.HOUR)
            && column.mostly(c -> c.number() >= 0 && c.number() <= 24 && c.number() % 1 == 0);
  }

  /** The hour, and the minute and second that follow it. */
  private static List<DataColumn> clockParts(
      DataColumn hour, List<DataColumn> columns, boolean named) {
    List<DataColumn> parts = new ArrayList<>(List.of(hour));
    List<DataColumn> after = columns.subList(columns.indexOf(hour) + 1, columns.size());
    DataColumn minute = first(columns, c -> c != hour && c.isCalled(TimeHeadings.MINUTE));
    if (minute == null && !after.isEmpty()) {
      // "min" and "mm" are minutes only if the hour repeats, or they are constant or round.
      DataColumn next = after.get(0);
      List<Cell> hours = hour.cells();
      boolean needed =
          IntStream.range(1, hours.size()).anyMatch(i -> hours.get(i).equals(hours.get(i - 1)))
              || next.distinct() == 1
              || next.cells().stream().allMatch(cell -> cell.number() % 5 == 0);
      minute = named || needed && next.isCalled(TimeHeadings.SHORT_MINUTE) ? next : null;
    }
    if (minute != null && (named || isHour(hour)) && DateParts.isMinutes(minute)) {
      parts.add(minute);
      DataColumn second =
          first(
              after,
              c ->
                  !parts.contains(c)
                      && (named
                          || c.number() == parts.get(1).number() + 1
                              && c.isCalled(TimeHeadings.SECOND)));
      if (second != null) {
        parts.add(second);
      }
    }
    return parts;
  }

  private static DataColumn numeric(DataTable table, List<DataColumn> candidates) {
    List<DataColumn> numeric = candidates.stream().filter(DataColumn::isNumeric).toList();
    if (numeric.isEmpty()) {
      throw unknownFormatOr(
          table,
          table.error(
              "there is no column of times: numbers, clock times such as 7:00, or timestamps."));
    }
    List<DataColumn> headed = numeric.stream().filter(TimeHeadings::isTime).toList();
    DataColumn distinct = first(headed, c -> !c.repeats());
    return distinct != null ? distinct : headed.isEmpty() ? numeric.get(0) : headed.get(0);
  }

  private static StampColumn formatted(
      DataTable table, List<DataColumn> columns, TimeFormat format) {
    return new StampColumn(
        columns,
        (cells, year) -> format.read(cells, year, table.serialZero()),
        "is not a time in the format " + format + ". Correct one of them.");
  }

  /** The first run of neighbouring columns whose first row has the format. */
  private static StampColumn search(DataTable table, List<DataColumn> columns, TimeFormat format) {
    for (int from = 0; from < columns.size(); from++) {
      for (int to = from + 1; to <= Math.min(columns.size(), from + MAX_PARTS); to++) {
        StampColumn run = formatted(table, columns.subList(from, to), format);
        if (format.read(run.cells(table.head().get(0))) != null) {
          return run;
        }
      }
    }
    throw table.error(
        "nothing in %s has the time format %s. Correct it, or name the time columns with --time-columns or timeColumns(...)."
            .formatted(quote(formatted(table, columns, format).text(table.head().get(0))), format));
  }

  private static boolean isStrictlyMonotone(DataColumn column) {
    double[] t = column.cells().stream().mapToDouble(Cell::number).toArray();
    return IntStream.range(1, t.length).allMatch(i -> (t[i] - t[i - 1]) * (t[1] - t[0]) > 0);
  }

  private static long numericCount(List<DataColumn> columns) {
    return columns.stream().filter(DataColumn::isNumeric).count();
  }

  private static @Nullable DataColumn first(List<DataColumn> columns, Predicate<DataColumn> test) {
    return columns.stream().filter(test).findFirst().orElse(null);
  }
}
