package org.lieavg.internal.files.measurements;

import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.samples.Samples;
import org.lieavg.internal.model.samples.TimeAxis;

/** Reads the measurements in an .xlsx workbook. A formula counts by the value saved with it. */
final class WorkbookFile {
  /** Serial dates run to the year 9999. */
  private static final double LAST_SERIAL = 2_957_003;

  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?!h+]|m+]|s+])[^]]*]|general");

  private static final Cell UNSAVED = Cell.of("a formula saved without its value", null);

  /** What a cell's number format makes of its number. */
  private enum Shown {
    NUMBER,
    DATE,
    CLOCK,
    /** Hours that run on past 24. */
    ELAPSED
  }

  private final String name;
  private final CellReader cells;
  private final Map<String, Shown> formats = new HashMap<>();
  private int serialZero;

  /** Whether some formula was saved with its value, so that one without gave an empty text. */
  private boolean computed;

  WorkbookFile(String name, CellReader cells) {
    this.name = name;
    this.cells = cells;
  }

  /** The measurements in the named sheet, or else in the visible one with the most numbers. */
  Samples samples(InputStream in, ReadingOptions options) {
    WorkbookArchive archive = guarded(() -> new WorkbookArchive(name, in));
    computed = archive.hasComputedFormula;
    // The library keeps the workbook in memory, so there is nothing to close.
    ReadableWorkbook book = guarded(archive::open);
    serialZero = book.isDate1904() ? Timestamp.SERIAL_ZERO_1904 : Timestamp.SERIAL_ZERO;
    List<Sheet> sheets = sheets(book.getSheets().toList(), options.sheet);
    Map<Sheet, Long> data = new LinkedHashMap<>();
    sheets.forEach(sheet -> data.put(sheet, sheets.size() == 1 ? 0 : data(rows(sheet))));
    Sheet chosen = Collections.max(data.entrySet(), Map.Entry.comparingByValue()).getKey();
    String source =
        sheets.size() > 1 || options.sheet != null ? name + "[" + chosen.getName() + "]" : name;
    DataTable table =
        new TableFinder(source, rows(chosen), '\0').table(options.headerRow, serialZero);
    data.entrySet().removeIf(sheet -> sheet.getKey() == chosen || sheet.getValue() == 0);
    if (!data.isEmpty()) {
      table
          .source()
          .notes()
          .add(
              "Other sheets have numbers too: %s. Choose one with --sheet or sheet(...)."
                  .formatted(list(data.keySet())));
    }
    return table.samples(options);
  }

  /** Takes a step in the library, which meets a damaged file with any kind of exception. */
  private <T> T guarded(Callable<T> step) {
    try {
      return step.call();
    } catch (InputException e) {
      throw e;
    } catch (Exception e) {
      Interrupts.check();
      throw new InputException(
          "%s cannot be read as an .xlsx workbook (%s). Save it as CSV, or again as .xlsx."
              .formatted(
                  name, e.getMessage() == null ? "it is damaged" : Names.quote(e.getMessage())),
          e);
    }
  }

  private List<Sheet> sheets(List<Sheet> all, @Nullable String wanted) {
    List<String> names = all.stream().map(sheet -> "" + sheet.getName()).toList();
    String spelled = wanted == null ? null : Names.spelled(wanted, names);
    List<Sheet> sheets =
        all.stream()
            .filter(
                sheet ->
                    spelled == null
                        ? sheet.getVisibility() == SheetVisibility.VISIBLE
                        : spelled.equals(
                            names.contains(spelled)
                                ? sheet.getName()
                                : "" + (sheet.getIndex() + 1)))
            .toList();
    if (sheets.isEmpty()) {
      throw new InputException(
          "%s: there is no %s. Choose with --sheet or sheet(...) among %s."
              .formatted(
                  name,
                  wanted == null ? "visible sheet" : "sheet " + Names.quote(wanted),
                  list(all)));
    }
    return sheets;
  }

  private RowStream rows(Sheet sheet) {
    Iterator<Row> all = guarded(() -> sheet.openStream().iterator());
    int[] line = {0};
    return () -> {
      while (guarded(all::hasNext)) {
        Interrupts.check();
        Row row = guarded(all::next);
        // Rows need not carry their numbers.
        line[0] = Math.max(line[0] + 1, row.getRowNum());
        List<Cell> read = new ArrayList<>();
        row.forEach(cell -> read.add(cell == null ? Cell.EMPTY : cell(cell)));
        while (!read.isEmpty() && read.get(read.size() - 1).isEmpty()) {
          read.remove(read.size() - 1);
        }
        if (!read.isEmpty()) {
          Cell first = read.get(0);
          return new DataRow(line[0], read, !first.isDatum() && first.text().matches("#+ .*"));
        }
      }
      return null;
    };
  }

  private Cell cell(org.dhatim.fastexcel.reader.Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal decimal)) {
      boolean unsaved = cell.getFormula() != null && cell.getValue() == null;
      return unsaved && !computed ? UNSAVED : cells.cell(cell.getText().replace('\n', ' '));
    }
    double number = decimal.doubleValue();
    Shown shown =
        formats.computeIfAbsent(
            cell.getDataFormatId() + " " + cell.getDataFormatString(),
            key -> shown(cell.getDataFormatId(), cell.getDataFormatString()));
    if (shown == Shown.NUMBER || !(number >= 0 && number < LAST_SERIAL)) {
      return Cell.of(number);
    }
    double seconds = Math.rint(number * TimeAxis.DAY);
    Timestamp stamp;
    if (number < 1 || shown != Shown.DATE && number <= 366) {
      stamp = Timestamp.of(Double.NaN, shown == Shown.ELAPSED ? seconds : seconds % TimeAxis.DAY);
    } else {
      stamp = Timestamp.ofSerial(number, serialZero);
    }
    return Cell.of(stamp.text(), stamp);
  }

  private static Shown shown(@Nullable Integer id, @Nullable String format) {
    if (format == null) {
      // The built-in formats of East Asian versions are not spelled out in the file.
      boolean date = id != null && (id >= 27 && id <= 36 || id >= 50 && id <= 58);
      return date ? Shown.DATE : Shown.NUMBER;
    }
    String letters = LITERAL.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    if (letters.contains("[")) {
      return Shown.ELAPSED;
    } else if (letters.matches("(?s).*(?:[yd]|mmm).*")) {
      return Shown.DATE;
    }
    return letters.matches("(?s).*[hs].*") ? Shown.CLOCK : Shown.NUMBER;
  }

  private static long data(RowStream rows) {
    long data = 0;
    for (DataRow row = rows.next(); row != null; row = rows.next()) {
      data += row.data() > 1 ? row.data() : 0;
    }
    return data;
  }

  private static String list(Collection<Sheet> sheets) {
    return sheets.stream()
        .limit(20)
        .map(sheet -> Names.quote("" + sheet.getName()))
        .collect(Collectors.joining(", "));
  }
}
