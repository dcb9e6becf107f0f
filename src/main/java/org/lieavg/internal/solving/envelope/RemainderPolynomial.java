package org.lieavg.internal.solving.envelope;

import java.util.List;

/**
 * The remainder r of one step, as polynomials in u = k/L by Newton's divided differences. The old
 * nodes lie at u below 0, newest first, and the new one at u = 1.
 */
final class RemainderPolynomial {
  private final double[][] matrix;
  private final double[] origin;
  private final double[] abscissae;

  /** r[u₀, …, uⱼ] for each j. */
  private final double[][] old;

  /** r[1, u₀, …, uⱼ₋₁] for each j. */
  private final double[][] extended;

  /** For a step of L periods from the given index and state. */
  RemainderPolynomial(
      double[][] matrix, List<SolvedPeriod> nodes, long first, double[] origin, long length) {
    this.matrix = matrix;
    this.origin = origin;
    int count = nodes.size();
    abscissae = new double[count];
    old = new double[count][];
    for (int j = 0; j < count; j++) {
      abscissae[j] = (double) (nodes.get(j).index() - first) / length;
      old[j] = at(nodes.get(j));
    }
    for (int level = 1; level < count; level++) {
      for (int j = count - 1; j >= level; j--) {
        divide(old[j], old[j], old[j - 1], abscissae[j] - abscissae[j - level]);
      }
    }
    extended = new double[count + 1][origin.length];
  }

  private double[] at(SolvedPeriod node) {
    double[] r = new double[origin.length];
    for (int i = 0; i < r.length; i++) {
      double linear = 0;
      for (int j = 0; j < r.length; j++) {
        linear += matrix[i][j] * (node.start()[j] - origin[j]);
      }
      r[i] = node.end()[i] - origin[i] - linear;
    }
    return r;
  }

  private static void divide(double[] out, double[] a, double[] b, double gap) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (a[i] - b[i]) / gap;
    }
  }

  /** Sets or replaces the new node. */
  void extend(SolvedPeriod node) {
    extended[0] = at(node);
    for (int j = 1; j < extended.length; j++) {
      divide(extended[j], extended[j - 1], old[j - 1], 1 - abscissae[j - 1]);
    }
  }

  /** The coefficients of powers of u, through so many old nodes. */
  double[][] predictor(int order) {
    return powers(old, 0, order - 1, 0);
  }

  /** Through the new node and so many old ones. */
  double[][] corrector(int order) {
    return powers(extended, 0, order, 1);
  }

  /** What the oldest node adds to the corrector of this order. */
  double[][] lastTerm(int order) {
    return powers(extended, order, order, 1);
  }

  /** Multiplies out some terms of Newton's form, whose first node is the new one if shift is 1. */
  private double[][] powers(double[][] differences, int from, int to, int shift) {
    double[][] c = new double[to + 1][origin.length];
    double[] basis = new double[to + 2];
    basis[0] = 1;
    for (int j = 0; j <= to; j++) {
      for (int m = 0; m <= j && j >= from; m++) {
        for (int i = 0; i < origin.length; i++) {
          c[m][i] += basis[m] * differences[j][i];
        }
      }
      double root = j < shift ? 1 : abscissae[j - shift];
      for (int m = j + 1; m >= 0; m--) {
        basis[m] = (m > 0 ? basis[m - 1] : 0) - root * basis[m];
      }
    }
    return c;
  }
}
