package org.lieavg.internal.forcing;

import com.google.common.base.CharMatcher;
import java.text.Normalizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.expression.Printer;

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
  private static final Pattern NO_VALUE =
      Pattern.compile(
          "(?i)[-\u2013\u2014*/?.]*|#?n[./]?[av]\\.?|-?nan|null|none|mm?|missing|no ?data");
  private static final CharMatcher GROUPING = CharMatcher.anyOf(" '\u2019");
  private static final Pattern RAISED_DIGIT = Pattern.compile("\\p{No}");

  public static Cell of(double number) {
    return new Cell(null, number, number, null);
  }

  /** Reads text without its padding, and with the plain forms of digits, spaces and the minus. */
  public static Cell of(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-').strip();
    double point = value(plain, POINT, '.');
    double comma = value(plain, COMMA, ',');
    if (Double.isNaN(point) && Double.isNaN(comma)) {
      return of(plain, Timestamp.parse(plain));
    }
    // The plain form of 10² is 102, and a footnote's mark would become one more digit.
    return RAISED_DIGIT.matcher(text).find()
        ? of(text.strip(), null)
        : new Cell(plain, point, comma, null);
  }

  public static Cell of(String text, @Nullable Timestamp stamp) {
    return new Cell(text, Double.NaN, Double.NaN, stamp);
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

  /** The number where thousands are not grouped, as in a time; NaN if there is none. */
  double number() {
    boolean comma =
        Double.isNaN(withPoint)
            || written != null && written.contains(",") && !Double.isNaN(withComma);
    return comma ? withComma : withPoint;
  }

  /** Whether it is empty, or one of the usual signs for no value, such as NA or a dash. */
  public boolean marksGap() {
    return !isDatum() && NO_VALUE.matcher(text()).matches();
  }

  boolean isSameAs(Cell code) {
    return code.isNumber()
        ? number() == code.number()
        : !isNumber() && text().equalsIgnoreCase(code.text());
  }

  private static double value(String text, Pattern form, char mark) {
    if (!form.matcher(text).matches()) {
      return Double.NaN;
    }
    String digits =
        GROUPING.removeFrom(text).replace(mark == '.' ? "," : ".", "").replace(mark, '.');
    return Double.parseDouble(digits.replace('d', 'e').replace('D', 'e'));
  }
}
