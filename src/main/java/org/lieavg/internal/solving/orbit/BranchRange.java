package org.lieavg.internal.solving.orbit;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * A parameter and its values at the two ends of a branch.
 *
 * @param step the longest, as a share of the range
 */
public record BranchRange(String parameter, double from, double to, double step) {
  /** Checks the parameter's name and the two ends. */
  public static BranchRange of(Definition model, String name, double from, double to, double step) {
    model.with(Map.of(name, from)).with(Map.of(name, to));
    if (!(Math.abs(to - from) > 1e-9 * Math.abs(from) && Double.isFinite(to - from))) {
      throw new InputException(
          "The range of %s is from %s to %s. Give two different values.".formatted(name, from, to));
    }
    return new BranchRange(name, from, to, step);
  }

  /** The value of the parameter in an orbit's model, which must be in the range. */
  double requireHeld(Definition model) {
    double own = Objects.requireNonNull(model.parameters().get(parameter));
    if ((own - from) * (own - to) > 0) {
      throw new InputException(
          "The orbit has %s, which is outside the range from %s to %s. Give a range that holds it."
              .formatted(describe(own), from, to));
    }
    return own;
  }

  /** A value a little way from p towards the middle. */
  double beside(double p) {
    return p + Math.copySign(0.01 * (to - from), from + to - 2 * p);
  }

  String describe(double p) {
    return parameter + " = " + Printer.rounded(p, 8);
  }

  /** Refuses to start where more is conserved than beside it, as where some rate is zero. */
  void requireIsolated(double p, List<String> conserved, List<String> beside) {
    if (conserved.size() > beside.size()) {
      throw new ComputationException(
          "At %s the model conserves %s, which it does not further on, so its orbits there are a family and no branch starts from just any of them. Start the range a little later."
              .formatted(describe(p), String.join(" and ", conserved)));
    }
  }
}
