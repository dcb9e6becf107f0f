package org.lieavg.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.numerics.Spectrum;
import org.lieavg.internal.run.Schedule;

/**
 * The box of states and slow forcings in which the error has been followed. If the flow contracts
 * there and has long stopped finding new ground, as on a seasonal cycle, the error only repeats
 * itself, and the estimate can rest until the solution leaves the box.
 */
final class VisitedRegion {
  private static final int MAX_STATES = 24;
  private static final int SAMPLES = 4;
  private static final double GROWTH = 0.02;
  private static final double MARGIN = 0.06;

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
  private double grown;
  private double decay = Double.POSITIVE_INFINITY;

  VisitedRegion(ForcedFlow flow, Ode system, SlowForcing slow, double[] start) {
    this.system = system;
    List<Integer> clocks = flow.clocks();
    moving = IntStream.range(0, start.length).filter(i -> !clocks.contains(i)).toArray();
    this.slow = slow;
    z = start.clone();
    low = IntStream.range(0, moving.length + slow.size()).mapToDouble(k -> feature(k, 0)).toArray();
    high = low.clone();
    knownLow = low.clone();
    knownHigh = low.clone();
  }

  private double feature(int k, double t) {
    return k < moving.length ? z[moving[k]] : slow.value(k - moving.length, t);
  }

  void include(Step step) {
    for (int i = 1; i <= SAMPLES && moving.length <= MAX_STATES; i++) {
      double t = Math.min(step.end(), step.start() + (step.end() - step.start()) * i / SAMPLES);
      step.at(t, z);
      for (int k = 0; k < low.length; k++) {
        double value = feature(k, t);
        low[k] = Math.min(low[k], value);
        high[k] = Math.max(high[k], value);
        if (outside(value, knownLow[k], knownHigh[k], GROWTH)) {
          knownLow[k] = low[k];
          knownHigh[k] = high[k];
          grown = step.end();
          decay = Double.POSITIVE_INFINITY;
        }
      }
    }
  }

  private static boolean outside(double value, double from, double to, double share) {
    double margin = share * (to - from) + 1e-13 * Math.abs(value);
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

  /** Notes the decay rate at a probe, and says whether the estimate can rest. */
  boolean isSettled(double t, double[] at) {
    if (moving.length > MAX_STATES || moving.length == 0 || !(decay > 0) || t < 1.2 * grown) {
      return false;
    }
    double[][] full = Jacobian.dense(system, t, at);
    double[][] block = new double[moving.length][];
    Arrays.setAll(block, i -> Arrays.stream(moving).mapToDouble(j -> full[moving[i]][j]).toArray());
    decay = Math.min(decay, -Spectrum.of(block).growth());
    if (!(decay > 0 && t - grown > Math.max(1.2 * grown, MEMORY / decay))) {
      return false;
    }
    decay = forgets(at, 2 * MEMORY / decay) ? decay : 0;
    return decay > 0;
  }

  /**
   * Whether a nudge dies out. On a limit cycle it does not, though every eigenvalue may be stable.
   */
  private boolean forgets(double[] at, double span) {
    double[] plain = at.clone();
    double[] nudged = at.clone();
    double[] nudge = new double[moving.length];
    for (int k = 0; k < nudge.length; k++) {
      nudge[k] =
          1e-4
              * (0.5 + (k + 1) * Schedule.GOLDEN % 1)
              * Math.max(high[k] - low[k], Math.abs(at[moving[k]]) + 1e-6);
      nudged[moving[k]] += nudge[k];
    }
    try {
      Steppers.automatic(system, 1e-10).advance(0, plain, span, StepSink.NONE);
      Steppers.automatic(system, 1e-10).advance(0, nudged, span, StepSink.NONE);
    } catch (Breakdown e) {
      return false;
    }
    return IntStream.range(0, nudge.length)
        .allMatch(k -> Math.abs(nudged[moving[k]] - plain[moving[k]]) < 1e-3 * nudge[k]);
  }
}
