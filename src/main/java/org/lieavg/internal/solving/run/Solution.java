package org.lieavg.internal.solving.run;

import org.lieavg.ComputationException;
import org.lieavg.internal.model.Definition;

/**
 * The rows of a run, kept with its outcome and a label.
 *
 * @param distance whether the rows are distances from a reference, and not the model's quantities
 */
public record Solution(String label, Outcome outcome, Recording rows, boolean distance) {
  public Solution(String label, Outcome outcome, Recording rows) {
    this(label, outcome, rows, false);
  }

  public static Solution of(Propagator propagator, Run options) {
    Definition model = propagator.model();
    Run run = options.resolved(model);
    Recording rows = new Recording(new Schedule(run, model), Variables.columns(model));
    try {
      Outcome outcome = propagator.propagate(run, rows);
      return new Solution(outcome.method().label(), outcome, rows);
    } catch (ComputationException failure) {
      failure.addSuppressed(new Unfinished(propagator, run, rows.soFar()));
      throw failure;
    }
  }
}
