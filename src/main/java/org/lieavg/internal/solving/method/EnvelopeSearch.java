package org.lieavg.internal.solving.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Progress;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.envelope.Envelope;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;

/** Makes passes of the envelope, ever tighter, until one keeps an accuracy. It can be paused. */
final class EnvelopeSearch {
  /** The first pass allows a long step this share of the accuracy. */
  private static final double FIRST = 0.05;

  /** The direct solver starts at this share of a long step's tolerance. */
  private static final double INNER = 0.1;

  /** A pass is tightened by what its estimate asks for, and by this factor more. */
  private static final double MARGIN = 3;

  /**
   * A pass that is compared with the last is so much tighter that the difference bounds its error.
   */
  private static final double FINER = 20;

  private static final double MOST_TIGHTENING = 1000;

  /** Below this a long step's error is lost in the rounding of the periods' results. */
  private static final double TIGHTEST = 1e-13;

  /** A pass loses if it solves more than this share of all periods and this of those it covered. */
  private static final double HEAD_START = 0.05;

  private static final double PACE = 0.6;

  /** The head start is at least so many measurements of M, or no long step would ever be taken. */
  private static final int STARTS = 4;

  /** A run that needs further passes would need them of the direct solver too. */
  private static final double LATER_PACE = 1.5;

  private final Definition model;
  private final double target;
  private final Run given;
  private final boolean mustGain;
  private final Schedule schedule;

  private double tolerance;
  private Envelope pass;
  private boolean compared;
  private @Nullable Recording kept;
  private double earlierOperations;
  private long earlierPeriods;
  private boolean found;
  private String failure = "";

  /**
   * @param run whose tolerance is never loosened
   * @param mustGain whether to give up where the direct solver would be as fast
   */
  EnvelopeSearch(Definition model, double target, Run run, boolean mustGain) {
    this.model = model;
    this.target = target;
    this.given = run;
    this.mustGain = mustGain;
    schedule = new Schedule(run, model);
    double loosest = Math.max(TIGHTEST, ForcedFlow.of(model).loosestTolerance());
    tolerance = Math.min(FIRST * target, loosest);
    pass = new Envelope(model, model.period(), run(), tolerance, null);
    keepRows();
  }

  private Run run() {
    return given.tolerance(given.toleranceAtMost(INNER * tolerance));
  }

  private void keepRows() {
    kept = Recording.ifSmall(schedule, model.states());
    if (kept != null) {
      pass.writeRows(schedule, kept);
    }
  }

  /** Goes on until it has an answer, or has spent so many operations in all. */
  void advance(double operations) {
    try (Progress progress = Progress.start("Solving")) {
      // A pass that has just begun has no pace to judge it by.
      while (!isOver() && (operations() < operations || pass.covered() == 0)) {
        pass.advance();
        progress.advance(share());
        if (!compared && !pass.standsAlone()) {
          pass.stopWriting();
          kept = null;
        }
        double pace = earlierPeriods == 0 ? PACE : LATER_PACE;
        if (mustGain && pass.solved() > headStart() + pace * pass.covered()) {
          failure = "The solution changes too much from period to period for the envelope to gain.";
        } else if (pass.isLost()) {
          failure = "The solution is unstable for so long that the envelope cannot follow it.";
        } else if (pass.isOver()) {
          judge();
        }
      }
    }
  }

  private double headStart() {
    return Math.max(HEAD_START * pass.periods(), STARTS * Envelope.overhead(given.from().length));
  }

  private void judge() {
    double excess = pass.errors().accuracy() / target;
    found = excess <= 1 && (compared || pass.standsAlone());
    if (found) {
      return;
    }
    compared |= !pass.standsAlone();
    double factor = Math.max(compared ? FINER : MARGIN, Math.min(MOST_TIGHTENING, MARGIN * excess));
    if (!(tolerance / factor >= TIGHTEST)) {
      failure = "The envelope does not reach the accuracy at its tightest tolerance.";
      return;
    }
    tolerance /= factor;
    earlierOperations += pass.operations();
    earlierPeriods += pass.solved();
    pass = new Envelope(model, model.period(), run(), tolerance, compared ? pass : null);
    keepRows();
  }

  boolean isOver() {
    return found || !failure.isEmpty();
  }

  boolean hasFound() {
    return found;
  }

  /** The time that the pass in hand has reached. */
  double time() {
    return given.start() + pass.covered() * model.period();
  }

  double[] state() {
    return pass.state();
  }

  /** What the whole run would cost the direct solver. */
  double directOperations() {
    return pass.periods() * pass.operationsPerPeriod();
  }

  private double share() {
    return (double) pass.covered() / (pass.periods() + 1);
  }

  double operations() {
    return earlierOperations + pass.operations();
  }

  /** The operations still to come at the pace so far, with a finer pass if one will be needed. */
  double remaining() {
    double whole = pass.operations() / share();
    return whole - pass.operations() + (compared || pass.standsAlone() ? 0 : 2 * whole);
  }

  /** The pass that was found. */
  Candidate result() {
    return new Candidate(
        new Outcome(new EnvelopeMethod(model, tolerance), run(), pass.errors(), List.of()), kept);
  }

  String describe() {
    return found
        ? "The envelope solved %d periods to cover %d."
            .formatted(earlierPeriods + pass.solved(), pass.covered())
        : failure;
  }
}
