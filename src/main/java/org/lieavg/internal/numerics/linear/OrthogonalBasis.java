package org.lieavg.internal.numerics.linear;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Vectors taken one at a time, each either new or a combination of the new ones before it: QR
 * factors by the method of Gram and Schmidt.
 */
public final class OrthogonalBasis {
  private final double tolerance;
  private final List<double[]> orthonormal = new ArrayList<>();

  /** The columns of R. */
  private final List<double[]> triangle = new ArrayList<>();

  /** The tolerance is absolute, for vectors no longer than about 1. */
  public OrthogonalBasis(double tolerance) {
    this.tolerance = tolerance;
  }

  /** A column of Q. */
  double[] get(int k) {
    return orthonormal.get(k);
  }

  /** Returns the weights that make the vector from the new ones so far, or adds it and is null. */
  public double @Nullable [] express(double[] vector) {
    double[] rest = vector.clone();
    double[] column = project(rest);
    double length = column[column.length - 1];
    if (length > tolerance) {
      orthonormal.add(Vectors.times(1 / length, rest));
      triangle.add(column);
      return null;
    }
    return weights(column);
  }

  /** Adds a vector's direction, and says whether it was new. */
  boolean add(double[] vector) {
    return express(Vectors.times(1 / Vectors.length(vector), vector)) == null;
  }

  /** The weights of the new vectors that come closest to a vector. */
  double[] fit(double[] vector) {
    return weights(project(vector.clone()));
  }

  /** The part of a vector that is orthogonal to all so far. */
  double[] remainder(double[] vector) {
    double[] rest = vector.clone();
    project(rest);
    return rest;
  }

  /** The shortest vector that has the given inner products with the new vectors. */
  public double[] shortest(double[] products, int dimension) {
    double[] vector = new double[dimension];
    double[] along = new double[products.length];
    for (int k = 0; k < along.length; k++) {
      along[k] = (products[k] - Vectors.dot(triangle.get(k), along)) / triangle.get(k)[k];
      vector = Vectors.plus(vector, along[k], orthonormal.get(k));
    }
    return vector;
  }

  /** Takes out the components along Q, and returns them followed by the length of the rest. */
  private double[] project(double[] rest) {
    int rank = orthonormal.size();
    double[] column = new double[rank + 1];
    // Twice, since once leaves the rounding of the large components behind.
    for (int k = 0; k < 2 * rank; k++) {
      double[] unit = orthonormal.get(k % rank);
      double along = Vectors.dot(unit, rest);
      column[k % rank] += along;
      for (int i = 0; i < rest.length; i++) {
        rest[i] -= along * unit[i];
      }
    }
    column[rank] = Vectors.length(rest);
    return column;
  }

  private double[] weights(double[] column) {
    double[] weights = new double[column.length - 1];
    for (int k = weights.length - 1; k >= 0; k--) {
      weights[k] = column[k] / triangle.get(k)[k];
      for (int i = 0; i < k; i++) {
        column[i] -= weights[k] * triangle.get(k)[i];
      }
    }
    return weights;
  }
}
