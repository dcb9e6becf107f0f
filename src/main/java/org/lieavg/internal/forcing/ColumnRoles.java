package org.lieavg.internal.forcing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.forcing.DataTable.DataColumn;

/**
 * Which columns hold the times and the values.
 *
 * @param date the dates, if they stand apart from the time of day
 */
record ColumnRoles(@Nullable DataColumn date, DataColumn time, DataColumn values) {
  private static final String HOUR = "(?:h|hrs?|hours?|heures?|stunden?|horas?|uur)";
  private static final Pattern HOURS =
      Pattern.compile("(?i)" + HOUR + "(?:[ _].*)?|(?:.*[ _/(\\[])" + HOUR + "[)\\]]?");
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?:t|time|timestamp|phase|days?|doy|months?|minutes?|seconds?|zeit|temps|tiempo|"
              + HOUR
              + ")(?:[ _/(\\[].*)?");
  private static final Pattern UNIT = Pattern.compile("\\s*[(\\[].*");

  /** The rows looked at to tell what a column holds; the chosen columns are checked in full. */
  private static final int PROBE = 200;

  static ColumnRoles of(DataTable table, @Nullable String column, @Nullable String preferred) {
    List<DataColumn> free = new ArrayList<>(table.columns());
    DataColumn values = column == null ? null : named(table, column);
    free.removeIf(c -> c == values);
    if (free.size() > (values == null ? 2 : 1) && isIndex(free.get(0))) {
      free.remove(0);
    }
    DataColumn date = first(free, c -> holds(c, m -> m.hasDate() && !m.hasClock()));
    DataColumn time = first(free, c -> holds(c, m -> m.hasDate() && m.hasClock()));
    if (time != null) {
      date = null;
    } else {
      time = first(free, c -> holds(c, m -> !m.hasDate()));
    }
    List<DataColumn> numeric =
        new ArrayList<>(free.stream().filter(ColumnRoles::isNumeric).toList());
    if (time == null && date != null) {
      boolean spare = values != null || numeric.size() > 1;
      time = spare ? first(numeric, c -> isHours(c) && isTime(c)) : null;
      if (time == null) {
        time = date;
        date = null;
      }
    }
    if (time == null) {
      time = numericTime(table, numeric);
    }
    numeric.remove(time);
    return new ColumnRoles(date, time, values != null ? values : only(table, numeric, preferred));
  }

  static boolean isHours(DataColumn column) {
    return column.headings().stream().anyMatch(h -> HOURS.matcher(h).matches());
  }

  static boolean isTime(DataColumn column) {
    // A capital T is as likely a temperature, unless it comes first.
    return column.headings().stream()
        .filter(h -> column.number() == 1 || !h.matches("[TH]\\b.*"))
        .anyMatch(h -> TIME.matcher(h).matches());
  }

  static boolean isNumeric(DataColumn column) {
    return mostly(column, Cell::isNumber);
  }

  private static DataColumn numericTime(DataTable table, List<DataColumn> numeric) {
    if (numeric.isEmpty()) {
      throw table.error(
          0, "there is no column of times: numbers, clock times such as 7:00, or timestamps.");
    }
    List<DataColumn> named = numeric.stream().filter(ColumnRoles::isTime).toList();
    DataColumn distinct =
        first(named, c -> c.cells().stream().distinct().count() == c.cells().size());
    return distinct != null ? distinct : named.isEmpty() ? numeric.get(0) : named.get(0);
  }

  private static DataColumn only(
      DataTable table, List<DataColumn> numeric, @Nullable String preferred) {
    if (numeric.size() == 1) {
      return numeric.get(0);
    }
    if (numeric.isEmpty()) {
      List<String> row =
          table.columns().stream().limit(8).map(c -> c.cells().get(0).text()).toList();
      throw table.error(
          0,
          "there is no column of numbers beside the times in "
              + Names.quote(String.join(" | ", row))
              + ". Write values as plain numbers, with units in the heading.");
    }
    List<DataColumn> matching = preferred == null ? List.of() : matching(numeric, preferred);
    if (matching.size() == 1) {
      return matching.get(0);
    }
    throw new InputException(
        "%s: several columns could be the values: %s. Choose one by name or number, as in %s."
            .formatted(table.source(), list(numeric), "read(file, column) or FILE:COLUMN"));
  }

  private static DataColumn named(DataTable table, String name) {
    List<DataColumn> matching = matching(table.columns(), Cell.of(name).text());
    if (matching.size() == 1) {
      return matching.get(0);
    }
    DataColumn numbered = first(table.columns(), c -> name.equals(String.valueOf(c.number())));
    if (matching.isEmpty() && numbered != null) {
      return numbered;
    }
    throw new InputException(
        "%s: there is %s column '%s'. Choose by name or number among %s."
            .formatted(
                table.source(),
                matching.isEmpty() ? "no" : "more than one",
                name,
                list(table.columns())));
  }

  /** The columns with this heading: exactly, else in another case, else before a unit. */
  private static List<DataColumn> matching(List<DataColumn> columns, String name) {
    List<Predicate<String>> tests =
        List.of(
            name::equals,
            name::equalsIgnoreCase,
            h -> UNIT.matcher(h).replaceFirst("").equalsIgnoreCase(name));
    return tests.stream()
        .map(test -> columns.stream().filter(c -> c.headings().stream().anyMatch(test)).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** The unnamed row numbers that pandas and R write. */
  private static boolean isIndex(DataColumn column) {
    List<Cell> cells = column.cells();
    int start = cells.get(0).withPoint() == 1 ? 1 : 0;
    return column.headings().equals(List.of(""))
        && IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).withPoint() == start + i);
  }

  private static boolean holds(DataColumn column, Predicate<Timestamp> test) {
    return mostly(column, cell -> cell.stamp() != null && test.test(cell.stamp()));
  }

  private static boolean mostly(DataColumn column, Predicate<Cell> test) {
    List<Cell> probe = column.cells().stream().filter(c -> !c.isEmpty()).limit(PROBE).toList();
    return !probe.isEmpty() && 2 * probe.stream().filter(test).count() >= probe.size();
  }

  private static @Nullable DataColumn first(List<DataColumn> columns, Predicate<DataColumn> test) {
    return columns.stream().filter(test).findFirst().orElse(null);
  }

  private static String list(List<DataColumn> columns) {
    return columns.stream().limit(20).map(DataColumn::quoted).collect(Collectors.joining(", "));
  }
}
