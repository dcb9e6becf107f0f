package org.lieavg.internal.files.measurements;

import com.google.common.base.CharMatcher;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * Reads the cells of one file. A long series repeats its dates, clock times and words, so each is
 * parsed once, and a cell only when it is looked at.
 */
final class CellReader {
  private static final int MAX_REMEMBERED = 1 << 14;

  private final @Nullable TimeFormat format;
  private final Map<String, Cell> remembered = new HashMap<>();

  private final Map<String, Timestamp> clocks = new HashMap<>();

  /** The last date that stood before a clock time, as it was written and as it was read. */
  private String date = "";

  private Timestamp day = Timestamp.of(Double.NaN, Double.NaN);

  CellReader(@Nullable TimeFormat format) {
    this.format = format == null || format.isNamed() ? null : format;
  }

  List<Cell> cells(String[] texts) {
    return new LazyCells(texts);
  }

  Cell cell(String text) {
    Cell cell = Cell.ofDecimal(text);
    if (cell == null && !date.isEmpty() && text.startsWith(date)) {
      cell = onLastDate(text);
    }
    cell = cell != null ? cell : remembered.get(text);
    return cell != null ? cell : parsed(text);
  }

  /** Null if no clock time follows the date. */
  private @Nullable Cell onLastDate(String text) {
    String rest = text.substring(date.length());
    Timestamp clock = clocks.get(rest);
    if (clock == null) {
      clock = Timestamp.clockAfterDate(rest.toLowerCase(Locale.ROOT));
      if (clock == null) {
        return null;
      }
      remember(clocks, rest, clock);
    }
    return Cell.of(text, day.at(clock));
  }

  private Cell parsed(String text) {
    boolean plain = CharMatcher.ascii().matchesAllOf(text);
    Timestamp.Prefix prefix = plain ? Timestamp.prefix(text.toLowerCase(Locale.ROOT)) : null;
    Cell cell = null;
    if (prefix != null && prefix.length() == text.length()) {
      cell = Cell.of(text, prefix.date());
      remember(remembered, text, cell);
    } else if (prefix != null) {
      date = text.substring(0, prefix.length());
      day = prefix.date();
      cell = onLastDate(text);
    }
    if (cell == null) {
      cell = Cell.of(text);
      if (format != null && !cell.isDatum()) {
        cell = Cell.of(cell.text(), format.read(List.of(cell)));
      }
      remember(remembered, text, cell);
    }
    return cell;
  }

  private static <T> void remember(Map<String, T> known, String text, T read) {
    if (known.size() == MAX_REMEMBERED) {
      known.clear();
    }
    known.put(text, read);
  }

  private final class LazyCells extends AbstractList<Cell> implements RandomAccess {
    private final String[] texts;
    private final @Nullable Cell[] cells;

    LazyCells(String[] texts) {
      this.texts = texts;
      cells = new Cell[texts.length];
    }

    @Override
    public Cell get(int index) {
      Cell cell = cells[index];
      if (cell == null) {
        cell = cell(texts[index].strip());
        cells[index] = cell;
      }
      return cell;
    }

    @Override
    public int size() {
      return texts.length;
    }
  }
}
