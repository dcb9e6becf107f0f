package org.lieavg.orbit;

import java.util.ArrayList;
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
final class Floquet {
  /** Eigenvalues within this ratio of each other can be had from one matrix. */
  private static final double RESOLVED = 1e-4;

  private static final int SWEEPS = 12;
  private static final double DECOUPLED = 1e-11;

  private Floquet() {}

  /** Whether the matrix of a flow shows its fastest decay above the error of the integration. */
  static boolean resolves(RealMatrix matrix) {
    double[] moduli =
        Spectrum.eigenvalues(matrix).stream().mapToDouble(Complex::abs).sorted().toArray();
    return moduli[0] >= RESOLVED * Math.max(1, moduli[moduli.length - 1]);
  }

  /** The spectrum of the product of the factors, the first of which acts first. */
  static Spectrum of(List<RealMatrix> factors) {
    int n = factors.get(0).getRowDimension();
    List<Complex> logarithms = new ArrayList<>();
    if (factors.size() == 1) {
      addBlock(factors, 0, n - 1, logarithms);
      return new Spectrum(logarithms, true);
    }
    // A start in general position, so that the modes come out in order of growth.
    Random random = new Random(n);
    RealMatrix basis = MatrixUtils.createRealMatrix(n, n);
    for (int i = 0; i < n; i++) {
      basis.setRow(i, random.doubles(n, -1, 1).toArray());
    }
    basis = new QRDecomposition(basis).getQ();
    List<RealMatrix> cycle = new ArrayList<>();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      RealMatrix first = basis;
      cycle.clear();
      for (RealMatrix factor : factors) {
        Interrupts.check();
        QRDecomposition qr = new QRDecomposition(factor.multiply(basis));
        basis = qr.getQ();
        cycle.add(qr.getR());
      }
      cycle.add(first.transpose().multiply(basis));
    }
    RealMatrix turn = cycle.get(cycle.size() - 1);
    for (int from = 0, to = 0; to < n; to++) {
      if (to == n - 1 || turn.getSubMatrix(to + 1, n - 1, 0, to).getNorm() < DECOUPLED) {
        addBlock(cycle, from, to, logarithms);
        from = to + 1;
      }
    }
    return new Spectrum(logarithms, true);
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
    for (Complex value : Spectrum.eigenvalues(product)) {
      // Adding 0 turns -0 into 0, so that a negative multiplier has the angle +π.
      double angle = Math.atan2(value.getImaginary() + 0.0, value.getReal());
      into.add(new Complex(growth + Math.log(Math.max(value.abs(), Double.MIN_NORMAL)), angle));
    }
  }
}
