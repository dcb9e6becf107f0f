package org.lieavg.internal.forcing;

import static org.lieavg.internal.Names.quote;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Converts a column to numbers with one decimal mark, and refuses what could be misread. */
final class NumberColumn {
  private NumberColumn() {}

  /**
   * The numbers, with NaN at the gaps.
   *
   * @param other a column that may show the decimal mark if this one does not
   * @param advice what to do about a cell that is no number
   */
  static double[] read(
      DataTable table, DataColumn column, DataColumn other, Predicate<Cell> isGap, String advice) {
    boolean comma = hasDecimalCommas(table, column, other, isGap);
    double[] numbers = new double[column.cells().size()];
    for (int row = 0; row < numbers.length; row++) {
      Cell cell = column.cells().get(row);
      numbers[row] = comma ? cell.withComma() : cell.withPoint();
      if (isGap.test(cell)) {
        numbers[row] = Double.NaN;
      } else if (cell.isEmpty()) {
        throw table.error(
            row, "the time in " + column.quoted() + " is missing. Fill it in, or delete the row.");
      } else if (!Double.isFinite(numbers[row])) {
        String cause =
            Double.isNaN(numbers[row]) && cell.isNumber()
                ? "has another decimal mark than the rest. Use one throughout."
                : "is not a finite number. " + advice;
        throw table.error(row, quote(cell.text()) + " in " + column.quoted() + " " + cause);
      }
    }
    return numbers;
  }

  private static boolean hasDecimalCommas(
      DataTable table, DataColumn column, DataColumn other, Predicate<Cell> isGap) {
    List<Cell> cells = column.cells();
    Optional<Boolean> shown = showsCommas(cells.stream().filter(isGap.negate()).toList());
    for (int row = 0; shown.isEmpty() && row < cells.size(); row++) {
      Cell cell = cells.get(row);
      if (cell.isNumber() && cell.withPoint() != cell.withComma() && !isGap.test(cell)) {
        boolean comma = cell.text().contains(",");
        boolean semicolons = table.kind() == DataTable.Kind.SEMICOLONS;
        boolean hundreds = cells.stream().anyMatch(c -> c.text().matches("[+-]?\\d{3}"));
        boolean usual = comma ? semicolons : !(semicolons && hundreds);
        if (showsCommas(other.cells()).map(beside -> beside == comma).orElse(usual)) {
          return comma;
        }
        throw table.error(
            row,
            "in %s, the %s could mark decimals or thousands. Save the numbers without thousands"
                    .formatted(quote(cell.text()), comma ? "comma" : "point")
                + " separators and with decimal points.");
      }
    }
    return shown.orElse(false);
  }

  /** What the first cell that is a number with only one of the two marks shows. */
  private static Optional<Boolean> showsCommas(List<Cell> cells) {
    return cells.stream()
        .filter(c -> Double.isNaN(c.withPoint()) != Double.isNaN(c.withComma()))
        .findFirst()
        .map(c -> Double.isNaN(c.withPoint()));
  }
}
