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
import org.lieavg.internal.forcing.Sheet.Cells;

/**
 * Which columns hold the times and the values.
 *
 * @param date the dates, if they stand apart from the time of day
 */
record Roles(@Nullable Cells date, Cells time, Cells values) {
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

  static Roles of(Sheet sheet, @Nullable String column, @Nullable String preferred) {
    List<Cells> free = new ArrayList<>(sheet.columns());
    Cells values = column == null ? null : named(sheet, column);
    free.removeIf(c -> c == values);
    if (free.size() > (values == null ? 2 : 1) && isIndex(free.get(0))) {
      free.remove(0);
    }
    Cells date = first(free, c -> holds(c, m -> m.hasDate() && !m.hasClock()));
    Cells time = first(free, c -> holds(c, m -> m.hasDate() && m.hasClock()));
    if (time != null) {
      date = null;
    } else {
      time = first(free, c -> holds(c, m -> !m.hasDate()));
    }
    List<Cells> numeric = new ArrayList<>(free.stream().filter(Roles::isNumeric).toList());
    if (time == null && date != null) {
      boolean spare = values != null || numeric.size() > 1;
      time = spare ? first(numeric, c -> isHours(c) && isTime(c)) : null;
      if (time == null) {
        time = date;
        date = null;
      }
    }
    if (time == null) {
      time = numericTime(sheet, numeric);
    }
    numeric.remove(time);
    return new Roles(date, time, values != null ? values : only(sheet, numeric, preferred));
  }

  static boolean isHours(Cells column) {
    return column.headings().stream().anyMatch(h -> HOURS.matcher(h).matches());
  }

  static boolean isTime(Cells column) {
    // A capital T is as likely a temperature, unless it comes first.
    return column.headings().stream()
        .filter(h -> column.number() == 1 || !h.matches("[TH]\\b.*"))
        .anyMatch(h -> TIME.matcher(h).matches());
  }

  static boolean isNumeric(Cells column) {
    return mostly(column, Numbers::isNumber);
  }

  private static Cells numericTime(Sheet sheet, List<Cells> numeric) {
    if (numeric.isEmpty()) {
      throw sheet.error(
          0, "there is no column of times: numbers, clock times such as 7:00, or timestamps.");
    }
    List<Cells> named = numeric.stream().filter(Roles::isTime).toList();
    Cells distinct = first(named, c -> c.cells().stream().distinct().count() == c.cells().size());
    return distinct != null ? distinct : named.isEmpty() ? numeric.get(0) : named.get(0);
  }

  private static Cells only(Sheet sheet, List<Cells> numeric, @Nullable String preferred) {
    if (numeric.size() == 1) {
      return numeric.get(0);
    }
    if (numeric.isEmpty()) {
      List<String> row = sheet.columns().stream().limit(8).map(c -> c.cells().get(0)).toList();
      throw sheet.error(
          0,
          "there is no column of numbers beside the times in "
              + Names.quote(String.join(" | ", row))
              + ". Write values as plain numbers, with units in the heading.");
    }
    List<Cells> matching = preferred == null ? List.of() : matching(numeric, preferred);
    if (matching.size() == 1) {
      return matching.get(0);
    }
    throw new InputException(
        "%s: several columns could be the values: %s. Choose one by name or number, as in %s."
            .formatted(sheet.source(), list(numeric), "read(file, column) or FILE:COLUMN"));
  }

  private static Cells named(Sheet sheet, String name) {
    List<Cells> matching = matching(sheet.columns(), Sheet.plain(name));
    if (matching.size() == 1) {
      return matching.get(0);
    }
    Cells numbered = first(sheet.columns(), c -> name.equals(String.valueOf(c.number())));
    if (matching.isEmpty() && numbered != null) {
      return numbered;
    }
    throw new InputException(
        "%s: there is %s column '%s'. Choose by name or number among %s."
            .formatted(
                sheet.source(),
                matching.isEmpty() ? "no" : "more than one",
                name,
                list(sheet.columns())));
  }

  /** The columns with this heading: exactly, else in another case, else before a unit. */
  private static List<Cells> matching(List<Cells> columns, String name) {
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
  private static boolean isIndex(Cells column) {
    List<String> cells = column.cells();
    int start = cells.get(0).equals("1") ? 1 : 0;
    return column.headings().equals(List.of(""))
        && IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals("" + (start + i)));
  }

  private static boolean holds(Cells column, Predicate<Moment> test) {
    return mostly(
        column,
        cell -> {
          Moment moment = Moment.parse(cell);
          return moment != null && test.test(moment);
        });
  }

  private static boolean mostly(Cells column, Predicate<String> test) {
    List<String> probe = column.cells().stream().filter(c -> !c.isEmpty()).limit(PROBE).toList();
    return !probe.isEmpty() && 2 * probe.stream().filter(test).count() >= probe.size();
  }

  private static @Nullable Cells first(List<Cells> columns, Predicate<Cells> test) {
    return columns.stream().filter(test).findFirst().orElse(null);
  }

  private static String list(List<Cells> columns) {
    return columns.stream().limit(20).map(Cells::quoted).collect(Collectors.joining(", "));
  }
}
