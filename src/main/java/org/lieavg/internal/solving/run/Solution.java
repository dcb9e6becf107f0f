package org.lieavg.internal.solving.run;

import org.lieavg.internal.model.Definition;

/** The rows of a run, kept with its outcome and a label. */
public record Solution(String label, Outcome outcome, Recording rows) {
  public static Solution of(Propagator propagator, Run options) {
    Definition model = propagator.model();
    Run run = options.resolved(model);
    Recording rows = new Recording(new Schedule(run, model), Variables.columns(model));
    Outcome outcome = propagator.propagate(run, rows);
    return new Solution(outcome.method().label(), outcome, rows);
  }
}
