package org.lieavg.internal.numerics.integrate;

/**
 * Integrates one run on one thread. It is called again at every kink and keeps its step size from
 * call to call; the caller may change the state in between.
 */
public interface Stepper {
  /**
   * Advances x in place from t0 to t1 ≥ t0, never evaluating the rates outside that interval.
   *
   * @return the time reached: exactly t1, unless the sink stopped the advance
   * @throws Breakdown if the solution cannot be continued
   */
  double advance(double t0, double[] x, double t1, StepSink sink);
}
