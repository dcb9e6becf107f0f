package org.lieavg.internal.solving.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.numerics.linear.Spectrum;
import org.lieavg.internal.solving.run.Schedule;

/**
 * The box of states and slow forcings in which the error has been followed. If the flow contracts
 * there and has long stopped finding new ground, as on a seasonal cycle, the error only repeats
 * itself, and the estimate can rest until the solution leaves the box.
 */
final class VisitedRegion {
  /** Beyond this the eigenvalues at each probe cost more than resting saves. */
  private static final int MAX_STATES = 24;

  /** The points of each step that are looked at, since an extreme may lie inside it. */
  private static final int SAMPLES = 4;

  /** The box has grown when a side has by this share, and is left at this larger share. */
  private static final double GROWTH = 0.02;

  private static final double MARGIN = 0.06;

  /** A change below this share of a value is rounding. */
  private static final double ROUNDING = 1e-13;

  /** The box must have stood for this many times as long as it took to find: a whole cycle. */
  private static final double STANDING = 1.2;

  /** A nudge of this share of each state's size is small enough to act linearly. */
  private static final double NUDGE = 1e-4;

  /** It has died out at this share of itself; twice the memory leaves e^-12, far less. */
  private static final double DIED_OUT = 1e-3;

  /** An error is forgotten after this many times the slowest decay time. */
  private static final double MEMORY = 6;

  private final Ode system;
  private final int[] moving;
  private final SlowForcing slow;
  private final double[] low;
  private final double[] high;
  private final double[] knownLow;
  private final double[] knownHigh;
  private final double[] z;
  private final double start;

  /** The time from the start at which the box last grew. */
  private double grown;

  private double decay = Double.POSITIVE_INFINITY;

  VisitedRegion(Ode system, List<Integer> clocks, SlowForcing slow, double start, double[] z0) {
    this.system = system;
    this.start = start;
    moving = IntStream.range(0, z0.length).filter(i -> !clocks.contains(i)).toArray();
    this.slow = slow;
    z = z0.clone();
    low =
        IntStream.range(0, moving.length + slow.size())
            .mapToDouble(k -> feature(k, start))
            .toArray();
    high = low.clone();
    knownLow = low.clone();
    knownHigh = low.clone();
  }

  private double feature(int k, double t) {
    return k < moving.length ? z[moving[k]] : slow.value(k - moving.length, t);
  }

  /** Takes in the end of a step, and points inside it too if the ground may be new. */
  void include(Step step, boolean inside) {
    for (int i = inside ? 1 : SAMPLES; i <= SAMPLES && moving.length <= MAX_STATES; i++) {
      double t = step.end() - (step.end() - step.start()) * (SAMPLES - i) / SAMPLES;
      step.at(t, z);
      for (int k = 0; k < low.length; k++) {
        double value = feature(k, t);
        low[k] = Math.min(low[k], value);
        high[k] = Math.max(high[k], value);
        if (outside(value, knownLow[k], knownHigh[k], GROWTH)) {
          knownLow[k] = low[k];
          knownHigh[k] = high[k];
          grown = step.end() - start;
          decay = Double.POSITIVE_INFINITY;
        }
      }
    }
  }

  private static boolean outside(double value, double from, double to, double share) {
    double margin = share * (to - from) + ROUNDING * Math.abs(value);
    return !(value >= from - margin && value <= to + margin);
  }

  boolean contains(Step step) {
    System.arraycopy(step.last(), 0, z, 0, z.length);
    for (int k = 0; k < low.length; k++) {
      if (outside(feature(k, step.end()), low[k], high[k], MARGIN)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Notes the decay rate at a probe, and says whether the estimate can rest.
   *
   * @param latest the time after which resting no longer pays
   */
  boolean isSettled(double t, double latest, double[] at, double[] sizes) {
    if (moving.length > MAX_STATES
        || moving.length == 0
        || !(decay > 0)
        || Math.max(t, start + grown + MEMORY / decay) >= latest
        || t - start < STANDING * grown) {
      return false;
    }
    double[][] full = Jacobian.dense(system, t, at);
    double[][] block = new double[moving.length][];
    Arrays.setAll(block, i -> Arrays.stream(moving).mapToDouble(j -> full[moving[i]][j]).toArray());
    decay = Math.min(decay, -Spectrum.of(block).growth());
    if (!(decay > 0 && t - start - grown > Math.max(STANDING * grown, MEMORY / decay))) {
      return false;
    }
    decay = forgets(at, sizes, 2 * MEMORY / decay) ? decay : 0;
    return decay > 0;
  }

  /**
   * Whether a nudge dies out. On a limit cycle it does not, though every eigenvalue may be stable.
   */
  private boolean forgets(double[] at, double[] sizes, double span) {
    double[] plain = at.clone();
    double[] nudged = at.clone();
    double[] nudge = new double[moving.length];
    for (int k = 0; k < nudge.length; k++) {
      nudge[k] = NUDGE * (0.5 + (k + 1) * Schedule.GOLDEN % 1) * sizes[moving[k]];
      nudged[moving[k]] += nudge[k];
    }
    double tolerance = NUDGE * DIED_OUT / 10;
    try {
      Steppers.automatic(system, tolerance).advance(0, plain, span, StepSink.NONE);
      Steppers.automatic(system, tolerance).advance(0, nudged, span, StepSink.NONE);
    } catch (Breakdown e) {
      return false;
    }
    return IntStream.range(0, nudge.length)
        .allMatch(k -> Math.abs(nudged[moving[k]] - plain[moving[k]]) < DIED_OUT * nudge[k]);
  }
}
