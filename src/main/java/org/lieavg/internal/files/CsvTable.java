package org.lieavg.internal.files;

import java.io.IOException;
import java.io.Writer;
import java.util.StringJoiner;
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

  private static final Pattern QUOTED = Pattern.compile("[\",;\\t\\r\\n]|^\\s|\\s$");

  private CsvTable() {}

  public static void write(Table table, Writer out) throws IOException {
    out.write(String.join(",", table.columnNames().stream().map(CsvTable::text).toList()) + "\n");
    for (int row = 0; row < table.rowCount(); row++) {
      Interrupts.check();
      StringJoiner line = new StringJoiner(",");
      for (Column<?> column : table.columns()) {
        line.add(cell(column, row));
      }
      // Readers skip an empty line, and with it the row.
      out.write(line.length() == 0 ? "\"\"\n" : line + "\n");
    }
  }

  /** A cell that holds just this text. */
  public static String text(String text) {
    String inert = INNER_FORMULA.matcher(text).replaceAll("$1'");
    inert = FORMULA.matcher(inert).lookingAt() ? "'" + inert : inert;
    return QUOTED.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    // Not getString, which rounds to the column's print format.
    String value = String.valueOf(column.get(row));
    return column instanceof NumericColumn ? value : text(value);
  }
}
