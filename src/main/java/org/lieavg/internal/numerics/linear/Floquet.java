package org.lieavg.internal.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.lieavg.internal.Interrupts;

/**
 * The eigenvalues of a product of matrices, each to its own relative accuracy. Multiplying out
 * would lose a multiplier of 1e-20 beside one near 1, and with it the exponent of a fast mode.
 * Orthogonal iteration around the period instead splits the product into blocks of like growth.
 */
public final class Floquet {
  /** Eigenvalues within this ratio of each other can be had from one matrix. */
  private static final double RESOLVED = 1e-4;

  /** An eigenvalue below this share of its block's largest is lost in rounding. */
  private static final double LOST = 1e-8;

  private static final int SWEEPS_PER_LOOK = 8;
  private static final int MOST_SWEEPS = 64;
  private static final double DECOUPLED = 1e-11;

  private Floquet() {}

  /**
   * Whether each matrix of a flow shows its modes above the error of the integration, but for so
   * many of the fastest.
   */
  public static boolean resolves(List<double[][]> matrices, int ignored) {
    return matrices.stream()
        .map(matrix -> Eigenvalues.of(MatrixUtils.createRealMatrix(matrix)))
        .map(values -> values.stream().mapToDouble(Complex::abs).sorted().skip(ignored).toArray())
        .allMatch(
            moduli ->
                moduli.length == 0
                    || moduli[0] >= RESOLVED * Math.max(1, moduli[moduli.length - 1]));
  }

  /** The most modes that any one matrix shrinks by more than a logarithm. */
  public static int lost(List<double[][]> matrices, double logarithm) {
    return matrices.stream()
        .map(matrix -> Eigenvalues.of(MatrixUtils.createRealMatrix(matrix)))
        .mapToInt(
            values ->
                (int) values.stream().filter(value -> Math.log(value.abs()) < logarithm).count())
        .max()
        .orElse(0);
  }

  /**
   * The spectrum of the product of the factors, the first of which acts first. A mode that is lost
   * in rounding gets the logarithm −∞.
   */
  public static Multipliers of(List<double[][]> matrices) {
    int n = matrices.get(0).length;
    List<RealMatrix> factors = inLikeUnits(matrices);
    List<Complex> logarithms = new ArrayList<>();
    if (factors.size() == 1) {
      addBlock(factors, 0, n - 1, logarithms);
      return Multipliers.ofMap(logarithms);
    }
    // A start in general position, so that the modes come out in order of growth.
    Random random = new Random(n);
    RealMatrix basis = MatrixUtils.createRealMatrix(n, n);
    for (int i = 0; i < n; i++) {
      basis.setRow(i, random.doubles(n, -1, 1).toArray());
    }
    basis = new QRDecomposition(basis).getQ();
    for (int sweep = 1; sweep <= MOST_SWEEPS; sweep++) {
      RealMatrix first = basis;
      List<RealMatrix> cycle = new ArrayList<>();
      for (RealMatrix factor : factors) {
        Interrupts.check();
        QRDecomposition qr = new QRDecomposition(factor.multiply(basis));
        basis = qr.getQ();
        cycle.add(qr.getR());
      }
      cycle.add(first.transpose().multiply(basis));
      if (sweep % SWEEPS_PER_LOOK == 0) {
        logarithms = byBlocks(cycle);
        if (logarithms.stream().noneMatch(Complex::isInfinite)) {
          break;
        }
      }
    }
    return Multipliers.ofMap(logarithms);
  }

  /** Rotations mix the states, so these must be on scales at which their couplings are alike. */
  private static List<RealMatrix> inLikeUnits(List<double[][]> matrices) {
    double[][] strongest = matrices.get(0).clone();
    matrices.forEach(m -> Arrays.setAll(strongest, i -> Vectors.larger(strongest[i], m[i])));
    return matrices.stream().map(Balancing.of(strongest)::apply).toList();
  }

  /** All the factors are triangular but the last, which shows where the blocks part. */
  private static List<Complex> byBlocks(List<RealMatrix> cycle) {
    RealMatrix turn = cycle.get(cycle.size() - 1);
    int n = turn.getRowDimension();
    List<Complex> logarithms = new ArrayList<>();
    for (int from = 0, to = 0; to < n; to++) {
      if (to == n - 1 || turn.getSubMatrix(to + 1, n - 1, 0, to).getNorm() < DECOUPLED) {
        addBlock(cycle, from, to, logarithms);
        from = to + 1;
      }
    }
    return logarithms;
  }

  private static void addBlock(List<RealMatrix> factors, int from, int to, List<Complex> into) {
    RealMatrix product = MatrixUtils.createRealIdentityMatrix(to - from + 1);
    double growth = 0;
    for (RealMatrix factor : factors) {
      product = factor.getSubMatrix(from, to, from, to).multiply(product);
      double norm = Math.max(product.getNorm(), Double.MIN_NORMAL);
      product = product.scalarMultiply(1 / norm);
      growth += Math.log(norm);
    }
    List<Complex> values = Eigenvalues.of(product);
    double least = LOST * values.stream().mapToDouble(Complex::abs).max().orElse(0);
    for (Complex value : values) {
      // Adding 0 turns -0 into 0, so that a negative multiplier has the angle +π.
      double angle = Math.atan2(value.getImaginary() + 0.0, value.getReal());
      into.add(
          value.abs() > least
              ? new Complex(growth + Math.log(value.abs()), angle)
              : new Complex(Double.NEGATIVE_INFINITY));
    }
  }
}
