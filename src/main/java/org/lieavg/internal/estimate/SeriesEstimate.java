package org.lieavg.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.derive.Expansion;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.StateErrors;
import org.lieavg.internal.run.Variables;

/** Watches the steps of an averaged run, and estimates the error of its pullback. */
public final class SeriesEstimate implements StepSink {
  private enum State {
    /** No kick is known yet: the next probe starts the propagator from the last known offset. */
    STARTING,
    /** The propagator is carried from probe to probe. */
    TRACKING,
    /** The error only repeats itself; on leaving the visited region the state is STARTING. */
    RESTING,
    /** The forced solution could not be followed from some probe, and nothing bounds the error. */
    FAILED
  }

  /** An adaptive stepper's steps follow the solution's pace, so no more than these go unprobed. */
  private static final int MAX_STEPS = 5;

  /** The propagator's tolerance as a share of the run's, so that it shows the run's own error. */
  private static final double TIGHTER = 0.1;

  /** The share of the error so far that imperfect kicks may add, over as many periods again. */
  private static final double HARMLESS = 0.02;

  /** The probe serves the state whose error is least, unless that is so many times below others. */
  private static final double SPREAD = 100;

  /** While kicks are negligible, only one visit in so many solves its period. */
  private static final int VISITS = 3;

  /** Resting pays only in a run with so many times more periods than the fewest probes. */
  private static final int LONG_RUN = 4;

  /** A defect below so many times the probe's noise says nothing of the series. */
  private static final double SIGNIFICANT = 1e4;

  /** A span within this share of a whole number of periods is that number. */
  private static final double ROUNDING = 1e-9;

  /** The evaluations in a step, and the operations that each costs a stepper for each state. */
  private static final int STAGES = 13;

  private static final int STAGE_OVERHEAD = 30;

  private final Run run;
  private final List<String> states;
  private final Expansion.Bound system;
  private final VectorFunction toUser;
  private final double period;
  private final long lastPeriod;
  private final boolean smooth;
  private final boolean[] proportional;
  private final List<Integer> clocks;
  private final Predicate<ErrorTally> hopeless;

  private final ConjugacyProbe probe;
  private final DefectPropagator propagator;
  private final ProbeSpacing spacing;
  private final SlowForcing slow;
  private final VisitedRegion region;
  private final ErrorTally tally;

  /** The forced solution at the start of the run. */
  private final double[] start;

  /** The run itself at the offsets of the period to be probed, of which so many are filled. */
  private final double[][] path;

  private int filled;

  /** w - z at the last probe. */
  private double[] offset;

  /** The largest |w - z| so far. */
  private final double[] drift;

  /** w a period after the last probe, if that began at w itself. */
  private double @Nullable [] successor;

  private State state = State.STARTING;
  private long previous = -1;
  private long next;
  private long probes;
  private long visits;
  private long steps;
  private int unprobedSteps;
  private boolean stopped;
  private double worstDefect;
  private double[] worstState;
  private String failure = "";

  /**
   * @param start the initial point in the variables that are averaged, and z0 its inverse
   * @param hopeless whether to stop the run; asked after each probe
   */
  public SeriesEstimate(
      Definition model,
      ForcedFlow flow,
      Expansion.Bound system,
      Run run,
      double[] start,
      double[] z0,
      Predicate<ErrorTally> hopeless) {
    this.run = run;
    this.system = system;
    this.start = start;
    this.hopeless = hopeless;
    states = model.states();
    toUser = Variables.toUser(model);
    period = model.period();
    lastPeriod = Math.max(0, (long) Math.ceil(run.span() / period - ROUNDING) - 1);
    clocks = flow.clocks();
    smooth = flow.isSmoothInStates();
    proportional = ProportionalStates.of(model, model.form().states(), model.form().rates());
    boolean adapts = run.integrator().adapts();
    double tolerance =
        adapts ? Math.max(Run.TIGHTEST, TIGHTER * run.effectiveTolerance()) : Run.DEFAULT_TOLERANCE;
    probe = new ConjugacyProbe(flow, system, period, run.start(), tolerance / (lastPeriod + 1));
    propagator =
        new DefectPropagator(
            system,
            period,
            proportional,
            kicked ->
                flow.slowStepper(
                    kicked, run.start(), z0, ode -> Steppers.automatic(ode, tolerance)));
    spacing = new ProbeSpacing(z0.length, lastPeriod);
    slow = new SlowForcing(flow, run, z0);
    region = new VisitedRegion(system, clocks, slow, run.start(), z0);
    tally = new ErrorTally(run.scales(), adapts ? run.effectiveTolerance() : 0);
    ForcedFlow.of(model).clocks().forEach(tally::straight);
    path = new double[probe.offsets.length][z0.length];
    offset = new double[z0.length];
    drift = new double[z0.length];
    worstState = z0.clone();
  }

  @Override
  public boolean accept(Step step) {
    steps++;
    if (state == State.FAILED || state == State.RESTING && region.contains(step)) {
      return !stopped;
    }
    long soonest = Math.max(previous + 1, (long) Math.ceil((step.start() - run.start()) / period));
    if (state == State.RESTING) {
      state = State.STARTING;
      next = soonest;
    } else if (filled == 0 && run.integrator().adapts() && ++unprobedSteps > MAX_STEPS) {
      next = Math.min(next, soonest);
    }
    region.include(step);
    while (next <= lastPeriod
        && state != State.RESTING
        && state != State.FAILED
        && !stopped
        && record(step)) {
      try {
        examine(time(next));
      } catch (Breakdown e) {
        fail(e.kind() == Breakdown.Kind.BLOW_UP ? "blows up" : "meets a singularity");
      } catch (ComputationException e) {
        fail("slides along a jump");
      }
      stopped = hopeless.test(tally);
    }
    return !stopped;
  }

  private double time(long periods) {
    return run.start() + periods * period;
  }

  private void fail(String how) {
    state = State.FAILED;
    failure = how;
    worstDefect = Double.POSITIVE_INFINITY;
    tally.lose();
  }

  /** Takes what the step holds of the period to be probed; true once all of it is there. */
  private boolean record(Step step) {
    for (; filled < path.length; filled++) {
      double t = Math.min(run.until(), time(next) + probe.offsets[filled]);
      if (t > step.end()) {
        return false;
      }
      step.at(Math.max(t, step.start()), path[filled]);
    }
    filled = 0;
    unprobedSteps = 0;
    return true;
  }

  /** Probes the period from t, brings the propagator there, and plans the next probe. */
  private void examine(double t) {
    double[] z = path[0];
    boolean whole = run.until() - t > period * (1 - ROUNDING);
    double span = whole ? period : run.until() - t;
    if (next == 0) {
      // The error of the first period is known exactly, and is the first to show a divergent
      // inverse.
      probe.follow(start.clone(), span);
      offset = probe.shift(t, z, start);
    }
    if (state == State.STARTING) {
      propagator.restart(t, z, offset);
    } else if (next == previous + 1 && successor != null) {
      propagator.arrive(t, successor);
    }
    // Straight after another probe w is known, and is the better point to test.
    boolean adjacent = state == State.STARTING || next == previous + 1;
    if (adjacent) {
      propagator.advance(t);
    }
    double[] tested = adjacent ? propagator.state.clone() : z;
    // Slow forcing can raise the kicks with no sign in the steps, and so is always probed.
    boolean solves =
        visits++ % VISITS == 0 || adjacent || !spacing.isNegligible() || slow.size() > 0;
    probes += solves ? 1 : 0;
    if (!solves) {
      probe.assumeExact(t, path);
      successor = null;
      propagator.note(t, probe.kick);
    } else if (next > 0) {
      probe.follow(t, tested, span);
    }
    if (whole && solves) {
      probe.compare(t, tested);
      successor = adjacent ? MathArrays.ebeAdd(probe.end, probe.kick) : null;
      for (int i = 0; i < z.length; i++) {
        probe.kick[i] /= proportional[i] && probe.end[i] != 0 ? probe.end[i] : 1;
      }
      propagator.note(t, probe.kick);
    }
    propagator.advance(t);
    Arrays.setAll(offset, i -> propagator.state[i] - z[i]);
    measure(t, span, adjacent ? new double[z.length] : offset);
    Arrays.setAll(drift, i -> Math.max(drift[i], Math.abs(offset[i])));
    retune();
    plan(t);
  }

  /** The error that the kicks of a state may have, as a share of its size. */
  private double harmless(int i) {
    return HARMLESS * drift[i] / probe.sizes[i] / (next + 1);
  }

  private void retune() {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int i = 0; i < drift.length; i++) {
      least = Math.min(least, clocks.contains(i) ? least : harmless(i));
      most = Math.max(most, harmless(i));
    }
    probe.retune(Math.min(most, Math.max(least, most / SPREAD)));
  }

  private void plan(double t) {
    long stride = 1;
    // Crossing a kink or jump gives a single kick, which only a probe of that very period sees.
    if (state == State.TRACKING && smooth) {
      stride =
          spacing.after(
              next - previous,
              probe.kick,
              i -> Math.max(harmless(i), probe.noise()) * (proportional[i] ? 1 : probe.sizes[i]));
      stride = slow.limit(t, stride, period);
    } else {
      spacing.restart(probe.kick);
    }
    previous = next;
    // The last period may be cut short and give no kick, so the one before it is always probed.
    next = previous >= lastPeriod - 1 ? previous + 1 : Math.min(previous + stride, lastPeriod - 1);
    boolean mayRest = smooth && lastPeriod > LONG_RUN * ProbeSpacing.FEWEST;
    state =
        mayRest && region.isSettled(t, time(lastPeriod / 2), path[0], probe.sizes)
            ? State.RESTING
            : State.TRACKING;
  }

  /** The error is the probe's solution less the pullback of z - lag, if it began lag short of w. */
  private void measure(double t, double span, double[] lag) {
    int n = lag.length;
    double[] moved = new double[n];
    double[] pulled = new double[n];
    double[] truth = new double[n];
    double[] given = new double[n];
    double swing = 0;
    double defect = 0;
    for (int j = 0; j < path.length; j++) {
      boolean cutShort = j == path.length - 1 && span < period;
      if (probe.offsets[j] > span && !cutShort) {
        continue;
      }
      double[] forced = probe.forced[j];
      for (int i = 0; i < n; i++) {
        moved[i] = path[j][i] - lag[i];
      }
      double time = t + (cutShort ? span : probe.offsets[j]);
      if (cutShort) {
        system.pullback(time).apply(time, moved, pulled);
      } else {
        probe.pullback(j, t, moved, pulled);
      }
      toUser.apply(time, forced, truth);
      toUser.apply(time, pulled, given);
      tally.add(truth, given);
      for (int i = 0; i < n; i++) {
        swing = Math.max(swing, Math.abs(forced[i] - path[j][i]) / probe.sizes[i]);
        defect =
            Math.max(
                defect,
                Math.abs(next == 0 ? forced[i] - pulled[i] : probe.defect[i]) / probe.sizes[i]);
      }
    }
    if (!(defect < SIGNIFICANT * probe.noise()) && !(defect / swing <= worstDefect)) {
      worstDefect = Double.isNaN(defect / swing) ? Double.POSITIVE_INFINITY : defect / swing;
      worstState = path[0].clone();
    }
  }

  public StateErrors errors() {
    return tally.result();
  }

  /** The number of periods that the run had covered at the last probe. */
  public long reached() {
    return previous;
  }

  /** The number of periods that have been solved directly. */
  public long probes() {
    return probes;
  }

  /** The work of the run and its estimate so far, given that of evaluating Z, Φ and Y once. */
  public double operations(double field, double pullback, double forced) {
    double overhead = STAGE_OVERHEAD * (start.length + 1);
    // The propagator repeats the run's steps, and it and the probe each add one for every probe.
    double slowSteps = 2.0 * (steps + visits);
    return STAGES * (slowSteps * (field + overhead) + probe.steps * (forced + overhead))
        + visits * path.length * pullback;
  }

  /** The largest error of a single period, as a share of the oscillation it should describe. */
  public double worstDefect() {
    return worstDefect;
  }

  public double[] worstState() {
    return worstState;
  }

  /** The run at the last probe. */
  public double[] lastState() {
    return path[0];
  }

  /** The size of each of the variables that are averaged. */
  public double[] sizes() {
    return probe.sizes;
  }

  /** Why the result should not be trusted, if so. */
  public Optional<String> doubt() {
    return state == State.FAILED
        ? Optional.of(
            "The result is not reliable: near t = %s its error could not be estimated, as the forced solution from there %s. Ask for an accuracy instead of an order."
                .formatted(Printer.rounded(time(next), 6), failure))
        : tally.doubt(states);
  }
}
