package org.lieavg.internal.files.measurements;

import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.samples.TimeAxis.Scale;

/**
 * Reads the cells of one file. A long series repeats its dates, clock times and words, so each is
 * parsed once, and a cell only when it is looked at.
 */
final class CellReader {
  private static final int MAX_REMEMBERED = 1 << 14;

  private final @Nullable TimeFormat format;
  private final Map<String, Cell> remembered = new HashMap<>();

  /** The last date that stood before a clock time, with its space or T. */
  private String date = "";

  private @Nullable Timestamp day;

  CellReader(@Nullable TimeFormat format) {
    this.format = format == null || format.isNamed() ? null : format;
  }

  List<Cell> cells(String[] texts) {
    return new LazyCells(texts);
  }

  Cell cell(String text) {
    Cell cell = Cell.ofDecimal(text);
    cell = cell != null ? cell : timestamp(text);
    return cell != null ? cell : remembered(text);
  }

  /** A date, a space or a T, and a clock time; null for any other text. */
  private @Nullable Cell timestamp(String text) {
    if (date.isEmpty() || !text.startsWith(date)) {
      int colon = text.indexOf(':');
      int end = Math.max(text.lastIndexOf(' ', colon), text.lastIndexOf('T', colon));
      if (end <= 0) {
        return null;
      }
      date = text.substring(0, end + 1);
      day = Timestamp.parse(text.substring(0, end));
    }
    if (day == null || day.hasClock() || day.scale() != Scale.DATES) {
      return null;
    }
    Timestamp clock = remembered(text.substring(date.length())).stamp();
    return clock == null || clock.hasDate() ? null : Cell.of(text.strip(), day.at(clock));
  }

  private Cell remembered(String text) {
    Cell cell = remembered.get(text);
    if (cell == null) {
      cell = Cell.of(text);
      if (format != null && !cell.isDatum()) {
        cell = Cell.of(cell.text(), format.read(List.of(cell)));
      }
      if (remembered.size() == MAX_REMEMBERED) {
        remembered.clear();
      }
      remembered.put(text, cell);
    }
    return cell;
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
