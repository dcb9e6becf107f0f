package org.lieavg.internal.model.samples;

import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import org.lieavg.internal.model.samples.TimeAxis.Scale;

/** Folds dates into one year by month, day and clock time, so that noon stays noon. */
final class CalendarYear {
  /** The year of twelve equal months, and that of 52 whole weeks. */
  static final double EVEN_MONTHS = 360;

  static final double EVEN_WEEKS = 364;

  /** The days before 29 February. */
  private static final int LEAP_DAY = 59;

  private CalendarYear() {}

  /** Whether so many days are what some model calls a year. */
  static boolean isYear(double days) {
    return days > 365 - 1e-6 && days < 366 + 1e-6
        || Math.abs(days - EVEN_MONTHS) < 1e-6
        || Math.abs(days - EVEN_WEEKS) < 1e-6;
  }

  /**
   * Each time's phase in a year of this length. It is NaN where that year has no place for it: 29
   * February unless the year has 366 days, and week 53 if it has 52 weeks.
   */
  static double[] phases(TimeAxis axis, double length) {
    double[] phases = new double[axis.times().length];
    Arrays.setAll(phases, i -> phase(axis, i, length));
    return phases;
  }

  /** The phase of a moment, given in days since 1970. */
  static double phase(double moment, double length) {
    LocalDate date = LocalDate.ofEpochDay((long) Math.floor(moment));
    return stretched(daysBefore(date, length) + moment - date.toEpochDay(), length);
  }

  /** The length of the month or week that starts at this phase. */
  static double width(Scale scale, double phase, double length) {
    if (scale == Scale.WEEKS) {
      return Math.min(7, length - phase);
    }
    Month month = Month.of(1 + (int) Math.round(12 * phase / length));
    return length == EVEN_MONTHS ? 30 : stretched(month.length(length == 366), length);
  }

  private static double phase(TimeAxis axis, int index, double length) {
    double[] times = axis.times();
    LocalDate date = axis.date(times[index]);
    if (axis.scale() == Scale.WEEKS) {
      // Weeks of one number share a phase. A week is of the year in which its fourth day lies.
      double start = 7 * ((date.plusDays(3).getDayOfYear() - 1) / 7);
      return start < length ? start : Double.NaN;
    } else if (axis.scale() == Scale.MONTHS && length == EVEN_MONTHS) {
      return 30 * (date.getMonthValue() - 1);
    }
    double midnight = Math.floor(times[index]);
    double clock = times[index] - midnight;
    if (length == 366 || date.getMonth() != Month.FEBRUARY || date.getDayOfMonth() != 29) {
      return stretched(daysBefore(date, length) + clock, length);
    }
    // Where hours end at 24:00, the last sample of 28 February is stamped with the next day.
    boolean last = index + 1 == times.length || times[index + 1] >= midnight + 1;
    boolean closesDay = clock == 0 && last && axis.scale() == Scale.TIMESTAMPS;
    // Sparse dates have no 28th, and need this sample in its place.
    boolean needed = axis.scale() == Scale.DATES && (index == 0 || times[index - 1] < midnight - 1);
    return stretched(closesDay ? LEAP_DAY : needed ? LEAP_DAY - 1 + clock : Double.NaN, length);
  }

  private static int daysBefore(LocalDate date, double length) {
    return date.getMonth().firstDayOfYear(length == 366) + date.getDayOfMonth() - 2;
  }

  private static double stretched(double days, double length) {
    return length == 366 ? days : days * (length / 365);
  }
}
