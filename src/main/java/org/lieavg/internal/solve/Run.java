package org.lieavg.internal.solve;

import java.io.Serializable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.model.Definition;

/** The options that direct and pulled-back runs share. Null or NaN means not set. */
public record Run(
    double @Nullable [] from, double until, double every, double tolerance, Method method)
    implements Serializable {
  public static final Run DEFAULT =
      new Run(null, Double.NaN, Double.NaN, Double.NaN, Method.AUTOMATIC);

  static final double DEFAULT_TOLERANCE = 1e-10;
  static final double TIGHTEST = 1e-14;

  public Run from(Definition model, double[] x) {
    return new Run(
        Definition.point("The initial point", x, model.states()), until, every, tolerance, method);
  }

  public Run until(double t) {
    return new Run(from, positive("The end of the run", t), every, tolerance, method);
  }

  public Run every(double dt) {
    return new Run(from, until, positive("The time between outputs", dt), tolerance, method);
  }

  public Run tolerance(double value) {
    return new Run(from, until, every, small("The tolerance", value, TIGHTEST), method);
  }

  public Run method(Method next) {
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

  /** x(0), checked to lie in the model's domain. */
  public double[] start(Definition model) {
    if (Double.isNaN(until)) {
      throw new InputException("The run has no end. Give one with until(...).");
    }
    double[] x =
        from != null
            ? from.clone()
            : Definition.point("The initial point", model.initial(), model.states());
    ForcedFlow.of(model).domain().requireInside(0, x);
    return x;
  }

  double effectiveTolerance() {
    return Double.isNaN(tolerance) ? DEFAULT_TOLERANCE : tolerance;
  }

  Function<Ode, Stepper> stepper() {
    return ode -> method.stepper().apply(ode, effectiveTolerance());
  }
}
