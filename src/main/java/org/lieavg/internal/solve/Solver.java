package org.lieavg.internal.solve;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.Progress;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.derive.Expansion;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.model.Definition;

/** One run of an averaged system, by the four steps at the end of section 4; and the direct run. */
public final class Solver {
  /** A doubtful run of up to this many periods is compared with the direct solution. */
  private static final double MAX_MEASURED = 5000;

  private static final int MEASUREMENTS = 500;

  private final Averaged averaged;
  private final Definition model;
  private final Run run;
  private final ForcedFlow flow;
  private final Expansion.Bound system;

  /** x(0) in the variables that are averaged. */
  private final double[] start;

  private final double[] z0;

  public Solver(Averaged averaged, Run run) {
    this.averaged = averaged;
    this.model = averaged.model();
    this.run = run;
    start = Variables.toStandard(model, 0, run.start(model));
    flow = ForcedFlow.standard(model);
    if (model.change() != null) {
      flow.domain().requireInside(0, start);
    }
    system = averaged.bind(start);
    z0 = new double[start.length];
    system.inverse(0).apply(0, start, z0);
  }

  /** Solves the forced system itself. */
  public static Outcome direct(Definition model, Run run, Rows rows) {
    double[] x = run.start(model);
    ForcedFlow flow = ForcedFlow.of(model);
    Readout readout = new Readout(model, rows);
    try {
      advance(
          flow.stepper(x, run.stepper()),
          x,
          run,
          new Sampler(new Schedule(run, model), x, readout));
    } catch (Breakdown e) {
      throw flow.domain().explain(e, "The solution");
    }
    return new Outcome(null, run, Double.NaN, readout.warnings());
  }

  private static void advance(Stepper stepper, double[] x, Run run, StepSink sink) {
    try (Progress progress = Progress.start("Solving")) {
      stepper.advance(
          0,
          x,
          run.until(),
          new StepSink() {
            private int steps;

            @Override
            public boolean accept(Step step) {
              if ((++steps & 15) == 0) {
                progress.advance(step.end() / run.until());
              }
              return sink.accept(step);
            }
          });
    }
  }

  /** The rows x(t), with or without an estimate of their error. */
  public Outcome pullback(boolean estimate, Rows rows) {
    Schedule schedule = new Schedule(run, model);
    Readout readout = new Readout(model, rows);
    ErrorEstimate error = estimate ? estimate(Double.POSITIVE_INFINITY) : null;
    Correction correction = new Correction(model, system, schedule, readout);
    StepSink sampler =
        SlowInterpolation.before(
            new Sampler(schedule, finiteStart(), correction),
            correction,
            schedule,
            run,
            model.form());
    integrate(error == null ? sampler : step -> sampler.accept(step) && error.accept(step), error);
    Outcome outcome = new Outcome(averaged, run, Double.NaN, readout.warnings());
    boolean secular = averaged.truncation().correctors() > averaged.truncation().order();
    outcome = outcome.estimated(Double.NaN, secular ? List.of(growth(averaged)) : List.of());
    return error == null ? outcome : judged(outcome, error);
  }

  private Outcome judged(Outcome outcome, ErrorEstimate error) {
    String divergence = divergence(error);
    String doubt = error.doubt();
    double estimate = error.absolute();
    // The estimate is linear in the error, so one as large as the solution is better measured.
    if ((divergence != null || doubt != null) && run.until() <= MAX_MEASURED * model.period()) {
      try {
        Errors measured = measure();
        estimate = measured.absolute();
        doubt = measured.doubt();
      } catch (Breakdown e) {
        estimate = Double.POSITIVE_INFINITY;
        doubt =
            "The result is not reliable. "
                + flow.domain().explain(e, "The true solution").getMessage();
      }
    }
    List<String> warnings = new ArrayList<>();
    if (divergence != null) {
      warnings.add(divergence);
    }
    if (doubt != null) {
      warnings.add(
          doubt
              + (divergence != null || Double.isInfinite(estimate)
                  ? ""
                  : " Raise the order, shorten the run, or ask for an accuracy."));
    }
    return outcome.estimated(estimate, warnings);
  }

  /** The error against the direct solution, at times whose phases do not repeat. */
  private Errors measure() {
    Schedule schedule = new Schedule(run.every(run.until() / (MEASUREMENTS + Probe.GOLDEN)), model);
    Deque<double[]> forced = new ArrayDeque<>();
    Stepper direct = flow.stepper(start, ode -> Steppers.automatic(ode, Run.DEFAULT_TOLERANCE));
    advance(
        direct, start.clone(), run, new Sampler(schedule, start, (t, y) -> forced.add(y.clone())));
    Errors errors = new Errors(model, flow.clocks(), Run.DEFAULT_TOLERANCE);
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
  public void averaged(Rows rows) {
    integrate(new Sampler(new Schedule(run, model), finiteStart(), rows), null);
  }

  /** Only the estimate; the run ends early if that passes the limit. */
  ErrorEstimate trial(double limit) {
    ErrorEstimate error = estimate(limit);
    integrate(error, error);
    return error;
  }

  /** The size of the order's own terms at the start of the run. */
  public double termSize(@Nullable Averaged lower) {
    return Divergence.gap(system, lower == null ? null : lower.bind(start), start, model.period());
  }

  private ErrorEstimate estimate(double limit) {
    return new ErrorEstimate(model, flow, system, run, start, finiteStart(), limit);
  }

  private double[] finiteStart() {
    if (!Arrays.stream(z0).allMatch(Double::isFinite)) {
      throw new ComputationException(
          "The correctors are not finite at the initial point, where a derivative of the model is"
              + " singular. Start elsewhere, lower the order, or solve directly.");
    }
    return z0;
  }

  private void integrate(StepSink sink, @Nullable ErrorEstimate error) {
    try {
      advance(flow.slowStepper(system, z0, run.stepper()), finiteStart().clone(), run, sink);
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
  @Nullable String divergence(ErrorEstimate error) {
    int order =
        Math.min(averaged.truncation().order(), Math.max(1, averaged.truncation().correctors()));
    return error.worstDefect() > Math.pow(0.4, order)
        ? Divergence.at(averaged, flow, error.worstState())
        : null;
  }

  public static String growth(Averaged averaged) {
    return "Correctors beyond the order "
        + averaged.truncation().order()
        + " are not periodic: they grow with t, so use them over short times only.";
  }
}
