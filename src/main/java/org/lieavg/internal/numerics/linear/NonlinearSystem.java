package org.lieavg.internal.numerics.linear;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** G(x) = 0, where each component of G has the unit of that of x, as a drift over a period has. */
public interface NonlinearSystem {
  /** Null where G is not defined. */
  @Nullable Residual at(double[] x);

  /** The size below which a scaled entry of the Jacobian cannot be told from zero. */
  default double noise() {
    return 1e-15;
  }

  /** Whether the Jacobian is too large to be written out, so that only its products are used. */
  default boolean matrixFree() {
    return false;
  }

  /**
   * For a Jacobian that is not written out: roughly its inverse, on the modes where it is least.
   */
  default UnaryOperator<double[]> preconditioner(double[] x) {
    return UnaryOperator.identity();
  }

  /** Where a step from one point towards a trial may go. */
  default double[] admit(double[] from, double[] trial) {
    return trial;
  }
}
