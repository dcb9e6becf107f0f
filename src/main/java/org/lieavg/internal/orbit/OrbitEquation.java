package org.lieavg.internal.orbit;

import java.util.Arrays;
import org.lieavg.internal.numerics.Multipliers;
import org.lieavg.internal.numerics.NonlinearSystem;

/** An equation whose roots are periodic orbits, or stand for them. */
interface OrbitEquation extends NonlinearSystem {
  /** The growth over one period of the modes about a root. */
  Multipliers multipliers(double[] x);

  /** The share of its peak by which each unknown is measured at x: below 1 in {@link Troughs}. */
  default double[] depths(double[] x) {
    return Arrays.stream(x).map(unknown -> 1).toArray();
  }
}
