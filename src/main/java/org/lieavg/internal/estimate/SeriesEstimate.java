package org.lieavg.internal.estimate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.derive.Expansion;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Run;

/**
 * Watches an averaged run and estimates the sup error of its pullback. A {@link ConjugacyProbe}
 * measures the defect over single periods along the way, and a {@link DefectPropagator} carries it
 * forward between them.
 */
public final class SeriesEstimate implements StepSink {
  /** The fewest probes in a run of many periods. */
  private static final int FEWEST = 24;

  /** An adaptive stepper's steps follow the solution's pace, so no more than these go unprobed. */
  private static final int MAX_STEPS = 5;

  private final Run run;
  private final double period;
  private final double limit;
  private final boolean smooth;
  private final double initialError;

  private final ConjugacyProbe probe;
  private final DefectPropagator shadow;
  private final SlowForcing slow;
  private final VisitedRegion territory;
  private final ErrorTally errors;

  /** The run itself, at the offsets of the period to be probed. */
  private final double[][] path;

  private final double[] offset;
  private final double[] lastKick;
  private final double[] kickSize;
  private final long lastPeriod;
  private long previous = -1;
  private long next;
  private int filled;
  private int steps;
  private boolean resting;
  private boolean fresh = true;
  private double pace;
  private double worstDefect;
  private double[] worstState;
  private @Nullable String failure;

  public SeriesEstimate(
      Definition model,
      ForcedFlow flow,
      Expansion.Bound system,
      Run run,
      double[] start,
      double[] z0,
      double limit) {
    this.run = run;
    this.limit = limit;
    smooth = flow.isSmoothInStates();
    period = model.period();
    lastPeriod = Math.max(0, (long) Math.ceil(run.until() / period * (1 - 1e-12)) - 1);
    probe = new ConjugacyProbe(flow, system, period);
    double tolerance =
        run.integrator().adapts() ? Math.max(Run.TIGHTEST, run.effectiveTolerance() / 10) : 1e-10;
    shadow = new DefectPropagator(flow, system, period, z0, tolerance);
    slow = new SlowForcing(flow, z0, run.until());
    territory = new VisitedRegion(flow, system, slow, z0);
    errors =
        new ErrorTally(
            model, flow.clocks(), run.integrator().adapts() ? run.effectiveTolerance() : 0);
    path = new double[probe.offsets.length][z0.length];
    lastKick = new double[z0.length];
    kickSize = new double[z0.length];
    worstState = z0.clone();
    offset = probe.shift(0, z0, start);
    // The error at t = 0 is known exactly, and is the first to show a divergent inverse.
    double[] pulled = new double[z0.length];
    probe.pullback(0, 0, z0, pulled);
    errors.add(0, start, pulled);
    initialError =
        IntStream.range(0, z0.length)
            .mapToDouble(i -> Math.abs(pulled[i] - start[i]) / Math.max(1, Math.abs(start[i])))
            .max()
            .orElse(0);
  }

  @Override
  public boolean accept(Step step) {
    if (failure != null || resting && territory.contains(step)) {
      return scaled() <= limit;
    }
    boolean overdue = resting || filled == 0 && run.integrator().adapts() && ++steps > MAX_STEPS;
    if (overdue) {
      long soonest = Math.max(previous + 1, (long) Math.ceil(step.start() / period));
      next = resting ? soonest : Math.min(next, soonest);
      resting = false;
    }
    territory.include(step);
    while (next <= lastPeriod && !resting && failure == null && scaled() <= limit && record(step)) {
      try {
        examine(next * period);
      } catch (Breakdown e) {
        failure = e.kind() == Breakdown.Kind.BLOW_UP ? "blows up" : "meets a singularity";
      } catch (ComputationException e) {
        failure = "slides along a jump";
      }
    }
    return scaled() <= limit;
  }

  /** Takes what the step holds of the period to be probed; true once all of it is there. */
  private boolean record(Step step) {
    for (; filled < path.length; filled++) {
      double t = Math.min(run.until(), next * period + probe.offsets[filled]);
      if (t > step.end()) {
        return false;
      }
      step.at(Math.max(t, step.start()), path[filled]);
    }
    filled = 0;
    steps = 0;
    return true;
  }

  private void examine(double t) {
    double[] z = path[0];
    boolean whole = run.until() - t > period * (1 - 1e-9);
    double span = whole ? period : run.until() - t;
    if (fresh) {
      shadow.restart(t, z, offset);
    }
    // Straight after another probe the shadow's place is known, and is the better point to test.
    boolean adjacent = fresh || next == previous + 1;
    if (adjacent) {
      shadow.advance(t, null);
    }
    double[] tested = adjacent ? shadow.state.clone() : z;
    probe.follow(t, tested, span);
    if (whole) {
      probe.compare(t, tested);
    }
    shadow.advance(t, whole ? probe.kick : null);
    Arrays.setAll(offset, i -> shadow.state[i] - z[i]);
    measure(t, span, adjacent ? new double[z.length] : offset);
    // Crossing a kink or jump gives a single kick, which only a probe of that very period sees.
    long stride = fresh || !smooth ? 1 : slow.limit(t, stride(next - previous, z), period);
    System.arraycopy(probe.kick, 0, lastKick, 0, z.length);
    previous = next;
    next = previous >= lastPeriod - 1 ? previous + 1 : Math.min(previous + stride, lastPeriod - 1);
    resting = smooth && 2 * t < run.until() && lastPeriod > 4 * FEWEST && territory.isSettled(t, z);
    fresh = resting;
  }

  /**
   * The error is the probe's solution less the pullback of z - lag, if it began lag short of the
   * shadow.
   */
  private void measure(double t, double span, double[] lag) {
    int n = lag.length;
    double[] moved = new double[n];
    double[] pulled = new double[n];
    double swing = 0;
    double local = t == 0 ? initialError : 0;
    for (int j = 0; j < path.length; j++) {
      boolean cutShort = j == path.length - 1 && span < period;
      if (probe.offsets[j] > span && !cutShort) {
        continue;
      }
      double[] z = path[j];
      Arrays.setAll(moved, i -> z[i] - lag[i]);
      double time = cutShort ? t + span : t + probe.offsets[j];
      if (cutShort) {
        probe.pullbackAt(time, moved, pulled);
      } else {
        probe.pullback(j, t, moved, pulled);
      }
      errors.add(time, probe.forced[j], pulled);
      for (int i = 0; i < n; i++) {
        double scale = Math.max(1, Math.abs(z[i]));
        swing = Math.max(swing, Math.abs(probe.forced[j][i] - z[i]) / scale);
        local =
            Math.max(
                local, Math.abs(t == 0 ? probe.forced[j][i] - pulled[i] : probe.defect[i]) / scale);
      }
    }
    double share = local / (swing + 1e-300);
    if (!(local < 1e3 * Math.max(probe.noise(), 1e-13)) && !(share <= worstDefect)) {
      worstDefect = Double.isNaN(share) ? Double.POSITIVE_INFINITY : share;
      worstState = path[0].clone();
    }
  }

  /** Longer while the kick changes little from probe to probe, and shorter when it changes much. */
  private long stride(long last, double[] z) {
    double change = 0;
    for (int i = 0; i < z.length; i++) {
      kickSize[i] =
          Math.max(0.95 * kickSize[i], Math.max(Math.abs(probe.kick[i]), Math.abs(lastKick[i])));
      double noise = probe.noise() * Math.max(1, Math.abs(z[i]));
      change = Math.max(change, Math.abs(probe.kick[i] - lastKick[i]) / (kickSize[i] + 10 * noise));
    }
    // A quiet stretch of a cycle must not lengthen the stride just before the lively one.
    pace = Math.max(change / last, 0.85 * pace);
    long wanted = Math.max(last / 2, (long) Math.min(2 * last, 0.4 / pace));
    return Math.max(1, Math.min(wanted, Math.max(2, lastPeriod / FEWEST)));
  }

  /** The estimate of the sup error over the run and the states. */
  public double absolute() {
    return failure != null ? Double.POSITIVE_INFINITY : errors.absolute();
  }

  /** The same, but relative where a state is above 1. */
  public double scaled() {
    return failure != null ? Double.POSITIVE_INFINITY : errors.scaled();
  }

  /** The number of periods that the run had covered at the last probe. */
  public long reached() {
    return previous;
  }

  /** The largest error of a single period, as a share of the oscillation it should describe. */
  public double worstDefect() {
    return failure != null ? Double.POSITIVE_INFINITY : worstDefect;
  }

  public double[] worstState() {
    return worstState;
  }

  /** Why the result should not be trusted, if so. */
  public @Nullable String doubt() {
    return failure != null
        ? "The result is not reliable: near t = "
            + Printer.rounded(next * period, 6)
            + " its error could not be estimated, as the forced solution from there "
            + failure
            + ". Solve directly."
        : errors.doubt();
  }
}
