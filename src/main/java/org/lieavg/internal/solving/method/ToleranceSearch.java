package org.lieavg.internal.solving.method;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.estimate.ErrorTally;
import org.lieavg.internal.solving.flow.CancellingTerms;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Sampler;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.symbolic.expression.Printer;

/** The direct solver, with its tolerance tightened until the solution stops changing. */
final class ToleranceSearch {

  /** The first tolerance is this share of the target, and no looser than LOOSEST. */
  private static final double FIRST = 0.03;

  private static final double LOOSEST = 1e-5;

  /** A trial that may keep the target is checked by one so much tighter: that shows its error. */
  private static final double CONFIRMING = 10;

  private static final double MOST = 1000;

  /** Runs that differ by more than this share may have parted for good. */
  private static final double LINEAR = 0.05;

  /** A tenth of the tolerance takes a third more steps; with fewer than this, kinks set most. */
  private static final double REFINED = 1.05;

  private record Trial(Candidate rows, long steps, int parts) {
    Run run() {
      return rows.outcome().run();
    }

    double[][] samples() {
      return rows.samples().get().columns;
    }
  }

  private final Definition model;
  private final double target;
  private final Run given;
  private final Schedule scattered;
  private final Schedule schedule;

  /** The run's tolerance, if it has one, is never loosened. */
  ToleranceSearch(Definition model, double target, Run run) {
    this.model = model;
    this.target = target;
    given = run.mixed();
    scattered = new Schedule(Schedule.scattered(run, model), model);
    schedule = new Schedule(run, model);
  }

  Candidate find() {
    double loosest = Math.min(LOOSEST, ForcedFlow.of(model).loosestTolerance());
    double tolerance =
        Math.max(
            given.toleranceAtMost(Math.min(loosest, FIRST * target)), CONFIRMING * Run.TIGHTEST);
    Trial coarse = trial(tolerance, DirectMethod.PARTS);
    double foreseen = 0;
    for (double factor = CONFIRMING; ; ) {
      // The tightest trial is compared with a near one, lest a coarse one's error be taken for its.
      tolerance =
          tolerance < 30 * Run.TIGHTEST
              ? Run.TIGHTEST
              : Math.max(CONFIRMING * Run.TIGHTEST, tolerance / factor);
      factor = coarse.run().tolerance() / tolerance;
      Trial fine = trial(tolerance, 1);
      // Runs that had parted for good may now agree only because rounding holds both on one
      // solution.
      if (coarse.parts == 1 && (foreseen == 0 || fine.steps < REFINED * coarse.steps)) {
        coarse = trial(coarse.run().tolerance(), DirectMethod.PARTS);
      }
      StateErrors change = difference(coarse, fine, 1);
      // Once errors are seen to fall with the tolerance, they are taken to go on, but for a margin.
      boolean falls = change.accuracy() <= 2 * foreseen && factor > CONFIRMING;
      StateErrors errors = falls ? difference(coarse, fine, CONFIRMING / factor) : change;
      Candidate found =
          new Candidate(
              fine.rows.outcome().estimated(errors), fine.rows.kept(), fine.rows.samples());
      if (errors.accuracy() <= target) {
        OutputCheck check = new OutputCheck(found, target);
        List<Integer> differences = check.differences(coarse.rows, found);
        if (tolerance == Run.TIGHTEST
            || differences.isEmpty() && !ResetProximity.hasRowInDoubt(found.outcome())) {
          return check.settle(found, differences);
        }
      } else if (tolerance == Run.TIGHTEST) {
        return found.missing(missed(change, coarse));
      }
      foreseen = change.accuracy() / factor;
      factor = Math.min(MOST, CONFIRMING * Math.max(1, 3 * foreseen / target));
      foreseen = change.worstShare() < LINEAR ? foreseen : 0;
      coarse = fine;
    }
  }

  private Trial trial(double tolerance, int parts) {
    DirectMethod direct = new DirectMethod(model);
    Run run = given.tolerance(tolerance);
    Recording samples = new Recording(scattered, model.states());
    Recording kept = Recording.ifSmall(schedule, model.states());
    StepSink sampler = new Sampler(scattered, run.from(), samples);
    StepSink keeper = kept == null ? StepSink.NONE : new Sampler(schedule, run.from(), kept);

    long[] steps = {0};
    direct.advance(
        run, step -> ++steps[0] > 0 && sampler.accept(step) && keeper.accept(step), parts);
    Outcome outcome = new Outcome(direct, run, StateErrors.NONE, List.of());
    return new Trial(new Candidate(outcome, kept, () -> samples), steps[0], parts);
  }

  /** A share of the error of the coarser trial. The whole is a bound on the finer one's. */
  private StateErrors difference(Trial coarse, Trial fine, double share) {
    ErrorTally tally = new ErrorTally(given.scales(), fine.run().tolerance());
    for (int i = 0; i < given.from().length; i++) {
      for (int k = 0; k < scattered.count(); k++) {
        double x = fine.samples()[i][k];
        tally.add(i, x, x + share * (coarse.samples()[i][k] - x));
      }
    }
    return tally.result();
  }

  private String missed(StateErrors errors, Trial coarse) {
    int worst = errors.ranking().get(0);
    double[] end = Arrays.stream(coarse.samples()).mapToDouble(x -> x[x.length - 1]).toArray();
    double factor = errors.worstShare() / coarse.run().tolerance();
    String cause;
    if (errors.worstShare() <= target) {
      worst = Doubles.indexOf(errors.errors(), errors.largest());
      cause =
          "Where a state is below 1 the accuracy is absolute, which takes too many digits of one so large. Use a larger unit for it, or ask for less.";
    } else if (CancellingTerms.of(
        ForcedFlow.of(model), given.until(), end, errors.sizes(), given.span())[worst]) {
      cause = "It " + CancellingTerms.ADVICE;
    } else {
      cause =
          (factor > coarse.steps
                  ? DirectMethod.amplification(errors, factor)
                  : "The errors of its " + coarse.steps + " steps add up")
              + ". Shorten the run or ask for less; if the state is meant to stay near 0, name a scale for it.";
    }
    return "The accuracy %s is not assured: at the direct solver's tightest tolerance %s still changes by %s, beside its size %s. %s"
        .formatted(
            Printer.number(target),
            model.states().get(worst),
            Printer.rounded(errors.errors()[worst], 2),
            Printer.rounded(errors.sizes()[worst], 2),
            cause);
  }
}
