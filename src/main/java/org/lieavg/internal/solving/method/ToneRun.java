package org.lieavg.internal.solving.method;

import java.util.function.Consumer;
import org.lieavg.ComputationException;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Method.Stretch;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.OutputRows;
import org.lieavg.internal.solving.run.PathSink;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Sampler;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.solving.run.Warning;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.time.Periods;

/**
 * One run of a system that is averaged over several frequencies, whose Φ has no phase to repeat.
 */
final class ToneRun {
  /** The parts of the shortest cycle in which a path is handed on. */
  private static final int PARTS = 4;

  final Averaged averaged;
  private final Definition model;
  private final Run run;
  private final ForcedFlow flow;
  private final Expansion.Bound system;
  private final VectorFunction pullback;
  private final VectorFunction toUser;
  private final boolean[] nonNegative;
  private final double[] z0;
  private final double[] y;

  ToneRun(Averaged averaged, Run run) {
    this.averaged = averaged;
    this.model = averaged.model();
    this.run = run;
    flow = ForcedFlow.of(model);
    double[] start = Variables.toStandard(model, averaged.form(), run.start(), run.from());
    system = averaged.bind(start);
    pullback = system.pullback(run.start());
    toUser = Variables.toUser(model);
    nonNegative = flow.isNonNegative(run.from());
    z0 = new double[start.length];
    y = new double[start.length];
    system.inverse(run.start()).apply(run.start(), start, z0);
    SeriesRun.requireFinite(system, run.start(), z0);
  }

  /** The rows x(t). */
  Outcome pullback(SeriesMethod method, Rows rows) {
    OutputRows output = new OutputRows(model, rows);
    sample(output);
    Outcome outcome = new Outcome(method, run, StateErrors.NONE, output.warnings());
    for (String angle : averaged.slowAngles()) {
      outcome = outcome.warned(Warning.Kind.MODEL, angle);
    }
    return method.estimates() ? ToneEstimate.judge(averaged, outcome) : outcome;
  }

  /** The same, kept. */
  Recording record() {
    Recording rows = new Recording(new Schedule(run, model), model.states());
    sample(rows);
    return rows;
  }

  private void sample(Rows rows) {
    double[] x = new double[model.states().size()];
    averaged(
        (t, z) -> {
          pull(t, z, x);
          rows.accept(t, x);
        });
  }

  /** The rows z(t). */
  void averaged(Rows rows) {
    integrate(new Sampler(new Schedule(run, model), z0, rows));
  }

  /** The solution Φ(z) over each step of z. */
  void follow(double until, Consumer<Stretch> sink) {
    double part = new Periods(averaged.form().rates(), model.parameters()).shortest() / PARTS;
    double[] z = new double[z0.length];
    integrate(
        step -> {
          PathSink.Path path =
              (t, x) -> {
                step.at(t, z);
                pull(t, z, x);
              };
          for (double t = step.start(); t < step.end(); t += part) {
            sink.accept(
                new Stretch(t, Math.min(t + part, step.end()), (a, b, all) -> all.add(path, a, b)));
          }
          return step.end() < until;
        });
  }

  private void pull(double t, double[] z, double[] x) {
    pullback.apply(t, z, y);
    toUser.apply(t, y, x);
    for (int i = 0; i < model.states().size(); i++) {
      x[i] = x[i] < 0 && nonNegative[i] ? 0 : x[i];
    }
  }

  private void integrate(StepSink sink) {
    double cost = Steppers.operationsPerStep(system.fieldCost(), z0.length);
    try {
      run.advance(
          run.stepper().apply(system),
          z0,
          step -> {
            Work.charge(cost);
            return sink.accept(step);
          });
    } catch (Breakdown e) {
      throw new ComputationException(
          flow.domain().explain(e, "The averaged solution").getMessage()
              + " The direct solver will show whether the model itself does so.",
          e);
    }
  }
}
