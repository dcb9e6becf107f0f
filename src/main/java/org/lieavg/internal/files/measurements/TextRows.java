package org.lieavg.internal.files.measurements;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts lines of text into cells. */
final class TextRows implements RowStream {
  /** In order of preference: a file with semicolons or tabs may have commas in its numbers. */
  private static final String SEPARATORS = "\t;|, ";

  /** The lines by which a separator is judged, at each of three places. */
  private static final int PROBE = 100;

  /** The lines over which a quoted cell may be wrapped. */
  private static final int MAX_WRAPPED = 10;

  /** A word between spaces, with any unit in brackets, or AM or PM, that follows it. */
  private static final Pattern WORD =
      Pattern.compile("\"[^\"]*\"|\\S+(?: [(\\[][^)\\]]*[)\\]]| [AaPp][Mm]\\b)?");

  private static final Pattern COMMENT = Pattern.compile("^\\s*\"?(?:#|%|//)+ *");

  /** A spreadsheet's error or overflow in the first cell is a datum gone wrong, not a comment. */
  private static final Pattern BROKEN =
      Pattern.compile("\"?#(?:[\\p{Lu}/0¡¿]+[!?A]\\W|(?:NV|N/[BD]|#{2,})\"?[,;\t|] *\"?[-+.]?\\d)");

  private static final Pattern SCRAP = Pattern.compile("[-+\\d.,:;|\\s]{2,}");

  private final TextLines lines;
  private final char separator;
  private final CellReader cells;
  private @Nullable CsvParser parser;

  TextRows(TextLines lines, char separator, CellReader cells) {
    this.lines = lines;
    this.separator = separator;
    this.cells = cells;
  }

  /** The separator that gives most rows a time and a value, and then leaves the fewest scraps. */
  static char separator(List<String> head, CellReader cells) {
    // The middle and the end too, as the metadata can be long.
    int n = head.size();
    List<String> probe =
        IntStream.range(0, n)
            .filter(i -> i < PROBE || Math.abs(i - n / 2) < PROBE / 2 || i >= n - PROBE)
            .mapToObj(head::get)
            .toList();
    char best = ',';
    double bestScore = 0;
    for (char separator : SEPARATORS.toCharArray()) {
      double score = 0;
      List<String> cut =
          probe.stream().filter(line -> separator == ' ' || line.indexOf(separator) >= 0).toList();
      RowStream rows = new TextRows(new TextLines(cut), separator, cells);
      for (DataRow row = rows.next(); row != null; row = rows.next()) {
        if (row.data() >= 2) {
          score += row.cells().stream().anyMatch(TextRows::isScrap) ? 1 : 2;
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

  @Override
  public @Nullable DataRow next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      int number = lines.number();
      boolean marked = isMarked(line);
      line = marked || line.indexOf('"') < 0 ? line : unwrapped(line);
      boolean comment = marked && !BROKEN.matcher(line).lookingAt();
      String[] texts = split(comment ? COMMENT.matcher(line).replaceFirst("") : line);
      DataRow row = new DataRow(number, cells.cells(texts), comment);
      for (int c = 0; c < texts.length; c++) {
        if (!row.cell(c).isEmpty()) {
          return row;
        }
      }
    }
    return null;
  }

  static boolean isMarked(String line) {
    return !line.isEmpty()
        && !Character.isLetterOrDigit(line.charAt(0))
        && COMMENT.matcher(line).lookingAt();
  }

  /** The whole of a row in which a quoted cell, such as a wrapped heading, has line breaks. */
  private String unwrapped(String line) {
    if (!hasOpenQuote(line) || !line.matches("(?:.*[,;\t|])?\"[^\"]*")) {
      return line;
    }
    List<String> ahead = lines.ahead(MAX_WRAPPED);
    int end = 0;
    while (end < ahead.size() && !hasOpenQuote(ahead.get(end))) {
      end++;
    }
    if (end == ahead.size() || !ahead.get(end).matches("[^\"]*\"(?:[,;\t|].*)?")) {
      return line;
    }
    lines.skip(end + 1);
    return line + " " + String.join(" ", ahead.subList(0, end + 1));
  }

  private static boolean hasOpenQuote(String line) {
    boolean open = false;
    for (int at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
      open = !open;
    }
    return open;
  }

  private String[] split(String line) {
    if (separator == ' ') {
      return WORD.matcher(line)
          .results()
          .map(MatchResult::group)
          .map(word -> word.replace("\"", ""))
          .toArray(String[]::new);
    }
    int count = 1;
    for (int at = line.indexOf(separator); at >= 0; at = line.indexOf(separator, at + 1)) {
      count++;
    }
    boolean quotes = line.indexOf('"') >= 0;
    String[] texts = new String[count];
    for (int c = 0, from = 0; c < count; c++) {
      int to = c + 1 < count ? line.indexOf(separator, from) : line.length();
      int quote = quotes ? line.indexOf('"', from) : -1;
      if (quote < 0 || quote >= to) {
        texts[c] = line.substring(from, to);
      } else if (quote == from && line.indexOf('"', from + 1) == to - 1) {
        texts[c] = line.substring(from + 1, to - 1);
      } else {
        // Only quotes that hide something are worth the parser's time.
        return Objects.requireNonNullElse(parser().parseLine(line), new String[] {line});
      }
      from = to + 1;
    }
    return texts;
  }

  private CsvParser parser() {
    if (parser == null) {
      CsvParserSettings settings = new CsvParserSettings();
      settings.getFormat().setDelimiter(separator);
      settings.setCommentProcessingEnabled(false);
      settings.setMaxCharsPerColumn((MAX_WRAPPED + 1) * (TextLines.MAX_LENGTH + 1));
      settings.setMaxColumns((MAX_WRAPPED + 1) * (TextLines.MAX_LENGTH + 1));
      settings.setNullValue("");
      settings.setEmptyValue("");
      parser = new CsvParser(settings);
    }
    return parser;
  }

  /** Digits that make no datum, as "5 0" does when "0,5 0,25" is cut at its commas. */
  private static boolean isScrap(Cell cell) {
    return !cell.isDatum() && SCRAP.matcher(cell.text()).matches();
  }
}
