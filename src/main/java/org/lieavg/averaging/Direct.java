package org.lieavg.averaging;

import org.lieavg.ComputationException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.method.DirectMethod;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.model.Model;

/**
 * Solves the forced system itself, for comparison or where averaging fails. It never steps across a
 * kink or jump. Each call returns a new builder.
 */
public final class Direct {
  private final Definition model;
  private final Run run;

  private Direct(Definition model, Run run) {
    this.model = model;
    this.run = run;
  }

  /** Starts a run of the model, which need not be periodic. */
  public static Direct of(Model model) {
    return new Direct(Internals.of(model), Run.DEFAULT);
  }

  /** The time at which the run starts from its initial values; by default the model's own, or 0. */
  public Direct start(double t) {
    return with(run.start(t));
  }

  /** The model's states at the start; by default its initial values. */
  public Direct from(double... x) {
    return with(run.from(model, x));
  }

  /** The end of the run, which must come after its start. */
  public Direct until(double t) {
    return with(run.until(t));
  }

  /**
   * The time between outputs; the end of the run is always one. By default there are 32 in a
   * period, and in a very long run only some of the periods have them.
   */
  public Direct every(double dt) {
    return with(run.every(dt));
  }

  /** Rows at these rising times and no others, in place of {@link #until} and {@link #every}. */
  public Direct at(double... times) {
    return with(run.at(times));
  }

  /**
   * The integrator's tolerance for one step, relative to each state's own size; by default 1e-10.
   */
  public Direct tolerance(double tolerance) {
    return with(run.tolerance(tolerance));
  }

  /** The integrator; by default {@link Integrator#adaptive}. */
  public Direct integrator(Integrator integrator) {
    return with(run.integrator(Internals.of(integrator)));
  }

  private Direct with(Run next) {
    return new Direct(model, next);
  }

  /**
   * Solves, and keeps every row.
   *
   * @throws ComputationException if the solution blows up or leaves the model's domain
   */
  public Trajectory solve() {
    return Trajectory.of(new DirectMethod(model, true), run);
  }

  /** Solves in constant memory, handing on each row as it comes. */
  public Report stream(RowConsumer consumer) {
    return new Report(
        new DirectMethod(model, true).propagate(run.resolved(model), consumer::accept));
  }

  @Override
  public String toString() {
    return "Direct run of " + model.name() + "; call solve()";
  }
}
