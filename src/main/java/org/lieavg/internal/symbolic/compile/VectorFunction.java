package org.lieavg.internal.symbolic.compile;

/** A function of time and state that writes its values to an array other than its argument. */
public interface VectorFunction {
  void apply(double t, double[] x, double[] out);
}
