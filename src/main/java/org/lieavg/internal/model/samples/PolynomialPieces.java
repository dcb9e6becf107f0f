package org.lieavg.internal.model.samples;

import java.util.Arrays;

/** The polynomial pieces that join samples: element [i][k] multiplies (t - knots[i])^k. */
public final class PolynomialPieces {
  /** Each sweep at least halves the error, as the diagonal is twice the rest of its row. */
  private static final int SWEEPS = 64;

  private PolynomialPieces() {}

  public static double[][] steps(double[] values) {
    double[][] pieces = new double[values.length - 1][];
    Arrays.setAll(pieces, i -> new double[] {values[i]});
    return pieces;
  }

  public static double[][] lines(double[] knots, double[] values) {
    double[][] pieces = new double[values.length - 1][];
    Arrays.setAll(
        pieces,
        i -> new double[] {values[i], (values[i + 1] - values[i]) / (knots[i + 1] - knots[i])});
    return pieces;
  }

  /**
   * The cubic spline. A periodic one, which commons-math3 lacks, has a last value equal to the
   * first; any other has no curvature at its ends.
   */
  static double[][] spline(double[] knots, double[] values, boolean periodic) {
    int n = knots.length - 1;
    double[][] lines = lines(knots, values);
    double[] h = new double[n];
    Arrays.setAll(h, i -> knots[i + 1] - knots[i]);
    double[] curvature = new double[n];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int i = periodic ? 0 : 1; i < n; i++) {
        int before = (i + n - 1) % n;
        double bend = 6 * (lines[i][1] - lines[before][1]);
        curvature[i] =
            (bend - h[before] * curvature[before] - h[i] * curvature[(i + 1) % n])
                / (2 * (h[before] + h[i]));
      }
    }
    double[][] pieces = new double[n][];
    for (int i = 0; i < n; i++) {
      double left = curvature[i];
      double right = curvature[(i + 1) % n];
      pieces[i] =
          new double[] {
            values[i],
            lines[i][1] - h[i] * (2 * left + right) / 6,
            left / 2,
            (right - left) / (6 * h[i])
          };
    }
    return pieces;
  }
}
