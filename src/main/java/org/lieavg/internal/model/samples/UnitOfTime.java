package org.lieavg.internal.model.samples;

import java.time.LocalDate;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The units in which a model or a column counts time. */
public enum UnitOfTime {
  MILLISECOND(1e-3, "ms|msec|milliseconds?"),
  SECOND(1, "s|secs?|seconds?|sekunden?|secondes?"),
  MINUTE(60, "mins?|minutes?|minuten"),
  HOUR(3600, "h|hrs?|hours?|heures?|stunden?|horas?|uur"),
  DAY(86400, "d|days?|tage?|jours?|d[ií]as?"),
  WEEK(7 * 86400, "wks?|weeks?|wochen?|semaines?|semanas?"),
  /** A twelfth of a common year. */
  MONTH(365 * 86400 / 12, "mo|months?|monate?|mois|mes(?:es)?"),
  /** A common year, so that it is a whole number of days. */
  YEAR(365 * 86400, "a|y|yrs?|years?|jahre?|ans?|ann[eé]es?|a[nñ]os?");

  final double seconds;
  private final String spellings;

  UnitOfTime(double seconds, String spellings) {
    this.seconds = seconds;
    this.spellings = spellings;
  }

  /** The unit that a text such as "h" or "days since sowing" names; null if there is none. */
  public static @Nullable UnitOfTime named(String text) {
    String word =
        text.toLowerCase(Locale.ROOT)
            .replaceAll("[\"'(\\[\\]).]| (?:since|after|from|of) .*", "")
            .strip();
    for (UnitOfTime unit : values()) {
      if (word.matches(unit.spellings)) {
        return unit;
      }
    }
    return null;
  }

  double fromDays(double days) {
    return days * DAY.seconds / seconds;
  }

  double toDays(double count) {
    return count * seconds / DAY.seconds;
  }

  /**
   * The time from one moment to another, both in days since 1970. Months and years are the
   * calendar's, so that thirty years after a New Year is one too.
   */
  double between(double from, double to) {
    return this == MONTH || this == YEAR ? count(to) - count(from) : fromDays(to - from);
  }

  private double count(double moment) {
    LocalDate date = LocalDate.ofEpochDay((long) Math.floor(moment));
    double past = moment - date.toEpochDay() - 1;
    return this == YEAR
        ? date.getYear() + (date.getDayOfYear() + past) / date.lengthOfYear()
        : 12 * date.getYear()
            + date.getMonthValue()
            + (date.getDayOfMonth() + past) / date.lengthOfMonth();
  }
}
