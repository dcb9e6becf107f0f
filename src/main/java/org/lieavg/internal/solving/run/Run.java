package org.lieavg.internal.solving.run;

import static java.lang.Double.NaN;

import java.io.Serializable;
import java.util.function.Function;
import org.lieavg.InputException;
import org.lieavg.internal.Progress;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.MeasuredForcings;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.solving.flow.DomainCheck;
import org.lieavg.internal.solving.flow.ForcedFlow;

/**
 * The options that all methods share. An empty array or NaN means not set.
 *
 * @param start the time at which the states are {@code from}
 * @param times of the rows, if they are listed in place of {@code every}
 * @param scales the size named for each state; NaN where it is to be found
 */
public record Run(
    double start,
    double[] from,
    double until,
    double every,
    double[] times,
    double tolerance,
    double[] scales,
    IntegratorChoice integrator)
    implements Serializable {

  public static final double DEFAULT_TOLERANCE = 1e-10;
  public static final double TIGHTEST = 1e-14;
  private static final double[] UNSET = {};
  public static final Run DEFAULT =
      new Run(NaN, UNSET, NaN, NaN, UNSET, NaN, UNSET, IntegratorChoice.AUTOMATIC);

  public Run start(double t) {
    finite("The start of the run", t);
    return new Run(t, from, until, every, times, tolerance, scales, integrator);
  }

  public Run from(Definition model, double[] x) {
    double[] point = Definition.point("The initial point", x, model.states());
    return new Run(start, point, until, every, times, tolerance, scales, integrator);
  }

  public Run until(double t) {
    finite("The end of the run", t);
    return new Run(start, from, t, every, UNSET, tolerance, scales, integrator);
  }

  public Run every(double dt) {
    positive("The time between outputs", dt);
    return new Run(start, from, until, dt, UNSET, tolerance, scales, integrator);
  }

  public Run at(double[] listed) {
    if (listed.length == 0) {
      throw new InputException("No times are given for the rows. Give at least one.");
    }
    for (int k = 0; k < listed.length; k++) {
      if (finite("A time for a row", listed[k]) < listed[Math.max(0, k - 1)]) {
        throw new InputException(
            "The time %s comes after %s. Give the times in rising order."
                .formatted(listed[k], listed[k - 1]));
      }
    }
    double end = listed[listed.length - 1];
    return new Run(start, from, end, NaN, listed.clone(), tolerance, scales, integrator);
  }

  public Run tolerance(double value) {
    small("The tolerance", value, TIGHTEST);
    return new Run(start, from, until, every, times, value, scales, integrator);
  }

  public Run integrator(IntegratorChoice next) {
    return new Run(start, from, until, every, times, tolerance, scales, next);
  }

  /** With errors that are never more than absolute below 1, as an accuracy promises. */
  public Run mixed() {
    return integrator(integrator.mixed());
  }

  public static double finite(String what, double value) {
    if (!Double.isFinite(value)) {
      throw new InputException(what + " is " + value + ". Give a finite number.");
    }
    return value;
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

  /** The time at which a run of this model starts. */
  public double startOf(Definition model) {
    return Double.isNaN(start) ? model.start() : start;
  }

  /** The length of a run of this model, which must end after it starts. */
  public double spanOf(Definition model) {
    if (Double.isNaN(until)) {
      throw new InputException("The run has no end. Give one with until(...).");
    } else if (!(until > startOf(model) && Double.isFinite(until - startOf(model)))) {
      throw new InputException(
          "The end of the run is %s, and its start is %s. Give an end that leaves a positive, finite span."
              .formatted(until, startOf(model)));
    } else if (times.length > 0 && times[0] < startOf(model)) {
      throw new InputException(
          "The time %s comes before the start of the run, %s. Leave it out, or start earlier."
              .formatted(times[0], startOf(model)));
    }
    MeasuredForcings.requireCover(model, startOf(model), until);
    return until - startOf(model);
  }

  /**
   * This run {@link #within} the model, after any dose with which it begins. One that is within a
   * model already stays as it is.
   */
  public Run resolved(Definition model) {
    Run run = scales.length > 0 ? this : within(model);
    return run == this || model.jumps().isEmpty()
        ? run
        : run.from(model, ForcedFlow.of(model).dosedAt(run.start, run.from));
  }

  /** This run, checked against the model and with the model's start, initial values and scales. */
  public Run within(Definition model) {
    spanOf(model);
    double[] x = from.length > 0 ? from : from(model, model.initial()).from;
    new DomainCheck(model.states(), model.equations().rates(), model.parameters())
        .requireInside(startOf(model), x);
    return new Run(startOf(model), x, until, every, times, tolerance, model.scales(), integrator);
  }

  /** The length of a resolved run. */
  public double span() {
    return until - start;
  }

  public double effectiveTolerance() {
    return Double.isNaN(tolerance) ? DEFAULT_TOLERANCE : tolerance;
  }

  /** The given tolerance, unless the user has set a tighter one. */
  public double toleranceAtMost(double wanted) {
    return Math.max(TIGHTEST, tolerance < wanted ? tolerance : wanted);
  }

  public Function<Ode, Stepper> stepper() {
    return ode -> integrator.stepper().apply(ode, effectiveTolerance());
  }

  /** Takes a copy of x over the whole run, and shows the progress. */
  public void advance(Stepper stepper, double[] x, StepSink sink) {
    try (Progress progress = Progress.start("Solving")) {
      int[] steps = {0};
      stepper.advance(
          start,
          x.clone(),
          until,
          step -> {
            if ((++steps[0] & 15) == 0) {
              progress.advance((step.end() - start) / span());
            }
            return sink.accept(step);
          });
    }
  }
}
