package org.lieavg.internal.solving.estimate;

/**
 * What a probe found in the period, or the part of one, that begins at t.
 *
 * @param path the run's z at the probe's offsets
 * @param forced the forced solution at the same offsets
 * @param kick as the propagator takes it
 */
record ProbedPeriod(double t, double span, double[][] path, double[][] forced, double[] kick) {
  /** The same, in arrays that the next probe does not overwrite. */
  ProbedPeriod copy() {
    return new ProbedPeriod(t, span, copy(path), copy(forced), kick.clone());
  }

  private static double[][] copy(double[][] rows) {
    double[][] copy = new double[rows.length][];
    for (int j = 0; j < rows.length; j++) {
      copy[j] = rows[j].clone();
    }
    return copy;
  }
}
