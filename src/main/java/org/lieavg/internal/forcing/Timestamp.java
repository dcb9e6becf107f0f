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
  public static final double DAY = 86400;

  /** The years of dates that name none. Both begin on a Monday; the second has 29 February. */
  static final int NO_YEAR = 1;

  static final int NO_YEAR_LEAP = 24;

  /** Spreadsheets count days from 30 December 1899; this is their 1 January 1970. */
  private static final int SERIAL_1970 = 25569;

  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
  private static final String PART = "(\\d{1,4}|[a-z]{3,9})";
  private static final String END = "(?:$|t|,? +|_|[:-](?=\\d))";
  private static final Pattern DATE =
      Pattern.compile(PART + "([-/. ]) ?" + PART + "(?:\\2|, ) ?(\\d{1,4})" + END);
  private static final Pattern COMPACT_DATE =
      Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)" + END + "?");
  private static final Pattern JOINED_DATE = Pattern.compile("(\\d\\d?)([a-z]{3})(\\d{4})" + END);
  private static final Pattern MONTH = Pattern.compile("(\\d{4})[-/](\\d\\d)");
  private static final String ZONE =
      "(?: ?([ap])\\.?m\\.?)? ?(z|utc|gmt)?(?:([+-])(\\d\\d):?(\\d\\d)?| ?[a-z]{1,2}[sde]t)?";
  private static final String SECOND = "([0-5]\\d(?:[.,]\\d{1,9})?)";
  private static final Pattern CLOCK =
      Pattern.compile("(\\d{1,2})(?:[:h]([0-5]\\d)(?::" + SECOND + ")?|(?= ?[ap]))" + ZONE);
  private static final Pattern DOTTED_CLOCK =
      Pattern.compile("(\\d{1,2})\\.([0-5]\\d)\\.([0-5]\\d)" + ZONE);

  /** After a date, 06, 0600 and 06.00 can be nothing but clock times. */
  private static final Pattern BARE_CLOCK =
      Pattern.compile("(\\d\\d|\\d(?=\\.))(?:\\.?([0-5]\\d)(?:\\.?" + SECOND + ")?)?" + ZONE);

  private static final Pattern INTERVAL =
      Pattern.compile("(.*?\\d:\\d\\d[\\d:.z]*)(?:/| [-\u2013] |\u2013)(.*\\d:\\d\\d.*)");
  private static final Pattern CLOCK_INTERVAL = Pattern.compile("([\\d:]{4,5})-([\\d:]{4,5})");
  private static final int MAX_LENGTH = 80;

  /** The time in a cell, or the start of the interval in it; null if it holds neither. */
  public static @Nullable Timestamp parse(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return null;
    }
    String text = cell.toLowerCase(Locale.ROOT);
    Matcher interval = (text.length() > 11 ? INTERVAL : CLOCK_INTERVAL).matcher(text);
    return interval.matches() && instant(interval.group(2)) != null
        ? instant(interval.group(1))
        : instant(text);
  }

  /** The clock time in a cell such as 06.10.20, which alone would pass for a date. */
  static @Nullable Timestamp dottedClock(String cell) {
    return clock(DOTTED_CLOCK, cell.toLowerCase(Locale.ROOT), Double.NaN, Double.NaN);
  }

  public static Timestamp of(double day, double seconds) {
    return new Timestamp(day, day, seconds, Double.NaN);
  }

  /** A spreadsheet's serial date, to the nearest second. */
  public static Timestamp ofSerial(double serial) {
    return ofEpochSecond(Math.rint((serial - SERIAL_1970) * DAY));
  }

  static Timestamp ofEpochSecond(double second) {
    double day = Math.floor(second / DAY);
    return of(day, second - day * DAY);
  }

  public boolean hasDate() {
    return !Double.isNaN(dayFirst) || !Double.isNaN(monthFirst);
  }

  public boolean hasClock() {
    return !Double.isNaN(seconds);
  }

  /** As 2024-01-31 07:00. */
  public String text() {
    long second = Math.round(seconds);
    String clock =
        String.format(Locale.ROOT, "%02d:%02d", second / 3600, second / 60 % 60)
            + (second % 60 == 0 ? "" : String.format(Locale.ROOT, ":%02d", second % 60));
    if (Double.isNaN(dayFirst)) {
      return clock;
    }
    LocalDate date = LocalDate.ofEpochDay((long) dayFirst);
    int yearless = date.getYear() >= 0 && date.getYear() < 100 ? "0001-".length() : 0;
    return date.toString().substring(yearless) + (hasClock() ? " " + clock : "");
  }

  /** Days since 1970, or NaN if there is no such date. */
  static double day(double year, double month, double day) {
    if (!(year >= 0 && year <= 9999) || year % 1 != 0 || month % 1 != 0 || day % 1 != 0) {
      return Double.NaN;
    }
    try {
      return LocalDate.of((int) year, (int) month, (int) day).toEpochDay();
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  /** The number of an English month; 0 for another word. */
  static int month(String name) {
    return name.length() < 3
        ? 0
        : MONTHS.indexOf(name.substring(0, 3).toLowerCase(Locale.ROOT)) + 1;
  }

  private static @Nullable Timestamp instant(String text) {
    Timestamp dated = dated(text);
    if (dated != null) {
      return dated;
    }
    Timestamp clock = clock(CLOCK, text, Double.NaN, Double.NaN);
    return clock != null ? clock : dottedClock(text);
  }

  private static @Nullable Timestamp dated(String text) {
    Matcher date = DATE.matcher(text);
    double dayFirst;
    double monthFirst = Double.NaN;
    if (date.lookingAt()) {
      String a = date.group(1);
      String b = date.group(3);
      String c = date.group(4);
      boolean yearFirst = a.length() == 4 && Character.isDigit(a.charAt(0));
      dayFirst = yearFirst ? day(a, b, c) : day(c, b, a);
      boolean settled = yearFirst || (date.group(2).equals(".") && !Double.isNaN(dayFirst));
      monthFirst = settled ? dayFirst : day(c, a, b);
    } else if (date.usePattern(COMPACT_DATE).lookingAt()) {
      dayFirst = day(date.group(1), date.group(2), date.group(3));
      monthFirst = dayFirst;
    } else if (date.usePattern(JOINED_DATE).lookingAt()) {
      dayFirst = day(date.group(3), date.group(2), date.group(1));
      monthFirst = dayFirst;
    } else if (date.usePattern(MONTH).matches()) {
      dayFirst = day(date.group(1), date.group(2), "1");
      monthFirst = dayFirst;
    } else {
      return null;
    }
    if (Double.isNaN(dayFirst) && Double.isNaN(monthFirst)) {
      return null;
    } else if (date.end() == text.length()) {
      return new Timestamp(dayFirst, monthFirst, Double.NaN, Double.NaN);
    }
    String rest = text.substring(date.end());
    Timestamp stamp = clock(CLOCK, rest, dayFirst, monthFirst);
    return stamp != null ? stamp : clock(BARE_CLOCK, rest, dayFirst, monthFirst);
  }

  private static @Nullable Timestamp clock(
      Pattern form, String text, double dayFirst, double monthFirst) {
    Matcher clock = form.matcher(text);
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
    return seconds > DAY ? null : new Timestamp(dayFirst, monthFirst, seconds, offset);
  }

  private static double number(@Nullable String digits) {
    return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.'));
  }

  private static double day(String year, String month, String day) {
    if (!Character.isDigit(day.charAt(0)) || year.length() % 2 == 1) {
      return Double.NaN;
    }
    return day(
        Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0),
        Character.isDigit(month.charAt(0)) ? Integer.parseInt(month) : month(month),
        Integer.parseInt(day));
  }
}
