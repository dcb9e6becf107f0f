package org.lieavg.internal.orbit;

import org.lieavg.internal.numerics.Multipliers;
import org.lieavg.internal.numerics.NonlinearSystem;

/** An equation whose roots are periodic orbits, or stand for them. */
interface OrbitEquation extends NonlinearSystem {
  /** The growth over one period of the modes about a root. */
  Multipliers multipliers(double[] x);
}
