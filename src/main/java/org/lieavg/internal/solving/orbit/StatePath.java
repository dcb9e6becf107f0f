package org.lieavg.internal.solving.orbit;

/** A state as a function of time. */
interface StatePath {
  void at(double t, double[] out);

  default double[] at(double t, int dimension) {
    double[] x = new double[dimension];
    at(t, x);
    return x;
  }
}
