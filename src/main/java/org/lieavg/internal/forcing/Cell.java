package org.lieavg.internal.forcing;

import java.text.Normalizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.expression.Printer;

/**
 * What a cell holds: a number, a time, or only text.
 *
 * @param written null if the cell came as a number
 * @param withPoint its value if decimals are marked by a point; NaN if it then is no number
 * @param withComma the same for a comma
 */
public record Cell(
    @Nullable String written, double withPoint, double withComma, @Nullable Timestamp stamp) {
  public static final Cell EMPTY = new Cell("", Double.NaN, Double.NaN, null);

  /** Digits may be grouped in threes, by a space, an apostrophe or the other mark. */
  private static final String NUMBER =
      "[+-]?(?:(?:[1-9]\\d{0,2}(?:[%s '\u2019]\\d{3}){1,6}|\\d+)(?:[%s]\\d*)?|[%2$s]\\d+)(?:[eEdD][+-]?\\d+)?";

  private static final Pattern POINT = Pattern.compile(NUMBER.formatted(',', '.'));
  private static final Pattern COMMA = Pattern.compile(NUMBER.formatted('.', ','));
  private static final Pattern RAISED_DIGIT = Pattern.compile("\\p{No}");

  public static Cell of(double number) {
    return new Cell(null, number, number, null);
  }

  /** Reads text without its padding, and with the plain forms of digits, spaces and the minus. */
  public static Cell of(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-').strip();
    Cell cell =
        new Cell(plain, value(plain, POINT, '.'), value(plain, COMMA, ','), Timestamp.parse(plain));
    // The plain form of 10² is 102, and a footnote's mark would become one more digit.
    boolean misread = cell.isNumber() && RAISED_DIGIT.matcher(text).find();
    return misread ? new Cell(text.strip(), Double.NaN, Double.NaN, null) : cell;
  }

  public String text() {
    return written != null ? written : Printer.rounded(withPoint, 15);
  }

  public boolean isEmpty() {
    return "".equals(written);
  }

  public boolean isNumber() {
    return !Double.isNaN(withPoint) || !Double.isNaN(withComma);
  }

  public boolean isDatum() {
    return isNumber() || stamp != null;
  }

  private static double value(String text, Pattern form, char mark) {
    if (!form.matcher(text).matches()) {
      return Double.NaN;
    }
    String digits = text.replaceAll("[^-+0-9eEdD" + mark + "]", "").replace(mark, '.');
    return Double.parseDouble(digits.replace('d', 'e').replace('D', 'e'));
  }
}
