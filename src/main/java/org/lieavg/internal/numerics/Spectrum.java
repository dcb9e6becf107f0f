package org.lieavg.internal.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.lieavg.ComputationException;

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
    if (!Arrays.stream(matrix).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return UNKNOWN;
    }
    try {
      List<Complex> values = Eigenvalues.of(MatrixUtils.createRealMatrix(matrix));
      return new Spectrum(
          largest(values, Complex::getReal),
          largest(values, v -> Math.abs(v.getReal())),
          largest(values, Complex::getImaginary),
          largest(values, Complex::abs));
    } catch (ComputationException e) {
      return UNKNOWN;
    }
  }

  private static double largest(List<Complex> values, ToDoubleFunction<Complex> part) {
    return values.stream().mapToDouble(part).max().orElse(0);
  }
}
