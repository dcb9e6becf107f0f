package org.lieavg.internal.numerics.linear;

import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a Jacobian in full. If it is singular, as on a family of orbits, it gives the
 * shortest solution in the sense of least squares.
 */
final class DenseSolver implements LinearSolver {
  private static final double ROUNDING = 1e-14;

  private final double[] scale;
  private final RealMatrix matrix;
  private final double noise;
  private final DecompositionSolver lu;
  private final @Nullable RealMatrix pseudoInverse;

  /** Takes the matrix that acts on scaled vectors. */
  DenseSolver(RealMatrix matrix, double[] scale, double noise) {
    this.matrix = matrix;
    this.scale = scale;
    this.noise = noise;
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

  @Override
  public double[] scale() {
    return scale;
  }

  @Override
  public LinearSolver shifted(double shift) {
    RealMatrix diagonal = MatrixUtils.createRealIdentityMatrix(scale.length).scalarMultiply(shift);
    return new DenseSolver(matrix.subtract(diagonal), scale, Math.min(noise, ROUNDING));
  }

  @Override
  public boolean singular() {
    return pseudoInverse != null;
  }

  @Override
  public double[] solve(double[] right) {
    RealVector scaled = new ArrayRealVector(Vectors.over(right, scale), false);
    RealVector solution = pseudoInverse == null ? lu.solve(scaled) : pseudoInverse.operate(scaled);
    return Vectors.times(scale, solution.toArray());
  }

  @Override
  public double unreached(double[] right) {
    RealVector scaled = new ArrayRealVector(Vectors.over(right, scale), false);
    return pseudoInverse == null
        ? 0
        : matrix.operate(pseudoInverse.operate(scaled)).getLInfDistance(scaled);
  }
}
