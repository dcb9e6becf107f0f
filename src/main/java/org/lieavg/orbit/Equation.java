package org.lieavg.orbit;

import org.jspecify.annotations.Nullable;

/** G(x) = 0, where G is a drift over one period and so has the units of x. */
interface Equation {
  /** Null where G is not defined. */
  @Nullable Local at(double[] x);

  /** The growth over one period of the modes about a solution. */
  Spectrum spectrum(double[] x);

  /** The size below which an entry of the Jacobian cannot be told from zero. */
  double noise();
}
