package org.lieavg.internal.files.measurements;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;

/** Chooses rows by the value in a column, as for one site among several. */
final class RowChoice {
  private static final int MAX_LISTED = 10;

  private RowChoice() {}

  static DataTable where(DataTable table, String heading, String value) {
    DataColumn column = table.column(heading);
    Cell wanted = Cell.of(value);
    RowStream all = table.rows();
    Set<String> others = new LinkedHashSet<>();
    DataTable chosen =
        table.with(
            () -> {
              DataRow row = all.next();
              for (; row != null && !column.in(row).isSameAs(wanted); row = all.next()) {
                Interrupts.check();
                if (others.size() < MAX_LISTED) {
                  others.add(column.in(row).text());
                }
              }
              return row;
            });
    if (chosen.head().isEmpty()) {
      throw new InputException(
          "%s: no row has %s in %s. Choose a value that is there, such as %s."
              .formatted(
                  table.name(),
                  Names.quote(value),
                  column.quoted(),
                  others.stream().map(Names::quote).collect(Collectors.joining(", "))));
    }
    return chosen;
  }

  /**
   * The options that would tell two neighbouring rows apart, by the column with the fewest values
   * in which they differ; empty if no column labels them.
   */
  static String advice(List<DataColumn> spare, DataRow first, DataRow second) {
    return spare.stream()
        .filter(c -> !c.in(first).text().equals(c.in(second).text()))
        .filter(c -> !c.in(first).isEmpty() && 2 * c.distinct() <= c.cells().size())
        .min(Comparator.comparingLong(DataColumn::distinct))
        .map(
            c ->
                " The rows differ in %s. Choose those of one value, as with --where '%s=%s' or where(\"%2$s\", \"%3$s\"); another is %s."
                    .formatted(
                        c.quoted(),
                        c.isNamed() ? c.name() : c.number(),
                        c.in(first).text(),
                        Names.quote(c.in(second).text())))
        .orElse("");
  }
}
