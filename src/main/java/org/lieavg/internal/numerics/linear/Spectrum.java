package org.lieavg.internal.numerics.linear;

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
      List<Complex> values =
          matrix.length == 2
              ? planar(matrix)
              : Eigenvalues.of(MatrixUtils.createRealMatrix(matrix));
      return new Spectrum(
          largest(values, Complex::getReal),
          largest(values, v -> Math.abs(v.getReal())),
          largest(values, Complex::getImaginary),
          largest(values, Complex::abs));
    } catch (ComputationException e) {
      return UNKNOWN;
    }
  }

  /** The roots of λ² − (a + d)λ + ad − bc. The smaller is found from the larger, for its digits. */
  private static List<Complex> planar(double[][] m) {
    double mean = (m[0][0] + m[1][1]) / 2;
    double half = (m[0][0] - m[1][1]) / 2;
    double discriminant = half * half + m[0][1] * m[1][0];
    double root = Math.sqrt(Math.abs(discriminant));
    if (discriminant <= 0) {
      return List.of(new Complex(mean, root), new Complex(mean, -root));
    }
    double larger = mean + Math.copySign(root, mean);
    return List.of(
        new Complex(larger), new Complex((m[0][0] * m[1][1] - m[0][1] * m[1][0]) / larger));
  }

  private static double largest(List<Complex> values, ToDoubleFunction<Complex> part) {
    return values.stream().mapToDouble(part).max().orElse(0);
  }
}
