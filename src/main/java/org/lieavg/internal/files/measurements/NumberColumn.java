package org.lieavg.internal.files.measurements;

import static org.lieavg.internal.Names.quote;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import org.jspecify.annotations.Nullable;

/** Collects a column's numbers with one decimal mark, and refuses what could be misread. */
final class NumberColumn {
  private final DataTable table;
  private final DataColumn column;
  private final String advice;

  /** With decimal points, until a cell shows that they are commas. */
  private DoubleArrayList numbers = new DoubleArrayList();

  /** With decimal commas, from the first cell that could be either until one shows which. */
  private @Nullable DoubleArrayList withCommas;

  private @Nullable Boolean commas;
  private String doubtful = "";
  private int doubtfulLine;
  private boolean hundreds;

  /**
   * @param advice what to do about a cell that is no number
   */
  NumberColumn(DataTable table, DataColumn column, String advice) {
    this.table = table;
    this.column = column;
    this.advice = advice;
  }

  void addGap() {
    numbers.add(Double.NaN);
    if (withCommas != null) {
      withCommas.add(Double.NaN);
    }
  }

  void add(Cell cell, int line) {
    if (commas == null) {
      if (showsMark(cell)) {
        settle(Double.isNaN(cell.withPoint()));
      } else if (cell.withPoint() != cell.withComma() && cell.isNumber() && withCommas == null) {
        withCommas = numbers.clone();
        doubtful = cell.text();
        doubtfulLine = line;
      }
      double size = Math.abs(cell.withPoint());
      hundreds |= size >= 100 && size < 1000 && cell.withPoint() == cell.withComma();
    }
    double number = commas != null && commas ? cell.withComma() : cell.withPoint();
    if (cell.isEmpty()) {
      throw table.error(
          line, "the time in " + column.quoted() + " is missing. Fill it in, or delete the row.");
    } else if (!Double.isFinite(number)) {
      String cause =
          Double.isNaN(number) && cell.isNumber()
              ? "has another decimal mark than the rest. Use one throughout."
              : "is not a finite number. " + advice;
      throw table.error(line, quote(cell.text()) + " in " + column.quoted() + " " + cause);
    }
    numbers.add(number);
    if (withCommas != null) {
      withCommas.add(cell.withComma());
    }
  }

  /**
   * The numbers, with NaN at the gaps. Ask only once.
   *
   * @param other a column that may show the decimal mark if this one does not
   */
  double[] finish(DataColumn other) {
    if (withCommas != null) {
      boolean comma = doubtful.contains(",");
      boolean semicolons = table.kind() == DataTable.Kind.SEMICOLONS;
      boolean marksDecimals =
          other.cells().stream()
              .filter(NumberColumn::showsMark)
              .findFirst()
              .map(cell -> Double.isNaN(cell.withPoint()) == comma)
              .orElse(comma ? semicolons : !(semicolons && hundreds));
      if (!marksDecimals) {
        throw table.error(
            doubtfulLine,
            "in %s, the %s could mark decimals or thousands. Save the numbers without thousands"
                    .formatted(quote(doubtful), comma ? "comma" : "point")
                + " separators and with decimal points.");
      }
      settle(comma);
    }
    numbers.trim();
    return numbers.elements();
  }

  private void settle(boolean comma) {
    commas = comma;
    numbers = comma && withCommas != null ? withCommas : numbers;
    withCommas = null;
  }

  /** Whether it is a number with only one of the two marks. */
  private static boolean showsMark(Cell cell) {
    return Double.isNaN(cell.withPoint()) != Double.isNaN(cell.withComma());
  }
}
