package org.lieavg.internal.integrate;

import java.util.Arrays;

/**
 * The sparse LU factors of σI − hJ for a complex σ. There is no pivoting: the factors only steer a
 * Newton iteration, which fails if they are poor, and the shorter step that follows strengthens the
 * diagonal.
 */
final class ShiftedLu {
  private final Elimination pattern;
  private final double shiftRe;
  private final double shiftIm;

  // Pivots are stored inverted.
  private final double[] re;
  private final double[] im;
  private final int[] place;

  ShiftedLu(Elimination pattern, double shiftRe, double shiftIm) {
    this.pattern = pattern;
    this.shiftRe = shiftRe;
    this.shiftIm = shiftIm;
    re = new double[pattern.column.length];
    im = new double[pattern.column.length];
    place = new int[pattern.order.length];
  }

  /** Factors for the step h, with J given as the triplets that the pattern was made from. */
  void factor(double h, double[] jacobian) {
    int[] first = pattern.first;
    int[] pivot = pattern.pivot;
    int[] column = pattern.column;
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
    for (int e = 0; e < jacobian.length; e++) {
      re[pattern.slot[e]] -= h * jacobian[e];
    }
    for (int k = 0; k < pivot.length; k++) {
      int diagonal = pivot[k];
      for (int e = first[k]; e < first[k + 1]; e++) {
        place[column[e]] = e;
      }
      for (int e = first[k]; e < diagonal; e++) {
        int above = pattern.turn[column[e]];
        int p = pivot[above];
        double a = re[e] * re[p] - im[e] * im[p];
        double b = re[e] * im[p] + im[e] * re[p];
        re[e] = a;
        im[e] = b;
        for (int u = p + 1; u < first[above + 1]; u++) {
          int target = place[column[u]];
          re[target] -= a * re[u] - b * im[u];
          im[target] -= a * im[u] + b * re[u];
        }
      }
      double a = re[diagonal] + shiftRe;
      double b = im[diagonal] + shiftIm;
      double inverse = 1 / (a * a + b * b);
      // On overflow the inverse would be 0, and every Newton correction with it.
      re[diagonal] = inverse > 0 ? a * inverse : Double.NaN;
      im[diagonal] = -b * inverse;
    }
  }

  /** Solves in place, for a real σ and a real right side. */
  void solve(double[] x) {
    int[] first = pattern.first;
    int[] pivot = pattern.pivot;
    int[] column = pattern.column;
    int[] order = pattern.order;
    for (int k = 1; k < order.length; k++) {
      double sum = x[order[k]];
      for (int e = first[k]; e < pivot[k]; e++) {
        sum -= re[e] * x[column[e]];
      }
      x[order[k]] = sum;
    }
    for (int k = order.length - 1; k >= 0; k--) {
      double sum = x[order[k]];
      for (int e = pivot[k] + 1; e < first[k + 1]; e++) {
        sum -= re[e] * x[column[e]];
      }
      x[order[k]] = sum * re[pivot[k]];
    }
  }

  /** Solves in place for the right side x + iy. */
  void solve(double[] x, double[] y) {
    int[] order = pattern.order;
    for (int k = 1; k < order.length; k++) {
      subtract(pattern.first[k], pattern.pivot[k], order[k], x, y);
    }
    for (int k = order.length - 1; k >= 0; k--) {
      int p = pattern.pivot[k];
      int i = order[k];
      subtract(p + 1, pattern.first[k + 1], i, x, y);
      double a = x[i];
      x[i] = a * re[p] - y[i] * im[p];
      y[i] = a * im[p] + y[i] * re[p];
    }
  }

  private void subtract(int from, int to, int i, double[] x, double[] y) {
    double a = x[i];
    double b = y[i];
    for (int e = from; e < to; e++) {
      int j = pattern.column[e];
      a -= re[e] * x[j] - im[e] * y[j];
      b -= re[e] * y[j] + im[e] * x[j];
    }
    x[i] = a;
    y[i] = b;
  }
}
