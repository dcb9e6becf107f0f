package org.lieavg.internal.solving.method;

import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.envelope.Envelope;
import org.lieavg.internal.solving.run.Method;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Readout;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;

/** The envelope, with a given error allowed in each long step. */
record EnvelopeMethod(Definition model, double tolerance) implements Method {
  @Override
  public String name() {
    return "envelope";
  }

  @Override
  public String label() {
    return "by the envelope";
  }

  @Override
  public Outcome propagate(Run run, Rows rows) {
    Readout readout = new Readout(model, rows);
    Envelope pass = new Envelope(model, run, tolerance, null);
    pass.writeRows(new Schedule(run, model), readout);
    pass.finish();
    return new Outcome(this, run, StateErrors.NONE, readout.warnings());
  }

  @Override
  public Recording averaged(Run run) {
    Schedule schedule = new Schedule(run, model);
    Recording rows = new Recording(schedule, model.states());
    Envelope pass = new Envelope(model, run, tolerance, null);
    pass.writeCurve(schedule, rows);
    pass.finish();
    return rows;
  }
}
