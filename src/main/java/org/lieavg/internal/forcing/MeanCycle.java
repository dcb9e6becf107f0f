package org.lieavg.internal.forcing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.lieavg.InputException;
import org.lieavg.internal.forcing.Measurements.Gap;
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
    if (series.scale().dated() && CalendarYear.isYear(length)) {
      return folded(series, length, CalendarYear.phases(series, length), true);
    }
    boolean closes = series.closes(length);
    if (closes || series.range() < length) {
      return single(series, length, closes);
    }
    DoubleUnaryOperator phase = t -> t - length * Math.floor(t / length + RESOLUTION);
    return folded(series, length, Arrays.stream(series.times()).map(phase).toArray(), false);
  }

  /** The distances between neighbours, in increasing order. */
  static double[] steps(double[] times) {
    double[] steps = new double[times.length - 1];
    Arrays.setAll(steps, i -> times[i + 1] - times[i]);
    Arrays.sort(steps);
    return steps;
  }

  /** A record of one cycle. Its first and closing samples can stand in for each other. */
  private static MeanCycle single(Measurements series, double length, boolean closes) {
    int last = series.times().length - 1;
    boolean hasFirst = !Double.isNaN(series.values()[0]);
    boolean hasLast = !Double.isNaN(series.values()[last]);
    List<String> notes =
        bridged(
            series,
            series.gaps().stream()
                .filter(
                    g -> !(closes && (g.index() == 0 && hasLast || g.index() == last && hasFirst)))
                .toList());
    int[] rows = series.sampled();
    double[] times = Arrays.stream(rows).mapToDouble(i -> series.times()[i]).toArray();
    double[] values = Arrays.stream(rows).mapToDouble(i -> series.values()[i]).toArray();
    if (closes && hasLast) {
      times[times.length - 1] = series.first() + length;
    }
    return closes && hasFirst && hasLast
        ? new MeanCycle(times, values, length, notes)
        : closed(times, values, length, notes);
  }

  /** The note on gaps that no other cycle fills, if the user allows any. */
  private static List<String> bridged(Measurements series, List<Gap> open) {
    if (!open.isEmpty() && !series.bridged()) {
      throw series.unfilled(open);
    }
    return open.isEmpty()
        ? List.of()
        : List.of(
            "No other cycle fills "
                + open.size()
                + " of the gaps; the interpolation bridges them.");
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

  /** The mean over the cycles. A phase of NaN leaves its row out. */
  private static MeanCycle folded(
      Measurements series, double length, double[] phases, boolean calendar) {
    double[] steps = series.steps();
    double usual = steps[steps.length / 2];
    List<String> notes = new ArrayList<>();
    long leap = Arrays.stream(series.sampled()).filter(i -> Double.isNaN(phases[i])).count();
    if (leap > 0) {
      notes.add(
          "The year has 365 days, so 29 February was left out ("
              + leap
              + (leap == 1 ? " sample)." : " samples)."));
    }
    List<Bin> bins = binned(series, length, phases, Math.round(1 / RESOLUTION));
    // The months of a typical year come from many years, yet cover one.
    double covered = calendar ? usual * steps.length : series.range();
    // Cycles sampled at slightly different phases would interleave into a zigzag between them.
    boolean interleaved =
        !bins.isEmpty() && steps(cycle(bins, length, notes).times)[0] < 0.25 * steps[0]
            || (covered > 3 * length && bins.size() > 0.75 * steps.length + 1);
    if (interleaved) {
      long count = Math.max(1, Math.round(length / usual));
      bins = binned(series, length, phases, count);
      if (series.scale() != Scale.DATES) {
        notes.add(
            "The cycles are not sampled at the same phases, so the samples were averaged in "
                + count
                + " equal bins.");
      }
    }
    notes.addAll(
        bridged(
            series,
            bins.stream()
                .filter(bin -> bin.samples == 0)
                .flatMap(bin -> bin.gaps.stream())
                .sorted(Comparator.comparingInt(Gap::index))
                .toList()));
    bins = bins.stream().filter(bin -> bin.samples > 0).toList();
    if (bins.size() < 2) {
      throw new InputException(
          series.source().name()
              + ": there is only one sample to a cycle of length "
              + Samples.brief(length)
              + ". State the length of the cycle that was measured with span(...) or --span.");
    }
    return cycle(bins, length, notes);
  }

  /** The rows at one phase. */
  private static final class Bin {
    final List<Gap> gaps = new ArrayList<>(0);
    int samples;
    double sumOfPhases;
    double sumOfValues;
    double phaseOfGaps;

    double phase() {
      return samples == 0 ? phaseOfGaps : sumOfPhases / samples;
    }
  }

  private static MeanCycle cycle(List<Bin> bins, double length, List<String> notes) {
    return closed(
        bins.stream().mapToDouble(Bin::phase).toArray(),
        bins.stream().mapToDouble(bin -> bin.sumOfValues / bin.samples).toArray(),
        length,
        notes);
  }

  /** Of so many equal bins, those that hold a row. */
  private static List<Bin> binned(Measurements series, double length, double[] phases, long count) {
    double width = length / count;
    // Centre the bins on the samples, so that those near half past the hour stay together.
    double[] angles =
        Arrays.stream(phases).filter(Double::isFinite).map(p -> 2 * Math.PI * p / width).toArray();
    double centre =
        Math.atan2(
                Arrays.stream(angles).map(Math::sin).sum(),
                Arrays.stream(angles).map(Math::cos).sum())
            / (2 * Math.PI);
    TreeMap<Long, Bin> bins = new TreeMap<>();
    Iterator<Gap> gaps = series.gaps().iterator();
    for (int i = 0; i < phases.length; i++) {
      Gap gap = Double.isNaN(series.values()[i]) ? gaps.next() : null;
      if (Double.isNaN(phases[i])) {
        continue;
      }
      long index = Math.round(phases[i] / width - centre);
      Bin bin = bins.computeIfAbsent(Math.floorMod(index, count), k -> new Bin());
      double phase = phases[i] - length * Math.floorDiv(index, count);
      if (gap != null) {
        bin.gaps.add(gap);
        bin.phaseOfGaps = phase;
      } else {
        bin.samples++;
        bin.sumOfPhases += phase;
        bin.sumOfValues += series.values()[i];
      }
    }
    return new ArrayList<>(bins.values());
  }

  /** How far the closing value is from the first, or 0 if they agree to rounding. */
  double jump() {
    double jump = values[values.length - 1] - values[0];
    double size = Arrays.stream(values).map(Math::abs).max().orElse(0);
    return Math.abs(jump) <= 1e-9 * size ? 0 : jump;
  }
}
