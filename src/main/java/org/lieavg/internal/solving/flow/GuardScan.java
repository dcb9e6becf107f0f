package org.lieavg.internal.solving.flow;

import com.google.common.primitives.Booleans;
import java.util.Arrays;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.time.Switch;

/**
 * Finds the first place in a step where a guard changes its level or an exponent has a sharp peak.
 *
 * <p>The step is read in pieces of five even samples. Between two samples a smooth g strays from
 * their chord by at most |Δ²g|/8, and it is monotone if |Δg| > |Δ²g|/2. A piece is halved until one
 * of these settles each of its intervals. So the scan follows the guards, not the solution, and a
 * long step through a quiet stretch hides nothing.
 */
final class GuardScan {
  enum Finding {
    NOTHING,
    CROSSING,
    PEAK
  }

  private static final int INTERVALS = 4;

  /** The largest sampled Δ²g is taken this many times over, as the true one may be larger. */
  private static final double MARGIN = 4;

  /** Samples follow an oscillation if Δ⁴g is below this share of their spread. */
  private static final double RESOLVED = 0.5;

  /** An angle may move so far between samples; by whole turns, it would seem to stand still. */
  private static final double TURN = 2;

  private static final double ROUNDING = 64 * Math.ulp(1.0);

  /** No piece is shorter than this share of its step. */
  private static final double FINEST = 1e-12;

  /** A peak is sharp if the exponent rises and falls by at least this much... */
  private static final double RISE = 1;

  /** ...and by this much in both together. */
  private static final double SHARP = 5;

  /** The level of each guard where the scan was started. */
  final double[] levels;

  /**
   * For each switch that is slid along, the least α(1 − α) since the mode began; NaN for the
   * others.
   */
  final double[] grips;

  /** The state at {@link #time}, after a crossing. */
  final double[] state;

  /** Just past the crossing, or at the peak. */
  double time;

  private final GuardFunctions guards;
  private final boolean[] oscillating;
  private final Switch[] switches;
  private final VectorFunction function;
  private final SmoothInterval piece;
  private final double[][] samples;
  private final double[] probe;
  private final double[] low;
  private final double[] high;
  private final double[] highTime;
  private double stride = Double.POSITIVE_INFINITY;

  GuardScan(GuardFunctions guards, VectorFunction function, SmoothInterval piece, int dimension) {
    this.guards = guards;
    this.piece = piece;
    oscillating = guards.oscillating.clone();
    switches = guards.switches.toArray(Switch[]::new);
    this.function = function;
    levels = new double[switches.length];
    state = new double[dimension];
    grips = new double[guards.ofStates];
    samples = new double[INTERVALS + 1][guards.width()];
    probe = new double[samples[0].length];
    low = new double[guards.size()];
    high = new double[guards.size()];
    highTime = new double[guards.size()];
  }

  /**
   * What is watched of a surface that is slid along follows the forcing, while the states may rest.
   */
  void follow(Mode mode) {
    for (int k = 0; k < guards.ofStates; k++) {
      oscillating[k] = guards.oscillating[k] || mode.slides(k);
      grips[k] = mode.slides(k) ? 1 : Double.NaN;
    }
  }

  /** Reads the levels at a point. */
  void start(double t, double[] x) {
    function.apply(t, x, probe);
    for (int k = 0; k < levels.length; k++) {
      levels[k] = switches[k].level(probe[k]);
    }
  }

  /** The first guard that has left its level at this point, or -1. */
  int changed(double t, double[] x) {
    function.apply(piece.inside(t), x, probe);
    return changed(probe);
  }

  private int changed(double[] values) {
    for (int k = 0; k < levels.length; k++) {
      if (!isOnLevel(k, values[k])) {
        return k;
      }
    }
    return -1;
  }

  private boolean isOnLevel(int k, double value) {
    return Double.compare(levels[k], switches[k].level(value)) == 0;
  }

  private void read(Step step, double t, double[] values) {
    step.at(t, state);
    function.apply(piece.inside(t), state, values);
  }

  Finding scan(Step step) {
    double a = step.start();
    double end = step.end();
    double finest = Math.max(FINEST * (end - a), ROUNDING * Math.abs(end));
    read(step, a, samples[0]);
    if (changed(samples[0]) >= 0) {
      // The guard jumped with t, between the last step and this one.
      time = Math.nextUp(a);
      return Finding.CROSSING;
    }
    System.arraycopy(samples[0], 0, low, 0, low.length);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    double length = stride;
    // Samples that lie whole cycles apart would show an oscillating guard as a smooth one.
    double longest =
        Booleans.contains(oscillating, true)
            ? Math.max(finest, piece.cycle)
            : Double.POSITIVE_INFINITY;
    while (a < end) {
      length = Math.min(length, longest);
      double b = a + 1.25 * length >= end ? end : a + length;
      int crossed = sample(step, a, b);
      if (b - a <= finest) {
        // Noise settles at no length, and must not be read at the finest all through the step.
        finest *= 2;
      } else if (!isSettled(Math.min(crossed, INTERVALS), crossed > INTERVALS)) {
        length = (b - a) / 2;
        Interrupts.check();
        continue;
      }
      for (int j = 1; j <= INTERVALS; j++) {
        for (int k = 0; k < grips.length; k++) {
          grips[k] = Math.min(grips[k], samples[j][k]);
        }
        if (hasPeaked(at(a, b, j), samples[j])) {
          return Finding.PEAK;
        } else if (j == crossed) {
          locate(step, at(a, b, j - 1), samples[j - 1], at(a, b, j), samples[j]);
          return Finding.CROSSING;
        }
      }
      System.arraycopy(samples[INTERVALS], 0, samples[0], 0, probe.length);
      length = Math.max(length < end - step.start() ? length : 0, Math.max(finest, 2 * (b - a)));
      a = b;
    }
    stride = Math.max(length, (end - step.start()) / INTERVALS);
    return Finding.NOTHING;
  }

  private static double at(double a, double b, int j) {
    return j == INTERVALS ? b : a + (b - a) * j / INTERVALS;
  }

  /** Returns the first sample at which a level has changed, or one beyond the last. */
  private int sample(Step step, double a, double b) {
    int crossed = INTERVALS + 1;
    for (int j = INTERVALS; j > 0; j--) {
      read(step, at(a, b, j), samples[j]);
      crossed = changed(samples[j]) >= 0 ? j : crossed;
    }
    return crossed;
  }

  /** Whether the samples tell all that happens in the first so many intervals. */
  private boolean isSettled(int intervals, boolean uncrossed) {
    for (int k = probe.length - guards.angles; k < probe.length; k++) {
      for (int j = 1; j <= intervals; j++) {
        if (Math.abs(samples[j][k] - samples[j - 1][k]) > TURN) {
          return false;
        }
      }
    }
    for (int k = 0; k < low.length; k++) {
      double first = samples[0][k] - 2 * samples[1][k] + samples[2][k];
      double second = samples[1][k] - 2 * samples[2][k] + samples[3][k];
      double third = samples[2][k] - 2 * samples[3][k] + samples[4][k];
      double bend = Math.max(Math.abs(first), Math.max(Math.abs(second), Math.abs(third)));
      boolean guard = k < levels.length;
      double negligible = guard ? ROUNDING * samples[0][low.length + k] : RISE / MARGIN;
      if (!(bend > negligible) || Double.isInfinite(bend)) {
        continue;
      }
      double least = samples[0][k];
      double most = least;
      for (int j = 1; j <= intervals; j++) {
        double lower = Math.min(samples[j - 1][k], samples[j][k]);
        double upper = Math.max(samples[j - 1][k], samples[j][k]);
        double stray = MARGIN * bend / 8;
        boolean settled =
            upper - lower > MARGIN * bend / 2
                || (guard
                    ? isOnLevel(k, lower - stray) && isOnLevel(k, upper + stray)
                    : stray < RISE / 2 || upper + stray < Math.max(high[k], low[k]) + RISE / 2);
        if (!settled) {
          return false;
        }
        least = Math.min(least, lower);
        most = Math.max(most, upper);
      }
      double fourth = Math.abs(first - 2 * second + third);
      if (uncrossed && oscillating[k] && fourth > RESOLVED * (most - least)) {
        return false;
      }
    }
    return true;
  }

  /** Follows each exponent's least value in the step, and its greatest since then. */
  private boolean hasPeaked(double t, double[] values) {
    for (int k = levels.length; k < low.length; k++) {
      double u = values[k];
      if (high[k] - u > RISE && (high[k] - low[k]) + (high[k] - u) > SHARP) {
        time = highTime[k];
        return true;
      } else if (u > high[k] && u > low[k] + RISE) {
        high[k] = u;
        highTime[k] = t;
      } else if (u < low[k] && high[k] < low[k]) {
        low[k] = u;
      }
    }
    return false;
  }

  /** By false position in its Illinois form where the guard changes sign, else by halving. */
  private void locate(Step step, double from, double[] before, double to, double[] after) {
    double a = from;
    double b = to;
    double width = Math.max(2 * Math.ulp(b), Math.ulp(step.end() - step.start()));
    int side = 0;
    for (int round = 0; b - a > width; round++) {
      int k = changed(after);
      double share = before[k] / (before[k] - after[k]);
      // A guard that jumps across zero gives false position nothing to work with.
      boolean halve = !(share >= 0 && share <= 1) || round % 8 == 7;
      double t = a + (b - a) * (halve ? 0.5 : share);
      t = Math.max(a + width / 2, Math.min(b - width / 2, t));
      read(step, t, probe);
      if (probe[k] == 0
          && changed(probe) == k
          && switches[k].level(after[k]) != switches[k].level(0)) {
        t = pastZero(step, k, t, b, width);
        if (changed(probe) >= 0) {
          b = t;
          break;
        }
      }
      boolean crossed = changed(probe) >= 0;
      System.arraycopy(probe, 0, crossed ? after : before, 0, probe.length);
      if (crossed) {
        b = t;
        before[k] *= side > 0 && Math.abs(levels[k]) == 1 ? 0.5 : 1;
      } else {
        a = t;
        after[k] *= side < 0 && !isOnLevel(k, after[k] / 2) ? 0.5 : 1;
      }
      side = crossed ? 1 : -1;
    }
    time = b;
    step.at(b, state);
  }

  /**
   * A guard may round to 0 for a while on its way across. To start again from there would hold the
   * switch on either branch, so this finds the next time at which it is not 0, and reads it.
   */
  private double pastZero(Step step, int k, double from, double to, double width) {
    double t = from;
    for (double ahead = width; probe[k] == 0 && t < to; ahead *= 2) {
      t = Math.min(to, from + ahead);
      read(step, t, probe);
    }
    return t;
  }
}
