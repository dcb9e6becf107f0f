package org.lieavg.internal.files;

import com.google.common.base.Strings;
import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.lieavg.internal.Interrupts;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** CSV as RFC 4180 has it. Tablesaw's own writer lets text through as spreadsheet formulas. */
public final class CsvTable {
  /** A formula's first character, after any blanks; the last four are the full-width forms. */
  private static final Pattern FORMULA =
      Pattern.compile("[\\s\\p{Z}]*[=+@\\-\\uFF1D\\uFF0B\\uFF20\\uFF0D]|[\\t\\r]");

  /** Spreadsheets in many countries split at semicolons, and then overlook our quotes. */
  private static final Pattern INNER_FORMULA =
      Pattern.compile("([;\\t\\n]|\\r(?!\\n))(?=[\\s\"]*[=+@-])");

  private CsvTable() {}

  public static void write(Table table, Writer out) throws IOException {
    var settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    settings.setQuotationTriggers('"', ';', '\t', '\r', '\n');
    settings.setNormalizeLineEndingsWithinQuotes(false);
    settings.trimValues(false);
    settings.setMaxColumns(table.columnCount() + 1);
    var csv = new CsvWriter(settings);
    for (int row = -1; row < table.rowCount(); row++) {
      Interrupts.check();
      List<String> cells = new ArrayList<>();
      for (Column<?> column : table.columns()) {
        cells.add(row < 0 ? inert(column.name()) : cell(column, row));
      }
      String line = csv.writeRowToString(cells);
      // Readers skip an empty line, and with it the row.
      out.write(Strings.isNullOrEmpty(line) ? "\"\"\n" : line + "\n");
    }
  }

  /** The text, with an apostrophe before whatever a spreadsheet would run. */
  private static String inert(String text) {
    String inert = INNER_FORMULA.matcher(text).replaceAll("$1'");
    return FORMULA.matcher(inert).lookingAt() ? "'" + inert : inert;
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    // Not getString, which rounds to the column's print format.
    String value = String.valueOf(column.get(row));
    return column instanceof NumericColumn ? value : inert(value);
  }
}
