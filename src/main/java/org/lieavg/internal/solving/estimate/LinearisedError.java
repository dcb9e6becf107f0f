package org.lieavg.internal.solving.estimate;

import java.util.function.Consumer;

/** The global error e of a method whose step has the linearisation A and the local error ℓ. */
public final class LinearisedError {
  private final double[] error;

  public LinearisedError(int dimension) {
    error = new double[dimension];
  }

  /** e ← A·e + ℓ. The propagation multiplies its argument by A, in place. */
  public void step(Consumer<double[]> propagation, double[] local) {
    propagation.accept(error);
    for (int i = 0; i < error.length; i++) {
      error[i] += local[i];
    }
  }

  /** The truth less the computed solution, after the last step; not a copy. */
  public double[] error() {
    return error;
  }
}
