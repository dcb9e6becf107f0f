package org.lieavg.internal.run;

import java.io.Serializable;
import java.util.function.BiFunction;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;

/** An integrator: makes a stepper from a system and a tolerance. The step is NaN if it adapts. */
public record IntegratorChoice(String name, double step, Maker stepper) implements Serializable {
  /** Serializable, so that a sweep can send it to another machine. */
  public interface Maker extends BiFunction<Ode, Double, Stepper>, Serializable {}

  public static final IntegratorChoice AUTOMATIC =
      new IntegratorChoice("adaptive", Double.NaN, Steppers::automatic);

  public boolean adapts() {
    return Double.isNaN(step);
  }
}
