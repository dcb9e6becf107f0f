package org.lieavg.internal.io;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.forcing.Cell;
import org.lieavg.internal.forcing.DataTable;
import org.lieavg.internal.forcing.DataTable.DataColumn;

/** Finds the table in a data file: its separator, where the data start, and the headings. */
public final class DataFile {
  private static final int MAX_MEGABYTES = 32;
  private static final int MAX_LINE = 10_000;
  private static final int MAX_CELLS = 5_000_000;
  private static final int PROBE = 300;

  /** In order of preference: a file with semicolons or tabs may have commas in its numbers. */
  private static final String SEPARATORS = "\t;|, ";

  /** A word between spaces, with any unit in brackets, or AM or PM, that follows it. */
  private static final Pattern WORD =
      Pattern.compile("\"[^\"]*\"|\\S+(?: [(\\[][^)\\]]*[)\\]]| [AaPp][Mm]\\b)?");

  private static final Pattern COMMENT = Pattern.compile("^\\s*\"?(?:#|%|//)+ *");

  /** A spreadsheet's error or overflow in the first cell is a datum gone wrong, not a comment. */
  private static final Pattern BROKEN =
      Pattern.compile("\"?#(?:[\\p{Lu}/0¡¿]+[!?A]\\W|(?:NV|N/[BD]|#{2,})\"?[,;\t|] *\"?[-+.]?\\d)");

  private record Row(int line, List<Cell> cells, boolean comment) {
    long data() {
      return comment ? 0 : cells.stream().filter(Cell::isDatum).count();
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    /** Whether it has numbers, and clock times or dates, just where a row of data has them. */
    boolean resembles(Row sample) {
      return data() >= 2
          && IntStream.range(0, Math.max(cells.size(), sample.cells.size()))
              .allMatch(
                  c ->
                      cell(c).isDatum() == sample.cell(c).isDatum()
                          && cell(c).isNumber() == sample.cell(c).isNumber());
    }

    Cell cell(int column) {
      return column < cells.size() ? cells.get(column) : Cell.EMPTY;
    }
  }

  private DataFile() {}

  public static DataTable read(Path path) {
    String name = TextFile.name(path);
    List<String> lines = TextFile.lines(path, MAX_MEGABYTES);
    char separator = separator(name, lines.subList(0, Math.min(PROBE, lines.size())));
    List<Row> rows = rows(name, lines, separator);
    int start = start(name, rows);
    List<Row> data = rows.stream().skip(start).filter(row -> !row.comment()).toList();
    int width = data.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    if ((long) width * data.size() > MAX_CELLS) {
      throw tooManyCells(name);
    }
    requireNoDataAbove(name, rows.subList(0, start), data.get(0));
    List<Row> header = header(rows.subList(0, start), data.get(0), separator);
    requireEvenRows(name, header, data, separator);
    List<DataColumn> columns = new ArrayList<>();
    for (int c = 0; c < width; c++) {
      int column = c;
      columns.add(
          new DataColumn(
              c + 1,
              header.stream().map(row -> row.cell(column).text()).toList(),
              data.stream().map(row -> row.cell(column)).toList()));
    }
    return new DataTable(name, columns, row -> name + ":" + data.get(row).line(), separator == ';');
  }

  /** The separator that gives most rows a time and a value, and then leaves the fewest scraps. */
  private static char separator(String name, List<String> lines) {
    char best = ',';
    long bestScore = 0;
    for (char separator : SEPARATORS.toCharArray()) {
      long score = 0;
      for (Row row : rows(name, lines, separator)) {
        if (row.data() >= 2) {
          score += 2;
          score -= row.cells().stream().anyMatch(DataFile::isScrap) ? 1 : 0;
        }
      }
      // Spaces also part a date from its time, so they must do much better than a real separator.
      if (separator == ' ' ? score > 1.5 * bestScore : score > bestScore) {
        best = separator;
        bestScore = score;
      }
    }
    return best;
  }

  private static List<Row> rows(String name, List<String> lines, char separator) {
    Function<String, List<String>> split = splitter(separator);
    List<Row> rows = new ArrayList<>();
    long cells = 0;
    for (int i = 0; i < lines.size(); i++) {
      Interrupts.check();
      int first = i + 1;
      String line = lines.get(i);
      int end = endOfQuotes(lines, i);
      if (end > i && !COMMENT.matcher(line).find()) {
        line = String.join(" ", lines.subList(i, end + 1));
        i = end;
      }
      if (line.length() > MAX_LINE) {
        throw new InputException(
            "%s:%s: the line is longer than the limit of %s characters. Give each sample a row."
                .formatted(name, first, MAX_LINE));
      }
      String bare = COMMENT.matcher(line).replaceFirst("");
      boolean comment = bare.length() < line.length() && !BROKEN.matcher(line).lookingAt();
      List<String> texts = split.apply(comment ? bare : line);
      Row row = new Row(first, texts.stream().map(Cell::of).toList(), comment);
      if (row.filled() > 0) {
        rows.add(row);
        cells += texts.size();
      }
      if (cells > MAX_CELLS) {
        throw tooManyCells(name);
      }
    }
    return rows;
  }

  /** The last line of a row in which a quoted cell, such as a wrapped heading, has line breaks. */
  private static int endOfQuotes(List<String> lines, int first) {
    if (!hasOpenQuote(lines.get(first)) || !lines.get(first).matches("(?:.*[,;\t|])?\"[^\"]*")) {
      return first;
    }
    for (int i = first + 1; i < Math.min(lines.size(), first + 10); i++) {
      if (hasOpenQuote(lines.get(i))) {
        return lines.get(i).matches("[^\"]*\"(?:[,;\t|].*)?") ? i : first;
      }
    }
    return first;
  }

  private static boolean hasOpenQuote(String line) {
    return line.chars().filter(c -> c == '"').count() % 2 == 1;
  }

  private static Function<String, List<String>> splitter(char separator) {
    if (separator == ' ') {
      return line ->
          WORD.matcher(line)
              .results()
              .map(MatchResult::group)
              .map(w -> w.replace("\"", ""))
              .toList();
    }
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.setCommentProcessingEnabled(false);
    settings.setMaxCharsPerColumn(MAX_LINE + 1);
    settings.setMaxColumns(MAX_LINE + 1);
    settings.setNullValue("");
    settings.setEmptyValue("");
    CsvParser parser = new CsvParser(settings);
    return line -> {
      String[] cells = line.contains("\"") ? parser.parseLine(line) : null;
      return Arrays.asList(cells != null ? cells : line.split("\\" + separator, -1));
    };
  }

  /** The index of the first row of data, which may itself lack a value. */
  private static int start(String name, List<Row> rows) {
    int start = 0;
    while (start + 1 < rows.size()
        && (rows.get(start).data() < 2 || next(rows, start).data() < 2)) {
      start++;
    }
    if (start + 1 >= rows.size()) {
      // No two good rows in sequence: start at the first datum, so that its row is named.
      start = 0;
      while (start < rows.size() && rows.get(start).data() == 0) {
        start++;
      }
      if (start == rows.size()) {
        throw new InputException(
            name + ": there are no data. Each row needs a time and a value, as in 7:00,0.25");
      }
      return start;
    }
    Row typical = next(rows, start);
    if (isHeading(rows, start, typical)) {
      return start + 1;
    }
    for (int above = start - 1; above >= 0; above--) {
      Row row = rows.get(above);
      if (!row.comment()) {
        if (row.data() == 0 || isHeading(rows, above, typical)) {
          break;
        }
        start = above;
      }
    }
    return start;
  }

  private static Row next(List<Row> rows, int index) {
    int next = index + 1;
    while (next + 1 < rows.size() && rows.get(next).comment()) {
      next++;
    }
    return rows.get(next);
  }

  /**
   * A header such as "hour,2023,2024" or "time,1,2". Any other row with words where the data have a
   * time is a datum gone wrong, and must not be dropped.
   */
  private static boolean isHeading(List<Row> rows, int index, Row typical) {
    Row row = rows.get(index);
    Row above = index == 0 ? null : rows.get(index - 1);
    boolean headed = above != null && !above.comment() && above.filled() >= row.filled();
    String label = headed ? "(?:19|20)\\d\\d" : "\\d+";
    return typical.cell(0).isDatum()
        && row.cell(0).text().matches("(?!(?i:nan?|n/a|null|inf|infinity)$)\\p{L}\\D*")
        && row.cells().stream().filter(Cell::isDatum).allMatch(c -> c.text().matches(label));
  }

  /** A sample that a bad row cuts off from the rest would pass for a title, and be lost. */
  private static void requireNoDataAbove(String name, List<Row> above, Row first) {
    for (int i = 0; i < above.size(); i++) {
      if (above.get(i).resembles(first)) {
        throw new InputException(
            "%s:%s: this row parts what looks like data, on line %s, from the rest. Correct or delete it; if line %3$s is no sample, start it with #."
                .formatted(
                    name,
                    above.get(Math.min(i + 1, above.size() - 1)).line(),
                    above.get(i).line()));
      }
    }
  }

  /** The rows just above the data that label its columns, the one with the names first. */
  private static List<Row> header(List<Row> above, Row first, char separator) {
    List<Row> header = new ArrayList<>();
    for (Row row : above.subList(Math.max(0, above.size() - 3), above.size())) {
      List<Cell> cells = new ArrayList<>(row.cells());
      boolean dated = first.cell(0).stamp() != null;
      if (separator == ' ' && dated && cells.size() == first.cells().size() - 1) {
        cells.add(0, Cell.of("date"));
      }
      boolean fits = cells.size() == first.cells().size();
      if (fits || (separator != ' ' && !row.comment() && cells.size() > 1)) {
        header.add(new Row(row.line(), cells, row.comment()));
      }
    }
    if (header.stream().anyMatch(row -> !row.comment())) {
      header.removeIf(Row::comment);
    }
    header.sort(Comparator.comparingLong(row -> -row.filled()));
    return header;
  }

  /** A row with more numbers than there are headings was cut inside a number. */
  private static void requireEvenRows(
      String name, List<Row> header, List<Row> data, char separator) {
    int width =
        header.isEmpty()
            ? data.get(0).cells().size()
            : header.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    for (Row row : data) {
      boolean extra = row.cells().stream().skip(width).anyMatch(Cell::isDatum);
      // Spaces leave no empty cell, so the cells after a missing one would shift.
      boolean shifted = separator == ' ' && width > 2 && row.cells().size() < width;
      if (extra || shifted) {
        throw new InputException(
            "%s:%s: this row has %s cells where %s are expected. %s"
                .formatted(
                    name,
                    row.line(),
                    row.cells().size(),
                    width,
                    extra && separator == ','
                        ? "If numbers contain commas, separate the cells with semicolons."
                        : "Give every row one cell for each column."));
      }
    }
  }

  /** Digits that make no datum, as "5 0" does when "0,5 0,25" is cut at its commas. */
  private static boolean isScrap(Cell cell) {
    return cell.text().matches("[-+\\d.,:;|\\s]{2,}") && !cell.isDatum();
  }

  private static InputException tooManyCells(String name) {
    return new InputException(
        "%s has more than the limit of %s cells. Keep only the times and the values."
            .formatted(name, MAX_CELLS));
  }
}
