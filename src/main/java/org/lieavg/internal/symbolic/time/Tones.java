package org.lieavg.internal.symbolic.time;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * Cycles that nearly divide one period, as the lunar and solar tides do. Each is a harmonic of that
 * period whose phase drifts slowly: cos ωt = cos(kΩt + (ω - kΩ)t).
 */
final class Tones {
  /** A phase may drift by this many cycles in a period; a shorter beat is a period of its own. */
  private static final double MAX_DRIFT = 1.0 / 12;

  /** The period may hold this many of the longest cycle; with more, any tones would fit. */
  private static final int MAX_CYCLES = 4;

  private Tones() {}

  /** By how many cycles the carrier misses a whole number in the period. */
  static double drift(Carrier carrier, double period) {
    double cycles = period / carrier.period();
    return Shift.isWhole(cycles) ? 0 : Math.abs(cycles - Math.max(1, Math.rint(cycles)));
  }

  /** Whether the carrier is a harmonic of the period but for a slow drift. */
  static boolean fits(Carrier carrier, double period) {
    double drift = drift(carrier, period);
    return drift == 0 || carrier.repeats() && drift < MAX_DRIFT;
  }

  /**
   * The shortest period that all the carriers fit, some with a drift. It is a multiple of one of
   * theirs, the one that leaves the least drift.
   *
   * @param carriers by rising period
   */
  static @Nullable Expr period(List<Carrier> carriers) {
    for (int cycles = 1; cycles <= MAX_CYCLES && !carriers.isEmpty(); cycles++) {
      Expr best = null;
      double least = Double.POSITIVE_INFINITY;
      for (Carrier exact : carriers) {
        double count =
            Math.rint(cycles * carriers.get(carriers.size() - 1).period() / exact.period());
        double period = count * exact.period();
        double drift = carriers.stream().mapToDouble(c -> drift(c, period)).max().orElseThrow();
        if (drift < least && carriers.stream().allMatch(carrier -> fits(carrier, period))) {
          least = drift;
          best = Exprs.multiply(Expr.number(count), exact.formula());
        }
      }
      if (best != null) {
        return least > 0 ? best : null;
      }
    }
    return null;
  }

  /**
   * What stands for t in the carrier's argument: r t + (1 - r) clock, where r makes the first part
   * turn a whole number of times in the period.
   */
  static Expr time(Carrier carrier, Expr period, double length, Expr clock) {
    if (drift(carrier, length) == 0) {
      return Expr.TIME;
    }
    Expr count = Expr.number(Math.rint(length / carrier.period()));
    Expr r = Exprs.divide(Exprs.multiply(count, carrier.formula()), period);
    return Exprs.add(
        Exprs.multiply(r, Expr.TIME), Exprs.multiply(Exprs.subtract(Expr.ONE, r), clock));
  }
}
