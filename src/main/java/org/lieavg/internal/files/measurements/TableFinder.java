package org.lieavg.internal.files.measurements;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.measurements.TableBlocks.Block;
import org.lieavg.internal.forcing.Cell;
import org.lieavg.internal.forcing.DataColumn;
import org.lieavg.internal.forcing.DataTable;
import org.lieavg.internal.forcing.DataTable.Kind;
import org.lieavg.internal.forcing.Headings;

/**
 * Finds the measurements among the rows of a file: below titles and tables of metadata, and above
 * totals and legends. A row that could be a sample is never passed over without a word.
 */
final class TableFinder {
  /** A first row that is shorter than the rest by more cells than this is no sample. */
  private static final int MAX_CELLS_LACKING = 3;

  /** Another table of more rows than this is remarked on, whatever it looks like. */
  private static final int MAX_METADATA_ROWS = 20;

  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?iu)(?:\\w+ )?(?:(?:sub)?totals?|sum|summe|somme|gesamt|mean|average|avg|median|mittel\\w*"
              + "|moyenne|min|max|minimum|maximum|std|stdev|count|annual)\\b.*");

  private final String name;
  private final Kind kind;
  private final char separator;
  private final List<DataRow> rows;
  private final TableBlocks tables;
  private final List<String> notes = new ArrayList<>();

  /** The separator is 0 for a workbook. */
  TableFinder(String name, List<DataRow> rows, char separator) {
    this.name = name;
    this.rows = rows;
    tables = new TableBlocks(name, rows);
    this.separator = separator;
    kind = separator == 0 ? Kind.WORKBOOK : separator == ';' ? Kind.SEMICOLONS : Kind.TEXT;
  }

  /** The table under the header on this line; for 0, the largest. */
  DataTable table(int headerLine) {
    int from = headerLine == 0 ? 0 : indexOf(headerLine) + 1;
    List<Block> blocks = tables.find(from, headerLine > 0);
    Block block =
        headerLine > 0
            ? blocks.get(0)
            : Collections.max(blocks, Comparator.comparing(tables::weight));
    int index = blocks.indexOf(block);
    int top = index == 0 ? from : blocks.get(index - 1).end();
    int bottom = index + 1 == blocks.size() ? rows.size() : blocks.get(index + 1).start();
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
    List<DataRow> data = samples(start, block, bottom, header);
    int width = data.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    DataFile.requireFewCells(name, (long) width * data.size());
    requireEvenRows(header, data, headerLine > 0);
    List<DataColumn> columns = new ArrayList<>();
    // Workbooks and some programs leave out the empty cells at the end of a row.
    for (int c = 0; c < Math.max(width, header.isEmpty() ? 0 : header.get(0).filled()); c++) {
      int column = c;
      columns.add(
          new DataColumn(
              c + 1,
              header.stream()
                  .limit(TableBlocks.MAX_HEADER_ROWS)
                  .map(row -> row.cell(column).text())
                  .toList(),
              data.stream().map(row -> row.cell(column)).toList()));
    }
    return new DataTable(
        name, kind, columns, data.stream().mapToInt(DataRow::line).toArray(), notes);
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
      notes.add(
          "Another table, from %s, was passed over. To choose a table, name its header row with --header-row or headerRow(...)."
              .formatted(kind.place(name, rows.get(other.start()).line())));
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
        header.stream().anyMatch(row -> row.comment() && TableBlocks.namesTime(row))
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
            .anyMatch(c -> c.text().matches(".{3,}[^s]") && Headings.namesTime(c.text()));
  }

  /** A sample that a bad row cuts off from the rest would pass for a title, and be lost. */
  private void requireNoDataAbove(int top, int start, List<DataRow> header) {
    boolean headed = header.stream().anyMatch(TableBlocks::namesTime);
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

  /** The block's rows without comments, totals, repeats of the header, and what trails it. */
  private List<DataRow> samples(int start, Block block, int bottom, List<DataRow> header) {
    int key = block.typical().key();
    // The word "Total" stands in the column of the times, or to the left of it.
    int last =
        IntStream.range(key, block.typical().cells().size())
            .filter(c -> header.stream().anyMatch(row -> Headings.namesTime(row.cell(c).text())))
            .findFirst()
            .orElse(key);
    int end = bottom;
    DataRow doubtful = null;
    while (end > start + 1 && !isSample(end - 1, key, block)) {
      end--;
      doubtful =
          rows.get(end).data() > 0 && end < block.end() && !isSummary(rows.get(end), last)
              ? rows.get(end)
              : doubtful;
    }
    remarkOnTrailing(doubtful);
    return rows.subList(start, end).stream()
        .filter(row -> !row.comment() && !isSummary(row, last))
        .filter(
            row ->
                row.cell(key).isDatum()
                    || header.stream().noneMatch(h -> h.cells().equals(row.cells())))
        .toList();
  }

  /** A time that only begins like one counts, so that the row is refused and not lost. */
  private boolean isSample(int index, int key, Block block) {
    DataRow row = rows.get(index);
    Cell time = row.cell(key);
    boolean timed = time.isDatum() || time.text().matches("[-+.]?\\d.*");
    return timed
        && (index < block.end()
            ? row.data() > 0
            : row.data() > 1
                || row.data() > 0 && row.cells().size() == block.typical().cells().size());
  }

  private static boolean isSummary(DataRow row, int key) {
    return !row.cell(key).isDatum()
        && row.cells().stream().limit(key + 1L).anyMatch(c -> SUMMARY.matcher(c.text()).matches());
  }

  private void remarkOnTrailing(@Nullable DataRow row) {
    if (row != null) {
      notes.add(
          "The rows from %s on have no time, and were left out: %s."
              .formatted(
                  kind.place(name, row.line()),
                  Names.quote(String.join(" | ", row.cells().stream().map(Cell::text).toList()))));
    }
  }

  /** A row with more numbers than there are headings was cut inside a number. */
  private void requireEvenRows(List<DataRow> header, List<DataRow> data, boolean named) {
    if (kind == Kind.WORKBOOK || data.isEmpty()) {
      return;
    }
    int width =
        header.isEmpty()
            ? data.get(0).cells().size()
            : header.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    int cells = data.get(0).cells().size();
    // Loggers gain channels and keep their old header. A decimal point shows that no number was
    // cut.
    if (named
        && cells > width
        && data.get(0).cells().stream().anyMatch(c -> c.isNumber() && c.text().contains("."))) {
      notes.add(
          "The rows have %s cells and the header %s; it was taken to name the first of them."
              .formatted(cells, width));
      width = cells;
    }
    for (DataRow row : data) {
      boolean extra = row.cells().stream().skip(width).anyMatch(Cell::isDatum);
      // Spaces leave no empty cell, so the cells after a missing one would shift.
      boolean shifted = separator == ' ' && width > 2 && row.cells().size() < width;
      if (extra || shifted) {
        throw error(
            row.line(),
            "this row has %s cells where %s are expected%s. %s"
                .formatted(
                    row.cells().size(),
                    width,
                    header.isEmpty() ? "" : " from the header on line " + header.get(0).line(),
                    extra && separator == ',' && row.cells().size() <= 2 * width
                        ? "If numbers contain commas, separate the cells with semicolons; else name the header with --header-row."
                        : "Give every row one cell for each column, or name the header with --header-row."));
      }
    }
  }

  private InputException error(int line, String message) {
    return new InputException(kind.place(name, line) + ": " + message);
  }
}
