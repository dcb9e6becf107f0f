package org.lieavg.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * (JᵀJ)⁻¹ on the directions that J can tell apart. It comes from the singular values of J with
 * columns of length 1, so units play no part.
 */
final class Covariance {
  /** A singular value below this is within the error of the derivatives. */
  private static final double SINGULAR = 1e-7;

  /** An unknown with more than this part in a singular direction is not determined. */
  private static final double INVOLVED = 1e-4;

  private final double[] lengths;
  private final SingularValueDecomposition svd;
  private final int rank;

  /** From the columns of J, which has at least as many rows. A column may be 0. */
  Covariance(double[][] columns) {
    lengths = Arrays.stream(columns).mapToDouble(Vectors::length).map(l -> l > 0 ? l : 1).toArray();
    double[][] units = new double[columns.length][];
    Arrays.setAll(units, j -> Vectors.times(1 / lengths[j], columns[j]));
    svd = new SingularValueDecomposition(new Array2DRowRealMatrix(units, false).transpose());
    rank = (int) Arrays.stream(svd.getSingularValues()).filter(s -> s > SINGULAR).count();
  }

  int rank() {
    return rank;
  }

  /** The length of the part of the residuals that a step could still remove. */
  double offset(double[] residuals) {
    return Vectors.length(Arrays.copyOf(svd.getU().preMultiply(residuals), rank));
  }

  /** aᵀ(JᵀJ)⁻¹b, for two gradients. */
  double between(double[] a, double[] b) {
    return Vectors.dot(whitened(a), whitened(b));
  }

  private double[] whitened(double[] gradient) {
    double[] parts = svd.getV().preMultiply(Vectors.over(gradient, lengths));
    return Vectors.over(Arrays.copyOf(parts, rank), svd.getSingularValues());
  }

  double entry(int i, int j) {
    return between(unit(i), unit(j));
  }

  private double[] unit(int j) {
    return IntStream.range(0, lengths.length).mapToDouble(i -> i == j ? 1 : 0).toArray();
  }

  boolean determines(int j) {
    return Vectors.length(Arrays.copyOfRange(svd.getV().getRow(j), rank, lengths.length))
        < INVOLVED;
  }

  /** The factor by which the other unknowns widen the standard error of this one. */
  double inflation(int j) {
    return Math.sqrt(entry(j, j)) * lengths[j];
  }
}
