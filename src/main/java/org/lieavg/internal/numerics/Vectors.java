package org.lieavg.internal.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The few operations on points that the solvers share. None changes its arguments. */
public final class Vectors {
  private Vectors() {}

  /** x + factor * y. */
  public static double[] plus(double[] x, double factor, double[] y) {
    double[] sum = new double[x.length];
    Arrays.setAll(sum, i -> x[i] + factor * y[i]);
    return sum;
  }

  public static double[] times(double factor, double[] x) {
    return Arrays.stream(x).map(value -> factor * value).toArray();
  }

  /** The product with a matrix given by rows. It passes over the zeros of x. */
  public static double[] times(double[][] matrix, double[] x) {
    double[] product = new double[matrix.length];
    for (int j = 0; j < x.length; j++) {
      for (int i = 0; i < product.length && x[j] != 0; i++) {
        product[i] += matrix[i][j] * x[j];
      }
    }
    return product;
  }

  /** Each component times its scale. */
  public static double[] times(double[] scale, double[] x) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * scale[i]).toArray();
  }

  /** Each component as a share of its scale; 0 is 0 on any scale. */
  public static double[] over(double[] x, double[] scale) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] == 0 ? 0 : x[i] / scale[i]).toArray();
  }

  /** The larger modulus in each component. */
  public static double[] larger(double[] x, double[] y) {
    return IntStream.range(0, x.length)
        .mapToDouble(i -> Math.max(Math.abs(x[i]), Math.abs(y[i])))
        .toArray();
  }

  public static double[] abs(double[] x) {
    return larger(x, x);
  }

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  public static double length(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  public static double largest(double[] x) {
    return Arrays.stream(x).map(Math::abs).max().orElse(0);
  }

  /** The largest difference between x and y, each component measured by its scale. */
  public static double distance(double[] x, double[] y, double[] scale) {
    return largest(over(plus(y, -1, x), scale));
  }

  public static boolean finite(double[] x) {
    return Arrays.stream(x).allMatch(Double::isFinite);
  }
}
