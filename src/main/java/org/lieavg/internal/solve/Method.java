package org.lieavg.internal.solve;

import java.util.function.BiFunction;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;

/** An integrator: makes a stepper from a system and a tolerance. The step is NaN if it adapts. */
public record Method(String name, double step, BiFunction<Ode, Double, Stepper> stepper) {
  public static final Method AUTOMATIC = new Method("adaptive", Double.NaN, Steppers::automatic);

  boolean adapts() {
    return Double.isNaN(step);
  }
}
