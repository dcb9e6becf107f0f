package org.lieavg.internal.numerics.linear;

/** The few operations on points that the solvers share. None changes its arguments. */
public final class Vectors {
  private Vectors() {}

  /** x + factor * y. */
  public static double[] plus(double[] x, double factor, double[] y) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = x[i] + factor * y[i];
    }
    return result;
  }

  public static double[] times(double factor, double[] x) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = factor * x[i];
    }
    return result;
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
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = x[i] * scale[i];
    }
    return result;
  }

  /** Each component as a share of its scale; 0 is 0 on any scale. */
  public static double[] over(double[] x, double[] scale) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = x[i] == 0 ? 0 : x[i] / scale[i];
    }
    return result;
  }

  /** The larger modulus in each component. */
  public static double[] larger(double[] x, double[] y) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = Math.max(Math.abs(x[i]), Math.abs(y[i]));
    }
    return result;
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
    double largest = 0;
    for (double value : x) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** The largest difference between x and y, each component measured by its scale. */
  public static double distance(double[] x, double[] y, double[] scale) {
    return largest(over(plus(y, -1, x), scale));
  }

  public static boolean finite(double[] x) {
    double zero = 0;
    for (double value : x) {
      zero += 0 * value;
    }
    return zero == 0;
  }
}
