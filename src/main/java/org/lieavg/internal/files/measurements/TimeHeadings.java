package org.lieavg.internal.files.measurements;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.samples.UnitOfTime;

/** The headings by which columns of times are known. */
public final class TimeHeadings {
  private static final String HOUR_WORD = "(?:h|hrs?|hours?|heures?|stunden?|horas?|uur)";
  private static final String REMARK = "(?:[ _]?(?:utc|gmt|lst|local)| ?[(\\[].*)?";

  /** Says that numbers are hours, as "hour" and "time (h)" do. */
  static final Pattern HOURS =
      pattern(HOUR_WORD + "(?:[ _].*)?|(?:.*[ _/(\\[])" + HOUR_WORD + "[)\\]]?");

  static final Pattern TIME =
      pattern(
          "(?:t|time|timestamp|phase|days?|doy|weeks?|months?|minutes?|seconds?|zeit|temps|tiempo|"
              + HOUR_WORD
              + ")(?:[ _/(\\[].*)?");

  /** A time that names no unit. */
  static final Pattern BARE_TIME =
      pattern(
          "(?:time|timestamp|zeit|uhrzeit|temps|tiempo|ora|tijd)(?:[ _]?\\(?(?:utc|gmt|local)\\)?)?");

  static final Pattern DATE =
      pattern("(?:.*[ _.])?(?:date|datum|fecha|datetime|serial|yyyymmdd\\w*)(?:[ _./(\\[].*)?");
  static final Pattern YEAR =
      pattern(
          "(?:(?:iso|epi|mmwr)[ _.]?)?(?:y|yr|yy|yyyy|year|jahr|ann[eé]e|a[nñ]o|anno|jaar)"
              + REMARK);
  static final Pattern MONTH = pattern("(?:m|mo|mm|mon|month|monat|mois|mese?|maand)" + REMARK);
  static final Pattern WHOLE_MONTH = pattern("(?:months?|monat|mois|mese?|maand)" + REMARK);
  static final Pattern WEEK =
      pattern(
          "(?:(?:iso|epi|mmwr|calendar)[ _.]?)?(?:wk|kw|weeks?|woche|semaine|semana)(?:[ _.]?(?:no|nr|num|number|of.?year))?"
              + REMARK);
  static final Pattern ZONE = pattern("tz(?:[ _.].*)?|(?:time[ _]?)?zone|(?:utc|gmt)[ _]?offset.*");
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

  private static final Pattern BEFORE_UNIT =
      pattern("^(?:t|time|zeit|temps|tiempo)(?: in |[ _/(\\[]+)");

  private TimeHeadings() {}

  /** Whether a row with this cell could be the header of a table of measurements. */
  public static boolean namesTime(String heading) {
    return Stream.of(TIME, DATE, CLOCK, YEAR, WHOLE_MONTH, WEEK)
        .anyMatch(p -> p.matcher(heading).matches());
  }

  static boolean namesCalendarPart(String heading) {
    return Stream.of(YEAR, MONTH, WEEK, ZONE, DAY, DAY_OF_YEAR, HOUR, MINUTE)
        .anyMatch(p -> p.matcher(heading).matches());
  }

  static boolean isTime(DataColumn column) {
    // A capital T is as likely a temperature, unless it comes first.
    return column.headings().stream()
        .filter(h -> column.number() == 1 || !h.matches("[TH]\\b.*"))
        .anyMatch(h -> TIME.matcher(h).matches());
  }

  /** What the numbers in a column of times count, if it says: "hour", "t (s)", or "d" below. */
  static @Nullable UnitOfTime unit(DataColumn column) {
    if (column.isHeaded(HOURS)) {
      return UnitOfTime.HOUR;
    } else if (column.isCalled(WEEK)) {
      return UnitOfTime.WEEK;
    }
    List<String> headings = column.headings();
    for (int i = 0; i < headings.size(); i++) {
      String word = BEFORE_UNIT.matcher(headings.get(i)).replaceFirst("");
      // Alone, a or y names a variable.
      boolean bare = i == 0 && word.equals(headings.get(0)) && word.length() < 3;
      UnitOfTime unit = bare ? null : UnitOfTime.named(word);
      if (unit != null) {
        return unit;
      }
    }
    return null;
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }
}
