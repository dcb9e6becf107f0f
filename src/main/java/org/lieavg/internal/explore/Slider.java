package org.lieavg.internal.explore;

import java.math.BigDecimal;
import java.math.MathContext;
import org.lieavg.model.Model;

/** The control for a parameter, or for the initial value of a state. */
public record Slider(String name, boolean ofState, double from, double to, double step) {
  private static final int LEAST_STEPS = 100;

  /** With a power of ten for its step. */
  public static Slider between(String name, boolean ofState, double from, double to) {
    return new Slider(
        name, ofState, from, to, Math.pow(10, Math.floor(Math.log10((to - from) / LEAST_STEPS))));
  }

  /** From 0 to about twice a parameter's value, or from -1 to 1 if that is 0. */
  public static Slider around(String parameter, double value) {
    double end =
        BigDecimal.valueOf(value)
            .multiply(BigDecimal.valueOf(2))
            .round(new MathContext(2))
            .doubleValue();
    return value == 0
        ? between(parameter, false, -1, 1)
        : between(parameter, false, Math.min(0, end), Math.max(0, end));
  }

  public String label() {
    return ofState ? "initial " + name : name;
  }

  /** The model's own value, or the nearer end if that is out of range. */
  double start(Model model) {
    double own =
        ofState
            ? model.initial()[model.states().indexOf(name)]
            : model.parameters().getOrDefault(name, from);
    return clamp(own);
  }

  public double clamp(double value) {
    return Math.max(from, Math.min(to, value));
  }
}
