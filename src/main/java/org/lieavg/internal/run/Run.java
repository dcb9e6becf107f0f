package org.lieavg.internal.run;

import java.io.Serializable;
import java.util.function.Function;
import org.lieavg.InputException;
import org.lieavg.internal.Progress;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.model.Definition;

/** The options that all methods share. An empty array or NaN means not set. */
public record Run(
    double[] from, double until, double every, double tolerance, IntegratorChoice integrator)
    implements Serializable {
  public static final Run DEFAULT =
      new Run(new double[0], Double.NaN, Double.NaN, Double.NaN, IntegratorChoice.AUTOMATIC);

  public static final double DEFAULT_TOLERANCE = 1e-10;
  public static final double TIGHTEST = 1e-14;

  public Run from(Definition model, double[] x) {
    return new Run(
        Definition.point("The initial point", x, model.states()),
        until,
        every,
        tolerance,
        integrator);
  }

  public Run until(double t) {
    return new Run(from, positive("The end of the run", t), every, tolerance, integrator);
  }

  public Run every(double dt) {
    return new Run(from, until, positive("The time between outputs", dt), tolerance, integrator);
  }

  public Run tolerance(double value) {
    return new Run(from, until, every, small("The tolerance", value, TIGHTEST), integrator);
  }

  public Run integrator(IntegratorChoice next) {
    return new Run(from, until, every, tolerance, next);
  }

  public static double positive(String what, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(what + " is " + value + ". Give a positive, finite number.");
    }
    return value;
  }

  public static double small(String what, double value, double least) {
    if (!(value >= least && value < 1)) {
      throw new InputException(
          what + " is " + value + ". Choose a value from " + least + " to below 1.");
    }
    return value;
  }

  /** This run with the initial point filled in, and checked against the model. */
  public Run resolved(Definition model) {
    if (Double.isNaN(until)) {
      throw new InputException("The run has no end. Give one with until(...).");
    }
    Run run = from.length > 0 ? this : from(model, model.initial());
    ForcedFlow.of(model).domain().requireInside(0, run.from);
    return run;
  }

  public double effectiveTolerance() {
    return Double.isNaN(tolerance) ? DEFAULT_TOLERANCE : tolerance;
  }

  public Function<Ode, Stepper> stepper() {
    return ode -> integrator.stepper().apply(ode, effectiveTolerance());
  }

  /** Takes a copy of x over the whole run, and shows the progress. */
  public void advance(Stepper stepper, double[] x, StepSink sink) {
    try (Progress progress = Progress.start("Solving")) {
      int[] steps = {0};
      stepper.advance(
          0,
          x.clone(),
          until,
          step -> {
            if ((++steps[0] & 15) == 0) {
              progress.advance(step.end() / until);
            }
            return sink.accept(step);
          });
    }
  }
}
