package org.lieavg.internal.files.measurements;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.files.TextFile;
import org.lieavg.internal.forcing.Cell;
import org.lieavg.internal.forcing.DataTable;
import org.lieavg.internal.forcing.ReadingOptions;
import org.lieavg.internal.forcing.Samples;
import org.lieavg.internal.forcing.TimeFormat;

/** Reads a file of measurements. Text is cut into cells here, at the separator that fits it. */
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

  /** Station data repeat a few thousand numbers, which are then read and stored once. */
  private static final int MAX_REMEMBERED = 100_000;

  private final String name;
  private final ReadingOptions options;
  private final Map<String, Cell> remembered = new HashMap<>();

  private DataFile(String name, ReadingOptions options) {
    this.name = name;
    this.options = options;
  }

  public static Samples read(Path path, ReadingOptions options) {
    return new DataFile(TextFile.name(path), options).table(path).samples(options);
  }

  static void requireFewCells(String name, long cells) {
    if (cells > MAX_CELLS) {
      throw new InputException(
          "%s has more than the limit of %s cells. Keep only the times and the values."
              .formatted(name, MAX_CELLS));
    }
  }

  private DataTable table(Path path) {
    byte[] bytes = TextFile.bytes(path, MAX_MEGABYTES);
    if (TextFile.isZip(bytes)) {
      return new Workbook(name, this::cell).table(bytes, options);
    }
    List<String> lines = TextFile.lines(path, bytes);
    int heading = options.headerRow > 0 ? -1 : EpwFile.endOfHeading(lines);
    // The middle and the end too, as the metadata can be long.
    int top = Math.min(lines.size(), Math.max(heading + 1, options.headerRow));
    List<String> probe = new ArrayList<>(Collections.nCopies(lines.size(), ""));
    IntStream.of(top, lines.size() / 2, lines.size() - PROBE)
        .flatMap(from -> IntStream.range(Math.max(top, from), Math.min(from + PROBE, lines.size())))
        .forEach(i -> probe.set(i, lines.get(i)));
    char separator = separator(probe);
    List<DataRow> rows = rows(lines, heading + 1, separator);
    return heading >= 0
        ? EpwFile.table(name, rows.stream().filter(row -> !row.comment()).toList())
        : new TableFinder(name, rows, separator).table(options.headerRow);
  }

  /** The separator that gives most rows a time and a value, and then leaves the fewest scraps. */
  private char separator(List<String> lines) {
    char best = ',';
    double bestScore = 0;
    for (char separator : SEPARATORS.toCharArray()) {
      double score = 0;
      for (DataRow row : rows(lines, 0, separator)) {
        if (row.data() >= 2) {
          score += row.cells().stream().anyMatch(DataFile::isScrap) ? 1 : 2;
        } else if (row.data() == 1 && row.cells().size() > 1) {
          // This decides only where no time can be read, so that the refusal names a whole cell.
          score += 1e-4;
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

  private List<DataRow> rows(List<String> lines, int from, char separator) {
    Function<String, List<String>> split = splitter(separator);
    List<DataRow> rows = new ArrayList<>();
    long cells = 0;
    for (int i = from; i < lines.size(); i++) {
      Interrupts.check();
      int first = i + 1;
      String line = lines.get(i);
      if (line.isEmpty()) {
        continue;
      }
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
      DataRow row = new DataRow(first, texts.stream().map(this::cell).toList(), comment);
      if (row.filled() > 0) {
        rows.add(row);
        cells += texts.size();
      }
      requireFewCells(name, cells);
    }
    return rows;
  }

  private Cell cell(String text) {
    Cell cell = remembered.get(text);
    if (cell == null) {
      cell = Cell.of(text);
      TimeFormat format = options.timeFormat;
      if (format != null && !cell.isDatum()) {
        cell = Cell.of(cell.text(), format.read(List.of(cell)));
      }
      if (remembered.size() < MAX_REMEMBERED && cell.stamp() == null) {
        remembered.put(text, cell);
      }
    }
    return cell;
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

  /** Digits that make no datum, as "5 0" does when "0,5 0,25" is cut at its commas. */
  private static boolean isScrap(Cell cell) {
    return cell.text().matches("[-+\\d.,:;|\\s]{2,}") && !cell.isDatum();
  }
}
