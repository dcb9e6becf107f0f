package org.lieavg.averaging;

import org.lieavg.internal.Facade;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.solving.run.IntegratorChoice;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * A way to step through time. Whichever is chosen, no step crosses a kink or jump of the forcing.
 */
public final class Integrator extends Facade<IntegratorChoice> {
  private final String name;

  private Integrator(IntegratorChoice method) {
    super(method);
    this.name = method.name();
  }

  /** The default: {@link #explicit}, changing to {@link #stiff} wherever that is cheaper. */
  public static Integrator adaptive() {
    return new Integrator(IntegratorChoice.AUTOMATIC);
  }

  /** Dormand and Prince's adaptive method of order 8, with dense output. */
  public static Integrator explicit() {
    return new Integrator(new IntegratorChoice("Dormand-Prince", Double.NaN, Steppers::explicit));
  }

  /** The adaptive, L-stable Radau IIA method on the exact Jacobian, with dense output. */
  public static Integrator stiff() {
    return new Integrator(new IntegratorChoice("Radau", Double.NaN, Steppers::stiff));
  }

  /** Euler's method with linear interpolation between steps, as in section 5.2 of the paper. */
  public static Integrator euler(double step) {
    String name = "Euler, step " + Printer.number(Run.positive("The step", step));
    return new Integrator(
        new IntegratorChoice(name, step, (ode, tolerance) -> Steppers.euler(ode, step)));
  }

  /** The classical Runge-Kutta method of order 4, with a fixed step. */
  public static Integrator rungeKutta(double step) {
    String name = "RK4, step " + Printer.number(Run.positive("The step", step));
    return new Integrator(
        new IntegratorChoice(name, step, (ode, tolerance) -> Steppers.rungeKutta(ode, step)));
  }

  @Override
  public String toString() {
    return name;
  }
}
