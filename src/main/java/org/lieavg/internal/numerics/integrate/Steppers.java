package org.lieavg.internal.numerics.integrate;

import java.util.function.BiFunction;
import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.apache.commons.math3.ode.nonstiff.EulerIntegrator;

/**
 * The steppers. A tolerance bounds the error of one step, against the {@link StateSizes} of the
 * states.
 */
public final class Steppers {
  /** The evaluations in a step, and the operations that each costs a stepper for each state. */
  private static final int STAGES = 13;

  private static final int STAGE_OVERHEAD = 30;

  private Steppers() {}

  /** The work of an adaptive step, given the operations in one evaluation of the rates. */
  public static double operationsPerStep(double rates, int dimension) {
    return STAGES * (rates + STAGE_OVERHEAD * (dimension + 1.0));
  }

  /** Euler's method, with linear dense output. */
  public static Stepper euler(Ode ode, double step) {
    return new FixedStep(ode, positive(step), new EulerIntegrator(1), true);
  }

  /** The classical Runge-Kutta method of order 4, with dense output of order 3. */
  public static Stepper rungeKutta(Ode ode, double step) {
    return new FixedStep(ode, positive(step), new ClassicalRungeKuttaIntegrator(1), false);
  }

  /** Dormand and Prince's adaptive method of order 8. */
  public static Stepper explicit(Ode ode, Tolerance tolerance) {
    return adaptive(ode, tolerance, DormandPrince::new);
  }

  public static Stepper explicit(Ode ode, double tolerance) {
    return explicit(ode, Tolerance.of(tolerance));
  }

  /** The L-stable Radau IIA method of order 9, with dense output of order 5. */
  public static Stepper stiff(Ode ode, Tolerance tolerance) {
    return adaptive(ode, tolerance, Radau::new);
  }

  public static Stepper stiff(Ode ode, double tolerance) {
    return stiff(ode, Tolerance.of(tolerance));
  }

  /** Explicit at first, and L-stable wherever that is cheaper. */
  public static Stepper automatic(Ode ode, Tolerance tolerance) {
    return adaptive(ode, tolerance, StiffnessSwitch::new);
  }

  public static Stepper automatic(Ode ode, double tolerance) {
    return automatic(ode, Tolerance.of(tolerance));
  }

  /** The same, with no step longer than this. */
  public static Stepper automatic(Ode ode, Tolerance tolerance, double longest) {
    return adaptive(
        ode, tolerance, (guard, control) -> new StiffnessSwitch(guard, control.within(longest)));
  }

  private static Stepper adaptive(
      Ode ode, Tolerance tolerance, BiFunction<SafeguardedOde, StepControl, Stepper> method) {
    SafeguardedOde guard = new SafeguardedOde(ode, ode.sizes().name(tolerance.scales()));
    double relative = Math.min(tolerance.relative(), ode.loosestTolerance());
    return method.apply(guard, new StepControl(guard, relative));
  }

  private static double positive(double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException("A step must be positive, not " + value);
    }
    return value;
  }
}
