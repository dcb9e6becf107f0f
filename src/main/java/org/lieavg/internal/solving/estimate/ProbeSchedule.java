package org.lieavg.internal.solving.estimate;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;

/** Decides which periods of an averaged run are visited, and which visits need a probe. */
final class ProbeSchedule {
  private enum State {
    /** No kick is known yet: the next probe starts the propagator from the last known offset. */
    STARTING,
    /** The propagator is carried from visit to visit. */
    TRACKING,
    /** Likewise, and the visits are the stations of a cycle. */
    CYCLING,
    /** The error only repeats itself; on leaving the visited region the state is STARTING. */
    RESTING
  }

  /** An adaptive stepper's steps follow the solution's pace, so no more than these go unvisited. */
  private static final int MAX_STEPS = 5;

  /** While kicks are negligible, only one visit in so many solves its period. */
  private static final int VISITS = 3;

  /** Resting pays only in a run with so many times more periods than the fewest probes. */
  private static final int LONG_RUN = 4;

  /** Stations lie between the starts of periods, and so need so many periods from one another. */
  private static final int STATION_GAP = 3;

  /** A cycle is left if its stations are so many times further apart than its kicks allow. */
  private static final int TOO_SPARSE = 2;

  /** A span within this share of a whole number of periods is that number. */
  static final double ROUNDING = 1e-9;

  /** The period of the last visit, and of the next. */
  long previous = -1;

  long next;

  private final Run run;
  private final double period;
  private final long last;
  private final boolean smooth;
  private final boolean periodic;
  private final ProbeSpacing spacing;
  private final SlowForcing slow;
  private final VisitedRegion region;
  private final ProbedCycle cycle;

  private State state = State.STARTING;
  private double due;
  private int unvisitedSteps;
  private int unprobedVisits;

  /**
   * @param samples the states that a probe holds
   */
  ProbeSchedule(
      ForcedFlow flow, Expansion.Bound system, Run run, double period, double[] z0, int samples) {
    this.run = run;
    this.period = period;
    last = lastPeriod(run, period);
    smooth = flow.analysis.smooth;
    periodic = system.isPeriodic();
    List<Integer> clocks = flow.analysis.clocks;
    spacing = new ProbeSpacing(z0.length, last);
    slow = new SlowForcing(flow, run, z0);
    region = new VisitedRegion(system, clocks, slow, run.start(), z0);
    cycle = new ProbedCycle(system, slow, clocks, samples);
    due = run.start();
  }

  static long lastPeriod(Run run, double period) {
    return Math.max(0, (long) Math.ceil(run.span() / period - ROUNDING) - 1);
  }

  /** The start of the period to be visited. */
  double start() {
    return run.start() + next * period;
  }

  /** The time of the next visit: the start of its period, or at a station within half of one. */
  double due() {
    return due;
  }

  /** Whether there is a visit to come that is known already. */
  boolean isPending() {
    return next <= last && state != State.RESTING;
  }

  boolean isStarting() {
    return state == State.STARTING;
  }

  /** Whether w is known at the next visit without interpolating any kick. */
  boolean isAdjacent() {
    return state == State.STARTING || next == previous + 1;
  }

  /**
   * Sees a step of the run before any visit in it.
   *
   * @param visiting whether a visit began in an earlier step and goes on in this one
   */
  void see(Step step, boolean visiting) {
    if (state == State.RESTING && region.contains(step)) {
      return;
    }
    int mostSteps = state == State.CYCLING ? TOO_SPARSE * MAX_STEPS : MAX_STEPS;
    if (state == State.RESTING) {
      state = State.STARTING;
      aim(soonest(step, 1));
    } else if (!visiting && run.integrator().adapts() && ++unvisitedSteps > mostSteps) {
      long soonest = soonest(step, state == State.CYCLING ? STATION_GAP : 1);
      if (soonest < next) {
        state = state == State.CYCLING ? leaveCycle() : state;
        aim(soonest);
      }
    }
    if (mayRest() && step.start() < latestRest()) {
      region.include(step, state != State.CYCLING);
    }
    cycle.watch(step);
  }

  private long soonest(Step step, int gap) {
    return Math.max(previous + gap, (long) Math.ceil((step.start() - run.start()) / period));
  }

  private void aim(long periods) {
    next = periods;
    due = start();
  }

  private State leaveCycle() {
    cycle.clear();
    return State.TRACKING;
  }

  /** The station at the next visit, where the run is at z, if its last probe still holds. */
  @Nullable CycleProbe station(double[] z) {
    return state == State.CYCLING ? cycle.pass(due, z) : null;
  }

  /** Whether the next visit may take the series for exact. */
  boolean isNegligible() {
    // Slow forcing can raise the kicks with no sign in the steps, and so is always probed.
    return state == State.TRACKING
        && !isAdjacent()
        && slow.size() == 0
        && spacing.isNegligible()
        && unprobedVisits + 1 < VISITS;
  }

  /**
   * Plans the next visit after a probe.
   *
   * @param lag w − z there
   * @param harmless the error that each state's kicks may have
   */
  void probed(ProbedPeriod probed, double[] lag, IntToDoubleFunction harmless, double[] sizes) {
    if (state == State.CYCLING) {
      cycle.renew(due, probed, harmless);
    } else if (next - previous >= STATION_GAP && !isAdjacent() && periodic) {
      cycle.add(probed, lag);
    } else {
      cycle.clear();
    }
    unprobedVisits = 0;
    plan(probed.kick(), harmless);
    restIfSettled(probed.path()[0], sizes);
  }

  /** The same after a station's kick was used again, with the run at z. */
  void passed(CycleProbe station, double[] z, IntToDoubleFunction harmless, double[] sizes) {
    plan(station.probed.kick(), harmless);
    restIfSettled(z, sizes);
  }

  /** The same after a negligible visit, for which the last kick stands. */
  void skipped(double[] kick, IntToDoubleFunction harmless) {
    unprobedVisits++;
    cycle.clear();
    plan(kick, harmless);
  }

  private void plan(double[] kick, IntToDoubleFunction harmless) {
    long before = next - previous;
    long stride = 1;
    // Crossing a kink or jump gives a single kick, which only a probe of that very period sees.
    if (state != State.STARTING && smooth) {
      stride = spacing.after(before, kick, harmless);
    } else {
      spacing.restart(kick);
    }
    previous = next;
    unvisitedSteps = 0;
    boolean cycling = state == State.CYCLING;
    if (cycling && goesOn(slow.limitOnCycle(due, TOO_SPARSE * stride, period))) {
      return;
    }
    state = cycling ? leaveCycle() : State.TRACKING;
    stride = slow.limit(due, stride, period);
    if (!cycling && cycle.closes(due, stride * period)) {
      state = goesOn(TOO_SPARSE * stride) ? State.CYCLING : leaveCycle();
    } else if (cycle.size() == 1 && stride > TOO_SPARSE * before) {
      // The short strides of a start would stay in every round.
      cycle.clear();
    }
    if (state == State.TRACKING) {
      long wanted = previous + Math.max(stride, cycling ? STATION_GAP : 1);
      // The last period may be cut short and give no kick, so the one before it is always visited.
      aim(previous >= last - 1 ? previous + 1 : Math.min(wanted, last - 1));
    }
  }

  /** Aims at the next station, unless that is more than so many periods away or near the end. */
  private boolean goesOn(long longest) {
    double time = cycle.due();
    long periods = Math.round((time - run.start()) / period);
    long gap = periods - previous;
    if (gap < STATION_GAP || gap > longest || periods >= last - STATION_GAP) {
      return false;
    }
    next = periods;
    due = time;
    return true;
  }

  private boolean mayRest() {
    return smooth && periodic && last > LONG_RUN * ProbeSpacing.FEWEST;
  }

  /** The time after which resting no longer pays. */
  private double latestRest() {
    return run.start() + last / 2.0 * period;
  }

  private void restIfSettled(double[] z, double[] sizes) {
    if (mayRest() && region.isSettled(run.start() + previous * period, latestRest(), z, sizes)) {
      cycle.clear();
      state = State.RESTING;
    }
  }
}
