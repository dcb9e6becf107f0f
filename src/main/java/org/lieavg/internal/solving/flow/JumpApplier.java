package org.lieavg.internal.solving.flow;

import com.google.common.primitives.Booleans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.internal.model.EventOrder;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Printer;

/** Applies the doses and resets that are due at one moment. For one thread. */
final class JumpApplier {
  /** Times that differ by this share are one moment. */
  static final double ROUNDING = 16 * Math.ulp(1.0);

  /** Jumps pile up if two pauses in a row are below this share of the longest between them. */
  private static final double PILE_UP = 1e-7;

  /** Or below this share of the time itself, which can hardly tell them apart. */
  private static final double RESOLUTION = 1e-12;

  /** So many of XPPAUT's moments at one time are taken to be without end. */
  private static final int MAX_MOMENTS = 100;

  private final ForcedFlow flow;
  private final CompiledSystem dynamics;
  private final List<Jump> jumps;
  private final GuardScan scan;

  private final double[] first;
  private final double[] interval;

  /** For each jump, its place among the guards, or -1 for a regular one. */
  private final int[] guard;

  private final boolean inRounds;
  private final boolean[] due;
  private final boolean[] done;
  private final double[] lastTime;
  private final double[] lastPause;
  private final double[] longestPause;
  private final double[] levels;

  JumpApplier(ForcedFlow flow, GuardScan scan) {
    this.flow = flow;
    dynamics = flow.dynamics;
    this.scan = scan;
    jumps = dynamics.analysis.jumps;
    int m = jumps.size();

    levels = new double[scan.levels.length];

    first = new double[m];
    interval = new double[m];
    guard = new int[m];
    for (int j = 0; j < m; j++) {
      guard[j] = dynamics.conditionOf(j, dynamics.analysis.switches.size());
      if (jumps.get(j).trigger() instanceof Trigger.Regular regular) {
        first[j] = Evaluator.value(regular.first(), flow.parameters());
        interval[j] = Evaluator.value(regular.interval(), flow.parameters());
      }
    }
    inRounds = jumps.stream().anyMatch(jump -> jump.order() != null);
    due = new boolean[m];
    done = new boolean[m];
    lastTime = new double[m];
    lastPause = new double[m];
    longestPause = new double[m];
  }

  boolean hasConditions() {
    return !dynamics.analysis.conditions.isEmpty();
  }

  /** Forgets the earlier jumps. */
  void reset() {
    Arrays.fill(lastTime, Double.NaN);
    Arrays.fill(longestPause, 0);
  }

  /** The first regular time that is clearly after t and before the end; or else the end. */
  double next(double t, double end) {
    double next = end;
    for (int j = 0; j < guard.length; j++) {
      double time = guard[j] < 0 ? after(j, t) : end;
      next = time < next && time < end - margin(j, end) ? time : next;
    }
    return next;
  }

  private double margin(int j, double t) {
    return ROUNDING * (Math.abs(t) + Math.abs(first[j]) + interval[j]);
  }

  private double after(int j, double t) {
    double passed = Math.floor((t + margin(j, t) - first[j]) / interval[j]);
    return first[j] + Math.max(0, passed + 1) * interval[j];
  }

  /**
   * Applies to x the jumps at the end of a step, and notes them in it.
   *
   * @return the time before the end that counts as the same moment
   */
  double apply(FlowStep step, double[] x) {
    double t = step.end();
    for (int j = 0; j < due.length; j++) {
      due[j] = guard[j] < 0 && after(j, step.start()) <= t + margin(j, t);
    }
    applyDue(t, step.beyond, x, step.resets);
    double margin = 0;
    for (FlowStep.Reset reset : step.resets) {
      int j = reset.jump();
      margin =
          Math.max(
              margin,
              reset.induced()
                  ? 0
                  : guard[j] < 0
                      ? margin(j, t)
                      : Math.max(ROUNDING * Math.abs(t), step.beyond - t));
    }
    return margin;
  }

  /** Applies to x the doses with which a run from t begins, and what they set off. */
  List<FlowStep.Reset> start(double t, double[] x) {
    reset();
    for (int j = 0; j < due.length; j++) {
      due[j] =
          jumps.get(j).trigger() instanceof Trigger.Regular regular
              && regular.atStart()
              && Math.abs(t - first[j]) <= margin(j, t);
    }
    scan.start(t, x);
    List<FlowStep.Reset> applied = new ArrayList<>();
    applyDue(t, t, x, applied);
    return applied;
  }

  /**
   * One jump may carry another's condition across zero, as a kick makes a neuron fire.
   *
   * @param beyond the time at which the conditions are read
   */
  private void applyDue(double t, double beyond, double[] x, List<FlowStep.Reset> applied) {
    Arrays.fill(done, false);
    noteCrossings(beyond, x);
    if (inRounds) {
      applyInRounds(t, beyond, x, applied);
      return;
    }
    boolean[] direct = due.clone();
    for (int j = 0; j < due.length; j++) {
      if (due[j]) {
        if (done[j]) {
          throw pileUp(j, t, "it and another jump set each other off without end");
        }
        applied.add(new FlowStep.Reset(j, x.clone(), !direct[j], null));
        flow.jump(j, t, x);
        note(j, t, x);
        done[j] = true;
        noteCrossings(beyond, x);
        due[j] = false;
        j = -1;
      }
    }
  }

  /** As XPPAUT does: see {@link EventOrder}. */
  private void applyInRounds(double t, double beyond, double[] x, List<FlowStep.Reset> applied) {
    for (int moments = 0; Booleans.contains(due, true); moments++) {
      if (moments == MAX_MOMENTS) {
        throw pileUp(
            Booleans.indexOf(due, true), t, "it and another jump set each other off without end");
      }
      double[] start = scan.levels.clone();
      double[] moment = x.clone();
      Arrays.fill(done, false);
      while (Booleans.contains(due, true)) {
        var held = new HeldStates(x.clone(), moment);
        boolean induced = !applied.isEmpty();
        for (int j = 0; j < due.length; j++) {
          if (due[j]) {
            applied.add(new FlowStep.Reset(j, x.clone(), induced, held));
            held.jump(flow, j, t, x);
            note(j, t, x);
            done[j] = true;
          }
        }
        if (hasConditions()) {
          scan.start(beyond, x);
        }
        setOff(start, false);
      }
      setOff(start, true);
    }
  }

  /**
   * Finds the events whose conditions have turned since these levels: the late ones, or the rest.
   */
  private void setOff(double[] start, boolean late) {
    for (int j = 0; j < due.length; j++) {
      due[j] = false;
      EventOrder order = jumps.get(j).order();
      if (jumps.get(j).trigger() instanceof Trigger.Crossing crossing
          && late == (order != null && order.late())) {
        double was = start[guard[j]];
        double now = scan.levels[guard[j]];
        // Within a moment, leaving zero counts too.
        due[j] =
            was != now && (now - was) * crossing.direction() >= 0 && (late ? was != 0 : !done[j]);
      }
    }
  }

  private void noteCrossings(double t, double[] x) {
    if (!hasConditions()) {
      return;
    }
    System.arraycopy(scan.levels, 0, levels, 0, levels.length);
    scan.start(t, x);
    for (int j = 0; j < due.length; j++) {
      if (jumps.get(j).trigger() instanceof Trigger.Crossing crossing) {
        double was = levels[guard[j]];
        // From either side to zero or beyond; leaving zero is no crossing.
        due[j] |= was != 0 && was * scan.levels[guard[j]] <= 0 && was * crossing.direction() <= 0;
      }
    }
  }

  /** Checks what a jump has made of x, and how soon it came after its last. */
  private void note(int j, double t, double[] x) {
    for (int i : dynamics.targets.get(j)) {
      if (!Double.isFinite(x[i])) {
        throw new ComputationException(
            "At t = %s, %s makes %s = %s. Check its formula."
                .formatted(
                    Printer.rounded(t, 6),
                    jumps.get(j).describe(),
                    dynamics.analysis.states.get(i),
                    x[i]));
      }
    }
    double pause = t - lastTime[j];
    double least = Math.max(PILE_UP * longestPause[j], RESOLUTION * Math.abs(t));
    if (guard[j] >= 0 && pause < least && lastPause[j] < least) {
      throw pileUp(j, t);
    }
    longestPause[j] = pause > longestPause[j] ? pause : longestPause[j];
    lastPause[j] = pause;
    lastTime[j] = t;
  }

  ComputationException pileUp(int j, double t) {
    return pileUp(j, t, "it comes again after only " + Printer.rounded(lastPause[j], 2));
  }

  private ComputationException pileUp(int j, double t, String how) {
    return new ComputationException(
        "Jumps pile up at t = %s, with %s: %s. End the run earlier, or let the jump move the state clear of its condition."
            .formatted(Printer.rounded(t, 6), jumps.get(j).describe(), how));
  }
}
