package org.lieavg.internal.method;

import org.lieavg.InputException;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Method;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Readout;
import org.lieavg.internal.run.Recording;
import org.lieavg.internal.run.Rows;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Sampler;
import org.lieavg.internal.run.Schedule;
import org.lieavg.internal.run.StateErrors;

/** Integrates the forced system itself. */
public record DirectMethod(Definition model) implements Method {
  @Override
  public String name() {
    return "direct solver";
  }

  @Override
  public String label() {
    return "direct";
  }

  @Override
  public Outcome propagate(Run run, Rows rows) {
    Readout readout = new Readout(model, rows);
    advance(run, new Sampler(new Schedule(run, model), run.from(), readout));
    return new Outcome(this, run, StateErrors.NONE, readout.warnings());
  }

  /** Hands on the steps themselves. */
  void advance(Run run, StepSink sink) {
    ForcedFlow flow = ForcedFlow.of(model.startedAt(run.start(), run.from()));
    try {
      run.advance(flow.stepper(run.start(), run.from(), run.stepper()), run.from(), sink);
    } catch (Breakdown e) {
      throw flow.domain().explain(e, "The solution");
    }
  }

  @Override
  public Recording averaged(Run run) {
    throw new InputException(
        "This trajectory comes from the direct solver, so it has no averaged solution. Use a Pullback.");
  }
}
