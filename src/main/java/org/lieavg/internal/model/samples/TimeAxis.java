package org.lieavg.internal.model.samples;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The time of each row; where a value stands for an interval, the start of that.
 *
 * @param unit what numbers count, if their heading says so
 * @param origin the day since 1970 from which dates count, or from which serial dates would
 * @param times as written if they are numbers, else in days
 * @param width the length of the interval that a value stands for, unless that is a month
 */
public record TimeAxis(
    Scale scale, @Nullable UnitOfTime unit, double origin, double[] times, double width)
    implements Serializable {
  public static final double DAY = 86400;

  /** What the times are. */
  public enum Scale {
    NUMBERS,
    /** Numbers that could also be a spreadsheet's serial dates. */
    SERIAL,
    CLOCK,
    TIMESTAMPS,
    /** Timestamps that all have the same time of day. */
    DATES,
    WEEKS,
    MONTHS;

    public boolean numeric() {
      return compareTo(SERIAL) <= 0;
    }

    boolean dated() {
      return compareTo(TIMESTAMPS) >= 0;
    }

    /** Whether the times tell nothing of the day, so that their own cycle is the year. */
    public boolean yearly() {
      return compareTo(DATES) >= 0;
    }
  }

  public TimeAxis with(double[] others) {
    return new TimeAxis(scale, unit, origin, others, width);
  }

  /** The length of the interval that starts at this time. */
  double widthAt(double time) {
    return scale == Scale.MONTHS ? date(time).lengthOfMonth() : width;
  }

  LocalDate date(double time) {
    return LocalDate.ofEpochDay((long) (origin + Math.floor(time)));
  }

  TimeAxis asSerialDates() {
    double day = Math.floor(times[0]);
    double[] seconds = Arrays.stream(times).map(t -> Math.rint((t - day) * DAY)).toArray();
    boolean daily = Arrays.stream(seconds).allMatch(s -> s % DAY == seconds[0] % DAY);
    double[] days = Arrays.stream(seconds).map(s -> s / DAY).toArray();
    return new TimeAxis(daily ? Scale.DATES : Scale.TIMESTAMPS, null, origin + day, days, 0);
  }

  /** A time as the user would write it. */
  public String text(double time) {
    if (scale.numeric()) {
      return Measurements.brief(time + width);
    } else if (scale == Scale.CLOCK) {
      return text(Double.NaN, time * DAY);
    }
    double second = Math.rint(time * DAY);
    double day = Math.floor(second / DAY);
    return text(origin + day, scale.yearly() ? Double.NaN : second - day * DAY);
  }

  /** A day since 1970 and its seconds, as 2024-01-31 07:00. Either may be NaN. */
  public static String text(double day, double seconds) {
    long second = Math.round(seconds);
    String clock =
        String.format(Locale.ROOT, "%02d:%02d", second / 3600, second / 60 % 60)
            + (second % 60 == 0 ? "" : String.format(Locale.ROOT, ":%02d", second % 60));
    if (Double.isNaN(day)) {
      return clock;
    }
    LocalDate date = LocalDate.ofEpochDay((long) day);
    return date.toString().substring(hasYear(day) ? 0 : "0001-".length())
        + (Double.isNaN(seconds) ? "" : " " + clock);
  }

  /** Dates that are written without a year are put in the first centuries. */
  public static boolean hasYear(double day) {
    return day >= LocalDate.of(1000, 1, 1).toEpochDay();
  }
}
