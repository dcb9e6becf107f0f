package org.lieavg.internal.files.measurements;

import it.unimi.dsi.fastutil.doubles.DoubleOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import org.lieavg.internal.model.samples.Measurements.Spacing;
import org.lieavg.internal.model.samples.TimeAxis;
import org.lieavg.internal.model.samples.UnitOfTime;

/**
 * Finds numbers that may stand for missing values. A suspect lies far outside the other values. It
 * is taken for a code if no measurement would have its form (-999, 9999.9), or if its form is a
 * code's (-200, 99.9) and it is no pulse: the rest vary freely, or it comes and goes at the same
 * time of day. About any other suspect the user must be asked.
 */
final class MissingCodes {
  /**
   * @param row where it first occurs
   * @param least the least of the other values; above the most if there are none
   */
  record Suspect(double value, int row, int count, boolean isCode, double least, double most) {}

  /** The range of some values, and a sorted part of them that stands for all. */
  private record Others(double least, double most, double[] some) {}

  private static final DoubleOpenHashSet CUSTOMARY = customary();

  /** Positive codes up to this are also plausible readings, such as 99% or 999 hPa. */
  private static final double PLAUSIBLE = 999;

  /** Round numbers from this down have a code's form; -10 and -40 are temperatures. */
  private static final double ROUND_NEGATIVE = -100;

  /** A value of no special form is far if its distance is this many times the others' range. */
  private static final double RANGES = 3;

  /** If it occurs only once, it may be a storm, and must be further. */
  private static final double LONE_RANGES = 20;

  /** A lone negative value is far if its distance is this many of the others' usual steps. */
  private static final double STEPS = 5;

  /** A designed signal has at most this many levels; measurements have more. */
  private static final int LEVELS = 12;

  private static final int SOME = 4096;

  /** More numbers of a code's form than this are simply large measurements. */
  private static final int MAX_CODES = 16;

  private final double[] values;
  private final TimeAxis axis;
  private final List<Suspect> suspects = new ArrayList<>();

  private MissingCodes(double[] values, TimeAxis axis) {
    this.values = values;
    this.axis = axis;
  }

  /** The suspects among values that have NaN at the known gaps. */
  static List<Suspect> find(double[] values, TimeAxis axis) {
    MissingCodes search = new MissingCodes(values, axis);
    var formed = new DoubleOpenHashSet();
    for (double value : values) {
      if (Math.abs(value) >= 99 && formed.size() <= MAX_CODES && isCustomary(value)) {
        formed.add(value);
      }
    }
    if (formed.size() > MAX_CODES) {
      formed.clear();
    }
    Others rest = search.others(formed::contains);
    for (double value : Arrays.stream(formed.toDoubleArray()).sorted().toArray()) {
      search.judge(value, rest);
    }
    for (double extreme : new double[] {rest.least, rest.most}) {
      if (rest.least < rest.most) {
        var found = new DoubleOpenHashSet(search.suspects.stream().map(Suspect::value).toList());
        Others others = search.others(v -> v == extreme || found.contains(v));
        if (others.some.length > 0) {
          search.judge(extreme, others);
        }
      }
    }
    return search.suspects;
  }

  private static boolean isCustomary(double value) {
    return CUSTOMARY.contains(value) || Math.abs(value) >= 1e20;
  }

  private Others others(DoublePredicate excluded) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double[] some = new double[Math.min(SOME, values.length)];
    int count = 0;
    for (int row = 0; row < values.length; row++) {
      double value = values[row];
      boolean due = (long) count * values.length <= (long) row * some.length;
      if ((due || value < least || value > most) && !Double.isNaN(value) && !excluded.test(value)) {
        least = Math.min(least, value);
        most = Math.max(most, value);
        if (due) {
          some[count++] = value;
        }
      }
    }
    Arrays.sort(some, 0, count);
    return new Others(least, most, Arrays.copyOf(some, count));
  }

  private void judge(double value, Others others) {
    double least = others.least;
    double most = others.most;
    double distance = Math.max(least - value, value - most);
    if (!(distance > 0)) {
      return;
    }
    int first = -1;
    int count = 0;
    for (int row = values.length - 1; row >= 0; row--) {
      if (values[row] == value) {
        first = row;
        count++;
      }
    }
    boolean customary = isCustomary(value);
    boolean neverMeasured = customary && (value < 0 || value > PLAUSIBLE);
    int n = others.some.length;
    if (n == 0) {
      // Concentrations in molecules do reach 1e20.
      suspects.add(
          new Suspect(value, first, count, neverMeasured && Math.abs(value) < 1e20, least, most));
      return;
    }
    double[] levels = Arrays.stream(others.some).distinct().toArray();
    boolean noisy = levels.length > LEVELS;
    double size = Math.max(Math.abs(least), Math.abs(most));
    double share = distance / Math.abs(value);
    boolean nines = least >= 0 && (value == -9 || value == -9.9 || value == -9.99);
    if (customary || nines || value <= ROUND_NEGATIVE && value % ROUND_NEGATIVE == 0) {
      double central90 = others.some[n - 1 - n / 20] - others.some[n / 20];
      boolean far = share > 0.5 || share > 0.25 && distance > central90;
      if (far || customary && count > 1 && share > 0.1) {
        boolean isCode = far && (neverMeasured || noisy || size > 0 && isSporadic(value));
        suspects.add(new Suspect(value, first, count, isCode, least, most));
        return;
      }
    }
    boolean far =
        distance > (count > 1 ? RANGES : LONE_RANGES) * (most - least) && distance > size / 2;
    boolean negative =
        count > 1
            && value < 0
            && least >= 0
            && distance > STEPS * (levels.length < 2 ? 0 : Spacing.of(levels).usual());
    // No code is a number such as 0.866, and a zero that is common is a measurement.
    boolean possible = value % 1 == 0 && (value != 0 || 10 * count <= values.length);
    if (possible && (far || negative)) {
      // Daily values have one time of day, so that any weekly rhythm would look sporadic.
      boolean sporadic = (negative || !axis.scale().yearly()) && isSporadic(value);
      // Two levels, or zero in a fixed rhythm, are a switch.
      boolean switched = !negative && least == most || value == 0 && !sporadic || size == 0;
      boolean measured = noisy && far || count > 1 && sporadic && 2 * count <= values.length;
      if (measured && !switched) {
        suspects.add(new Suspect(value, first, count, false, least, most));
      }
    }
  }

  /** Whether another day has another value at a time of day when this one occurs. */
  private boolean isSporadic(double value) {
    boolean hours = axis.unit() == UnitOfTime.HOUR;
    if (axis.scale().numeric() && !hours) {
      return false;
    }
    boolean[] occurs = new boolean[1440];
    boolean[] differs = new boolean[occurs.length];
    for (int row = 0; row < values.length; row++) {
      int minute = Math.floorMod(Math.round(axis.times()[row] * (hours ? 60 : 1440)), 1440);
      occurs[minute] |= values[row] == value;
      differs[minute] |= Math.abs(values[row] - value) > 0;
      if (occurs[minute] && differs[minute]) {
        return true;
      }
    }
    return false;
  }

  /** Runs of nines, the overflows of loggers, and the limits of whole numbers of 13 to 32 bits. */
  private static DoubleOpenHashSet customary() {
    var codes = new DoubleOpenHashSet(new double[] {-9900, -8888, -7777, -888, -8190, 999900});
    for (double code : new double[] {6999, 7999, 32767, 32768, 65535, 2147483647, 2147483648.0}) {
      codes.add(code);
      codes.add(-code);
    }
    for (double power = 100; power <= 1e9; power *= 10) {
      for (double decimals = 1; decimals <= 1e4; decimals *= 10) {
        codes.add((power * decimals - 1) / decimals);
        codes.add((1 - power * decimals) / decimals);
      }
    }
    return codes;
  }
}
