package org.lieavg.internal.solving.method;

import java.util.Arrays;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.estimate.Cancellation;
import org.lieavg.internal.solving.estimate.ErrorTally;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Sampler;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;

/**
 * A direct run, known by its states at scattered times, for comparing with one at another
 * tolerance.
 *
 * @param steps the number that it took
 * @param isCut whether it was cut into parts
 */
record DirectTrial(Run run, Recording checkpoints, long steps, boolean isCut) {
  private static final int CHECKPOINTS = 600;

  /**
   * Where kinks set the steps, two tolerances give the very same run, even a chaotic one. So one of
   * the two is cut into this many parts.
   */
  private static final int PARTS = 16;

  /** A tenth of the tolerance takes a third more steps; with fewer than this, kinks set most. */
  private static final double REFINED = 1.05;

  static DirectTrial cut(DirectMethod direct, Run run) {
    return of(direct, run, StepSink.NONE, PARTS);
  }

  /** The further sink sees every step too. */
  static DirectTrial of(DirectMethod direct, Run run, StepSink also) {
    return of(direct, run, also, 1);
  }

  private static DirectTrial of(DirectMethod direct, Run run, StepSink also, int parts) {
    Schedule schedule = Schedule.scattered(run, direct.model(), CHECKPOINTS);
    Recording checkpoints = new Recording(schedule, direct.model().states());
    Sampler sampler = new Sampler(schedule, run.from(), checkpoints);
    long[] steps = {0};
    direct.advance(run, step -> ++steps[0] > 0 && sampler.accept(step) && also.accept(step), parts);
    return new DirectTrial(run, checkpoints, steps[0], parts > 1);
  }

  /** Whether this trial may have taken the very steps of a coarser one. */
  boolean mayRepeat(DirectTrial coarse) {
    return !coarse.isCut && steps < REFINED * coarse.steps;
  }

  /** The difference from a coarser trial: the error of that one, and so a bound on this one's. */
  StateErrors against(DirectTrial coarse) {
    double[] changes = new double[run.from().length];
    double[] sizes = new double[changes.length];
    double mixed = 0;
    for (int i = 0; i < changes.length; i++) {
      double[] x = checkpoints.columns[i];
      var range = Arrays.stream(x).summaryStatistics();
      sizes[i] =
          Math.max(
              Math.max(range.getMax(), -range.getMin()), run.scales()[i] > 0 ? run.scales()[i] : 0);
      double least =
          range.getMin() < 0 && range.getMax() > 0 ? StateErrors.unitAtZero(sizes[i]) : 1;
      for (int k = 0; k < x.length; k++) {
        double change = Math.abs(x[k] - coarse.checkpoints.columns[i][k]);
        change =
            Math.max(change, ErrorTally.DENSE_OUTPUT * run.effectiveTolerance() * Math.abs(x[k]));
        changes[i] = Math.max(changes[i], change);
        mixed = Math.max(mixed, change / Math.max(least, Math.abs(x[k])));
      }
    }
    return new StateErrors(changes, sizes, mixed);
  }

  /** Why this trial's error is so far above its tolerance, and what to do. */
  String cause(Definition model, StateErrors errors) {
    int worst = errors.ranking().get(0);
    double[] end = Arrays.stream(checkpoints.columns).mapToDouble(x -> x[x.length - 1]).toArray();
    if (Cancellation.of(ForcedFlow.of(model), run, end, errors.sizes())[worst]) {
      return "It " + Cancellation.ADVICE;
    }
    double factor = errors.worstShare() / run.effectiveTolerance();
    return (factor > steps
            ? DirectMethod.amplification(errors, factor)
            : "The errors of its " + steps + " steps add up")
        + ". Shorten the run or ask for less; if the state is meant to stay near 0, name a scale for it.";
  }
}
