package org.lieavg.internal.model.samples;

import static org.lieavg.internal.model.samples.Measurements.count;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.lieavg.internal.model.samples.Measurements.Gap;
import org.lieavg.internal.model.samples.Measurements.Spacing;
import org.lieavg.internal.model.samples.TimeAxis.Scale;
import org.lieavg.internal.symbolic.expression.Curve;

/** Lays measurements that do not repeat onto a model's time, as they came. */
final class RecordCurve {
  private RecordCurve() {}

  /**
   * The curve, which ends where the measurements do.
   *
   * @param origin the time of t = 0 on the measurements' own axis
   * @param notes receives what was assumed
   */
  static Curve of(
      Measurements series, int degree, double origin, ModelTime time, List<String> notes) {
    double[] starts = series.sampled(series.times());
    double[] values = series.sampled(series.values());
    requireWhole(series, starts[starts.length - 1], notes);
    DoubleUnaryOperator clock = clock(series, origin, time, notes);
    int n = starts.length;
    double[] knots = Arrays.stream(starts).map(clock).toArray();
    double lastWidth = series.axis().widthAt(starts[n - 1]);
    // A last step holds as long as the others do.
    double beyond = lastWidth > 0 || degree > 0 ? lastWidth : series.spacing().usual();
    double end = clock.applyAsDouble(starts[n - 1] + beyond);
    if (degree == 0) {
      return Curve.bounded(append(knots, end), PolynomialPieces.steps(append(values, 0)));
    } else if (lastWidth > 0) {
      // Through the middles, and level in the outer halves of the first and the last interval.
      double[] middles = new double[n + 1];
      middles[0] = knots[0];
      for (int i = 0; i < n; i++) {
        double stop = clock.applyAsDouble(starts[i] + series.axis().widthAt(starts[i]));
        middles[i + 1] = (knots[i] + (i + 1 < n ? Math.min(stop, knots[i + 1]) : stop)) / 2;
      }
      knots = append(middles, end);
      double[] inner = values;
      values = new double[n + 2];
      Arrays.setAll(values, i -> inner[Math.max(0, Math.min(n - 1, i - 1))]);
    }
    return Curve.bounded(
        knots,
        degree == 1
            ? PolynomialPieces.lines(knots, values)
            : PolynomialPieces.spline(knots, values, false));
  }

  /** From the measurements' times to the model's. */
  private static DoubleUnaryOperator clock(
      Measurements series, double origin, ModelTime time, List<String> notes) {
    TimeAxis axis = series.axis();
    UnitOfTime counted = axis.unit();
    if (axis.scale() == Scale.SERIAL && time.unit() != UnitOfTime.DAY) {
      throw series.error(
          "the times could be a spreadsheet's serial dates. Say --time-format serial or timeFormat(\"serial\") if they are, and else number.");
    }
    boolean hoursOfDays = counted == UnitOfTime.HOUR && CycleRule.isDayOrYear(time.period());
    if (axis.scale().numeric() && (counted == null || time.unit() == null && !hoursOfDays)) {
      return t -> t - origin;
    }
    CycleRule rule = new CycleRule(series, Double.NaN, false, time);
    UnitOfTime unit = rule.unit(axis.scale().yearly() ? 365 : 1);
    notes.addAll(rule.notes);
    if (counted != null) {
      return t -> (t - origin) * counted.seconds / unit.seconds;
    } else if (axis.scale() != Scale.CLOCK && unit.compareTo(UnitOfTime.MONTH) >= 0) {
      return t -> unit.between(axis.origin() + origin, axis.origin() + t);
    }
    // In whole milliseconds, so that 7:00 is 7 hours and not a rounding less.
    return t -> Math.rint((t - origin) * TimeAxis.DAY * 1e3) / (1e3 * unit.seconds);
  }

  /** No other cycle can fill a gap or a break. Gaps at the end only shorten the record. */
  private static void requireWhole(Measurements series, double end, List<String> notes) {
    double[] times = series.times();
    List<Gap> gaps = series.gaps().stream().filter(gap -> times[gap.index()] < end).toList();
    if (!gaps.isEmpty() && !series.bridged()) {
      throw series.unfilled(gaps, "a record has no other cycle to fill it");
    }
    Spacing spacing = series.spacing();
    // A weekend, or two absent samples, is no long break. Uneven numbers may be a design.
    double longest =
        spacing.usual()
            * (spacing.isRegular() ? 3.5 : series.scale().dated() ? 10 : Double.POSITIVE_INFINITY);
    int breaks = 0;
    for (int i = 1; !series.source().given() && i < times.length; i++) {
      if (times[i] - times[i - 1] > longest && breaks++ == 0 && !series.bridged()) {
        throw series.error(
            "there is no sample from %s to %s, and a record has no other cycle to fill that break."
                + " Fill it in, or %s.",
            series.axis().text(times[i - 1]), series.axis().text(times[i]), Measurements.BRIDGE);
      }
    }
    if (gaps.size() + breaks > 0) {
      notes.add(
          "The interpolation bridges %s and %s."
              .formatted(count(gaps.size(), "gap"), count(breaks, "long break")));
    }
  }

  private static double[] append(double[] numbers, double last) {
    double[] longer = Arrays.copyOf(numbers, numbers.length + 1);
    longer[numbers.length] = last;
    return longer;
  }
}
