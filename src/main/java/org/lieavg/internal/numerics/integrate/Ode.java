package org.lieavg.internal.numerics.integrate;

import org.jspecify.annotations.Nullable;

/** The system x' = f(t, x). */
public interface Ode {
  int dimension();

  /** Writes f(t, x) to {@code out}; outside the domain of f it writes NaN and does not throw. */
  void rates(double t, double[] x, double[] out);

  /** The exact Jacobian, or null for finite differences. The first call may be costly. */
  default @Nullable Jacobian jacobian() {
    return null;
  }

  /** Writes the rounding error of each rate, where it is known. The first call may be costly. */
  default void rounding(double t, double[] x, double[] out) {}

  /** The loosest tolerance at which the steps can follow the rates. */
  default double loosestTolerance() {
    return Double.POSITIVE_INFINITY;
  }

  /** Null if the rates change nowhere abruptly with the states. Each stepper asks once. */
  default @Nullable SwitchDistance clearance() {
    return null;
  }

  /** Where a stepper keeps the sizes of the states. Each stepper asks once. */
  default StateSizes sizes() {
    return new StateSizes(dimension(), null);
  }
}
