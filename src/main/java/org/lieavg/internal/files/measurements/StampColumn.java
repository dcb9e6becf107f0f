package org.lieavg.internal.files.measurements;

import static org.lieavg.internal.Names.quote;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;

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

  @Nullable Timestamp in(DataRow row, int yearIfNone) {
    return rule.apply(cells(row), yearIfNone);
  }

  /** The refusal of a row for which {@link #in} gives null. */
  InputException unread(DataTable table, DataRow row) {
    String where = DataColumn.list(parts);
    return table.error(
        row.line(),
        text(row).isBlank()
            ? "the time in " + where + " is missing. Fill it in, or delete the row."
            : quote(text(row)) + " in " + where + " " + complaint);
  }

  String text(DataRow row) {
    return cells(row).stream().map(Cell::text).collect(Collectors.joining(" "));
  }

  List<Cell> cells(DataRow row) {
    Cell[] cells = new Cell[parts.size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = parts.get(i).in(row);
    }
    return Arrays.asList(cells);
  }
}
