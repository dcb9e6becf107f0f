package org.lieavg.benchmark;

/** The two states of a {@link Problem} at its output times. */
interface Solution {
  double[] column(int state);

  /** Infinite if a value is NaN. */
  default double supError(Solution reference) {
    double sup = 0;
    for (int state = 0; state < 2; state++) {
      double[] own = column(state);
      double[] exact = reference.column(state);
      if (own.length != exact.length) {
        throw new IllegalStateException(own.length + " rows, against " + exact.length);
      }
      for (int k = 0; k < own.length; k++) {
        sup = Math.max(sup, Math.abs(own[k] - exact[k]));
      }
    }
    return Double.isNaN(sup) ? Double.POSITIVE_INFINITY : sup;
  }
}
