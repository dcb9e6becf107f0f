package org.lieavg.internal.files.measurements;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.forcing.Cell;
import org.lieavg.internal.forcing.DataTable;
import org.lieavg.internal.forcing.ReadingOptions;
import org.lieavg.internal.forcing.Timestamp;

/** Reads the measurements in an .xlsx workbook. A formula counts by the value saved with it. */
final class Workbook {
  private static final int MAX_UNPACKED_MEGABYTES = 256;
  private static final int CHUNK = 1 << 16;

  /** Serial dates run to the year 9999, and in the 1904 system start this many days later. */
  private static final double LAST_SERIAL = 2_958_465;

  private static final int DAYS_1904 = 1462;

  /** No sheet has such a column; the library would make room for every one before it. */
  private static final Pattern FAR_COLUMN = Pattern.compile("\\sr\\s?=\\s?[\"'][A-Za-z$]{4}");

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
  private final Function<String, Cell> textCell;
  private final Map<String, Shown> formats = new HashMap<>();
  private boolean from1904;

  /** Whether some formula was saved with its value, so that one without gave an empty text. */
  private boolean computed;

  private long cellCount;

  Workbook(String name, Function<String, Cell> textCell) {
    this.name = name;
    this.textCell = textCell;
  }

  /** The table in the named sheet, or else in the visible one with the most numbers. */
  DataTable table(byte[] bytes, ReadingOptions options) {
    Map<String, List<DataRow>> sheets;
    try {
      sheets = sheets(bytes, options.sheet);
    } catch (IOException | RuntimeException e) {
      Interrupts.check();
      throw e instanceof InputException input
          ? input
          : new InputException(
              "%s cannot be read as an .xlsx workbook (%s). Save it as CSV, or again as .xlsx."
                  .formatted(
                      name, e.getMessage() == null ? "it is damaged" : Names.quote(e.getMessage())),
              e);
    }
    String chosen =
        Collections.max(sheets.keySet(), Comparator.comparing(s -> data(sheets.get(s))));
    String source = sheets.size() > 1 || options.sheet != null ? name + "[" + chosen + "]" : name;
    DataTable table =
        new TableFinder(source, sheets.getOrDefault(chosen, List.of()), '\0')
            .table(options.headerRow);
    List<String> notes = new ArrayList<>(table.notes());
    List<String> others =
        sheets.keySet().stream().filter(s -> !s.equals(chosen) && data(sheets.get(s)) > 0).toList();
    if (!others.isEmpty()) {
      notes.add(
          "Other sheets have numbers too: "
              + list(others)
              + ". Choose one with --sheet or sheet(...).");
    }
    return new DataTable(source, table.kind(), table.columns(), table.lines(), notes);
  }

  private Map<String, List<DataRow>> sheets(byte[] bytes, @Nullable String wanted)
      throws IOException {
    var withFormats = new org.dhatim.fastexcel.reader.ReadingOptions(inspect(bytes), true);
    try (var book = new ReadableWorkbook(new ByteArrayInputStream(bytes), withFormats)) {
      from1904 = book.isDate1904();
      List<Sheet> all = book.getSheets().toList();
      List<String> names = all.stream().map(Sheet::getName).toList();
      String spelled = wanted == null ? null : Names.spelled(wanted, names);
      Map<String, List<DataRow>> sheets = new LinkedHashMap<>();
      for (Sheet sheet : all) {
        boolean numbered =
            !names.contains(spelled) && String.valueOf(sheet.getIndex() + 1).equals(spelled);
        if (spelled == null
            ? sheet.getVisibility() == SheetVisibility.VISIBLE
            : numbered || spelled.equals(sheet.getName())) {
          sheets.put(sheet.getName(), rows(sheet));
        }
      }
      if (sheets.isEmpty()) {
        throw new InputException(
            "%s: there is no %s. Choose with --sheet or sheet(...) among %s."
                .formatted(
                    name,
                    wanted == null ? "visible sheet" : "sheet " + Names.quote(wanted),
                    list(names)));
      }
      return sheets;
    }
  }

  /** Unpacks the archive once to bound its size, and tells whether it has number formats. */
  private boolean inspect(byte[] bytes) throws IOException {
    long size = 0;
    List<String> parts = new ArrayList<>();
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        String part = entry.getName().toLowerCase(Locale.ROOT);
        parts.add(part);
        try (InputStream in = zip.getInputStream(entry)) {
          String tail = "";
          for (byte[] chunk = in.readNBytes(CHUNK);
              chunk.length > 0;
              chunk = in.readNBytes(CHUNK)) {
            Interrupts.check();
            size += chunk.length;
            if (size > (long) MAX_UNPACKED_MEGABYTES << 20) {
              throw new InputException(
                  "%s unpacks to more than the limit of %s MB. Save the times and the values alone."
                      .formatted(name, MAX_UNPACKED_MEGABYTES));
            }
            String text = tail + new String(chunk, StandardCharsets.ISO_8859_1);
            if (part.contains("worksheets/") && FAR_COLUMN.matcher(text).find()) {
              throw new IOException("a cell lies beyond the last column");
            }
            tail = text.substring(Math.max(0, text.length() - 16));
          }
        }
      }
    }
    if (parts.stream().noneMatch(part -> part.endsWith("workbook.xml"))) {
      throw new InputException(
          name
              + " is an archive or a document, but no .xlsx workbook. Unpack it, or save it as CSV or .xlsx.");
    }
    return parts.stream().anyMatch(part -> part.endsWith("styles.xml"));
  }

  private List<DataRow> rows(Sheet sheet) throws IOException {
    List<DataRow> rows = new ArrayList<>();
    try (Stream<Row> stream = sheet.openStream()) {
      int line = 0;
      for (Iterator<Row> all = stream.iterator(); all.hasNext(); ) {
        Interrupts.check();
        Row row = all.next();
        // Rows need not carry their numbers.
        line = Math.max(line + 1, row.getRowNum());
        List<Cell> cells = new ArrayList<>();
        row.forEach(cell -> cells.add(cell == null ? Cell.EMPTY : cell(cell)));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        cellCount += cells.size();
        DataFile.requireFewCells(name, cellCount);
        if (!cells.isEmpty()) {
          Cell first = cells.get(0);
          boolean comment = !first.isDatum() && first.text().matches("#+ .*");
          rows.add(new DataRow(line, cells, comment));
        }
      }
    }
    if (computed) {
      rows.forEach(row -> row.cells().replaceAll(cell -> cell == UNSAVED ? Cell.EMPTY : cell));
      rows.removeIf(row -> row.filled() == 0);
    }
    return rows;
  }

  private Cell cell(org.dhatim.fastexcel.reader.Cell cell) {
    computed |= cell.getFormula() != null && cell.getValue() != null;
    if (!(cell.getValue() instanceof BigDecimal decimal)) {
      boolean unsaved = cell.getFormula() != null && cell.getValue() == null;
      return unsaved ? UNSAVED : textCell.apply(cell.getText().replace('\n', ' '));
    }
    double number = decimal.doubleValue();
    Shown shown =
        formats.computeIfAbsent(
            cell.getDataFormatId() + " " + cell.getDataFormatString(),
            key -> shown(cell.getDataFormatId(), cell.getDataFormatString()));
    if (shown == Shown.NUMBER || !(number >= 0 && number < LAST_SERIAL - DAYS_1904)) {
      return Cell.of(number);
    }
    double seconds = Math.rint(number * Timestamp.DAY);
    Timestamp stamp;
    if (number < 1 || shown != Shown.DATE && number <= 366) {
      stamp = Timestamp.of(Double.NaN, shown == Shown.ELAPSED ? seconds : seconds % Timestamp.DAY);
    } else {
      stamp = Timestamp.ofSerial(number + (from1904 ? DAYS_1904 : 0));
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

  private static long data(@Nullable List<DataRow> rows) {
    return rows == null
        ? 0
        : rows.stream().filter(row -> row.data() > 1).mapToLong(DataRow::data).sum();
  }

  private static String list(List<String> names) {
    return names.stream().limit(20).map(Names::quote).collect(Collectors.joining(", "));
  }
}
