package org.lieavg.internal.solving.method;

import java.util.function.Consumer;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.envelope.Envelope;
import org.lieavg.internal.solving.envelope.PeriodGrid;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.PeriodMap;
import org.lieavg.internal.solving.run.Method;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.OutputRows;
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
    OutputRows output = new OutputRows(model, rows);
    Envelope pass = new Envelope(model, model.period(), run, tolerance, null);
    pass.writeRows(new Schedule(run, model), output);
    pass.finish();
    return new Outcome(this, run, StateErrors.NONE, output.warnings());
  }

  @Override
  public void follow(Run run, double until, Consumer<Stretch> sink) {
    PeriodGrid grid = new PeriodGrid(run, model.period());
    ForcedFlow flow = ForcedFlow.of(model.startedAt(run.start(), run.from()));
    PeriodMap map = new PeriodMap(flow, run.stepper());
    Envelope pass = new Envelope(model, model.period(), run, tolerance, null);
    pass.writeStarts(
        (first, next, start) -> {
          Tracer tracer =
              (from, to, all) -> {
                for (long k = Math.max(first, grid.index(from));
                    k < next && grid.time(k) < to;
                    k++) {
                  map.advance(
                      grid.time(k),
                      start.apply(k),
                      grid.time(k + 1),
                      step -> {
                        all.add(step::at, Math.max(from, step.start()), Math.min(to, step.end()));
                        return true;
                      });
                }
              };
          sink.accept(new Stretch(grid.time(first), grid.time(next), tracer));
        });
    while (grid.time(pass.covered()) < until) {
      Interrupts.check();
      pass.advance();
    }
  }
}
