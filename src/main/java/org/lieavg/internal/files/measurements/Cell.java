package org.lieavg.internal.files.measurements;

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
  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  public static Cell of(double number) {
    return new Cell(null, number, number, null);
  }

  /** Reads text without its padding, and with the plain forms of digits, spaces and the minus. */
  public static Cell of(String text) {
    Cell decimal = ofDecimal(text);
    if (decimal != null) {
      return decimal;
    }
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

  /** The cell of a text such as -12.5 or 12,5, without a pattern's cost; null for any other. */
  static @Nullable Cell ofDecimal(String text) {
    int first = text.startsWith("-") ? 1 : 0;
    int mark = -1;
    long digits = 0;
    for (int i = first; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + c - '0';
      } else if ((c == '.' || c == ',') && mark < 0 && i > first) {
        mark = i;
      } else {
        return null;
      }
    }
    if (text.length() == first) {
      return null;
    }
    int decimals = mark < 0 ? 0 : text.length() - mark - 1;
    double sign = 1 - 2 * first;
    // Both are exact, so their quotient is rounded as the decimal would be.
    double value =
        text.length() < POWERS.length
            ? sign * digits / POWERS[decimals]
            : Double.parseDouble(text.replace(',', '.'));
    boolean grouped = decimals == 3 && mark - first <= 3 && text.charAt(first) != '0';
    double other = mark < 0 ? value : grouped ? sign * digits : Double.NaN;
    return mark >= 0 && text.charAt(mark) == ','
        ? new Cell(text, other, value, null)
        : new Cell(text, value, other, null);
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

  boolean isMonth() {
    return !isDatum() && MonthNames.number(text()) > 0;
  }

  /** The number where thousands are not grouped, as in a time; NaN if there is none. */
  double number() {
    boolean comma =
        Double.isNaN(withPoint)
            || withPoint != withComma
                && written != null
                && written.contains(",")
                && !Double.isNaN(withComma);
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
