package org.lieavg.internal.method;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.derive.Expansion;
import org.lieavg.internal.estimate.ErrorTally;
import org.lieavg.internal.estimate.SeriesEstimate;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Readout;
import org.lieavg.internal.run.Rows;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Sampler;
import org.lieavg.internal.run.Schedule;
import org.lieavg.internal.run.Variables;
import org.lieavg.internal.run.Warning.Kind;

/** One run of an averaged system, by the four steps at the end of section 4. */
final class SeriesRun {
  /** A doubtful run of up to this many periods is compared with the direct solution. */
  private static final double MAX_MEASURED = 5000;

  private static final int MEASUREMENTS = 500;

  private final SeriesMethod method;
  private final Averaged averaged;
  private final Definition model;
  private final Run run;
  private final ForcedFlow flow;
  private final Expansion.Bound system;

  /** x(0) in the variables that are averaged. */
  private final double[] start;

  private final double[] z0;

  SeriesRun(SeriesMethod method, Run run) {
    this.method = method;
    this.averaged = method.system();
    this.model = averaged.model();
    this.run = run;
    start = Variables.toStandard(model, 0, run.from());
    flow = ForcedFlow.standard(model);
    if (model.change() != null) {
      flow.domain().requireInside(0, start);
    }
    system = averaged.bind(start);
    z0 = new double[start.length];
    system.inverse(0).apply(0, start, z0);
  }

  /** The rows x(t), with or without an estimate of their error. */
  Outcome pullback(Rows rows) {
    Schedule schedule = new Schedule(run, model);
    Readout readout = new Readout(model, rows);
    SeriesEstimate error = method.estimates() ? estimate(Double.POSITIVE_INFINITY) : null;
    Correction correction = new Correction(model, system, schedule, readout);
    StepSink sampler =
        SlowInterpolation.before(
            new Sampler(schedule, finiteStart(), correction),
            correction,
            schedule,
            run,
            model.form());
    integrate(error == null ? sampler : step -> sampler.accept(step) && error.accept(step), error);
    Outcome outcome = new Outcome(method, run, Double.NaN, readout.warnings());
    boolean secular = averaged.truncation().correctors() > averaged.truncation().order();
    outcome = secular ? outcome.warned(Kind.SECULAR, SeriesMethod.secular(averaged)) : outcome;
    return error == null ? outcome : judged(outcome, error);
  }

  private Outcome judged(Outcome outcome, SeriesEstimate error) {
    String divergence = divergence(error);
    String doubt = error.doubt();
    double estimate = error.absolute();
    // The estimate is linear in the error, so one as large as the solution is better measured.
    if ((divergence != null || doubt != null) && run.until() <= MAX_MEASURED * model.period()) {
      try {
        ErrorTally measured = measure();
        estimate = measured.absolute();
        doubt = measured.doubt();
      } catch (Breakdown e) {
        estimate = Double.POSITIVE_INFINITY;
        doubt =
            "The result is not reliable. "
                + flow.domain().explain(e, "The true solution").getMessage();
      }
    }
    if (doubt != null) {
      boolean explained = divergence != null || Double.isInfinite(estimate);
      String advice = " Raise the order, shorten the run, or ask for an accuracy.";
      outcome = outcome.warned(Kind.UNRELIABLE, explained ? doubt : doubt + advice);
    }
    return (divergence == null ? outcome : outcome.warned(Kind.DIVERGENCE, divergence))
        .estimated(estimate);
  }

  /** The error against the direct solution, at times whose phases do not repeat. */
  private ErrorTally measure() {
    Schedule schedule =
        new Schedule(run.every(run.until() / (MEASUREMENTS + Schedule.GOLDEN)), model);
    Deque<double[]> forced = new ArrayDeque<>();
    Stepper direct = flow.stepper(start, ode -> Steppers.automatic(ode, Run.DEFAULT_TOLERANCE));
    run.advance(direct, start, new Sampler(schedule, start, (t, y) -> forced.add(y.clone())));
    ErrorTally errors = new ErrorTally(model, flow.clocks(), Run.DEFAULT_TOLERANCE);
    double[] pulled = new double[start.length];
    Rows compare =
        (t, z) -> {
          system.pullback(t).apply(t, z, pulled);
          errors.add(t, forced.remove(), pulled);
        };
    integrate(new Sampler(schedule, z0, compare), null);
    return errors;
  }

  /** The rows z(t). */
  void averaged(Rows rows) {
    integrate(new Sampler(new Schedule(run, model), finiteStart(), rows), null);
  }

  /** Only the estimate; the run ends early if that passes the limit. */
  SeriesEstimate trial(double limit) {
    SeriesEstimate error = estimate(limit);
    integrate(error, error);
    return error;
  }

  private SeriesEstimate estimate(double limit) {
    return new SeriesEstimate(model, flow, system, run, start, finiteStart(), limit);
  }

  private double[] finiteStart() {
    if (!Arrays.stream(z0).allMatch(Double::isFinite)) {
      throw new ComputationException(
          "The correctors are not finite at the initial point, where a derivative of the model is"
              + " singular. Start elsewhere, lower the order, or solve directly.");
    }
    return z0;
  }

  private void integrate(StepSink sink, @Nullable SeriesEstimate error) {
    try {
      run.advance(flow.slowStepper(system, z0, run.stepper()), finiteStart(), sink);
    } catch (Breakdown e) {
      String message = flow.domain().explain(e, "The averaged solution").getMessage();
      String cause = Divergence.at(averaged, flow, start);
      if (cause == null && error != null) {
        cause = Divergence.at(averaged, flow, error.worstState());
      }
      throw new ComputationException(
          message
              + " "
              + (cause != null
                  ? cause
                  : "The direct solver will show whether the model itself does so."),
          e);
    }
  }

  /** Looks at the series only if its defect has shrunk by less than 0.4 an order. */
  @Nullable String divergence(SeriesEstimate error) {
    int order =
        Math.min(averaged.truncation().order(), Math.max(1, averaged.truncation().correctors()));
    return error.worstDefect() > Math.pow(0.4, order)
        ? Divergence.at(averaged, flow, error.worstState())
        : null;
  }
}
