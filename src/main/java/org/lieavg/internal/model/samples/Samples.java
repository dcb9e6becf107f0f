package org.lieavg.internal.model.samples;

import static org.lieavg.internal.model.samples.Measurements.brief;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.samples.CycleRule.Cycle;
import org.lieavg.internal.model.samples.Measurements.Spacing;
import org.lieavg.internal.model.samples.TimeAxis.Scale;
import org.lieavg.internal.symbolic.expression.Curve;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Measurements, and what the user said about laying them onto a model's time. */
public final class Samples implements Serializable {
  private static final long serialVersionUID = 2L;

  /** The samples as a function of a model's time, and what was assumed for it. */
  public record Laid(Curve curve, List<String> warnings) {}

  private record Remembered(ModelTime time, Laid laid) {}

  private final Measurements series;
  private final int degree;
  private final double span;
  private final double period;

  /** For a record, the time of t = 0 on the measurements' own axis; NaN for a cycle. */
  private final double origin;

  /** Each run asks for the warnings, and a long series takes a while to fold. */
  private transient volatile @Nullable Remembered last;

  public Samples(Measurements series) {
    this(series, 1, Double.NaN, Double.NaN, Double.NaN);
  }

  private Samples(Measurements series, int degree, double span, double period, double origin) {
    this.series = series;
    this.degree = degree;
    this.span = span;
    this.period = period;
    this.origin = origin;
    if (isRecord() && !(Double.isNaN(span) && Double.isNaN(period))) {
      throw series.error("a record does not repeat, so it has no span or period. Leave that out.");
    }
  }

  /** Joined by steps (0), lines (1) or a spline (3). */
  public Samples withDegree(int degree) {
    return new Samples(series, degree, span, period, origin);
  }

  public Samples withSpan(double span) {
    boolean serial =
        series.scale() == Scale.SERIAL && (span == 1 || span == 7 || span >= 365 && span <= 366);
    return new Samples(
        serial ? series.withSerialDates() : series, degree, positive("span", span), period, origin);
  }

  public Samples withPeriod(double period) {
    return new Samples(series, degree, span, positive("period", period), origin);
  }

  /** As a record with t = 0 at its first row. */
  public Samples asRecord() {
    return new Samples(series, degree, span, period, series.first());
  }

  /** As a record whose times are numbers, with t = 0 at one of them. */
  public Samples asRecordFromNumber(double number) {
    if (!series.scale().numeric()) {
      throw series.error("its times are no plain numbers. Give t = 0 like %s.", firstTime());
    }
    // Month 1 is the interval from 0 to 1.
    return new Samples(series, degree, span, period, number - series.axis().width());
  }

  /** As a record with t = 0 at these seconds of a day since 1970, which is NaN for a clock time. */
  public Samples asRecordFromDate(double day, double seconds) {
    Measurements dated = series.scale() == Scale.SERIAL ? series.withSerialDates() : series;
    TimeAxis axis = dated.axis();
    boolean fitting =
        Double.isNaN(day)
            ? axis.scale() == Scale.CLOCK
            : axis.scale().dated() && TimeAxis.hasYear(axis.origin());
    if (!fitting) {
      throw series.error("t = 0 is not given as its times are, which begin at %s.", firstTime());
    }
    double days = Double.isNaN(day) ? 0 : day - axis.origin();
    return new Samples(dated, degree, span, period, days + seconds / TimeAxis.DAY);
  }

  private String firstTime() {
    return series.axis().text(series.first());
  }

  public boolean isRecord() {
    return !Double.isNaN(origin);
  }

  /** The moment of t = 0 in days since 1970, if this is a record with dates; else NaN. */
  public double epoch() {
    boolean dated = series.scale().dated() && TimeAxis.hasYear(series.axis().origin());
    return dated ? series.axis().origin() + origin : Double.NaN;
  }

  /** The period that the user gave these samples; NaN if they are to take the model's. */
  public double ownPeriod() {
    return period;
  }

  public Laid onto(ModelTime model) {
    ModelTime time =
        Double.isNaN(period) ? model : new ModelTime(period, model.unit(), model.epoch());
    Remembered known = last;
    if (known == null || !known.time.equals(time)) {
      known = new Remembered(time, lay(time));
      last = known;
    }
    return known.laid;
  }

  private Laid lay(ModelTime time) {
    List<String> notes = new ArrayList<>(series.notes());
    if (isRecord()) {
      return new Laid(RecordCurve.of(series, degree, origin, time, notes), located(notes));
    }
    double target = time.period();
    // Numbers that could be serial dates are such if they make a year, or else would not fit.
    if (series.scale() == Scale.SERIAL
        && Double.isNaN(span)
        && (target >= 365 && target <= 366 || !CycleRule.fits(series, target))) {
      return new Samples(series.withSerialDates(), degree, span, period, origin).lay(time);
    }
    CycleRule rule = new CycleRule(series, span, !Double.isNaN(period), time);
    Cycle lengths = rule.cycle();
    notes.addAll(rule.notes);
    MeanCycle cycle = MeanCycle.of(series, lengths.length());
    requireNoLongBreak(cycle);
    notes.addAll(notes(cycle));
    return new Laid(curve(cycle, lengths.period(), time.epoch()), located(notes));
  }

  private Curve curve(MeanCycle cycle, double target, double epoch) {
    double length = cycle.length();
    boolean inCalendar = !series.scale().numeric() && !Double.isNaN(epoch);
    double zero =
        length * Math.floor(cycle.times()[0] / length)
            + (inCalendar ? MeanCycle.phase(series, epoch, length) : 0);
    double[] knots =
        Arrays.stream(degree == 0 ? cycle.times() : cycle.middles(series))
            .map(t -> (t - zero) * target / length)
            .toArray();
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
          case 0 -> PolynomialPieces.steps(values);
          case 1 -> PolynomialPieces.lines(knots, values);
          default -> PolynomialPieces.spline(knots, values, true);
        });
  }

  /** Uneven numbers, and those that a program hands over, are a design and have no breaks. */
  private void requireNoLongBreak(MeanCycle cycle) {
    Spacing spacing = Spacing.of(cycle.times());
    boolean designed =
        series.source().given()
            || series.scale().numeric() && spacing.secondWidest() > 1.2 * spacing.least();
    String stretch = cycle.longBreak(series);
    if (!stretch.isEmpty() && !designed && !series.bridged()) {
      throw series.error(
          "there is %s, and no other cycle fills that break. Fill it in, or %s. If another cycle was"
              + " measured, give its length with --span or span(...); if none, use --record or"
              + " asRecord().",
          stretch, Measurements.BRIDGE);
    }
  }

  /** What was assumed, as far as it does not depend on a model. */
  public List<String> warnings() {
    List<String> notes = new ArrayList<>(series.notes());
    MeanCycle cycle = ownCycle();
    notes.addAll(cycle == null ? List.of() : notes(cycle));
    return located(notes);
  }

  public Table table() {
    MeanCycle cycle = ownCycle();
    double[] times = series.sampled(series.times());
    double[] values = series.sampled(series.values());
    double zero = isRecord() ? origin : 0;
    if (cycle != null) {
      double length = cycle.length();
      zero = series.scale().numeric() ? 0 : length * Math.floor(cycle.times()[0] / length);
      times = degree == 0 ? cycle.times().clone() : cycle.middles(series);
      values = cycle.values();
    }
    for (int i = 0; i < times.length; i++) {
      times[i] += (cycle != null || degree == 0 ? 0 : series.axis().widthAt(times[i]) / 2) - zero;
    }
    String label =
        series.source().label().equalsIgnoreCase("t") ? "value" : series.source().label();
    return Table.create(
        series.source().name(),
        DoubleColumn.create("t", times),
        DoubleColumn.create(label, values));
  }

  /** The mean cycle, if its length is known without a model. */
  private @Nullable MeanCycle ownCycle() {
    double length = CycleRule.length(series, span);
    return isRecord() || Double.isNaN(length) ? null : MeanCycle.of(series, length);
  }

  @Override
  public String toString() {
    String joined =
        degree == 0
            ? "steps"
            : degree == 1 ? "lines" : isRecord() ? "a spline" : "a periodic spline";
    Measurements.Source source = series.source();
    return "%s from %s: %s samples joined by %s"
            .formatted(source.label(), source.name(), series.samples(), joined)
        + (source.rows().isEmpty() ? "" : " (" + series.description() + ")")
        + (isRecord() ? ", as a record with t = 0 at " + series.axis().text(origin) : "");
  }

  private List<String> notes(MeanCycle cycle) {
    List<String> notes = new ArrayList<>(cycle.notes());
    double[] values = cycle.values();
    if (cycle.jump() != 0 && degree > 0) {
      notes.add(
          "The cycle starts at %s and closes at %s, so %s."
              .formatted(
                  brief(values[0]),
                  brief(values[values.length - 1]),
                  degree == 1 ? "the forcing jumps there" : "the spline takes their mean"));
    }
    String stretch = cycle.longBreak(series);
    if (!stretch.isEmpty()) {
      notes.add("There is " + stretch + "; only interpolation can bridge that.");
    }
    return notes;
  }

  private List<String> located(List<String> notes) {
    return notes.stream().map(note -> series.source().name() + ": " + note).toList();
  }

  private double positive(String what, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw series.error("the %s must be a positive number, not %s.", what, value);
    }
    return value;
  }
}
