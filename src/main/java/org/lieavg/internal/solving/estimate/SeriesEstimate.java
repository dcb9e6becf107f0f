package org.lieavg.internal.solving.estimate;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Printer;

/** Watches the steps of an averaged run, and estimates the error of its pullback. */
public final class SeriesEstimate implements StepSink {
  /** A visit without a probe, which waits until the propagator passes it. */
  private record Checkpoint(double t, double[] z) {}

  /** The propagator's tolerance as a share of the run's, so that it shows the run's own error. */
  private static final double TIGHTER = 0.1;

  /** The share of the error so far that imperfect kicks may add, over as many periods again. */
  private static final double HARMLESS = 0.02;

  /** The share of the kicks' largest running sum that is left when they have cancelled. */
  private static final double NET = 0.02;

  /** What each step adds to the error for good, in tolerances. */
  private static final double STEP_ERROR = 0.002;

  /** Beyond this tolerance the propagator's steps gain little, and grow unsafe. */
  private static final double LOOSEST = 1e-6;

  /** The probe serves the state whose error is least, unless that is so many times below others. */
  private static final double SPREAD = 100;

  private final Run run;
  private final List<String> states;
  private final double period;

  /** The propagator's, while the error may be the integrator's own. */
  private final double tolerance;

  private final boolean[] proportional;
  private final List<Integer> clocks;
  private final Predicate<ErrorTally> hopeless;

  private final ConjugacyProbe probe;
  private final DefectPropagator propagator;
  private final ProbeSchedule schedule;
  private final DampedGrowth damped;
  private final ErrorTally tally;
  private final PeriodErrors errors;
  private final Deque<Checkpoint> checkpoints = new ArrayDeque<>();

  /** The forced solution at the start of the run. */
  private final double[] start;

  /** The run itself at the offsets of the period to be probed, of which so many are filled. */
  private final double[][] path;

  private int filled;

  /** w - z at the last visit. */
  private double[] offset;

  /** The largest |w - z| so far. */
  private final double[] drift;

  /** w a period after the last probe, if that began at w itself. */
  private double @Nullable [] successor;

  private long probes;
  private long steps;
  private boolean stopped;

  /** What the forced solution did if it could not be followed, so that nothing bounds the error. */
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
    this.start = start;
    this.hopeless = hopeless;
    states = model.states();
    period = model.period();
    clocks = flow.analysis.clocks;
    proportional = flow.analysis.proportional();
    boolean adapts = run.integrator().adapts();
    tolerance =
        adapts ? Math.max(Run.TIGHTEST, TIGHTER * run.effectiveTolerance()) : Run.DEFAULT_TOLERANCE;
    long periods = ProbeSchedule.lastPeriod(run, period) + 1;
    probe = new ConjugacyProbe(flow, system, period, run.start(), tolerance / periods);
    propagator =
        new DefectPropagator(
            system,
            period,
            proportional,
            (kicked, relative) ->
                flow.slowStepper(kicked, run.start(), z0, ode -> Steppers.automatic(ode, relative)),
            tolerance);
    schedule = new ProbeSchedule(flow, system, run, period, z0, probe.offsets.length);
    damped = new DampedGrowth(system, run, z0, flow.analysis.steady);
    tally = new ErrorTally(run.scales(), adapts ? run.effectiveTolerance() : 0);
    ForcedFlow.of(model).analysis.clocks.forEach(tally::straight);
    path = new double[probe.offsets.length][z0.length];
    offset = new double[z0.length];
    drift = new double[z0.length];
    VectorFunction toUser = model.change() == null ? null : Variables.toUser(model);
    errors = new PeriodErrors(probe, system, toUser, tally, period, z0);
  }

  @Override
  public boolean accept(Step step) {
    steps++;
    if (failure.isEmpty() && damped.isSeen(step)) {
      fail("is unstable, which the long steps hide");
      stopped = hopeless.test(tally);
    } else if (failure.isEmpty()) {
      schedule.see(step, filled > 0);
    }
    while (failure.isEmpty() && !stopped && schedule.isPending()) {
      try {
        if (!visit(step)) {
          break;
        }
      } catch (Breakdown e) {
        fail(e.kind() == Breakdown.Kind.BLOW_UP ? "blows up" : "meets a singularity");
      } catch (ComputationException e) {
        fail("slides along a jump");
      }
      stopped = hopeless.test(tally);
    }
    return !stopped;
  }

  private void fail(String how) {
    failure = how;
    errors.worstDefect = Double.POSITIVE_INFINITY;
    tally.lose();
  }

  /** Returns false if the next visit needs more of the run than this step. */
  private boolean visit(Step step) {
    if (filled == 0) {
      if (!record(step, 1)) {
        return false;
      }
      CycleProbe station = schedule.station(path[0]);
      if (station != null || schedule.isNegligible()) {
        filled = 0;
        successor = null;
        pass(station, path[0]);
        return true;
      }
    }
    if (!record(step, path.length)) {
      return false;
    }
    filled = 0;
    examine();
    return true;
  }

  /** Takes what the step holds of the period to be probed; true once so many offsets are there. */
  private boolean record(Step step, int count) {
    for (; filled < count; filled++) {
      double t = Math.min(run.until(), schedule.due() + probe.offsets[filled]);
      if (t > step.end()) {
        return false;
      }
      step.at(Math.max(t, step.start()), path[filled]);
    }
    return true;
  }

  /** A visit without a probe: at a station, or else where the kicks are negligible. */
  private void pass(@Nullable CycleProbe station, double[] z) {
    if (station == null) {
      checkpoints.add(new Checkpoint(schedule.due(), z.clone()));
      propagator.hold();
      schedule.skipped(probe.kick, this::allowed);
      return;
    }
    propagator.note(schedule.due(), station.probed.kick());
    advance();
    lag(propagator.state, z);
    if (station.admit(offset, drift)) {
      errors.remeasure(station.probed, offset);
    }
    schedule.passed(station, z, this::allowed, probe.sizes);
  }

  /** Probes the period that is due, and brings the propagator there. */
  private void examine() {
    // The averaged system is autonomous, so a station's z may stand at the start of a period.
    double t = schedule.start();
    double[] z = path[0];
    boolean first = schedule.next == 0;
    boolean whole = run.until() - t > period * (1 - ProbeSchedule.ROUNDING);
    double span = whole ? period : run.until() - t;
    probes++;
    if (first) {
      // The error of the first period is known exactly, and is the first to show a divergent
      // inverse.
      probe.follow(start, span);
      offset = probe.shift(t, z, start);
    }
    // Straight after another probe w is known, and is the better point to test.
    boolean adjacent = schedule.isAdjacent();
    if (schedule.isStarting()) {
      propagator.restart(t, z, offset);
    } else if (adjacent && successor != null) {
      propagator.arrive(t, successor);
    } else if (adjacent) {
      advance();
    }
    double[] tested = adjacent ? propagator.state.clone() : z;
    if (!first) {
      probe.follow(t, tested, span);
    }
    if (whole) {
      probe.compare(t, tested);
      successor = adjacent ? MathArrays.ebeAdd(probe.end, probe.kick) : null;
      for (int i = 0; i < z.length; i++) {
        probe.kick[i] /= proportional[i] && probe.end[i] != 0 ? probe.end[i] : 1;
      }
      propagator.note(schedule.due(), probe.kick);
    }
    advance();
    lag(propagator.state, z);
    ProbedPeriod probed = new ProbedPeriod(t, span, path, probe.forced, probe.kick);
    errors.measure(probed, adjacent ? new double[z.length] : offset, first ? null : probe.defect);
    retune();
    schedule.probed(probed, offset, this::allowed, probe.sizes);
  }

  /** Brings the propagator to the visit that is due, and measures the checkpoints on the way. */
  private void advance() {
    propagator.advance(schedule.due(), this::check);
  }

  private boolean check(Step step) {
    steps++;
    while (!checkpoints.isEmpty() && checkpoints.element().t <= step.end()) {
      Checkpoint checkpoint = checkpoints.remove();
      double[] w = new double[offset.length];
      step.at(checkpoint.t, w);
      lag(w, checkpoint.z);
      errors.compare(checkpoint.t, checkpoint.z, w);
    }
    return true;
  }

  private void lag(double[] w, double[] z) {
    for (int i = 0; i < z.length; i++) {
      offset[i] = w[i] - z[i];
      drift[i] = Math.max(drift[i], Math.abs(offset[i]));
    }
  }

  /**
   * The error that the kicks of a state may have, as a share of its size. A flow that shears
   * magnifies that error as it does the causes of w − z, so it must be small beside these too.
   */
  private double harmless(int i) {
    double kicks = propagator.largestSums[i] / (proportional[i] ? 1 : probe.sizes[i]);
    double causes = NET * kicks + STEP_ERROR * steps * run.effectiveTolerance();
    return HARMLESS * Math.min(drift[i] / probe.sizes[i], causes) / (schedule.next + 1);
  }

  /** The same in the units of a kick, and no less than the probe's own error. */
  private double allowed(int i) {
    return Math.max(harmless(i), probe.noise()) * (proportional[i] ? 1 : probe.sizes[i]);
  }

  private void retune() {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int i = 0; i < drift.length; i++) {
      least = Math.min(least, clocks.contains(i) ? least : harmless(i));
      most = Math.max(most, harmless(i));
    }
    probe.retune(Math.min(most, Math.max(least, most / SPREAD)));
    // Where the error of the series is far above the integrator's, w needs fewer digits than z has.
    // Its error is about one tolerance, and what the steps add for good.
    double bearable = least * (schedule.next + 1) / (1 + STEP_ERROR * steps);
    propagator.retune(Math.max(tolerance, Math.min(LOOSEST, bearable)));
  }

  public StateErrors errors() {
    return tally.result();
  }

  /** The number of periods that the run had covered at the last visit. */
  public long reached() {
    return schedule.previous;
  }

  /** The number of periods that have been solved directly. */
  public long probes() {
    return probes;
  }

  /** The work of the run and its estimate so far, given that of evaluating Z, Φ and Y once. */
  public double operations(double field, double pullback, double forced) {
    int n = start.length;
    // A probe also takes a step of the averaged system.
    return (steps + probes) * Steppers.operationsPerStep(field, n)
        + probe.operations(forced)
        + probes * path.length * pullback;
  }

  /** The largest error of a single period, as a share of the oscillation it should describe. */
  public double worstDefect() {
    return errors.worstDefect;
  }

  public double[] worstState() {
    return errors.worstState;
  }

  /** The run at the last visit. */
  public double[] lastState() {
    return path[0];
  }

  /** The size of each of the variables that are averaged. */
  public double[] sizes() {
    return probe.sizes;
  }

  /** Why the result should not be trusted, if so. */
  public Optional<String> doubt() {
    return !failure.isEmpty()
        ? Optional.of(
            "The result is not reliable: near t = %s its error could not be estimated, as the forced solution from there %s. Ask for an accuracy instead of an order."
                .formatted(Printer.rounded(schedule.start(), 6), failure))
        : tally.doubt(states);
  }
}
