package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.solving.flow.GuardScan.Finding;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.time.Stops;

/**
 * Applies doses and resets. The step that ends at a jump ends in the state after it, and a jump at
 * the start of an advance has already happened.
 */
final class Jumping implements Stepper, StepSink {
  /** Times that differ by this share are one moment. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  /** Jumps pile up if two pauses in a row are below this share of the longest between them. */
  private static final double PILE_UP = 1e-7;

  /** Or below this share of the time itself, which can hardly tell them apart. */
  private static final double RESOLUTION = 1e-12;

  /** They do too if this many take the run forward by less than CHATTER of its length. */
  private static final int BATCH = 2000;

  private static final double CHATTER = 1e-6;

  private final Stepper inner;
  private final Dynamics dynamics;
  private final List<Jump> jumps;
  private final Stops stops;
  private final Piece piece;

  /** The times at which the conditions are read: the piece, but none before {@link #settled}. */
  private final Piece watched = new Piece();

  private final GuardScan scan;
  private final VectorFunction[] changes;
  private final double[] first;
  private final double[] interval;

  /** For each jump, its place among the guards, or -1 for a regular one. */
  private final int[] guard;

  private final boolean[] due;
  private final boolean[] done;
  private final double[] lastTime;
  private final double[] lastPause;
  private final double[] longestPause;
  private final double[] before;
  private final double[] state;
  private final double[] assigned;
  private StepSink sink = StepSink.NONE;
  private double settled;
  private double from;
  private double next;
  private double cut;
  private double span;
  private double batchStart;
  private long count;
  private boolean wanted;

  Jumping(
      Stepper inner,
      Dynamics dynamics,
      Map<String, Double> named,
      double[] values,
      Stops stops,
      Piece piece) {
    this.stops = stops;
    this.piece = piece;
    watched.cycle = stops.shortestCycle();
    this.inner = inner;
    this.dynamics = dynamics;
    jumps = dynamics.jumps;
    int m = jumps.size();
    state = new double[dynamics.states.size()];
    assigned = new double[state.length];
    scan = new GuardScan(dynamics.triggers, values, watched, state.length);
    before = new double[scan.levels.length];
    changes =
        dynamics.changes.get().stream().map(p -> p.bind(values)).toArray(VectorFunction[]::new);
    first = new double[m];
    interval = new double[m];
    guard = new int[m];
    for (int j = 0, k = 0; j < m; j++) {
      guard[j] = jumps.get(j).trigger() instanceof Trigger.Regular ? -1 : k++;
      if (jumps.get(j).trigger() instanceof Trigger.Regular regular) {
        first[j] = Evaluator.value(regular.first(), named);
        interval[j] = Evaluator.value(regular.interval(), named);
        if (!(interval[j] > 0 && Double.isFinite(first[j] + interval[j]))) {
          throw new InputException(
              "The interval of %s comes to %s. Choose parameters that make it positive."
                  .formatted(jumps.get(j).describe(), interval[j]));
        }
      }
    }
    due = new boolean[m];
    done = new boolean[m];
    lastTime = new double[m];
    lastPause = new double[m];
    longestPause = new double[m];
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink receiver) {
    sink = receiver;
    wanted = true;
    span = t1 - t0;
    batchStart = t0;
    count = 0;
    Arrays.fill(lastTime, Double.NaN);
    Arrays.fill(longestPause, 0);
    settle(t0);
    scan.start(t0, x);
    double t = t0;
    while (t < t1 && wanted) {
      from = t;
      next = t1;
      for (int j = 0; j < jumps.size(); j++) {
        double time = guard[j] < 0 ? after(j, t) : t1;
        next = time < next && time < t1 - margin(j, t1) ? time : next;
      }
      cut = Double.NaN;
      t = inner.advance(t, x, next, this);
      if (!Double.isNaN(cut)) {
        t = cut;
        System.arraycopy(state, 0, x, 0, x.length);
      }
    }
    return t;
  }

  /**
   * Reads the conditions just after t from now on. One that turns true at the end of a period, to
   * rounding, then acts in that period and not in the next, however the two are solved.
   */
  private void settle(double t) {
    settled = t + stops.resolution(t) + ROUNDING * span;
    watched.low = settled;
    watched.high = settled;
  }

  private double margin(int j, double t) {
    return ROUNDING * (Math.abs(t) + Math.abs(first[j]) + interval[j]);
  }

  /** The first time of a regular jump that is clearly after t. */
  private double after(int j, double t) {
    double passed = Math.floor((t + margin(j, t) - first[j]) / interval[j]);
    return first[j] + Math.max(0, passed + 1) * interval[j];
  }

  @Override
  public boolean accept(Step step) {
    watched.low = Math.max(piece.low, settled);
    watched.high = Math.max(piece.high, settled);
    boolean crossed = before.length > 0 && scan.scan(step) == Finding.CROSSING;
    double t = crossed ? scan.time : step.end();
    boolean any = crossed;
    double margin = ROUNDING * Math.abs(t);
    double[] reached = crossed ? scan.state : step.last();
    if (before.length > 0 && t >= piece.high) {
      settle(t);
      any |= scan.changed(t, reached) >= 0;
      margin = settled - t;
    }
    for (int j = 0; j < due.length; j++) {
      due[j] = guard[j] < 0 && after(j, from) <= t + margin(j, t);
      margin = due[j] ? margin(j, t) : margin;
      any |= due[j];
    }
    if (!any) {
      wanted = sink.accept(step);
      return wanted;
    }
    System.arraycopy(reached, 0, state, 0, state.length);
    jump(t);
    cut = t;
    wanted = sink.accept(new CutStep(step, t - margin, t, state));
    return false;
  }

  /** A jump may carry another's condition across zero, as a kick makes a neuron fire. */
  private void jump(double t) {
    Arrays.fill(done, false);
    noteCrossings(t);
    for (int j = 0; j < due.length; j++) {
      if (due[j]) {
        if (done[j]) {
          throw pileUp(j, t, "it and another jump set each other off without end");
        }
        apply(j, t);
        done[j] = true;
        noteCrossings(t);
        due[j] = false;
        j = -1;
      }
    }
  }

  private void noteCrossings(double t) {
    System.arraycopy(scan.levels, 0, before, 0, before.length);
    scan.start(t, state);
    for (int j = 0; j < due.length; j++) {
      if (jumps.get(j).trigger() instanceof Trigger.Crossing crossing) {
        double was = before[guard[j]];
        // From either side to zero or beyond; leaving zero is no crossing.
        due[j] |= was != 0 && was * scan.levels[guard[j]] <= 0 && was * crossing.direction() <= 0;
      }
    }
  }

  private void apply(int j, double t) {
    changes[j].apply(t, state, assigned);
    int[] targets = dynamics.targets.get(j);
    for (int k = 0; k < targets.length; k++) {
      if (!Double.isFinite(assigned[k])) {
        throw new ComputationException(
            "At t = %s, %s makes %s = %s. Check its formula."
                .formatted(
                    Printer.rounded(t, 6),
                    jumps.get(j).describe(),
                    dynamics.states.get(targets[k]),
                    assigned[k]));
      }
      state[targets[k]] = assigned[k];
    }
    double pause = t - lastTime[j];
    double least = Math.max(PILE_UP * longestPause[j], RESOLUTION * Math.abs(t));
    boolean slow = guard[j] >= 0 && ++count % BATCH == 0 && t - batchStart < CHATTER * span;
    if (slow || guard[j] >= 0 && pause < least && lastPause[j] < least) {
      throw pileUp(j, t, "it comes again after only " + Printer.rounded(pause, 2));
    }
    batchStart = count % BATCH == 0 ? t : batchStart;
    longestPause[j] = pause > longestPause[j] ? pause : longestPause[j];
    lastPause[j] = pause;
    lastTime[j] = t;
  }

  private ComputationException pileUp(int j, double t, String how) {
    return new ComputationException(
        "Jumps pile up at t = %s, with %s: %s. End the run earlier, or let the jump move the state clear of its condition."
            .formatted(Printer.rounded(t, 6), jumps.get(j).describe(), how));
  }
}
