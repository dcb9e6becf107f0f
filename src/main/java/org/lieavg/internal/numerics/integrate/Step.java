package org.lieavg.internal.numerics.integrate;

/** An accepted step with its dense output. It is valid only inside {@link StepSink#accept}. */
public interface Step {
  double start();

  double end();

  /** The state at {@link #end}; the stepper's own array, not to be changed or kept. */
  double[] last();

  /** Writes the state at a time between {@link #start} and {@link #end}. */
  void at(double t, double[] out);

  /** Whether the method damps the modes that are too fast for its step. */
  default boolean isImplicit() {
    return false;
  }

  /**
   * Roughly what a variation at the start has become at a time in the step: exp(hJ) times it, with
   * the Jacobian frozen. A method that has no cheap way leaves it as it is.
   */
  default void carry(double t, double[] variation) {}
}
