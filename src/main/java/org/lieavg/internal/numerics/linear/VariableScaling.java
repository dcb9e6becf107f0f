package org.lieavg.internal.numerics.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A positive scale s for each unknown, which changes with that unknown's unit and with no other.
 *
 * <p>An unknown's own size serves unless it is zero or nearly so. The Jacobian J then decides: no
 * entry J_ij s_j / s_i is left above ten times the fastest rate, the largest √|J_ij J_ji|.
 */
public final class VariableScaling {
  private static final double STRONGEST_COUPLING = 10;

  /** Each sweep carries a scale at least one link further along a chain of couplings. */
  private static final int SWEEPS = 3;

  private VariableScaling() {}

  /**
   * @param x the point; no scale is less than its component
   * @param sizes the unknowns' own sizes, 0 where there is none
   * @param drift the value of G, which moves an unknown as a coupling does
   */
  public static double[] of(double[] x, double[] sizes, double[] drift, double[][] jacobian) {
    int n = x.length;
    double rate = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        rate = Math.max(rate, Math.sqrt(Math.abs(jacobian[i][j] * jacobian[j][i])));
      }
    }
    double limit = STRONGEST_COUPLING * (rate > 0 ? rate : 1);
    double[] scale = Vectors.larger(Vectors.larger(x, sizes), Vectors.times(1 / limit, drift));
    // A state in a deep trough moves the others by its present size, not by that of its peaks.
    for (int j = 0; j < n; j++) {
      scale[j] = Math.min(scale[j], Math.abs(x[j]) + decisive(j, scale, jacobian, limit));
    }
    raise(scale, jacobian, limit);
    for (int j = 0; j < n; j++) {
      if (scale[j] == 0) {
        double decisive = decisive(j, scale, jacobian, limit);
        // Nothing with a size is coupled to it, so its scale cannot matter.
        scale[j] = Double.isFinite(decisive) ? decisive : 1;
        raise(scale, jacobian, limit);
      }
    }
    return scale;
  }

  /** Without a Jacobian: an unknown that has no size takes the median of the others'. */
  static double[] of(double[] sizes) {
    double[] known = Arrays.stream(sizes).filter(size -> size > 0).sorted().toArray();
    double usual = known.length == 0 ? 1 : known[known.length / 2];
    return Arrays.stream(sizes).map(size -> size > 0 ? size : usual).toArray();
  }

  /** The least change of unknown j that moves another by its scale. */
  private static double decisive(int j, double[] scale, double[][] jacobian, double limit) {
    return IntStream.range(0, scale.length)
        .filter(i -> i != j && scale[i] > 0)
        .mapToDouble(i -> limit * scale[i] / Math.abs(jacobian[i][j]))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** No unknown is known better than the errors of those that drive it allow. */
  private static void raise(double[] scale, double[][] jacobian, double limit) {
    for (int k = 0; k < SWEEPS * scale.length; k++) {
      int i = k % scale.length;
      for (int j = 0; j < scale.length; j++) {
        scale[i] = Math.max(scale[i], Math.abs(jacobian[i][j]) * scale[j] / limit);
      }
    }
  }

  /** The similar matrix that acts on vectors measured by the scales. */
  static RealMatrix similar(double[][] matrix, double[] scale) {
    double[][] scaled = new double[scale.length][];
    Arrays.setAll(scaled, i -> Vectors.times(1 / scale[i], Vectors.times(scale, matrix[i])));
    return new Array2DRowRealMatrix(scaled, false);
  }
}
