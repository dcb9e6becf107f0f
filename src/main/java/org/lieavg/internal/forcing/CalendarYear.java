package org.lieavg.internal.forcing;

import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;

/** Folds dates into one year by month, day and clock time, so that noon stays noon. */
final class CalendarYear {
  /** The days before 29 February. */
  private static final int LEAP_DAY = 59;

  private CalendarYear() {}

  static boolean isYear(double days) {
    return days >= 365 && days <= 366;
  }

  /**
   * Each time's phase in a year of this length. Only a year of 366 days has 29 February; in any
   * other, the phase of a sample on that day is NaN.
   */
  static double[] phases(Measurements series, double length) {
    double[] times = series.times();
    int days = length == 366 ? 366 : 365;
    double[] phases = new double[times.length];
    Arrays.setAll(phases, i -> dayOfYear(series, i, days) * (length / days));
    return phases;
  }

  private static double dayOfYear(Measurements series, int index, int days) {
    double[] times = series.times();
    double midnight = Math.floor(times[index]);
    double clock = times[index] - midnight;
    LocalDate date = LocalDate.ofEpochDay((long) (series.origin() + midnight));
    boolean last = index + 1 == times.length || times[index + 1] >= midnight + 1;
    // Where hours end at 24:00, the last sample of 28 February is stamped with the next day.
    boolean closesDay = clock == 0 && last && series.scale() == Measurements.Scale.TIMESTAMPS;
    if (days == 365 && date.getMonth() == Month.FEBRUARY && date.getDayOfMonth() == 29) {
      // Monthly values stamped at the month's end have no 28th, and need this sample in its place.
      boolean needed =
          series.scale() == Measurements.Scale.DATES
              && (index == 0 || times[index - 1] < midnight - 1);
      return closesDay ? LEAP_DAY : needed ? LEAP_DAY - 1 + clock : Double.NaN;
    }
    return date.getMonth().firstDayOfYear(days == 366) + date.getDayOfMonth() - 2 + clock;
  }
}
