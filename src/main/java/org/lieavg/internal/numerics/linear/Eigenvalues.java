package org.lieavg.internal.numerics.linear;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.lieavg.ComputationException;

/** The eigenvalues of a matrix in any units. */
public final class Eigenvalues {
  private Eigenvalues() {}

  public static List<Complex> of(RealMatrix matrix) {
    RealMatrix balanced = Balancing.of(matrix.getData()).apply(matrix.getData());
    // The library's thresholds are absolute, and made for entries near 1.
    double size = balanced.getNorm() > 0 ? balanced.getNorm() : 1;
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(matrix.getRowDimension());
    // Its iteration can stall on a cluster of tiny eigenvalues, which a shift moves away from zero.
    for (double shift = 0; ; shift += 1.5) {
      try {
        EigenDecomposition eigen =
            new EigenDecomposition(
                balanced.scalarMultiply(1 / size).add(identity.scalarMultiply(shift)));
        List<Complex> values = new ArrayList<>();
        for (int i = 0; i < matrix.getRowDimension(); i++) {
          values.add(
              new Complex(
                  size * (eigen.getRealEigenvalue(i) - shift), size * eigen.getImagEigenvalue(i)));
        }
        return values;
      } catch (MaxCountExceededException | MathArithmeticException e) {
        if (shift > 5) {
          throw new ComputationException(
              "The eigenvalues of the linearised system did not converge. Change a parameter slightly.",
              e);
        }
      }
    }
  }
}
