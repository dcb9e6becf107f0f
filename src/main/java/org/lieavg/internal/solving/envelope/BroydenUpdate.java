package org.lieavg.internal.solving.envelope;

import org.lieavg.internal.numerics.linear.Vectors;

/** Broyden's correction of M from two solutions of the same period. */
final class BroydenUpdate {
  private BroydenUpdate() {}

  /**
   * M + (ΔP − M·Δx)·vᵀ/(v·Δx), with v = MᵀW²M·Δx, so that modes which M forgets take no part. It is
   * M itself if the correction would exceed M·Δx.
   *
   * @param weights W, in its first entries
   */
  static double[][] update(double[][] matrix, SolvedPeriod a, SolvedPeriod b, double[] weights) {
    int n = matrix.length;
    double[] image = Vectors.times(matrix, Vectors.plus(b.start(), -1, a.start()));
    double[] miss = Vectors.plus(Vectors.plus(b.end(), -1, a.end()), -1, image);
    double[] v = new double[n];
    double imageSquared = 0;
    double missSquared = 0;
    for (int i = 0; i < n; i++) {
      double weighted = weights[i] * image[i];
      imageSquared += weighted * weighted;
      missSquared += Math.pow(weights[i] * miss[i], 2);
      v = Vectors.plus(v, weighted * weights[i], matrix[i]);
    }
    if (!(missSquared < imageSquared)) {
      return matrix;
    }
    double[][] corrected = new double[n][];
    for (int i = 0; i < n; i++) {
      corrected[i] = Vectors.plus(matrix[i], miss[i] / imageSquared, v);
    }
    return corrected;
  }
}
