package org.lieavg.internal.forcing;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.expression.Printer;

/** The two ways of writing a number. Digits may be grouped in threes. */
public enum Numbers {
  POINT('.', ','),
  COMMA(',', '.');

  private final char decimal;
  private final Pattern grouping;
  private final Pattern form;

  Numbers(char decimal, char thousands) {
    this.decimal = decimal;
    String marks = "[" + thousands + " '\u2019]";
    this.grouping = Pattern.compile(marks);
    this.form =
        Pattern.compile(
            "[+-]?(?:(?:[1-9]\\d{0,2}(?:%s\\d{3}){1,6}|\\d+)(?:[%s]\\d*)?|[%s]\\d+)(?:[eEdD][+-]?\\d+)?"
                .formatted(marks, decimal, decimal));
  }

  /** Whether the cell is a number in either way of writing. */
  public static boolean isNumber(String cell) {
    return POINT.reads(cell) || COMMA.reads(cell);
  }

  /** The way of writing shown by the first cell that can be read in only one; else null. */
  static @Nullable Numbers shownBy(List<String> cells) {
    for (String cell : cells) {
      boolean point = POINT.reads(cell);
      if (point != COMMA.reads(cell)) {
        return point ? POINT : COMMA;
      }
    }
    return null;
  }

  /** Six significant digits, for a message. */
  static String brief(double value) {
    return Printer.rounded(value, 6);
  }

  boolean reads(String cell) {
    return form.matcher(cell).matches();
  }

  /** The value of a cell, or NaN if it is no number written in this way. */
  double parse(String cell) {
    if (!reads(cell)) {
      return Double.NaN;
    }
    String digits = grouping.matcher(cell).replaceAll("").replace(decimal, '.');
    return Double.parseDouble(digits.replace('d', 'e').replace('D', 'e'));
  }
}
