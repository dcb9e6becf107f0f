package org.lieavg.internal.solving.run;

import java.io.Serializable;
import java.util.function.BiFunction;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;

/** An integrator: makes a stepper from a system and a tolerance. The step is NaN if it adapts. */
public record IntegratorChoice(String name, double step, Maker stepper) implements Serializable {
  /** Serializable, so that a sweep can send it to another machine. */
  public interface Maker extends BiFunction<Ode, Double, Stepper>, Serializable {}

  public static final IntegratorChoice AUTOMATIC =
      new IntegratorChoice("adaptive", Double.NaN, Steppers::automatic);

  /** The same integrator with errors that are never more than absolute below 1. */
  public IntegratorChoice mixed() {
    Maker inner = stepper;
    return new IntegratorChoice(
        name,
        step,
        (ode, tolerance) -> {
          ode.sizes().limitFloors(1);
          return inner.apply(ode, tolerance);
        });
  }

  public boolean adapts() {
    return Double.isNaN(step);
  }
}
