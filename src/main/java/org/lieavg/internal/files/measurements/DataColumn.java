package org.lieavg.internal.files.measurements;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lieavg.internal.Names;

/**
 * One column of a table.
 *
 * @param number its position, from 1
 * @param headings what stands above it: none, or its name and then perhaps a unit or a group
 * @param cells those in the rows at the top, from which the layout is told
 */
record DataColumn(int number, List<String> headings, List<Cell> cells) {
  /** The rows looked at to tell what a column holds; the chosen columns are checked in full. */
  private static final int PROBE = 200;

  private static final int MAX_LISTED = 40;

  Cell in(DataRow row) {
    return row.cell(number - 1);
  }

  // By number, since comparing all the cells would be slow.
  @Override
  public boolean equals(Object other) {
    return other instanceof DataColumn that && number == that.number;
  }

  @Override
  public int hashCode() {
    return number;
  }

  static String list(List<DataColumn> columns) {
    return columns.stream()
            .limit(MAX_LISTED)
            .map(DataColumn::quoted)
            .collect(Collectors.joining(", "))
        + (columns.size() > MAX_LISTED ? " and " + (columns.size() - MAX_LISTED) + " more" : "");
  }

  String name() {
    return isNamed() ? headings.get(0) : "column " + number;
  }

  String quoted() {
    return isNamed() ? Names.quote(name()) : name();
  }

  boolean isNamed() {
    return !headings.isEmpty() && !headings.get(0).isEmpty();
  }

  boolean isHeaded(Pattern heading) {
    return headings.stream().anyMatch(h -> heading.matcher(h).matches());
  }

  /** Whether its name is such, and not only the unit below. */
  boolean isCalled(Pattern name) {
    return isNamed() && name.matcher(name()).matches();
  }

  boolean isNumeric() {
    return mostly(Cell::isNumber);
  }

  boolean holds(Predicate<Timestamp> test) {
    return mostly(cell -> cell.stamp() != null && test.test(cell.stamp()));
  }

  boolean mostly(Predicate<Cell> test) {
    List<Cell> probe = probe();
    return !probe.isEmpty() && 2 * probe.stream().filter(test).count() >= probe.size();
  }

  /** The first cells that are not empty. */
  List<Cell> probe() {
    return cells.stream().filter(c -> !c.isEmpty()).limit(PROBE).toList();
  }

  boolean repeats() {
    return distinct() < cells.size();
  }

  long distinct() {
    return cells.stream().map(Cell::text).distinct().count();
  }
}
