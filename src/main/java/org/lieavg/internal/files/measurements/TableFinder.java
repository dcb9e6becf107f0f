package org.lieavg.internal.files.measurements;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.files.measurements.DataTable.Kind;
import org.lieavg.internal.files.measurements.TableBlocks.Block;

/**
 * Finds the measurements among the rows of a file: below titles and tables of metadata, and above
 * totals and legends. A row that could be a sample is never passed over without a word.
 */
final class TableFinder {
  /** A first row that is shorter than the rest by more cells than this is no sample. */
  private static final int MAX_CELLS_LACKING = 3;

  /** Another table of more rows than this is remarked on, whatever it looks like. */
  private static final int MAX_METADATA_ROWS = 20;

  /** The rows at the top, with their comments. */
  private static final int MAX_HEAD = 50 * RowStream.HEAD;

  private final String name;
  private final Kind kind;
  private final char separator;
  private final List<DataRow> rows = new ArrayList<>();
  private final RowStream rest;
  private final TableBlocks tables;
  private final List<String> notes = new ArrayList<>();

  /** The separator is 0 for a workbook. */
  TableFinder(String name, RowStream all, char separator) {
    this.name = name;
    rest = all;
    tables = new TableBlocks(name, rows);
    this.separator = separator;
    kind = separator == 0 ? Kind.WORKBOOK : separator == ';' ? Kind.SEMICOLONS : Kind.TEXT;
  }

  /** The table under the header on this line; for 0, the largest, or the first that is long. */
  DataTable table(int headerLine, int serialZero) {
    boolean more = readHead(headerLine);
    int from = headerLine == 0 ? 0 : indexOf(headerLine) + 1;
    List<Block> blocks = tables.find(from, headerLine > 0);
    Block last = blocks.get(blocks.size() - 1);
    Block block =
        headerLine > 0
            ? blocks.get(0)
            : more && last.end() - last.start() > MAX_METADATA_ROWS && last.end() == rows.size()
                ? last
                : Collections.max(blocks, Comparator.comparing(tables::weight));
    int index = blocks.indexOf(block);
    int top = index == 0 ? from : blocks.get(index - 1).end();
    blocks.stream()
        .filter(other -> other != block && headerLine == 0)
        .limit(MAX_METADATA_ROWS)
        .forEach(other -> remark(other, block));

    int start = headerLine > 0 ? block.start() : belowShortRow(block);
    List<DataRow> header =
        headerLine > 0
            ? rows.subList(from - 1, start)
            : header(rows.subList(top, start), rows.get(start));
    requireNoDataAbove(top, start, header);
    RowStream body =
        block == last
            ? rest.after(rows.subList(start, rows.size()))
            : RowStream.of(rows.subList(start, blocks.get(index + 1).start()).iterator());
    var source = new DataTable.Source(name, kind, serialZero, notes);
    return new DataTable(
        source,
        header.stream().limit(TableBlocks.MAX_HEADER_ROWS).toList(),
        new SampleRows(source, body, header, block.typical(), separator, headerLine > 0));
  }

  /** Reads the rows at the top, and tells whether more may follow. */
  private boolean readHead(int headerLine) {
    for (int count = 0; count < RowStream.HEAD && rows.size() < MAX_HEAD; ) {
      DataRow row = rest.next();
      if (row == null) {
        return false;
      } else if (row.line() >= headerLine) {
        rows.add(row);
        count += row.comment() ? 0 : 1;
      }
    }
    return true;
  }

  private int indexOf(int line) {
    return IntStream.range(0, rows.size())
        .filter(i -> rows.get(i).line() == line)
        .findFirst()
        .orElseThrow(
            () ->
                error(
                    line,
                    "this was named as the header row, but there is nothing in it. Rows count from 1."));
  }

  /** Says that another table was passed over, unless it is plainly metadata. */
  private void remark(Block other, Block chosen) {
    boolean alike =
        other.typical().isStamped() == chosen.typical().isStamped()
            && other.typical().key() == chosen.typical().key();
    if (alike
        || other.start() > chosen.start()
        || other.end() - other.start() > MAX_METADATA_ROWS) {
      notes.add(SampleRows.OTHER_TABLE.formatted(kind.place(name, rows.get(other.start()).line())));
    }
  }

  /** Some files without a header begin with a short row of the station's coordinates. */
  private int belowShortRow(Block block) {
    DataRow first = rows.get(block.start());
    int width = block.typical().cells().size();
    boolean headed = block.start() > 0 && rows.get(block.start() - 1).filled() == width;
    if (headed || first.isStamped() || first.cells().size() + MAX_CELLS_LACKING >= width) {
      return block.start();
    }
    notes.add("The short row at " + kind.place(name, first.line()) + " was taken for a title.");
    return tables.next(block.start());
  }

  /** The rows just above the data that label its columns, the one with the names first. */
  private List<DataRow> header(List<DataRow> above, DataRow first) {
    List<DataRow> header = new ArrayList<>();
    for (int i = above.size() - 1;
        i >= Math.max(0, above.size() - TableBlocks.MAX_HEADER_ROWS);
        i--) {
      DataRow row = above.get(i);
      List<Cell> cells = new ArrayList<>(row.cells());
      boolean dated = first.cell(0).stamp() != null;
      if (separator == ' ' && dated && cells.size() == first.cells().size() - 1) {
        cells.add(0, Cell.of("date"));
      }
      // Above the names, a row with numbers or with more cells than they have is metadata.
      DataRow names = header.stream().filter(TableFinder::hasNames).findFirst().orElse(null);
      if (names != null
          && (row.data() > 0
              || row.filled() > Math.max(names.cells().size(), first.cells().size()))) {
        break;
      }
      boolean fits = cells.size() == first.cells().size();
      if (fits || (separator != ' ' && !row.comment() && cells.size() > 1)) {
        header.add(0, new DataRow(row.line(), cells, row.comment()));
      }
    }
    // A header may be marked as a comment, below prose that has a few commas.
    int width = first.cells().size();
    boolean commented =
        header.stream().anyMatch(row -> row.comment() && row.namesTime())
            && header.stream().noneMatch(row -> !row.comment() && 2 * row.filled() > width);
    if (commented || header.stream().anyMatch(row -> !row.comment())) {
      header.removeIf(row -> row.comment() != commented);
    }
    header.sort(Comparator.comparingLong(row -> -row.filled()));
    return header;
  }

  /** Whether a row names a time in full, which a row of units, with its "h" or "days", does not. */
  private static boolean hasNames(DataRow row) {
    return !row.comment()
        && row.cells().stream()
            .anyMatch(c -> c.text().matches(".{3,}[^s]") && TimeHeadings.namesTime(c.text()));
  }

  /** A sample that a bad row cuts off from the rest would pass for a title, and be lost. */
  private void requireNoDataAbove(int top, int start, List<DataRow> header) {
    boolean headed = header.stream().anyMatch(DataRow::namesTime);
    for (int i = top; i < start; i++) {
      DataRow labels = i == 0 ? null : rows.get(i - 1);
      boolean metadata =
          headed
              && labels != null
              && labels.data() == 0
              && labels.filled() >= 2
              && header.stream().noneMatch(row -> row.cells().equals(labels.cells()));
      if (!metadata && rows.get(i).resembles(rows.get(start))) {
        throw error(
            rows.get(Math.min(i + 1, start - 1)).line(),
            "this row parts what looks like data, on line %s, from the rest. Correct or delete it; if line %1$s is no sample, name the header row with --header-row or headerRow(...)."
                .formatted(rows.get(i).line()));
      }
    }
  }

  private InputException error(int line, String message) {
    return new InputException(kind.place(name, line) + ": " + message);
  }
}
