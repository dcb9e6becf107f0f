package org.lieavg.internal.forcing;

import static org.lieavg.internal.Names.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;

/**
 * Dates or clock times, and the columns that they are put together from.
 *
 * @param rule the time in one row's cells, given the year to assume if they name none
 * @param complaint what is wrong with cells for which the rule gives null
 */
record StampColumn(List<DataColumn> parts, Rule rule, String complaint) {
  static final String ADVICE =
      "If the times are written another way, name their columns and format with --time-columns and"
          + " --time-format, or in a DataLayout.";

  interface Rule {
    @Nullable Timestamp apply(List<Cell> cells, int yearIfNone);
  }

  static StampColumn of(DataColumn column, Function<Cell, @Nullable Timestamp> rule) {
    return new StampColumn(
        List.of(column),
        (cells, year) -> rule.apply(cells.get(0)),
        "is not a time like the others. Write 7:00 or 2024-01-31 07:00, or delete the row. "
            + ADVICE);
  }

  /** The time of every row. Dates without a year are in a leap year only if they need one. */
  List<Timestamp> read(DataTable table) {
    List<Timestamp> stamps = upToFault(Timestamp.NO_YEAR);
    if (stamps.size() < table.lines().length) {
      stamps = upToFault(Timestamp.NO_YEAR_LEAP);
    }
    int row = stamps.size();
    if (row < table.lines().length) {
      String where = DataColumn.list(parts);
      throw table.error(
          row,
          text(row).isBlank()
              ? "the time in " + where + " is missing. Fill it in, or delete the row."
              : quote(text(row)) + " in " + where + " " + complaint);
    }
    return stamps;
  }

  String text(int row) {
    return cells(row).stream().map(Cell::text).collect(Collectors.joining(" "));
  }

  List<Cell> cells(int row) {
    return parts.stream().map(part -> part.cells().get(row)).toList();
  }

  private List<Timestamp> upToFault(int yearIfNone) {
    List<Timestamp> stamps = new ArrayList<>();
    for (int row = 0; row < parts.get(0).cells().size(); row++) {
      Interrupts.check();
      Timestamp stamp = rule.apply(cells(row), yearIfNone);
      if (stamp == null || (row > 0 && stamp.hasDate() != stamps.get(0).hasDate())) {
        break;
      }
      stamps.add(stamp);
    }
    return stamps;
  }
}
