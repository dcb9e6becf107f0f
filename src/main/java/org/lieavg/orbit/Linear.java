package org.lieavg.orbit;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * A square system whose unknowns and equations share their scales. If it is singular, as on a
 * family of orbits, it gives the shortest solution in the sense of least squares.
 */
final class Linear {
  private final double[] scale;
  private final RealMatrix matrix;
  private final DecompositionSolver lu;
  private final @Nullable RealMatrix pseudoInverse;

  /** The Jacobian at x, perhaps bordered by further unknowns, with a first idea of their scales. */
  Linear(double[][] entries, double[] x, double[] rough, double noise) {
    scale = tightened(entries, x, rough);
    int n = scale.length;
    double[][] scaled = new double[n][n];
    double largest = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        scaled[i][j] = entries[i][j] * scale[j] / scale[i];
      }
      largest = Math.max(largest, Vectors.largest(scaled[i]));
    }
    double zero = noise + 1e-14 * largest;
    matrix = new Array2DRowRealMatrix(scaled, false);
    lu = new LUDecomposition(matrix, zero).getSolver();
    pseudoInverse = lu.isNonSingular() ? null : pseudoInverse(matrix, zero);
  }

  /** A state of 1e-9 that moves another by its own size is not near zero: it has small units. */
  private static double[] tightened(double[][] entries, double[] x, double[] rough) {
    double strongest = 1;
    for (int i = 0; i < x.length; i++) {
      strongest = Math.max(strongest, Math.abs(entries[i][i]));
    }
    double[] scale = rough.clone();
    for (int sweep = 0; sweep < 3; sweep++) {
      for (int j = 0; j < x.length; j++) {
        for (int i = 0; i < x.length; i++) {
          double decisive = 1e3 * strongest * scale[i] / Math.abs(entries[i][j]);
          scale[j] = Math.min(scale[j], Math.abs(x[j]) + decisive);
        }
      }
    }
    return scale;
  }

  private static RealMatrix pseudoInverse(RealMatrix matrix, double zero) {
    SingularValueDecomposition svd = new SingularValueDecomposition(matrix);
    double[] values = svd.getSingularValues();
    RealMatrix right = svd.getV().copy();
    for (int k = 0; k < values.length; k++) {
      // A pivot below the threshold may hide a singular value somewhat above it.
      double inverse = values[k] > 10 * zero ? 1 / values[k] : 0;
      right.setColumnVector(k, right.getColumnVector(k).mapMultiply(inverse));
    }
    return right.multiply(svd.getUT());
  }

  /** The largest component, each measured by its scale. */
  double size(double[] vector) {
    return Vectors.largest(vector, scale);
  }

  boolean singular() {
    return pseudoInverse != null;
  }

  double[] solve(double[] right) {
    RealVector scaled = scaled(right);
    RealVector solution = pseudoInverse == null ? lu.solve(scaled) : pseudoInverse.operate(scaled);
    return solution.ebeMultiply(new ArrayRealVector(scale, false)).toArray();
  }

  /** The part of a right side that no solution reaches, measured by the scales. */
  double unreached(double[] right) {
    RealVector scaled = scaled(right);
    return pseudoInverse == null
        ? 0
        : matrix.operate(pseudoInverse.operate(scaled)).getLInfDistance(scaled);
  }

  private RealVector scaled(double[] right) {
    double[] scaled = new double[right.length];
    Arrays.setAll(scaled, i -> right[i] / scale[i]);
    return new ArrayRealVector(scaled, false);
  }
}
