package org.lieavg.internal.forcing;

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
 */
record TimeColumns(List<DataColumn> columns, List<StampColumn> stamps) {
  /** A year, a month, a day, an hour, a minute and a second. */
  private static final int MAX_PARTS = 6;

  /** Finds the times among the columns that are not known to be the values. */
  static TimeColumns of(DataTable table, List<DataColumn> free, ReadingOptions options) {
    boolean named = !options.timeColumns.isEmpty();
    List<DataColumn> candidates =
        named ? options.timeColumns.stream().map(table::column).toList() : List.copyOf(free);
    if (options.column != null && candidates.contains(table.column(options.column))) {
      throw new InputException(
          table.source() + ": " + quote(options.column) + " cannot hold both times and values.");
    }
    TimeFormat format = options.timeFormat;
    if (format != null && format.isNamed()) {
      List<DataColumn> columns = named ? candidates : List.of(numeric(table, candidates));
      if (format.isPlainNumber() && columns.size() > 1) {
        throw new InputException(table.source() + ": times that are numbers have one column.");
      }
      return format.isPlainNumber()
          ? new TimeColumns(columns, List.of())
          : of(formatted(columns, format));
    } else if (format != null) {
      return of(named ? formatted(candidates, format) : search(table, candidates, format));
    }
    TimeColumns found = guess(table, candidates, named, named || options.column != null);
    if (named && found.columns.size() < candidates.size()) {
      throw table.error(
          0,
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
            c -> (c.number() == 1 || Headings.namesTime(c.name())) && c.mostly(unread));
    return column == null
        ? otherwise
        : table.error(
            0,
            "%s in %s is not a time in a known format. Give the format with --time-format or timeFormat(...), such as \"dd/MM/yyyy HH:mm\"."
                .formatted(quote(column.probe().get(0).text()), column.quoted()));
  }

  String text(int row) {
    return String.join(" ", columns.stream().map(c -> c.cells().get(row).text()).toList());
  }

  private static TimeColumns of(StampColumn... stamps) {
    return new TimeColumns(
        Stream.of(stamps).flatMap(s -> s.parts().stream()).toList(), List.of(stamps));
  }

  /**
   * Written times come first, then one column of numbers that is headed as times and orders the
   * rows alone, then the parts of a date.
   *
   * @param spare whether the values are known to lie outside the candidates
   */
  private static TimeColumns guess(
      DataTable table, List<DataColumn> candidates, boolean named, boolean spare) {
    StampColumn date = writtenDate(candidates, named);
    StampColumn clock = writtenClock(candidates);
    if (date != null && !isDateAlone(date)) {
      return of(date);
    }
    if (date == null) {
      DataColumn alone = first(candidates, c -> Headings.isTime(c) && isStrictlyMonotone(c));
      if (clock == null && alone != null && (!named || candidates.size() == 1)) {
        List<DataColumn> parts = clockParts(alone, candidates, false);
        if (parts.size() == 1
            || !spare && numericCount(candidates) == parts.size()
            || parts.get(1).cells().stream().allMatch(cell -> cell.number() == 0)) {
          return new TimeColumns(List.of(alone), List.of());
        }
      }
      date = DateParts.date(candidates, named);
    }
    List<DataColumn> rest = new ArrayList<>(candidates);
    rest.removeAll(date == null ? List.of() : date.parts());
    if (clock == null && (spare || numericCount(rest) > 1)) {
      boolean repeats = date != null && repeats(date);
      // Beside dates that differ from row to row, "hours" are more likely those of sunshine.
      boolean daily = date != null && !repeats;
      DataColumn hour =
          first(rest, c -> c.isNumeric() && isHour(c) && (!daily || c.isCalled(Headings.HOUR)));
      if (hour == null && date != null) {
        hour = first(rest, c -> c.isNumeric() && (named || repeats && c.isHeaded(Headings.CLOCK)));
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
    return clock != null
        ? of(clock)
        : new TimeColumns(List.of(numeric(table, candidates)), List.of());
  }

  private static @Nullable StampColumn writtenDate(List<DataColumn> columns, boolean named) {
    DataColumn text = first(columns, c -> c.holds(s -> s.hasDate() && s.hasClock()));
    text = text != null ? text : first(columns, c -> c.holds(Timestamp::hasDate) && !isClock(c));
    if (text != null) {
      return StampColumn.of(text, Cell::stamp);
    }
    boolean headed = columns.stream().anyMatch(c -> Headings.isTime(c) && isStrictlyMonotone(c));
    for (DataColumn column : columns) {
      boolean calledDate = column.isHeaded(Headings.DATE);
      boolean likely = named || !headed || calledDate || Headings.isTime(column);
      StampColumn compact = likely ? DateParts.compact(column) : null;
      if (compact != null) {
        return compact;
      } else if ((calledDate || named && columns.size() > 1) && DateParts.couldBeSerial(column)) {
        return DateParts.serial(column);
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
        || column.isCalled(Headings.CLOCK)
            && probe.stream().allMatch(cell -> Timestamp.dottedClock(cell.text()) != null)
            && probe.stream().anyMatch(cell -> cell.stamp() != null && !cell.stamp().hasDate());
  }

  /** Whether the time of day could stand in another column: here it is absent, or all midnight. */
  private static boolean isDateAlone(StampColumn date) {
    boolean midnights = false;
    for (Cell cell : date.parts().get(0).cells()) {
      Timestamp stamp = date.rule().apply(List.of(cell), Timestamp.NO_YEAR);
      if (stamp != null && stamp.seconds() > 0) {
        return false;
      }
      midnights |= stamp != null && stamp.hasClock();
    }
    return !midnights || repeats(date);
  }

  private static boolean repeats(StampColumn date) {
    int rows = date.parts().get(0).cells().size();
    return IntStream.range(0, rows).mapToObj(date::cells).distinct().count() < rows;
  }

  private static boolean isHour(DataColumn column) {
    // H, HH and HE also head other things, so their numbers must be hours too.
    return column.isHeaded(Headings.HOURS) && Headings.isTime(column)
        || column.isCalled(Headings.HOUR)
            && column.mostly(c -> c.number() >= 0 && c.number() <= 24 && c.number() % 1 == 0);
  }

  /** The hour, and the minute and second that follow it. */
  private static List<DataColumn> clockParts(
      DataColumn hour, List<DataColumn> columns, boolean named) {
    List<DataColumn> parts = new ArrayList<>(List.of(hour));
    List<DataColumn> after = columns.subList(columns.indexOf(hour) + 1, columns.size());
    DataColumn minute = first(columns, c -> c != hour && c.isCalled(Headings.MINUTE));
    if (minute == null && !after.isEmpty()) {
      // "min" and "mm" are minutes only if the hour repeats, or they are constant or round.
      DataColumn next = after.get(0);
      List<Cell> hours = hour.cells();
      boolean needed =
          IntStream.range(1, hours.size()).anyMatch(i -> hours.get(i).equals(hours.get(i - 1)))
              || next.cells().stream().distinct().count() == 1
              || next.cells().stream().allMatch(cell -> cell.number() % 5 == 0);
      minute = named || needed && next.isCalled(Headings.SHORT_MINUTE) ? next : null;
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
                              && c.isCalled(Headings.SECOND)));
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
              0, "there is no column of times: numbers, clock times such as 7:00, or timestamps."));
    }
    List<DataColumn> headed = numeric.stream().filter(Headings::isTime).toList();
    DataColumn distinct = first(headed, c -> !c.repeats());
    return distinct != null ? distinct : headed.isEmpty() ? numeric.get(0) : headed.get(0);
  }

  private static StampColumn formatted(List<DataColumn> columns, TimeFormat format) {
    return new StampColumn(
        columns, format::read, "is not a time in the format " + format + ". Correct one of them.");
  }

  /** The first run of neighbouring columns whose first row has the format. */
  private static StampColumn search(DataTable table, List<DataColumn> columns, TimeFormat format) {
    for (int from = 0; from < columns.size(); from++) {
      for (int to = from + 1; to <= Math.min(columns.size(), from + MAX_PARTS); to++) {
        StampColumn run = formatted(columns.subList(from, to), format);
        if (format.read(run.cells(0)) != null) {
          return run;
        }
      }
    }
    throw table.error(
        0,
        "nothing in %s has the time format %s. Correct it, or name the time columns with --time-columns or timeColumns(...)."
            .formatted(quote(formatted(columns, format).text(0)), format));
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
