package org.lieavg.internal.files.measurements;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A row of a table that is not blank.
 *
 * @param line the number by which the user knows it
 */
record DataRow(int line, List<Cell> cells, boolean comment) {
  /** A row of headings. */
  static DataRow of(List<String> headings) {
    return new DataRow(0, headings.stream().map(text -> Cell.of(text, null)).toList(), false);
  }

  Cell cell(int column) {
    return column < cells.size() ? cells.get(column) : Cell.EMPTY;
  }

  /** How many of its cells are numbers or times; none in a comment. */
  int data() {
    int data = 0;
    int months = 0;
    for (Cell cell : comment ? List.<Cell>of() : cells) {
      data += cell.isDatum() ? 1 : 0;
      months += cell.isMonth() ? 1 : 0;
    }
    // The name of a month is a time beside a number, or alone at the start; else it is a heading.
    return months > 0 && data > 0 || months == 1 && cell(0).isMonth() ? data + 1 : data;
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** The column that most likely holds the time: the first with a date or clock, else a number. */
  int key() {
    return IntStream.range(0, cells.size())
        .filter(c -> cells.get(c).stamp() != null)
        .findFirst()
        .orElseGet(() -> IntStream.range(0, cells.size()).filter(this::isTime).min().orElse(0));
  }

  /** Whether the cell in this column could be a time. */
  boolean isTime(int column) {
    return cell(column).isDatum() || cell(column).isMonth();
  }

  boolean isStamped() {
    return cell(key()).stamp() != null;
  }

  boolean namesTime() {
    return cells.stream().anyMatch(cell -> TimeHeadings.namesTime(cell.text()));
  }

  /** Whether it has numbers, and clock times or dates, just where a row of data has them. */
  boolean resembles(DataRow sample) {
    return data() >= 2
        && IntStream.range(0, Math.max(cells.size(), sample.cells.size()))
            .allMatch(
                c ->
                    cell(c).isDatum() == sample.cell(c).isDatum()
                        && cell(c).isNumber() == sample.cell(c).isNumber());
  }
}
