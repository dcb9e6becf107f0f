package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/** The side of each of the {@link Poles} that a solution is on. For one thread. */
final class PoleSides {
  private final VectorFunction divisors;
  private final double[] sides;
  private final double[] values;

  PoleSides(Poles poles, double[] parameters) {
    divisors = poles.divisors.get().bind(parameters);
    sides = new double[poles.size()];
    values = new double[sides.length];
  }

  void start(double t, double[] x) {
    divisors.apply(t, x, values);
    Arrays.setAll(sides, k -> Math.signum(values[k]));
  }

  boolean isBeyond(double t, double[] x) {
    divisors.apply(t, x, values);
    for (int k = 0; k < sides.length; k++) {
      if (sides[k] * values[k] < 0) {
        return true;
      }
    }
    return false;
  }
}
