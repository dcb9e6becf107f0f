package org.lieavg.internal.files.measurements;

import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.forcing.Cell;

/**
 * A row of a data file that is not blank.
 *
 * @param line its number in the file, from 1
 * @param data how many of its cells are numbers or times; none in a comment
 */
record DataRow(int line, List<Cell> cells, boolean comment, int data) {
  DataRow(int line, List<Cell> cells, boolean comment) {
    this(line, cells, comment, comment ? 0 : (int) cells.stream().filter(Cell::isDatum).count());
  }

  Cell cell(int column) {
    return column < cells.size() ? cells.get(column) : Cell.EMPTY;
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** The column that most likely holds the time: the first with a date or clock, else a number. */
  int key() {
    return IntStream.range(0, cells.size())
        .filter(c -> cells.get(c).stamp() != null)
        .findFirst()
        .orElseGet(
            () -> IntStream.range(0, cells.size()).filter(c -> cell(c).isDatum()).min().orElse(0));
  }

  boolean isStamped() {
    return cell(key()).stamp() != null;
  }

  /** Whether it has numbers, and clock times or dates, just where a row of data has them. */
  boolean resembles(DataRow sample) {
    return data >= 2
        && IntStream.range(0, Math.max(cells.size(), sample.cells.size()))
            .allMatch(
                c ->
                    cell(c).isDatum() == sample.cell(c).isDatum()
                        && cell(c).isNumber() == sample.cell(c).isNumber());
  }
}
