package org.lieavg.internal.numerics.integrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The constants of Radau IIA collocation with an odd number s of stages, of order 2s − 1. A step is
 * the polynomial u(θ) = x + Σ ℓ_i(θ) Z_i that meets the equation at the nodes. Matrices are s × s,
 * stored by rows.
 */
final class RadauCoefficients {
  private final int stages;
  final double[] nodes;

  /** ℓ_j'(c_i): the inverse of the Runge-Kutta matrix. */
  final double[] derivative;

  /** The coefficient of θ^(i+1) in ℓ_j. */
  final double[] monomials;

  /** The real basis in which the derivative is block diagonal: one real block, then 2 × 2 ones. */
  final double[] basis;

  final double[] inverseBasis;

  /** The eigenvalue of each block, as it acts on the block's two coordinates read as re and im. */
  final double[] real;

  final double[] imaginary;

  /** Where the interpolation error peaks, and ℓ_j and ℓ_j' there. */
  final double probe;

  final double[] probeValues;
  final double[] probeSlopes;

  RadauCoefficients(int s) {
    stages = s;
    nodes = nodes(s);
    double peak = 0;
    for (double theta = 0; theta < 1; theta += 1.0 / 256) {
      peak = Math.abs(nodal(theta, -1)) > Math.abs(nodal(peak, -1)) ? theta : peak;
    }
    probe = peak;
    probeValues = new double[s];
    probeSlopes = new double[s];
    monomials = new double[s * s];
    RealMatrix slopes = MatrixUtils.createRealMatrix(s, s);
    for (int j = 0; j < s; j++) {
      double norm = nodal(nodes[j], j);
      probeValues[j] = nodal(probe, j) / norm;
      probeSlopes[j] = probeValues[j] * logarithmicSlope(probe, j);
      PolynomialFunction cardinal = new PolynomialFunction(new double[] {1 / norm});
      for (int i = 0; i < s; i++) {
        if (i == j) {
          slopes.setEntry(i, j, logarithmicSlope(nodes[j], j));
        } else {
          slopes.setEntry(i, j, nodal(nodes[i], i) / norm / (nodes[i] - nodes[j]));
          cardinal = cardinal.multiply(new PolynomialFunction(new double[] {-nodes[i], 1}));
        }
      }
      for (int i = 0; i < s; i++) {
        monomials[i * s + j] = cardinal.getCoefficients()[i];
      }
    }
    derivative = flat(slopes);
    RealMatrix vectors = blockBasis(slopes);
    RealMatrix inverse = MatrixUtils.inverse(vectors);
    RealMatrix blocks = inverse.multiply(slopes).multiply(vectors);
    basis = flat(vectors);
    inverseBasis = flat(inverse);
    real = new double[s / 2 + 1];
    imaginary = new double[s / 2 + 1];
    for (int b = 0; b < real.length; b++) {
      real[b] = blocks.getEntry(2 * b, 2 * b);
      imaginary[b] = b == 0 ? 0 : blocks.getEntry(2 * b, 2 * b - 1);
    }
  }

  /**
   * For five stages, the residues cₖ of the stability function over a power of their poles σₖ: the
   * real one, and then re and im of the others. The function is exp's Padé approximant of degrees 4
   * and 5, P(z)/∏(1 − z/σₖ).
   */
  double[] residues(int power) {
    List<Complex> poles = new ArrayList<>();
    IntStream.range(0, real.length).forEach(k -> poles.add(new Complex(real[k], imaginary[k])));
    IntStream.range(1, real.length).forEach(k -> poles.add(poles.get(k).conjugate()));
    double[] residues = new double[stages];
    for (int k = 0; k < real.length; k++) {
      Complex pole = poles.get(k);
      Complex residue = Complex.ONE;
      for (int j = 4; j >= 1; j--) {
        residue = residue.multiply(pole).multiply((5.0 - j) / (j * (10 - j))).add(1);
      }
      for (int m = 0; m < stages; m++) {
        residue =
            m == k
                ? residue.multiply(pole.pow(1 - power))
                : residue.divide(Complex.ONE.subtract(pole.divide(poles.get(m))));
      }
      residues[2 * k] = residue.getImaginary();
      residues[Math.max(0, 2 * k - 1)] = residue.getReal();
    }
    return residues;
  }

  /** The zeros of P_s − P_(s−1), moved to (0, 1]. Chebyshev points bracket them. */
  private static double[] nodes(int s) {
    PolynomialFunction radau =
        PolynomialsUtils.createLegendrePolynomial(s)
            .subtract(PolynomialsUtils.createLegendrePolynomial(s - 1));
    double[] nodes = new double[s];
    for (int i = 0; i < s - 1; i++) {
      double from = -Math.cos(Math.PI * i / (s - 0.5));
      double to = -Math.cos(Math.PI * (i + 1) / (s - 0.5));
      nodes[i] = (1 + new BrentSolver(1e-16, 1e-16, 0).solve(200, radau, from, to)) / 2;
    }
    nodes[s - 1] = 1;
    return nodes;
  }

  /** θ Π (θ − c_k), without the factor of one node. */
  private double nodal(double theta, int without) {
    double product = theta;
    for (int k = 0; k < stages; k++) {
      product *= k == without ? 1 : theta - nodes[k];
    }
    return product;
  }

  private double logarithmicSlope(double theta, int without) {
    double sum = 1 / theta;
    for (int k = 0; k < stages; k++) {
      sum += k == without ? 0 : 1 / (theta - nodes[k]);
    }
    return sum;
  }

  /** The eigenvectors, with the real one moved to the front. */
  private static RealMatrix blockBasis(RealMatrix matrix) {
    EigenDecomposition eigen = new EigenDecomposition(matrix);
    RealMatrix vectors = matrix.copy();
    int next = 1;
    for (int j = 0; j < matrix.getColumnDimension(); j++) {
      vectors.setColumnVector(
          eigen.getImagEigenvalue(j) == 0 ? 0 : next++, eigen.getEigenvector(j));
    }
    return vectors;
  }

  private static double[] flat(RealMatrix matrix) {
    return Arrays.stream(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
  }
}
