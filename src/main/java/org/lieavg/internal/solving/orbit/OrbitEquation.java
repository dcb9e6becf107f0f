package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.NonlinearSystem;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;

/** An equation whose roots are periodic orbits, or stand for them. */
interface OrbitEquation extends NonlinearSystem {
  /** The growth over one period of the modes about a root. */
  Multipliers multipliers(double[] x);

  /** Products with the derivative of x + G(x), to a tolerance if they have to be integrated. */
  default UnaryOperator<double[]> monodromy(double[] x, double tolerance) {
    Residual residual = Objects.requireNonNull(at(x));
    return v -> Vectors.plus(residual.derivative().apply(v), 1, v);
  }

  /** The error of the last such product, as a share of its length. */
  default double productError(double tolerance) {
    return tolerance;
  }

  /** ∂G/∂p, given the same equation at a step in that parameter; NaN if there is none. */
  default double[] slope(double[] x, String parameter, OrbitEquation beside, double step) {
    Residual here = at(x);
    Residual there = beside.at(x);
    return here == null || there == null
        ? Vectors.times(Double.NaN, x)
        : Vectors.times(1 / step, Vectors.plus(there.value(), -1, here.value()));
  }

  /** The same roughly, if that costs far less. */
  default @Nullable UnaryOperator<double[]> roughMonodromy(double[] x) {
    return null;
  }

  /** The share of its peak by which each unknown is measured at x: below 1 in a trough. */
  default double[] depths(double[] x) {
    return Arrays.stream(x).map(unknown -> 1).toArray();
  }
}
