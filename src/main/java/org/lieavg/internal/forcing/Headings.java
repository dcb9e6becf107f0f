package org.lieavg.internal.forcing;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The headings by which columns of times are known. */
public final class Headings {
  private static final String HOUR_WORD = "(?:h|hrs?|hours?|heures?|stunden?|horas?|uur)";
  private static final String REMARK = "(?:[ _]?(?:utc|gmt|lst|local)| ?[(\\[].*)?";

  /** Says that numbers are hours, as "hour" and "time (h)" do. */
  static final Pattern HOURS =
      pattern(HOUR_WORD + "(?:[ _].*)?|(?:.*[ _/(\\[])" + HOUR_WORD + "[)\\]]?");

  static final Pattern TIME =
      pattern(
          "(?:t|time|timestamp|phase|days?|doy|months?|minutes?|seconds?|zeit|temps|tiempo|"
              + HOUR_WORD
              + ")(?:[ _/(\\[].*)?");

  /** A time that names no unit. */
  static final Pattern BARE_TIME =
      pattern(
          "(?:time|timestamp|zeit|uhrzeit|temps|tiempo|ora|tijd)(?:[ _]?\\(?(?:utc|gmt|local)\\)?)?");

  static final Pattern DATE =
      pattern("(?:.*[ _.])?(?:date|datum|fecha|datetime|serial|yyyymmdd\\w*)(?:[ _./(\\[].*)?");
  static final Pattern YEAR =
      pattern("(?:y|yr|yy|yyyy|year|jahr|ann[eé]e|a[nñ]o|anno|jaar)" + REMARK);
  static final Pattern MONTH = pattern("(?:m|mo|mm|mon|month|monat|mois|mese?|maand)" + REMARK);
  static final Pattern DAY =
      pattern("(?:d|dd|dy|da|day|date|day.?of.?month|tag|jour|d[ií]a|giorno|dag)" + REMARK);
  static final Pattern DAY_OF_YEAR =
      pattern("(?:day|doy|[jy]day|julian.?day|day.?of.?year)" + REMARK);
  static final Pattern HOUR =
      pattern("(?:hh?|hr|hour|heure|stunde|h?ora|uur|(?-i:HE)|hour.?(?:ending|of.?day))" + REMARK);
  static final Pattern MINUTE = pattern("(?:minutes?|minuto)" + REMARK);

  /** Also a minimum, or millimetres. */
  static final Pattern SHORT_MINUTE = pattern("(?:m|mi|mm|mn|mins?)" + REMARK);

  static final Pattern SECOND = pattern("(?:ss|secs?|seconds?|sekunde)" + REMARK);

  /** A time of day written as one number; a zone's name often heads it. */
  static final Pattern CLOCK =
      pattern("(?:.*[ _])?(?:time|zeit|uhrzeit|hhmm|hrmn|utc|gmt|[aceshlmp]st)" + REMARK);

  private Headings() {}

  /** Whether a row with this cell could be the header of a table of measurements. */
  public static boolean namesTime(String heading) {
    return Stream.of(TIME, DATE, CLOCK, YEAR).anyMatch(p -> p.matcher(heading).matches());
  }

  static boolean namesCalendarPart(String heading) {
    return Stream.of(YEAR, MONTH, DAY, DAY_OF_YEAR, HOUR, MINUTE)
        .anyMatch(p -> p.matcher(heading).matches());
  }

  static boolean isTime(DataColumn column) {
    // A capital T is as likely a temperature, unless it comes first.
    return column.headings().stream()
        .filter(h -> column.number() == 1 || !h.matches("[TH]\\b.*"))
        .anyMatch(h -> TIME.matcher(h).matches());
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }
}
