package org.lieavg.internal.integrate;


import org.jspecify.annotations.Nullable;

/** The system x' = f(t, x). */
public interface Ode {
  /** Writes a length for each state. */
  interface Distances {
    void at(double t, double[] x, double[] out);
  }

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

  /**
   * Gives each state's distance from the nearest narrow transition of the rates, or its width once
   * inside. Null if there are none.
   */
  default @Nullable Distances transitions() {
    return null;
  }

  /** Where a stepper keeps the sizes of the states. Each stepper asks once. */
  default Sizes sizes() {
    return new Sizes(dimension(), null);
  }
}
