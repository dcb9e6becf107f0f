package org.lieavg.internal.files.measurements;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table that has a column for each month, turned into one that has a row for each.
 *
 * @param options for the new table: its column of values, and the rows of the quantity asked for
 */
record MonthColumns(DataTable table, ReadingOptions options) {
  /** Null unless the twelve months head columns, and the user names none of the columns. */
  static @Nullable MonthColumns in(DataTable wide, ReadingOptions options) {
    List<DataColumn> months = wide.columns().stream().filter(c -> month(c) > 0).toList();
    String asked = options.column;
    if (months.size() != 12
        || months.stream().map(MonthColumns::month).distinct().count() != 12
        || asked != null
            && (asked.matches("\\d{1,2}")
                || !DataTable.matching(wide.columns(), asked).isEmpty())) {
      return null;
    }
    List<DataColumn> labels = wide.columns().stream().filter(c -> month(c) == 0).toList();
    DataColumn year = labels.stream().filter(MonthColumns::isYear).findFirst().orElse(null);
    boolean inOrder = month(months.get(1)) == month(months.get(0)) % 12 + 1;
    List<String> headings = new ArrayList<>();
    labels.forEach(c -> headings.add(c == year ? "year" : c.isNamed() ? c.name() : ""));
    headings.addAll(List.of("month", asked == null ? "value" : asked));
    RowStream rows = wide.rows();
    Deque<DataRow> ready = new ArrayDeque<>();
    RowStream monthly =
        () -> {
          DataRow row = ready.isEmpty() ? rows.next() : null;
          for (int i = 0; row != null && i < 12; i++) {
            List<Cell> cells = new ArrayList<>();
            // In a row from October to September, January is of the next year.
            boolean later = inOrder && month(months.get(i)) < month(months.get(0));
            for (DataColumn c : labels) {
              cells.add(c == year && later ? Cell.of(c.in(row).number() + 1) : c.in(row));
            }
            cells.addAll(List.of(Cell.of(months.get(i).name(), null), months.get(i).in(row)));
            ready.add(new DataRow(row.line(), cells, false));
          }
          return ready.poll();
        };
    List<Map.Entry<String, String>> where = new ArrayList<>(options.where);
    if (asked != null) {
      where.add(Map.entry("" + (labels.indexOf(naming(wide, labels, asked)) + 1), asked));
    }
    List<String> times =
        Stream.of(year == null ? -1 : labels.indexOf(year), labels.size())
            .filter(index -> index >= 0)
            .map(index -> "" + (index + 1))
            .toList();
    return new MonthColumns(
        new DataTable(wide.source(), List.of(DataRow.of(headings)), monthly),
        options.with(
            o -> {
              o.column = "" + headings.size();
              o.timeColumns = times;
              o.where = where;
            }));
  }

  private static int month(DataColumn column) {
    return column.isNamed() ? MonthNames.number(column.name()) : 0;
  }

  private static boolean isYear(DataColumn column) {
    return column.isCalled(TimeHeadings.YEAR)
        || column.number() == 1
            && !column.repeats()
            && column.mostly(cell -> cell.text().matches("(?:1[6-9]|20)\\d\\d"));
  }

  /** The column in which rows are named: one that has this name, or else the first of words. */
  private static DataColumn naming(DataTable wide, List<DataColumn> labels, String name) {
    Cell wanted = Cell.of(name);
    return Stream.concat(
            labels.stream().filter(c -> c.cells().stream().anyMatch(x -> x.isSameAs(wanted))),
            labels.stream().filter(c -> c.mostly(cell -> !cell.isDatum())))
        .findFirst()
        .orElseThrow(
            () ->
                wide.error(
                    "the columns are months, and no row is called '%s'. Leave that name out."
                        .formatted(name)));
  }
}
