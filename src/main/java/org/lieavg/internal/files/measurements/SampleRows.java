package org.lieavg.internal.files.measurements;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.measurements.DataTable.Source;

/**
 * The rows of one table without its comments, totals, repeats of the header, and what trails it. A
 * row that has no time is handed on if samples follow it, so that it is refused and not lost.
 */
final class SampleRows implements RowStream {
  static final String OTHER_TABLE =
      "Another table, from %s, was passed over. To choose a table, name its header row with --header-row or headerRow(...).";

  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?iu)(?:\\w+ )?(?:(?:sub)?totals?|sum|summe|somme|gesamt|mean|average|avg|median|mittel\\w*"
              + "|moyenne|min|max|minimum|maximum|std|stdev|count|annual)\\b.*");

  private final Source source;
  private final RowStream rows;
  private final List<DataRow> header;
  private final DataRow typical;
  private final char separator;
  private final boolean named;
  private final int key;

  /** The word "Total" stands in the column of the times, or to the left of it. */
  private final int lastLabel;

  /**
   * The rows since the last sample, and those that the next sample has shown to be in the table.
   */
  private final Deque<DataRow> held = new ArrayDeque<>();

  private final Deque<DataRow> ready = new ArrayDeque<>();
  private boolean belowWords;
  private boolean ended;
  private int width = -1;

  /**
   * @param separator 0 for a workbook
   * @param named whether the user named the header, so that any other ends the table
   */
  SampleRows(
      Source source,
      RowStream rows,
      List<DataRow> header,
      DataRow typical,
      char separator,
      boolean named) {
    this.source = source;
    this.rows = rows;
    this.header = header;
    this.typical = typical;
    this.separator = separator;
    this.named = named;
    key = typical.key();
    lastLabel =
        IntStream.range(key, typical.cells().size())
            .filter(c -> header.stream().anyMatch(h -> TimeHeadings.namesTime(h.cell(c).text())))
            .findFirst()
            .orElse(key);
  }

  @Override
  public @Nullable DataRow next() {
    while (ready.isEmpty() && !ended) {
      DataRow row = rows.next();
      if (row == null) {
        ended = true;
        remarkOnTrailing();
      } else if (!row.comment() && !isSummary(row)) {
        if (held.isEmpty() && row.isTime(key)) {
          return even(row);
        }
        take(row);
      }
    }
    return ready.isEmpty() ? null : even(ready.remove());
  }

  private void take(DataRow row) {
    if (!isSample(row)) {
      boolean repeat = header.stream().anyMatch(h -> h.cells().equals(row.cells()));
      // Past so many, the first of them is refused anyway.
      if ((named || !repeat) && held.size() < RowStream.HEAD) {
        held.add(row);
        belowWords |= row.data() == 0;
      }
    } else if (held.stream().anyMatch(h -> h.data() == 0 && h.filled() >= 2 && h.namesTime())) {
      ended = true;
      if (!named) {
        source.notes().add(OTHER_TABLE.formatted(source.place(row.line())));
      }
    } else {
      ready.addAll(held);
      ready.add(row);
      held.clear();
      belowWords = false;
    }
  }

  /** A time that only begins like one counts. Below a row of words, it may begin a legend. */
  private boolean isSample(DataRow row) {
    int least = belowWords && row.cells().size() != typical.cells().size() ? 2 : 1;
    return (row.isTime(key) || row.cell(key).text().matches("[-+.]?\\d.*")) && row.data() >= least;
  }

  private boolean isSummary(DataRow row) {
    return !row.isTime(lastLabel)
        && row.cells().stream()
            .limit(lastLabel + 1L)
            .anyMatch(c -> SUMMARY.matcher(c.text()).matches());
  }

  private void remarkOnTrailing() {
    DataRow row = held.peek();
    if (row != null && row.data() > 0) {
      source
          .notes()
          .add(
              "The rows from %s on have no time, and were left out: %s."
                  .formatted(
                      source.place(row.line()),
                      Names.quote(
                          String.join(" | ", row.cells().stream().map(Cell::text).toList()))));
    }
  }

  /** A row with more numbers than there are headings was cut inside a number. */
  private DataRow even(DataRow row) {
    int cells = row.cells().size();
    width = width < 0 ? expectedWidth(row) : width;
    if (separator == 0 || cells == width) {
      return row;
    }
    boolean extra = row.cells().stream().skip(width).anyMatch(Cell::isDatum);
    // Spaces leave no empty cell, so the cells after a missing one would shift.
    if (extra || separator == ' ' && width > 2 && cells < width) {
      throw source.error(
          row.line(),
          "this row has %s cells where %s are expected%s. %s"
              .formatted(
                  cells,
                  width,
                  header.isEmpty() ? "" : " from the header on line " + header.get(0).line(),
                  extra && separator == ',' && cells <= 2 * width
                      ? "If numbers contain commas, separate the cells with semicolons; else name the header with --header-row."
                      : "Give every row one cell for each column, or name the header with --header-row."));
    }
    return row;
  }

  private int expectedWidth(DataRow first) {
    int cells = first.cells().size();
    int headed = header.stream().mapToInt(row -> row.cells().size()).max().orElse(cells);
    // Loggers gain channels and keep their header. A decimal point shows that no number was cut.
    if (named
        && separator != 0
        && cells > headed
        && first.cells().stream().anyMatch(c -> c.isNumber() && c.text().contains("."))) {
      source
          .notes()
          .add(
              "The rows have %s cells and the header %s; it was taken to name the first of them."
                  .formatted(cells, headed));
      return cells;
    }
    return headed;
  }
}
