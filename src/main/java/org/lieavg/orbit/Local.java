package org.lieavg.orbit;

import java.util.Arrays;

/** A function's value and Jacobian at one point. The arrays belong to whoever asked for them. */
record Local(double[] value, double[][] jacobian) {
  boolean finite() {
    return Vectors.finite(value) && Arrays.stream(jacobian).allMatch(Vectors::finite);
  }
}
