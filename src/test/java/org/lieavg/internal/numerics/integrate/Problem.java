package org.lieavg.internal.numerics.integrate;

import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** A system for the tests, which counts what is asked of it. */
class Problem implements Ode {
  interface Rates {
    void at(double t, double[] x, double[] out);
  }

  long evaluations;
  int jacobianRequests;
  private final int dimension;
  private final Rates rates;

  Problem(int dimension, Rates rates) {
    this.dimension = dimension;
    this.rates = rates;
  }

  /** Relaxes at the given rate towards its solution sin t (Prothero and Robinson). */
  static Problem tracking(double rate) {
    return new Problem(1, (t, x, out) -> out[0] = -rate * (x[0] - Math.sin(t)) + Math.cos(t));
  }

  /** The unit circle is a limit cycle, on which the solution is (cos t, sin t). */
  static Problem circle() {
    return new Problem(
        2,
        (t, x, out) -> {
          double pull = 0.3 * (1 - x[0] * x[0] - x[1] * x[1]);
          out[0] = pull * x[0] - x[1];
          out[1] = pull * x[1] + x[0];
        });
  }

  static Stepper stepper(String name, Ode ode, double setting) {
    return switch (name) {
      case "euler" -> Steppers.euler(ode, setting);
      case "rungeKutta" -> Steppers.rungeKutta(ode, setting);
      case "explicit" -> Steppers.explicit(ode, setting);
      case "stiff" -> Steppers.stiff(ode, setting);
      default -> Steppers.automatic(ode, setting);
    };
  }

  /** The sup error of the first state's dense output over [0, until]. */
  static double supError(Stepper stepper, double[] x, double until, DoubleFunction<Double> exact) {
    double[] worst = {0};
    double[] inside = new double[x.length];
    stepper.advance(
        0,
        x,
        until,
        step -> {
          for (int k = 0; k <= 16; k++) {
            double t = step.start() + (step.end() - step.start()) * k / 16;
            step.at(t, inside);
            worst[0] = Math.max(worst[0], Math.abs(inside[0] - exact.apply(t)));
          }
          return true;
        });
    return worst[0];
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public void rates(double t, double[] x, double[] out) {
    evaluations++;
    rates.at(t, x, out);
  }

  @Override
  public @Nullable Jacobian jacobian() {
    jacobianRequests++;
    return null;
  }
}
