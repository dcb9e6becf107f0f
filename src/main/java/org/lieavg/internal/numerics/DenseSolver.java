package org.lieavg.internal.numerics;

import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a Jacobian in full. If it is singular, as on a family of orbits, it gives the
 * shortest solution in the sense of least squares.
 */
public final class DenseSolver {
  private static final double ROUNDING = 1e-14;

  private final double[] scale;
  private final RealMatrix matrix;
  private final DecompositionSolver lu;
  private final @Nullable RealMatrix pseudoInverse;

  /** For the Jacobian at x, with a first idea of the unknowns' sizes. */
  public DenseSolver(Residual residual, double[] x, double[] sizes, double noise) {
    double[][] jacobian = residual.jacobian();
    scale = Scales.of(x, Vectors.larger(sizes, residual.sizes()), residual.value(), jacobian);
    matrix = Scales.similar(jacobian, scale);
    double zero = noise + ROUNDING * matrix.getNorm() / scale.length;
    lu = new LUDecomposition(matrix, zero).getSolver();
    pseudoInverse = lu.isNonSingular() ? null : pseudoInverse(matrix, zero);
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

  public double[] scale() {
    return scale;
  }

  /** The largest component, each measured by its scale. */
  public double size(double[] vector) {
    return Vectors.largest(Vectors.over(vector, scale));
  }

  boolean singular() {
    return pseudoInverse != null;
  }

  public double[] solve(double[] right) {
    RealVector scaled = new ArrayRealVector(Vectors.over(right, scale), false);
    RealVector solution = pseudoInverse == null ? lu.solve(scaled) : pseudoInverse.operate(scaled);
    return Vectors.times(scale, solution.toArray());
  }

  /** The part of a right side that no solution reaches, measured by the scales. */
  double unreached(double[] right) {
    RealVector scaled = new ArrayRealVector(Vectors.over(right, scale), false);
    return pseudoInverse == null
        ? 0
        : matrix.operate(pseudoInverse.operate(scaled)).getLInfDistance(scaled);
  }
}
