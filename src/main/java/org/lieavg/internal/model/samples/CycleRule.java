package org.lieavg.internal.model.samples;

import static org.lieavg.internal.model.samples.CalendarYear.isYear;
import static org.lieavg.internal.model.samples.Measurements.brief;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.model.samples.TimeAxis.Scale;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Decides how long the measured cycle is, in the file's time and in the model's. Clock times and
 * dates keep their real durations. Where the model's unit of time is neither named nor plain from
 * its period, or two cycles could be meant, it refuses.
 */
final class CycleRule {
  /** One cycle lasts {@code length} in the file's unit, and {@code period} in the model's. */
  record Cycle(double length, double period) {}

  private static final double YEAR = 365;
  private static final double[] CUSTOMARY_CYCLES = {
    1, 7, 12, 24, 52, 360, 365, 365.25, 366, 1440, 8760, 86400, 2 * Math.PI
  };

  /** Periods that are a day or a year whatever was measured, unlike 1 and 12. */
  private static final List<Double> DAYS = List.of(24.0, 1440.0, 86400.0);

  private static final List<Double> YEARS = List.of(52.0, 365.0, 365.25, 366.0, 8760.0, 8766.0);

  /** What was assumed. */
  final List<String> notes = new ArrayList<>();

  private final Measurements series;
  private final double span;
  private final boolean own;
  private final double period;
  private final @Nullable UnitOfTime named;

  /**
   * @param span NaN unless the user stated it
   * @param own whether the period is the forcing's own, and not the model's
   */
  CycleRule(Measurements series, double span, boolean own, ModelTime time) {
    this.series = series;
    this.span = span;
    this.own = own;
    period = time.period();
    named = time.unit();
  }

  /** One cycle in the file's unit as far as no model is needed for it; else NaN. */
  static double length(Measurements series, double span) {
    Scale scale = series.scale();
    if (Double.isNaN(span)) {
      return scale.numeric() ? span : scale.yearly() ? YEAR : 1;
    } else if (scale.compareTo(Scale.WEEKS) < 0 || span >= CalendarYear.EVEN_MONTHS) {
      return span;
    }
    // A short span of months or weeks counts those.
    double days = (scale == Scale.WEEKS ? UnitOfTime.WEEK : UnitOfTime.MONTH).toDays(span);
    return days >= CalendarYear.EVEN_WEEKS && days <= 7 * 53 ? YEAR : days;
  }

  /** Whether times that are numbers cover about one cycle of this length. */
  static boolean fits(Measurements series, double length) {
    double range = series.range();
    boolean tooLong = range > length && !series.closes(length);
    boolean tooShort = range < length / 2 && length - range > 4 * series.spacing().widest();
    return !tooLong && !tooShort;
  }

  /** Whether a period by itself says how long an hour is. */
  static boolean isDayOrYear(double period) {
    return period == 1 || DAYS.contains(period) || YEARS.contains(period);
  }

  Cycle cycle() {
    Cycle cycle = series.scale().numeric() ? ofNumbers() : ofCalendar();
    if (!series.scale().dated() || !isYear(cycle.length)) {
      return cycle;
    }
    // In a year of 12 months, or of 52 weeks, each of them begins at a whole number.
    boolean months = series.scale() == Scale.MONTHS && (cycle.period == 12 || cycle.period == 360);
    boolean weeks = series.scale() == Scale.WEEKS && cycle.period == 52;
    return months || weeks
        ? new Cycle(months ? CalendarYear.EVEN_MONTHS : CalendarYear.EVEN_WEEKS, cycle.period)
        : cycle;
  }

  private Cycle ofNumbers() {
    UnitOfTime counted = series.axis().unit();
    boolean converts = counted != null && named != null;
    double ratio = counted != null && named != null ? counted.seconds / named.seconds : 1;
    boolean hours = counted == UnitOfTime.HOUR;
    double length = span;
    if (Double.isNaN(span)) {
      if (Double.isNaN(period)) {
        length = deducedLength();
      } else if (fits(series, period / ratio)) {
        return new Cycle(period / ratio, period);
      } else if (hours && series.range() > 12 && series.range() <= 24) {
        length = 24;
        if (named == null && !own) {
          notes.add("The times are hours, and 24 of them were taken for a day of the model.");
        }
      } else {
        throw misfit();
      }
    }
    if (own) {
      return new Cycle(length, period);
    } else if (Double.isNaN(period) && !converts) {
      return new Cycle(length, length);
    } else if (counted != null && (converts || hours && length != period)) {
      double days = counted.toDays(length);
      return new Cycle(length, inModel(days, unit(days)));
    }
    return new Cycle(length, period);
  }

  private Cycle ofCalendar() {
    double days = length(series, span);
    boolean stated = !Double.isNaN(span);
    // Clock times can only make a day, and dates make a year unless a unit lets them make another.
    if (own && (stated || series.scale() == Scale.CLOCK || named == null && days == YEAR)) {
      return new Cycle(days, period);
    }
    UnitOfTime unit = unit(days);
    double length = stated ? days : chosen(days, unit.toDays(period));
    double inModel = inModel(length, unit);
    if (own && inModel != period) {
      throw twoCycles(days, unit.toDays(period));
    } else if (named == null && period == 1 && !stated && series.range() >= YEAR) {
      notes.add(
          "The period 1 was taken for a day. Name the unit of t to confirm that, or to get the mean year.");
    }
    return new Cycle(length, inModel);
  }

  /** The days to fold over: the measurements' own day or year, or else the model's period. */
  private double chosen(double natural, double days) {
    if (Double.isNaN(days) || series.scale() == Scale.CLOCK) {
      return natural;
    } else if (series.scale().yearly() && isYear(days)) {
      return isClose(days, 366) ? 366 : YEAR;
    }
    // Years and days cannot both repeat with a period such as 365.25.
    boolean calendar = isClose(days, YEAR) || isClose(days, 366) || !isYear(days);
    boolean resolved = days >= 2 * series.spacing().usual();
    if (series.scale().yearly()) {
      if (!resolved || isWhole(days / YEAR) || days <= 1) {
        return natural;
      } else if (own && isWhole(days)) {
        return Math.rint(days);
      }
    } else if (isWhole(days) && calendar) {
      return Math.rint(days);
    } else if (!resolved || isWhole(1 / days)) {
      return natural;
    } else if (calendar && variance(days) > variance(natural)) {
      return days;
    }
    throw twoCycles(natural, days);
  }

  private double variance(double length) {
    Measurements open =
        new Measurements(
            series.source(),
            series.axis(),
            series.values(),
            series.gaps(),
            series.spacing(),
            true,
            List.of());
    return MeanCycle.of(open, length).variance();
  }

  /** So many days in the model's time. A year is the model's period, if that is about a year. */
  private double inModel(double days, UnitOfTime unit) {
    double lasts = unit.toDays(period);
    return isClose(days, lasts) || isYear(days) && isYear(lasts) ? period : unit.fromDays(days);
  }

  /**
   * The model's unit of time: the one named, or else the one in which its period is a cycle of so
   * many days. A period of 1 is a day, a week or a year, so it settles only the first.
   */
  UnitOfTime unit(double days) {
    if (named != null) {
      return named;
    }
    for (UnitOfTime unit : UnitOfTime.values()) {
      double lasts = unit.toDays(period);
      if ((isClose(lasts, days) || isYear(lasts) && isYear(days)) && (period != 1 || days == 1)) {
        return unit;
      }
    }
    if (DAYS.contains(period) || YEARS.contains(period)) {
      boolean day = DAYS.contains(period);
      UnitOfTime unit = unit(day ? 1 : YEAR);
      notes.add(
          "The period %s was taken for a %s. Name the unit of t to confirm or correct that."
              .formatted(brief(period), day ? "day" : "year"));
      return unit;
    }
    throw series.error(
        "%s keep their real durations, and the model does not say in what unit it counts time%s. Add"
            + " the line '# lieavg: unit t %s' to its file, or unit(\"t\", \"%3$s\") to its builder,"
            + " with seconds, minutes, hours, days, weeks, months or years.",
        series.scale().yearly() ? "dates" : "clock times",
        Double.isNaN(period) ? "" : " (its period is " + brief(period) + ")",
        series.scale().yearly() || period < 6 ? "days" : "hours");
  }

  private InputException twoCycles(double natural, double days) {
    return series.error(
        "the times could be folded into a %s, or over the period %s, which lasts %s days. Say which"
            + " with --span or span(...), in days: %s or %s. For a series that does not repeat, use"
            + " --record or asRecord().",
        natural == 1 ? "day" : "year",
        brief(period),
        brief(days),
        brief(natural),
        Printer.rounded(days, 12));
  }

  private InputException misfit() {
    return series.error(
        "the times run from %s to %s, which does not fit the period %s. If they are in another"
            + " unit or cover many cycles, state the length of one cycle with span(...) or --span"
            + " (24 for hours). If this forcing has a period of its own, state it with period(...)"
            + " or --forcing-period (365 for a year in a daily model).",
        series.axis().text(series.first()), series.axis().text(series.last()), brief(period));
  }

  /** Equal first and last values prove nothing: at night, 0:00 and 23:00 are alike. */
  private double deducedLength() {
    double reach = series.range() + 1.1 * series.spacing().widest();
    return DoubleStream.of(CUSTOMARY_CYCLES)
        .filter(c -> series.closes(c) || (series.range() < c && c <= reach))
        .findFirst()
        .orElseThrow(
            () ->
                series.error(
                    "the times run from %s to %s, which does not settle the period. Name it with"
                        + " period(...) or --period: %s if the last sample closes the cycle, %s if it"
                        + " is one step short.",
                    series.axis().text(series.first()),
                    series.axis().text(series.last()),
                    brief(series.range()),
                    brief(series.range() + series.spacing().usual())));
  }

  private static boolean isClose(double a, double b) {
    return Math.abs(a - b) <= 1e-9 * b;
  }

  private static boolean isWhole(double number) {
    return isClose(Math.rint(number), number);
  }
}
