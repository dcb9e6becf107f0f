package org.lieavg.internal.solving.method;

import com.google.common.primitives.Doubles;
import java.util.Optional;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.estimate.UnderflowWatch;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Propagator;
import org.lieavg.internal.solving.run.Readout;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Sampler;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Warning;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * The direct solver, with its tolerance tightened from the run's until the solution stops changing.
 */
record ToleranceSearch(Definition model, double target) implements Propagator {
  /** Each trial is so much tighter than the last that their difference is the last one's error. */
  private static final double TIGHTENING = 100;

  /** A trial that is expected to keep the target is checked by one that is only so much tighter. */
  private static final double CONFIRMING = 10;

  @Override
  public Outcome propagate(Run run, Rows rows) {
    DirectMethod direct = new DirectMethod(model);
    Schedule schedule = new Schedule(run, model);
    boolean keeps = Recording.isSmall(schedule, model.states());
    double loosest = Math.min(run.effectiveTolerance(), ForcedFlow.of(model).loosestTolerance());
    double tolerance = Math.max(loosest, TIGHTENING * Run.TIGHTEST);
    DirectTrial coarse = DirectTrial.cut(direct, run.tolerance(tolerance));
    for (double factor = TIGHTENING; ; ) {
      tolerance = tolerance / factor < 10 * Run.TIGHTEST ? Run.TIGHTEST : tolerance / factor;
      Recording kept = keeps ? new Recording(schedule, model.states()) : null;
      StepSink keeper = kept == null ? StepSink.NONE : new Sampler(schedule, run.from(), kept);
      UnderflowWatch underflow = new UnderflowWatch(ForcedFlow.of(model), model.states());
      DirectTrial fine =
          DirectTrial.of(
              direct,
              run.tolerance(tolerance),
              step -> keeper.accept(step) && underflow.accept(step));
      coarse = fine.mayRepeat(coarse) ? DirectTrial.cut(direct, coarse.run()) : coarse;
      StateErrors errors = fine.against(coarse);
      Optional<String> lost = underflow.warning();
      if (errors.accuracy() <= target || tolerance == Run.TIGHTEST || lost.isPresent()) {
        Readout readout = new Readout(model, rows);
        if (kept == null) {
          direct.advance(fine.run(), new Sampler(schedule, run.from(), readout));
        } else {
          kept.replay(readout);
        }
        Outcome outcome = new Outcome(direct, fine.run(), errors, readout.warnings());
        if (lost.isPresent()) {
          return outcome.warned(Warning.Kind.ACCURACY_MISSED, lost.get());
        }
        return errors.accuracy() <= target
            ? outcome
            : outcome.warned(Warning.Kind.ACCURACY_MISSED, missed(errors, coarse));
      }
      factor = errors.accuracy() / factor <= target ? CONFIRMING : TIGHTENING;
      coarse = fine;
    }
  }

  private String missed(StateErrors errors, DirectTrial coarse) {
    int worst = errors.ranking().get(0);
    if (errors.worstShare() <= target) {
      worst = Doubles.indexOf(errors.errors(), errors.largest());
    }
    return "The accuracy %s is not assured: at the direct solver's tightest tolerance %s still changes by %s, beside its size %s. %s"
        .formatted(
            Printer.number(target),
            model.states().get(worst),
            Printer.rounded(errors.errors()[worst], 2),
            Printer.rounded(errors.sizes()[worst], 2),
            errors.worstShare() <= target
                ? "Where a state is below 1 the accuracy is absolute, which takes too many digits of one so large. Use a larger unit for it, or ask for less."
                : coarse.cause(model, errors));
  }
}
