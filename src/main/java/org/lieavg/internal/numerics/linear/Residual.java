package org.lieavg.internal.numerics.linear;

import java.util.function.UnaryOperator;

/**
 * G at one point.
 *
 * @param sizes of the unknowns, such as their largest values over a period; 0 where there is none
 * @param derivative the Jacobian times a vector, NaN if there is none; worked out when first used
 */
public record Residual(double[] value, double[] sizes, UnaryOperator<double[]> derivative) {
  /** The Jacobian in full, by rows. */
  public double[][] jacobian() {
    double[][] matrix = new double[value.length][value.length];
    for (int j = 0; j < value.length; j++) {
      double[] unit = new double[value.length];
      unit[j] = 1;
      double[] column = derivative.apply(unit);
      for (int i = 0; i < value.length; i++) {
        matrix[i][j] = column[i];
      }
    }
    return matrix;
  }
}
