package org.lieavg.internal.forcing;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A clock time, a date or both, as written in a cell.
 *
 * @param dayFirst days since 1970 if 01/02 is the first of February; NaN if that cannot be
 * @param monthFirst the same if it is the second of January
 * @param seconds since midnight; NaN without a clock time
 * @param offset seconds ahead of UTC; NaN if none is written
 */
public record Timestamp(double dayFirst, double monthFirst, double seconds, double offset) {
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
  private static final String PART = "(\\d{1,4}|[a-z]{3,9})";
  private static final Pattern DATE =
      Pattern.compile(PART + "([-/. ]) ?" + PART + "(?:\\2|, ) ?(\\d{1,4})(?:$|t|,? +|_)");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(\\d{1,2})(?:[:h]([0-5]\\d)(?::([0-5]\\d(?:[.,]\\d{1,9})?))?|(?= ?[ap]))"
              + "(?: ?([ap])\\.?m\\.?)? ?(z|utc|gmt)?(?:([+-])(\\d\\d):?(\\d\\d)?)?");

  /** The stamp in a cell, or null if it holds none. */
  public static @Nullable Timestamp parse(String cell) {
    String text = cell.toLowerCase(Locale.ROOT);
    Matcher date = DATE.matcher(text);
    if (!date.lookingAt()) {
      return clock(text, Double.NaN, Double.NaN);
    }
    String a = date.group(1);
    String b = date.group(3);
    String c = date.group(4);
    boolean yearFirst = a.length() == 4 && Character.isDigit(a.charAt(0));
    double dayFirst = yearFirst ? day(a, b, c) : day(c, b, a);
    double monthFirst = yearFirst ? dayFirst : day(c, a, b);
    if (date.group(2).equals(".") && !Double.isNaN(dayFirst)) {
      monthFirst = dayFirst;
    }
    if (Double.isNaN(dayFirst) && Double.isNaN(monthFirst)) {
      return null;
    }
    return date.end() == text.length()
        ? new Timestamp(dayFirst, monthFirst, Double.NaN, Double.NaN)
        : clock(text.substring(date.end()), dayFirst, monthFirst);
  }

  public boolean hasDate() {
    return !Double.isNaN(dayFirst) || !Double.isNaN(monthFirst);
  }

  public boolean hasClock() {
    return !Double.isNaN(seconds);
  }

  private static @Nullable Timestamp clock(String text, double dayFirst, double monthFirst) {
    Matcher clock = CLOCK.matcher(text);
    if (!clock.matches()) {
      return null;
    }
    double hour = number(clock.group(1));
    if (clock.group(4) != null) {
      if (hour > 12) {
        return null;
      }
      hour = hour % 12 + (clock.group(4).equals("p") ? 12 : 0);
    }
    double seconds = 3600 * hour + 60 * number(clock.group(2)) + number(clock.group(3));
    double offset = clock.group(5) == null ? Double.NaN : 0;
    if (clock.group(6) != null) {
      offset = 3600 * number(clock.group(7)) + 60 * number(clock.group(8));
      offset = clock.group(6).equals("-") ? 0 - offset : offset;
    }
    return seconds > 86400 ? null : new Timestamp(dayFirst, monthFirst, seconds, offset);
  }

  private static double number(@Nullable String digits) {
    return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.'));
  }

  private static double day(String year, String month, String day) {
    if (!Character.isDigit(day.charAt(0)) || year.length() % 2 == 1) {
      return Double.NaN;
    }
    int m =
        Character.isDigit(month.charAt(0))
            ? Integer.parseInt(month)
            : MONTHS.indexOf(month.substring(0, 3)) + 1;
    int y = Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0);
    try {
      return LocalDate.of(y, m, Integer.parseInt(day)).toEpochDay();
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }
}
