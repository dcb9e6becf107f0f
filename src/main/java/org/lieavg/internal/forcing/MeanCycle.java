package org.lieavg.internal.forcing;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.lieavg.InputException;
import org.lieavg.internal.forcing.Measurements.Scale;

/**
 * The samples of one cycle. The last is the closing one, at {@code times[0] + length}.
 *
 * @param notes what was assumed in reducing the measurements to one cycle
 */
record MeanCycle(double[] times, double[] values, double length, List<String> notes) {
  private static final double RESOLUTION = 1e-9;

  /** One cycle of the given length: the samples themselves, or the mean of a longer record. */
  static MeanCycle of(Measurements series, double length) {
    double[] times = series.times();
    int n = times.length;
    boolean calendar = !series.scale().numeric() && length >= 365 && length <= 366;
    if (calendar) {
      return folded(series, length, day -> length * fractionOfYear(series.origin() + day));
    }
    if (series.closes(length)) {
      double[] closed = times.clone();
      closed[n - 1] = times[0] + length;
      return new MeanCycle(closed, series.values(), length, List.of());
    }
    if (series.range() < length) {
      return closed(times, series.values(), length, List.of());
    }
    return folded(series, length, t -> t - length * Math.floor(t / length + RESOLUTION));
  }

  static double[] gaps(double[] times) {
    double[] gaps = new double[times.length - 1];
    Arrays.setAll(gaps, i -> times[i + 1] - times[i]);
    Arrays.sort(gaps);
    return gaps;
  }

  private static double fractionOfYear(double day) {
    LocalDate date = LocalDate.ofEpochDay((long) Math.floor(day));
    return (day - date.withDayOfYear(1).toEpochDay()) / date.lengthOfYear();
  }

  private static MeanCycle closed(
      double[] times, double[] values, double length, List<String> notes) {
    int n = times.length;
    double[] t = Arrays.copyOf(times, n + 1);
    double[] v = Arrays.copyOf(values, n + 1);
    t[n] = t[0] + length;
    v[n] = v[0];
    return new MeanCycle(t, v, length, notes);
  }

  private static MeanCycle folded(Measurements series, double length, DoubleUnaryOperator phase) {
    double[] gaps = series.gaps();
    MeanCycle exact = binned(series, length, phase, Math.round(1 / RESOLUTION), List.of());
    // Cycles sampled at slightly different phases would interleave into a zigzag between them.
    boolean interleaved =
        gaps(exact.times)[0] < 0.25 * gaps[0]
            || (series.range() > 3 * length && exact.times.length > 0.75 * gaps.length + 2);
    MeanCycle mean = exact;
    if (interleaved) {
      long bins = Math.max(1, Math.round(length / gaps[gaps.length / 2]));
      String note =
          "The cycles are not sampled at the same phases, so the samples were averaged in "
              + bins
              + " equal bins.";
      List<String> notes = series.scale() == Scale.DATES ? List.of() : List.of(note);
      mean = binned(series, length, phase, bins, notes);
    }
    if (mean.times.length < 3) {
      throw new InputException(
          series.source()
              + ": there is only one sample to a cycle of length "
              + Samples.brief(length)
              + ". State the length of the cycle that was measured with span(...) or --span.");
    }
    return mean;
  }

  /** The mean phase and the mean value in each of the bins that holds a sample. */
  private static MeanCycle binned(
      Measurements series,
      double length,
      DoubleUnaryOperator phase,
      long bins,
      List<String> notes) {
    double[] phases = Arrays.stream(series.times()).map(phase).toArray();
    double width = length / bins;
    // Centre the bins on the samples, so that those near half past the hour stay together.
    double cos = Arrays.stream(phases).map(p -> Math.cos(2 * Math.PI * p / width)).sum();
    double sin = Arrays.stream(phases).map(p -> Math.sin(2 * Math.PI * p / width)).sum();
    double centre = Math.atan2(sin, cos) / (2 * Math.PI);
    TreeMap<Long, double[]> sums = new TreeMap<>();
    for (int i = 0; i < phases.length; i++) {
      long bin = Math.round(phases[i] / width - centre);
      double[] sum = sums.computeIfAbsent(Math.floorMod(bin, bins), k -> new double[3]);
      sum[0]++;
      sum[1] += phases[i] - length * Math.floorDiv(bin, bins);
      sum[2] += series.values()[i];
    }
    List<double[]> means = new ArrayList<>(sums.values());
    return closed(
        means.stream().mapToDouble(sum -> sum[1] / sum[0]).toArray(),
        means.stream().mapToDouble(sum -> sum[2] / sum[0]).toArray(),
        length,
        notes);
  }

  /** How far the closing value is from the first, or 0 if they agree to rounding. */
  double jump() {
    double jump = values[values.length - 1] - values[0];
    double size = Arrays.stream(values).map(Math::abs).max().orElse(0);
    return Math.abs(jump) <= 1e-9 * size ? 0 : jump;
  }
}
