package org.lieavg.internal.solving.orbit;

import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * A parameter and its values at the two ends of a branch.
 *
 * @param step the longest, as a share of the range
 */
public record BranchRange(String parameter, double from, double to, double step) {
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
