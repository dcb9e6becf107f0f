package org.lieavg.internal.files.measurements;

import static org.lieavg.internal.model.samples.TimeAxis.DAY;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.samples.TimeAxis;
import org.lieavg.internal.model.samples.TimeAxis.Scale;

/**
 * A clock time, a date or both, as written in a cell.
 *
 * @param dayFirst days since 1970 if 01/02 is the first of February; NaN if that cannot be
 * @param monthFirst the same if it is the second of January
 * @param seconds since midnight; NaN without a clock time
 * @param zone null if none is written
 * @param scale WEEKS or MONTHS if it names one, of which the day is then the first; else DATES
 */
public record Timestamp(
    double dayFirst, double monthFirst, double seconds, @Nullable ClockZone zone, Scale scale) {
  /** The years of dates that name none. Both begin on a Monday; the second has 29 February. */
  static final int NO_YEAR = 1;

  static final int NO_YEAR_LEAP = 24;

  /** Spreadsheets count days from 30 December 1899, or else from 1904; here in days since 1970. */
  static final int SERIAL_ZERO = -25569;

  static final int SERIAL_ZERO_1904 = SERIAL_ZERO + 1462;

  private static final String PART = "(\\d{1,4}|\\p{L}{3,10}\\.?)";
  private static final String END = "(?:$|t|,? +|_|[:-](?=\\d))";
  private static final Pattern DATE =
      Pattern.compile(PART + "([-/. ]) ?" + PART + "(?:\\2|, ) ?(\\d{1,4})" + END);
  private static final Pattern COMPACT_DATE =
      Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)" + END + "?");
  private static final Pattern JOINED_DATE = Pattern.compile("(\\d\\d?)([a-z]{3})(\\d{4})" + END);
  private static final Pattern YEAR_MONTH =
      Pattern.compile("(\\d{4})(?:[-/ m]|-m)(\\d\\d?|\\p{L}{3,10}\\.?)");
  private static final Pattern MONTH_YEAR = Pattern.compile(PART + "[-/ ]((?:1[6-9]|2[01])\\d\\d)");
  private static final Pattern WEEK = Pattern.compile("(\\d{4})[- ]?w(\\d\\d?)");
  private static final String ZONE =
      "(?: ?([ap])\\.?m\\.?)? ?(z|(?:utc|gmt)?[+-]\\d\\d(?::?\\d\\d)?|utc|gmt|[a-z]{1,3}[sde]t|mes?z)?(?:\\[.*])?";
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
    return text.indexOf(':') != text.lastIndexOf(':')
            && interval.matches()
            && instant(interval.group(2)) != null
        ? instant(interval.group(1))
        : instant(text);
  }

  /** The clock time in a cell such as 06.10.20, which alone would pass for a date. */
  static @Nullable Timestamp dottedClock(String cell) {
    return clock(DOTTED_CLOCK, cell.toLowerCase(Locale.ROOT));
  }

  public static Timestamp of(double day, double seconds) {
    return new Timestamp(day, day, seconds, null, Scale.DATES);
  }

  /** A whole month; null if there is no such. */
  static @Nullable Timestamp ofMonth(double year, double month) {
    double day = day(year, month, 1);
    return Double.isNaN(day) ? null : new Timestamp(day, day, Double.NaN, null, Scale.MONTHS);
  }

  /**
   * A whole week; null if there is no such. Its two readings are ISO's, from Monday, and that of
   * American surveillance data, from Sunday. They differ in which years have a week 53.
   */
  static @Nullable Timestamp ofWeek(double year, double week) {
    double[] starts = new double[2];
    for (int sunday = 0; sunday < 2; sunday++) {
      // Week 1 holds 4 January, and 5 January 1970 was a Monday.
      double start = 7 * (Math.floor((day(year, 1, 4) - 4 + sunday) / 7) + week - 1) + 4 - sunday;
      boolean within = week >= 1 && week == Math.rint(week) && start + 3 <= day(year, 12, 31);
      starts[sunday] = within ? start : Double.NaN;
    }
    Timestamp stamp = new Timestamp(starts[0], starts[1], Double.NaN, null, Scale.WEEKS);
    return stamp.hasDate() ? stamp : null;
  }

  /** A spreadsheet's serial date, to the nearest second, given the day that it counts from. */
  static Timestamp ofSerial(double serial, int zero) {
    return ofEpochSecond(Math.rint((serial + zero) * DAY));
  }

  /** This date at the time of day of another. */
  Timestamp at(Timestamp clock) {
    return new Timestamp(dayFirst, monthFirst, clock.seconds, clock.zone, Scale.DATES);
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

  /** Whether it has no zone, and only one reading. */
  public boolean isPlain() {
    return zone == null && Double.compare(dayFirst, monthFirst) == 0;
  }

  /** As 2024-01-31 07:00. */
  public String text() {
    return TimeAxis.text(dayFirst, seconds);
  }

  /** Days since 1970, or NaN if there is no such date. */
  static double day(double year, double month, double day) {
    if (!(year >= 0 && year <= 9999)
        || (int) year != year
        || (int) month != month
        || (int) day != day) {
      return Double.NaN;
    }
    try {
      return LocalDate.of((int) year, (int) month, (int) day).toEpochDay();
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  /** A year of two digits, as POSIX reads it: from 1969 to 2068. */
  static double fullYear(double year) {
    return year >= 0 && year < 100 ? year + (year < 69 ? 2000 : 1900) : year;
  }

  private static @Nullable Timestamp instant(String text) {
    Timestamp dated = dated(text);
    if (dated != null) {
      return dated;
    }
    Timestamp clock = clock(CLOCK, text);
    return clock != null ? clock : dottedClock(text);
  }

  /** The date with which a text begins, and the characters that it takes with its separator. */
  record Prefix(Timestamp date, int length) {}

  private static @Nullable Timestamp dated(String text) {
    Prefix prefix = prefix(text);
    if (prefix != null) {
      Timestamp clock = clockAfterDate(text.substring(prefix.length));
      return prefix.length == text.length()
          ? prefix.date
          : clock == null ? null : prefix.date.at(clock);
    }
    Matcher date = WEEK.matcher(text);
    if (date.matches()) {
      return ofWeek(number(date.group(1)), number(date.group(2)));
    } else if (date.usePattern(YEAR_MONTH).matches()) {
      return ofMonth(number(date.group(1)), month(date.group(2)));
    }
    return date.usePattern(MONTH_YEAR).matches()
        ? ofMonth(number(date.group(2)), month(date.group(1)))
        : null;
  }

  /** Takes a text in lower case. */
  static @Nullable Prefix prefix(String text) {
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
    } else {
      return null;
    }
    Timestamp stamp = new Timestamp(dayFirst, monthFirst, Double.NaN, null, Scale.DATES);
    return stamp.hasDate() ? new Prefix(stamp, date.end()) : null;
  }

  /** Takes a text in lower case. */
  static @Nullable Timestamp clockAfterDate(String text) {
    Timestamp clock = clock(CLOCK, text);
    return clock != null ? clock : clock(BARE_CLOCK, text);
  }

  private static @Nullable Timestamp clock(Pattern form, String text) {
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
    ClockZone zone = clock.group(5) == null ? null : ClockZone.parse(clock.group(5));
    return seconds > DAY || zone == null && clock.group(5) != null
        ? null
        : new Timestamp(Double.NaN, Double.NaN, seconds, zone, Scale.DATES);
  }

  private static double number(@Nullable String digits) {
    return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.'));
  }

  private static double day(String year, String month, String day) {
    if (!Character.isDigit(day.charAt(0)) || year.length() % 2 == 1) {
      return Double.NaN;
    }
    return day(
        year.length() == 2 ? fullYear(Integer.parseInt(year)) : Integer.parseInt(year),
        month(month),
        Integer.parseInt(day));
  }

  private static int month(String text) {
    return Character.isDigit(text.charAt(0)) ? Integer.parseInt(text) : MonthNames.number(text);
  }
}
