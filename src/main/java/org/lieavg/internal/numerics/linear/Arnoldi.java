package org.lieavg.internal.numerics.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.Interrupts;

/** The largest multipliers of a map whose derivative is known only by its products. */
public final class Arnoldi {
  private static final int MOST_PRODUCTS = 400;
  private static final int PRODUCTS_PER_LOOK = 4;

  /** So many rough products leave of a start only the modes near the unit circle. */
  private static final int FILTERINGS = 24;

  /** A mode that grows by more than this in a period would hide those. */
  private static final double DOMINANT = 1.1;

  /** Ritz values that move by less than this from one look to the next have converged. */
  private static final double STEADY = 1e-7;

  /** A product with less than this share outside the space shows that the space is invariant. */
  private static final double INVARIANT = 1e-12;

  private Arnoldi() {}

  /**
   * The largest so many, and more if none of these decays. A multiplier that is repeated exactly,
   * as by a symmetry, may be found only once.
   *
   * @param share of its distance from the unit circle to which each is wanted; 0 for all the digits
   * @param rough a cheap likeness of the derivative, if only the modes near the unit circle are
   *     wanted
   */
  public static Multipliers leading(
      UnaryOperator<double[]> derivative,
      @Nullable UnaryOperator<double[]> rough,
      UnaryOperator<double[]> preconditioner,
      double[] scale,
      int count,
      double share) {
    OrthogonalBasis basis = new OrthogonalBasis(INVARIANT);
    List<double[]> products = new ArrayList<>();
    double[] random = new Random(scale.length).doubles(scale.length, -1, 1).toArray();
    double[] filtered = rough == null ? null : filtered(random, rough, scale);
    if (rough != null && filtered != null) {
      // What the likeness gets wrong, such as a fast oscillation that it damps, must stay in the
      // start.
      double[] v = Vectors.times(scale, random);
      double[] missed = Vectors.over(Vectors.plus(derivative.apply(v), -1, rough.apply(v)), scale);
      filtered = Vectors.plus(missed, 1 / Vectors.length(filtered), filtered);
    }
    basis.add(filtered == null ? random : filtered);
    int productsPerLook = filtered == null ? PRODUCTS_PER_LOOK : PRODUCTS_PER_LOOK / 2;
    List<Complex> before = List.of();
    double[] krylov = random;
    double[] slow = random;
    int turn = 0;
    for (int m = 1; ; m++) {
      Interrupts.check();
      double[] product =
          Vectors.over(derivative.apply(Vectors.times(scale, basis.get(m - 1))), scale);
      if (!Vectors.finite(product) || m > MOST_PRODUCTS) {
        throw new ComputationException(
            "The leading multipliers did not converge. Change a parameter slightly.");
      }
      products.add(product);
      // In turn: the next power of the matrix, a slow mode, and the image of that.
      krylov = turn == 0 ? product : krylov;
      slow = turn == 1 ? basis.get(m - 1) : slow;
      turn = m < KrylovSolver.PLAIN_PRODUCTS ? 0 : (turn + 1) % 3;
      boolean added =
          turn > 0
              && basis.add(
                  turn == 2
                      ? product
                      : Vectors.over(preconditioner.apply(Vectors.times(scale, slow)), scale));
      turn = added ? turn : 0;
      boolean complete = !added && !basis.add(krylov);
      if (complete || m % productsPerLook == 0) {
        Multipliers ritz = Floquet.of(List.<double[][]>of(projected(basis, products))).first(count);
        List<Complex> known = before;
        before = ritz.values();
        if (complete || before.stream().allMatch(v -> isAmong(v, known, share))) {
          return ritz;
        }
      }
    }
  }

  /** By the power method; null if one mode grows fast, or nothing is left. */
  private static double @Nullable [] filtered(
      double[] start, UnaryOperator<double[]> rough, double[] scale) {
    double[] v = start;
    double growth = Vectors.length(v);
    for (int k = 0; k < FILTERINGS && growth > 0; k++) {
      v = Vectors.over(rough.apply(Vectors.times(scale, Vectors.times(1 / growth, v))), scale);
      growth = Vectors.length(v);
    }
    return growth > 0 && growth <= DOMINANT ? v : null;
  }

  private static boolean isAmong(Complex value, List<Complex> known, double share) {
    double tolerance = STEADY * Math.max(1, value.abs()) + share * Math.abs(1 - value.abs());
    return known.stream().anyMatch(other -> other.subtract(value).abs() <= tolerance);
  }

  /** The matrix within the space. */
  private static double[][] projected(OrthogonalBasis basis, List<double[]> products) {
    int m = products.size();
    double[][] matrix = new double[m][m];
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < m; j++) {
        matrix[i][j] = Vectors.dot(basis.get(i), products.get(j));
      }
    }
    return matrix;
  }
}
