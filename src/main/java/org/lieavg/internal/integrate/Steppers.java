package org.lieavg.internal.integrate;

import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.apache.commons.math3.ode.nonstiff.EulerIntegrator;

/** The steppers. A tolerance bounds the error of one step: absolute below 1, relative above. */
public final class Steppers {
  private Steppers() {}

  /** Euler's method, with linear dense output. */
  public static Stepper euler(Ode ode, double step) {
    return new FixedStep(ode, positive(step), new EulerIntegrator(1), true);
  }

  /** The classical Runge-Kutta method of order 4, with dense output of order 3. */
  public static Stepper rungeKutta(Ode ode, double step) {
    return new FixedStep(ode, positive(step), new ClassicalRungeKuttaIntegrator(1), false);
  }

  /** Dormand and Prince's adaptive method of order 8. */
  public static Stepper explicit(Ode ode, double tolerance) {
    return new Explicit(new Guard(ode), new Control(ode.dimension(), positive(tolerance)));
  }

  /** The L-stable Radau IIA method of order 9, with dense output of order 5. */
  public static Stepper stiff(Ode ode, double tolerance) {
    return new Radau(new Guard(ode), new Control(ode.dimension(), positive(tolerance)));
  }

  /** Explicit at first, and L-stable wherever that is cheaper. */
  public static Stepper automatic(Ode ode, double tolerance) {
    return new Automatic(new Guard(ode), new Control(ode.dimension(), positive(tolerance)));
  }

  private static double positive(double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException("A step or tolerance must be positive, not " + value);
    }
    return value;
  }
}
