package org.lieavg.internal.solve;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * What matters here of a Jacobian's eigenvalues; NaN if they cannot be found.
 *
 * @param growth the largest real part
 * @param rate the largest size of a real part
 * @param frequency the largest imaginary part
 * @param radius the largest modulus
 */
public record Spectrum(double growth, double rate, double frequency, double radius) {
  private static final Spectrum UNKNOWN =
      new Spectrum(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  public static Spectrum of(double[][] matrix) {
    // Scaled, because the decomposition has absolute thresholds.
    double norm =
        Arrays.stream(matrix).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    if (norm == 0 || !Double.isFinite(norm)) {
      return norm == 0 ? new Spectrum(0, 0, 0, 0) : UNKNOWN;
    }
    try {
      EigenDecomposition eigen =
          new EigenDecomposition(MatrixUtils.createRealMatrix(matrix).scalarMultiply(1 / norm));
      return new Spectrum(
          norm * Arrays.stream(eigen.getRealEigenvalues()).max().orElse(0),
          norm * Arrays.stream(eigen.getRealEigenvalues()).map(Math::abs).max().orElse(0),
          norm * Arrays.stream(eigen.getImagEigenvalues()).max().orElse(0),
          norm
              * IntStream.range(0, matrix.length)
                  .mapToDouble(
                      i -> Math.hypot(eigen.getRealEigenvalue(i), eigen.getImagEigenvalue(i)))
                  .max()
                  .orElse(0));
    } catch (MathIllegalStateException | MathArithmeticException e) {
      return UNKNOWN;
    }
  }
}
