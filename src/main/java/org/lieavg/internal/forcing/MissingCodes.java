package org.lieavg.internal.forcing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds numbers that may stand for missing values. A suspect lies far outside the other values. It
 * is taken for a code if no measurement would have its form (-999, 9999.9), or if its form is a
 * code's (-200, 99.9) and it is no pulse: it repeats exactly while the rest vary freely, or comes
 * and goes at the same time of day. Any other suspect is only named.
 */
final class MissingCodes {
  /**
   * @param row where it first occurs
   * @param least the least of the other values
   */
  record Suspect(double value, int row, long count, boolean isCode, double least, double most) {}

  /** Runs of nines, and the fill values of loggers, 16-bit integers and netCDF. */
  private static final Set<Double> CUSTOMARY = customary();

  /** Positive codes up to this are also plausible readings, such as 99% or 999 hPa. */
  private static final double PLAUSIBLE = 999;

  /** Round numbers from this down have a code's form; -10 and -40 are temperatures. */
  private static final double ROUND_NEGATIVE = -100;

  /** A value of no special form is far if its distance is this many times the others' range. */
  private static final double RANGES = 3;

  /** A lone negative value is far if its distance is this many of the others' usual steps. */
  private static final double STEPS = 5;

  /** A designed signal has at most this many levels; measurements have more. */
  private static final int LEVELS = 12;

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
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    double[] rest = Arrays.stream(sorted).filter(v -> !CUSTOMARY.contains(v)).toArray();
    Arrays.stream(sorted)
        .filter(CUSTOMARY::contains)
        .distinct()
        .forEach(v -> search.judge(v, rest));
    if (rest.length > 0 && rest[0] < rest[rest.length - 1]) {
      for (double extreme : new double[] {rest[0], rest[rest.length - 1]}) {
        double[] others =
            Arrays.stream(sorted).filter(v -> v != extreme && !search.isSuspect(v)).toArray();
        if (others.length > 0) {
          search.judge(extreme, others);
        }
      }
    }
    return search.suspects;
  }

  private boolean isSuspect(double value) {
    return suspects.stream().anyMatch(suspect -> suspect.value == value);
  }

  private void judge(double value, double[] sortedOthers) {
    boolean neverMeasured = CUSTOMARY.contains(value) && (value < 0 || value > PLAUSIBLE);
    if (sortedOthers.length == 0 && !neverMeasured) {
      return;
    }
    double[] others = sortedOthers.length == 0 ? new double[1] : sortedOthers;
    int n = others.length;
    double least = others[0];
    double most = others[n - 1];
    double distance = Math.max(least - value, value - most);
    if (!(distance > 0)) {
      return;
    }
    int[] rows = IntStream.range(0, values.length).filter(i -> values[i] == value).toArray();
    boolean sporadic = rows.length > 1 && isSporadic(value, rows);
    double size = Math.max(Math.abs(least), Math.abs(most));
    if (CUSTOMARY.contains(value) || value <= ROUND_NEGATIVE && value % ROUND_NEGATIVE == 0) {
      double central90 = others[n - 1 - n / 20] - others[n / 20];
      double share = distance / Math.abs(value);
      if (share > 0.5 || share > 0.25 && distance > central90) {
        boolean noisy = rows.length > 1 && Arrays.stream(others).distinct().count() > LEVELS;
        boolean isCode = neverMeasured || noisy || sporadic && size > 0;
        suspects.add(new Suspect(value, rows[0], rows.length, isCode, least, most));
        return;
      }
    }
    boolean far = distance > RANGES * (most - least) && distance > size / 2;
    boolean loneNegative =
        sporadic && value % 1 == 0 && value < 0 && least >= 0 && distance > STEPS * step(others);
    // Zero and one other level, or two levels in a fixed rhythm, are a switch.
    boolean switched =
        size == 0 || least == most && (value == 0 || !sporadic) || value == 0 && !sporadic;
    if (rows.length > 1 && !switched && (far || loneNegative)) {
      suspects.add(new Suspect(value, rows[0], rows.length, false, least, most));
    }
  }

  /** Whether another day has another value at a time of day when this one occurs. */
  private boolean isSporadic(double value, int[] rows) {
    Set<Long> minutes = new HashSet<>();
    Arrays.stream(rows).forEach(row -> minutes.add(axis.minuteOfDay(row)));
    return IntStream.range(0, values.length)
        .anyMatch(i -> Math.abs(values[i] - value) > 0 && minutes.contains(axis.minuteOfDay(i)));
  }

  /** The median distance between neighbouring distinct values. */
  private static double step(double[] sorted) {
    double[] steps = MeanCycle.steps(Arrays.stream(sorted).distinct().toArray());
    return steps.length == 0 ? 0 : steps[steps.length / 2];
  }

  private static Set<Double> customary() {
    Set<Double> codes =
        new HashSet<>(
            List.of(
                -9900.0,
                -8888.0,
                -7999.0,
                -7777.0,
                -6999.0,
                -888.0,
                -32767.0,
                -32768.0,
                32767.0,
                65535.0,
                9.96921e36,
                9.969209968386869e36));
    for (double power = 100; power <= 1e9; power *= 10) {
      for (double decimals = 1; decimals <= 1e4; decimals *= 10) {
        codes.add((power * decimals - 1) / decimals);
        codes.add((1 - power * decimals) / decimals);
      }
    }
    return Set.copyOf(codes);
  }
}
