package org.lieavg.internal.files.measurements;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.InputException;

/** Parts the rows of a file into tables, between their titles, headers and legends. */
final class TableBlocks {
  static final int MAX_HEADER_ROWS = 3;

  /** A table with timestamps is preferred to one without, unless that is this many times larger. */
  private static final int STAMPED_WEIGHT = 10;

  /** The rows of one table, from {@code start} to before {@code end}. */
  record Block(int start, int end, DataRow typical) {}

  private final String name;
  private final List<DataRow> rows;

  TableBlocks(String name, List<DataRow> rows) {
    this.name = name;
    this.rows = rows;
  }

  /**
   * The tables. One begins where two rows of data follow each other, and runs to the next row of
   * words. It goes on past that row unless it is another table's header, or the data change form.
   */
  List<Block> find(int from, boolean anyHeaderEnds) {
    List<Block> blocks = new ArrayList<>();
    int top = from;
    for (int pair = from; pair + 1 < rows.size(); pair++) {
      if (rows.get(pair).data() < 2 || rows.get(next(pair)).data() < 2) {
        continue;
      }
      DataRow typical = rows.get(next(pair));
      int start = isHeading(pair, typical) ? pair + 1 : firstSample(top, pair, typical);
      int end = next(pair) + 1;
      while (end < rows.size() && (rows.get(end).comment() || !isLabels(end, typical))) {
        end++;
      }
      Block block = new Block(start, end, typical);
      Block last = blocks.isEmpty() ? null : blocks.get(blocks.size() - 1);
      if (last != null && continues(last, block, anyHeaderEnds)) {
        blocks.set(blocks.size() - 1, new Block(last.start, end, last.typical));
      } else {
        blocks.add(block);
      }
      top = end;
      pair = end - 1;
    }
    if (!blocks.isEmpty()) {
      return blocks;
    }
    // No two good rows in sequence: start at the first datum, so that its row is named.
    for (int start = from; start < rows.size(); start++) {
      if (rows.get(start).data() > 0) {
        return List.of(new Block(start, rows.size(), rows.get(start)));
      }
    }
    throw new InputException(
        name
            + ": there are no data"
            + (from > 0 ? " below the header row" : "")
            + ". Each row needs a time and a value, as in 7:00,0.25");
  }

  private boolean continues(Block last, Block block, boolean anyHeaderEnds) {
    if (last.typical.isStamped() != block.typical.isStamped()) {
      return false;
    }
    for (DataRow row : rows.subList(last.end, block.start)) {
      boolean header =
          !row.comment()
              && row.filled() >= 2
              && (row.namesTime()
                  || last.typical.cells().size() != block.typical.cells().size()
                      && row.filled() >= block.typical.filled());
      if (header) {
        List<DataRow> above = rows.subList(Math.max(0, last.start - MAX_HEADER_ROWS), last.start);
        return !anyHeaderEnds && above.stream().anyMatch(own -> own.cells().equals(row.cells()));
      }
    }
    return last.typical.key() == block.typical.key()
        || last.typical.cells().size() == block.typical.cells().size();
  }

  /** The greater, the likelier that the table holds the measurements. */
  long weight(Block block) {
    long cells = rows.subList(block.start, block.end).stream().mapToLong(DataRow::data).sum();
    return block.typical.isStamped() && block.end - block.start > 2
        ? STAMPED_WEIGHT * cells
        : cells;
  }

  /** The following row that is no comment. */
  int next(int index) {
    int next = index + 1;
    while (next + 1 < rows.size() && rows.get(next).comment()) {
      next++;
    }
    return next;
  }

  /** The first row of data at or above a good one; it may itself lack a value. */
  private int firstSample(int top, int good, DataRow typical) {
    int start = good;
    for (int above = good - 1; above >= top; above--) {
      if (!rows.get(above).comment()) {
        if (isLabels(above, typical)) {
          break;
        }
        start = above;
      }
    }
    return start;
  }

  private boolean isLabels(int index, DataRow typical) {
    return rows.get(index).data() == 0 || isHeading(index, typical);
  }

  /**
   * A header such as "hour,2023,2024" or "time,1,2". Any other row with words where the data have a
   * time is a datum gone wrong, and must not be dropped.
   */
  private boolean isHeading(int index, DataRow typical) {
    DataRow row = rows.get(index);
    if (!typical.cell(0).isDatum() || row.cell(0).isDatum()) {
      return false;
    }
    DataRow above = index == 0 ? null : rows.get(index - 1);
    boolean headed = above != null && !above.comment() && above.filled() >= row.filled();
    String label = headed ? "(?:19|20)\\d\\d" : "\\d+";
    return row.cell(0).text().matches("(?!(?i:nan?|n/a|null|inf|infinity)$)\\p{L}\\D*")
        && row.cells().stream().filter(Cell::isDatum).allMatch(c -> c.text().matches(label));
  }
}
