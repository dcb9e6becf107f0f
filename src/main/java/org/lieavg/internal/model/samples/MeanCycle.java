package org.lieavg.internal.model.samples;

import static org.lieavg.internal.model.samples.Measurements.brief;
import static org.lieavg.internal.model.samples.Measurements.count;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.lieavg.internal.model.samples.Measurements.Gap;
import org.lieavg.internal.model.samples.Measurements.Spacing;
import org.lieavg.internal.model.samples.TimeAxis.Scale;

/**
 * The samples of one cycle. The last is the closing one, at {@code times[0] + length}.
 *
 * @param notes what was assumed in reducing the measurements to one cycle
 */
record MeanCycle(double[] times, double[] values, double length, List<String> notes) {
  /** Phases are equal within one of so many bins, whose centres include every clock time. */
  private static final long FINE = 12_000L * 86400;

  /** The cycle in this many days begins on a Monday. */
  private static final double WEEK = 7;

  /** One cycle of the given length: the samples themselves, or the mean of a longer record. */
  static MeanCycle of(Measurements series, double length) {
    if (isCalendarYear(series, length)) {
      return folded(series, length, CalendarYear.phases(series.axis(), length));
    }
    double lead = series.scale().dated() ? phase(series, series.axis().origin(), length) : 0;
    boolean closes = series.closes(length);
    if (closes || series.range() < length) {
      return single(
          series, Arrays.stream(series.times()).map(t -> t + lead).toArray(), length, closes);
    }
    double[] phases = series.times().clone();
    for (int i = 0; i < phases.length; i++) {
      phases[i] += lead - length * Math.floor((phases[i] + lead) / length + 1.0 / FINE);
    }
    return folded(series, length, phases);
  }

  /**
   * Where a moment, in days since 1970, lies in the cycle. A year begins on 1 January, a week on
   * Monday, and any other cycle at the midnight before the first sample.
   */
  static double phase(Measurements series, double moment, double length) {
    if (isCalendarYear(series, length)) {
      return CalendarYear.phase(moment, length);
    }
    // 5 January 1970 was a Monday.
    double days = moment - (length == WEEK ? 4 : series.axis().origin());
    return days - length * Math.floor(days / length);
  }

  private static boolean isCalendarYear(Measurements series, double length) {
    return series.scale().dated() && CalendarYear.isYear(length);
  }

  /** The middle of the interval that each value stands for. */
  double[] middles(Measurements series) {
    Scale scale = series.scale();
    boolean calendar = isCalendarYear(series, length) && scale.compareTo(Scale.WEEKS) >= 0;
    double[] middles = new double[times.length];
    for (int i = 0; i < times.length - 1; i++) {
      double width =
          calendar ? CalendarYear.width(scale, times[i], length) : series.axis().widthAt(times[i]);
      middles[i] = times[i] + Math.min(width, times[i + 1] - times[i]) / 2;
    }
    middles[times.length - 1] = middles[0] + length;
    return middles;
  }

  /** A record of one cycle. Its first and closing samples can stand in for each other. */
  private static MeanCycle single(
      Measurements series, double[] all, double length, boolean closes) {
    int last = all.length - 1;
    boolean hasFirst = !Double.isNaN(series.values()[0]);
    boolean hasLast = !Double.isNaN(series.values()[last]);
    List<String> notes =
        bridged(
            series,
            series.gaps().stream()
                .filter(
                    g -> !(closes && (g.index() == 0 && hasLast || g.index() == last && hasFirst)))
                .toList());
    double[] times = series.sampled(all);
    double[] values = series.sampled(series.values());
    if (closes && hasLast) {
      times[times.length - 1] = all[0] + length;
    }
    return closes && hasFirst && hasLast
        ? new MeanCycle(times, values, length, notes)
        : closed(times, values, length, notes);
  }

  /** The note on gaps that no other cycle fills, if the user allows any. */
  private static List<String> bridged(Measurements series, List<Gap> open) {
    if (!open.isEmpty() && !series.bridged()) {
      throw series.unfilled(open, "no other cycle has a sample at that phase");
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
  private static MeanCycle folded(Measurements series, double length, double[] phases) {
    List<String> notes = new ArrayList<>();
    int unplaced = 0;
    for (int i = 0; i < phases.length; i++) {
      unplaced += Double.isNaN(phases[i]) && !Double.isNaN(series.values()[i]) ? 1 : 0;
    }
    if (unplaced > 0) {
      notes.add(
          (series.scale() == Scale.WEEKS
                  ? "The year has 52 weeks, so week 53 was left out (%s)."
                  : "The year has 365 days, so 29 February was left out (%s).")
              .formatted(count(unplaced, "sample")));
    }
    List<Bin> bins = binned(series, length, phases, FINE, 0);
    if (isInterleaved(series, length, bins)) {
      long count = binCount(series, length);
      bins = binned(series, length, phases, count, centre(phases, length / count));
      if (!series.scale().yearly()) {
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
      throw series.error(
          "there is only one sample to a cycle of length %s. State the length of the cycle that was"
              + " measured with span(...) or --span.",
          brief(length));
    }
    return cycle(bins, length, notes);
  }

  /** Cycles that are sampled at slightly different phases would make a zigzag between them. */
  private static boolean isInterleaved(Measurements series, double length, List<Bin> bins) {
    boolean calendar = isCalendarYear(series, length);
    if (bins.isEmpty() || calendar && series.scale().compareTo(Scale.WEEKS) >= 0) {
      return false;
    }
    int steps = series.values().length - 1;
    // The months of a typical year come from many years, yet cover one.
    double covered = calendar ? series.spacing().usual() * steps : series.range();
    return bins.size() > mostBins(series, length)
        || Spacing.of(cycle(bins, length, List.of()).times).least() < series.spacing().least() / 4
        || covered > 3 * length && bins.size() > 0.75 * steps + 1;
  }

  /** More phases than this cannot all be a quarter of the least step apart. */
  private static double mostBins(Measurements series, double length) {
    return 4 * length / series.spacing().least() + 64;
  }

  /**
   * One bin for each sampling interval. A cycle that slips past the samples, as a tide does, is
   * seen at all phases, and gets four if each still holds eight samples.
   */
  private static long binCount(Measurements series, double length) {
    long count = Math.max(1, Math.round(length / series.spacing().usual()));
    boolean slips = series.scale() == Scale.TIMESTAMPS && length != Math.rint(length);
    return slips && series.samples() >= 32 * count ? 4 * count : count;
  }

  /** The rows at one phase. */
  private static final class Bin {
    final List<Gap> gaps = new ArrayList<>(0);
    int samples;
    double firstPhase;
    double sumOfShifts;
    double sumOfValues;

    double phase() {
      return firstPhase + sumOfShifts / Math.max(1, samples);
    }
  }

  private static MeanCycle cycle(List<Bin> bins, double length, List<String> notes) {
    return closed(
        bins.stream().mapToDouble(Bin::phase).toArray(),
        bins.stream().mapToDouble(bin -> bin.sumOfValues / bin.samples).toArray(),
        length,
        notes);
  }

  /** Where in a bin the samples gather, so that those near half past the hour stay together. */
  private static double centre(double[] phases, double width) {
    double sine = 0;
    double cosine = 0;
    for (double phase : phases) {
      if (!Double.isNaN(phase)) {
        sine += Math.sin(2 * Math.PI * phase / width);
        cosine += Math.cos(2 * Math.PI * phase / width);
      }
    }
    return Math.atan2(sine, cosine) / (2 * Math.PI);
  }

  /** Of so many equal bins, those that hold a row. It gives up once they are too many to keep. */
  private static List<Bin> binned(
      Measurements series, double length, double[] phases, long count, double centre) {
    double width = length / count;
    double most = mostBins(series, length) + 1;
    var bins = new Long2ObjectOpenHashMap<Bin>();
    Iterator<Gap> gaps = series.gaps().iterator();
    for (int i = 0; i < phases.length && bins.size() <= most; i++) {
      Gap gap = Double.isNaN(series.values()[i]) ? gaps.next() : null;
      if (Double.isNaN(phases[i])) {
        continue;
      }
      long index = Math.round(phases[i] / width - centre);
      long turns = index < 0 ? -1 : index < count ? 0 : 1;
      double phase = phases[i] - length * turns;
      Bin bin = bins.get(index - count * turns);
      if (bin == null) {
        bin = new Bin();
        bin.firstPhase = phase;
        bins.put(index - count * turns, bin);
      }
      if (gap != null) {
        bin.gaps.add(gap);
      } else {
        bin.samples++;
        bin.sumOfShifts += phase - bin.firstPhase;
        bin.sumOfValues += series.values()[i];
      }
    }
    return bins.values().stream().sorted(Comparator.comparingDouble(Bin::phase)).toList();
  }

  /** How far the closing value is from the first, or 0 if they agree to rounding. */
  double jump() {
    double jump = values[values.length - 1] - values[0];
    double size = Arrays.stream(values).map(Math::abs).max().orElse(0);
    return Math.abs(jump) <= 1e-9 * size ? 0 : jump;
  }

  /** How much of the measurements' variation the cycle keeps. */
  double variance() {
    double mean = Arrays.stream(values).skip(1).average().orElse(0);
    return Arrays.stream(values).skip(1).map(v -> (v - mean) * (v - mean)).average().orElse(0);
  }

  /**
   * A long stretch of the cycle that has no sample, in words; else empty. Without dates the times
   * may be a design, dense where much happens, so there the stretch must stand alone.
   */
  String longBreak(Measurements series) {
    Spacing spacing = Spacing.of(times);
    double widest = spacing.widest();
    double usual = series.scale().dated() ? spacing.usual() : spacing.secondWidest();
    boolean wide = widest > length / 5 && widest > 3.01 * usual;
    boolean outage =
        widest > length / 50 && widest > (series.scale() == Scale.MONTHS ? 1.6 : 10) * usual;
    if (!(series.scale().dated() ? wide || outage : wide && times.length > 4)) {
      return "";
    }
    int at = 0;
    while (times[at + 1] - times[at] < widest) {
      at++;
    }
    return "no sample in %s%% of the cycle, from %s to %s"
        .formatted(
            Math.round(100 * widest / length),
            text(series, times[at]),
            text(series, times[at + 1] > length ? times[at + 1] - length : times[at + 1]));
  }

  private String text(Measurements series, double phase) {
    if (series.scale().numeric()) {
      return series.axis().text(phase);
    }
    return length == 1
        ? TimeAxis.text(Double.NaN, phase % 1 * TimeAxis.DAY)
        : "day " + brief(Math.floor(phase) + 1) + " of " + brief(length);
  }
}
