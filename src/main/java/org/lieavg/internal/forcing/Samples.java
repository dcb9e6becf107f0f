package org.lieavg.internal.forcing;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.forcing.Measurements.Scale;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Printer;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Measurements, and how their cycle is laid onto a model's time. */
public final class Samples implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final double YEAR = 365;
  private static final double[] CUSTOMARY_CYCLES = {
    1, 7, 12, 24, 52, 360, 365, 365.25, 366, 1440, 8760, 86400, 2 * Math.PI
  };

  private final Measurements series;
  private final int degree;
  private final double span;
  private final double period;

  Samples(Measurements series) {
    this(series, 1, Double.NaN, Double.NaN);
  }

  private Samples(Measurements series, int degree, double span, double period) {
    this.series = series;
    this.degree = degree;
    this.span = span;
    this.period = period;
  }

  /** Joined by steps (0), lines (1) or a spline (3). */
  public Samples withDegree(int degree) {
    return new Samples(series, degree, span, period);
  }

  public Samples withSpan(double span) {
    Samples next = new Samples(series, degree, positive("span", span), period);
    return series.scale() == Scale.SERIAL && CalendarYear.isYear(span)
        ? next.withSerialDates()
        : next;
  }

  public Samples withPeriod(double period) {
    return new Samples(series, degree, span, positive("period", period));
  }

  /** The period that the user gave these samples; NaN if they are to take the model's. */
  public double ownPeriod() {
    return period;
  }

  /**
   * The periodic curve in the model's time.
   *
   * @param modelPeriod NaN if neither the user nor the model's formulas give one
   */
  public Curve curve(double modelPeriod) {
    if (needsSerialDates(modelPeriod)) {
      return withSerialDates().curve(modelPeriod);
    }
    double target = target(modelPeriod);
    MeanCycle cycle = cycle(target);
    double origin = cycle.length() * Math.floor(cycle.times()[0] / cycle.length());
    double stretch = target / cycle.length();
    double[] knots = Arrays.stream(cycle.times()).map(t -> (t - origin) * stretch).toArray();
    int n = knots.length - 1;
    knots[n] = knots[0] + target;
    double[] values = cycle.values().clone();
    if (degree == 3 || cycle.jump() == 0) {
      values[0] += cycle.jump() / 2;
      values[n] = values[0];
    }
    return Curve.periodic(
        knots,
        switch (degree) {
          case 0 -> Pieces.steps(values);
          case 1 -> Pieces.lines(knots, values);
          default -> Pieces.spline(knots, values);
        });
  }

  /** What was assumed, as far as it does not depend on a model. */
  public List<String> warnings() {
    return Double.isNaN(knownSpan())
        ? located(series.notes())
        : notes(MeanCycle.of(series, knownSpan()));
  }

  /** What was assumed in making {@link #curve}. */
  public List<String> warnings(double modelPeriod) {
    return needsSerialDates(modelPeriod)
        ? withSerialDates().warnings(modelPeriod)
        : notes(cycle(target(modelPeriod)));
  }

  public Table table() {
    double[] times = Arrays.stream(series.sampled()).mapToDouble(i -> series.times()[i]).toArray();
    double[] values = Arrays.stream(series.values()).filter(Double::isFinite).toArray();
    double length = knownSpan();
    if (!Double.isNaN(length)) {
      MeanCycle cycle = MeanCycle.of(series, length);
      double origin = series.scale().numeric() ? 0 : length * Math.floor(cycle.times()[0] / length);
      times = Arrays.stream(cycle.times()).map(t -> t - origin).toArray();
      values = cycle.values();
    }
    String label =
        series.source().label().equalsIgnoreCase("t") ? "value" : series.source().label();
    return Table.create(
        series.source().name(),
        DoubleColumn.create("t", times),
        DoubleColumn.create(label, values));
  }

  @Override
  public String toString() {
    String joined = degree == 0 ? "steps" : degree == 1 ? "lines" : "a periodic spline";
    Measurements.Source source = series.source();
    return "%s from %s: %s samples joined by %s"
            .formatted(source.label(), source.name(), series.sampled().length, joined)
        + (source.kind() == DataTable.Kind.ARRAYS ? "" : " (" + series.description() + ")");
  }

  /** Numbers that could be serial dates are such if they make a year, or else would not fit. */
  private boolean needsSerialDates(double modelPeriod) {
    double target = Double.isNaN(period) ? modelPeriod : period;
    return series.scale() == Scale.SERIAL
        && Double.isNaN(span)
        && !Double.isNaN(target)
        && (CalendarYear.isYear(target) || !fits(target));
  }

  private Samples withSerialDates() {
    return new Samples(series.withSerialDates(), degree, span, period);
  }

  /** Whether times that are numbers cover about one cycle of this length. */
  private boolean fits(double length) {
    double[] steps = series.steps();
    double range = series.range();
    boolean tooLong = range > length && !series.closes(length);
    boolean tooShort = range < length / 2 && length - range > 4 * steps[steps.length - 1];
    return !tooLong && !tooShort;
  }

  /** One cycle in the samples' unit, or NaN if that has to come from the model. */
  private double knownSpan() {
    if (!Double.isNaN(span) || series.scale().numeric()) {
      return span;
    }
    return series.scale() == Scale.DATES ? YEAR : 1;
  }

  /** One cycle in the model's time. */
  private double target(double modelPeriod) {
    if (!Double.isNaN(period)) {
      return period;
    }
    if (Double.isNaN(modelPeriod)) {
      return deducedPeriod();
    }
    boolean yearly = modelPeriod >= 360 && modelPeriod <= 366;
    if (Double.isNaN(span) && series.scale() == Scale.DATES && !yearly && modelPeriod != 12) {
      throw error(
          "the dates make a yearly cycle, and the model's period is %s. Say how long a year is in"
              + " the model's time with period(...) or --forcing-period: 365 if it counts days, 1 if"
              + " years.",
          brief(modelPeriod));
    }
    if (Double.isNaN(span) && series.scale() == Scale.TIMESTAMPS && yearly) {
      throw error(
          "timestamps are folded into a day, but the model's period is %s. Fold them into a year"
              + " with span(365) or --span, or keep the day with period(1) or --forcing-period.",
          brief(modelPeriod));
    }
    return modelPeriod;
  }

  /** Equal first and last values prove nothing: at night, 0:00 and 23:00 are alike. */
  private double deducedPeriod() {
    if (!series.scale().numeric()) {
      throw error(
          "clock times and dates do not say how long their cycle is in the model's time. Name the"
              + " period with period(...) or --period: for a day, 1 if the model counts days, 24 if"
              + " hours.");
    }
    if (!Double.isNaN(span)) {
      return span;
    }
    double[] steps = series.steps();
    double reach = series.range() + 1.1 * steps[steps.length - 1];
    double[] fitting =
        DoubleStream.of(CUSTOMARY_CYCLES)
            .filter(c -> series.closes(c) || (series.range() < c && c <= reach))
            .toArray();
    if (fitting.length > 0) {
      return fitting[0];
    }
    throw error(
        "the times run from %s to %s, which does not settle the period. Name it with period(...) or"
            + " --period: %s if the last sample closes the cycle, %s if it is one step short.",
        brief(series.first()),
        brief(series.last()),
        brief(series.range()),
        brief(series.range() + steps[steps.length / 2]));
  }

  private MeanCycle cycle(double target) {
    if (!Double.isNaN(knownSpan())) {
      return MeanCycle.of(series, knownSpan());
    }
    double range = series.range();
    if (fits(target)) {
      return MeanCycle.of(series, target);
    }
    if (series.scale() == Scale.HOURS && target == 1 && range > 12 && range <= 24) {
      MeanCycle day = MeanCycle.of(series, 24);
      String note = "The times are hours, and 24 of them were taken as the model's period, 1.";
      return new MeanCycle(
          day.times(),
          day.values(),
          24,
          Stream.concat(Stream.of(note), day.notes().stream()).toList());
    }
    throw error(
        "the times run from %s to %s, which does not fit the period %s. If they are in another"
            + " unit or cover many cycles, state the length of one cycle with span(...) or --span"
            + " (24 for hours). If this forcing has a period of its own, state it with period(...)"
            + " or --forcing-period (365 for a year in a daily model).",
        brief(series.first()), brief(series.last()), brief(target));
  }

  private List<String> notes(MeanCycle cycle) {
    List<String> notes = new ArrayList<>(series.notes());
    notes.addAll(cycle.notes());
    double[] values = cycle.values();
    if (cycle.jump() != 0 && degree > 0) {
      notes.add(
          "The cycle starts at %s and closes at %s, so %s."
              .formatted(
                  brief(values[0]),
                  brief(values[values.length - 1]),
                  degree == 1 ? "the forcing jumps there" : "the spline takes their mean"));
    }
    double[] steps = MeanCycle.steps(cycle.times());
    double widest = steps[steps.length - 1];
    boolean alone =
        steps.length > 3 && widest > cycle.length() / 5 && widest > 3 * steps[steps.length - 2];
    boolean outage =
        series.scale().dated()
            && widest > cycle.length() / 50
            && widest > 10 * steps[steps.length / 2];
    if (alone || outage) {
      notes.add(
          "There is no sample in %s%% of the cycle; the interpolation bridges that gap."
              .formatted(Math.round(100 * widest / cycle.length())));
    }
    return located(notes);
  }

  private List<String> located(List<String> notes) {
    return notes.stream().map(note -> series.source().name() + ": " + note).toList();
  }

  private double positive(String what, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw error("the %s must be a positive number, not %s.", what, value);
    }
    return value;
  }

  static String brief(double value) {
    return Printer.rounded(value, 6);
  }

  private InputException error(String format, Object... arguments) {
    return new InputException(series.source().name() + ": " + format.formatted(arguments));
  }
}
