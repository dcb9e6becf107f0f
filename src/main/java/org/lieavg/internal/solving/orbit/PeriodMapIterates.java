package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.numerics.linear.Vectors;

/** A solution seen once a period: its latest values, and how large each state has been. */
final class PeriodMapIterates {
  /** The longest period that is recognised, in periods of the forcing. */
  static final int MOST_MULTIPLE = 64;

  /** A return within this factor of the closest counts as close too. */
  private static final double AS_CLOSE = 3;

  private final Shooting period;

  /** The latest first. */
  private final List<double[]> values = new ArrayList<>();

  private long count;
  private double[] sizes;
  private double[] earlierSizes;
  private double[] peaks;

  /** Of the latest value, in any trough. */
  private double[] depths;

  PeriodMapIterates(Shooting period, double[] x) {
    this.period = period;
    values.add(x);
    sizes = Vectors.abs(x);
    earlierSizes = sizes;
    peaks = sizes;
    depths = period.flow.flow.depths(x, sizes);
  }

  /** Solves one more period. */
  void advance() {
    earlierSizes = sizes;
    sizes = new double[sizes.length];
    values.add(0, period.across(0, ago(0), sizes));
    peaks = Vectors.larger(peaks, sizes);
    depths = period.flow.flow.depths(ago(0), sizes);
    count++;
    if (values.size() > 2 * MOST_MULTIPLE + 1) {
      values.remove(values.size() - 1);
    }
  }

  /** The same solution at a much later time, with nothing known of the periods between. */
  PeriodMapIterates movedTo(double[] x) {
    PeriodMapIterates later = new PeriodMapIterates(period, x);
    later.peaks = Vectors.larger(peaks, x);
    later.count = count;
    later.advance();
    return later;
  }

  /** How many more periods make those solved so far a multiple of the given number. */
  int shortOf(int multiple) {
    return Math.floorMod(-count, multiple);
  }

  double[] ago(int periods) {
    return values.get(periods);
  }

  /** The largest size of each state so far. */
  double[] peaks() {
    return peaks;
  }

  /** A state that grows counts by its present size, however small; any other by its largest. */
  double[] scale() {
    double[] scale = peaks.clone();
    Arrays.setAll(scale, i -> sizes[i] > earlierSizes[i] ? sizes[i] : peaks[i]);
    return Vectors.times(depths, scale);
  }

  /** How far the solution has moved in so many periods. */
  private double gap(int periods) {
    return Vectors.distance(ago(0), ago(periods), Vectors.times(depths, peaks));
  }

  /** The fewest periods after which it comes back about as closely as it ever does. */
  int multiple() {
    int most = Math.max(1, (values.size() - 1) / 2);
    double closest = IntStream.rangeClosed(1, most).mapToDouble(this::gap).min().orElseThrow();
    double close = Math.max(AS_CLOSE * closest, AttractorSearch.ARRIVED);
    return IntStream.rangeClosed(1, most).filter(k -> gap(k) <= close).findFirst().orElse(1);
  }

  /**
   * How much the last stride of so many periods differs from the one before, as a share of it.
   *
   * @param least sizes that the states are taken to have at least
   */
  double bend(int periods, double[] least) {
    if (2 * periods >= values.size()) {
      return Double.POSITIVE_INFINITY;
    }
    double[] scale = Vectors.larger(Vectors.times(depths, peaks), least);
    double[] straight = Vectors.plus(Vectors.times(2, ago(periods)), -1, ago(2 * periods));
    return Vectors.distance(ago(0), straight, scale)
        / Vectors.distance(ago(0), ago(periods), scale);
  }
}
