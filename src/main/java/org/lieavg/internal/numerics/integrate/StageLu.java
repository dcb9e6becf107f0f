package org.lieavg.internal.numerics.integrate;

import java.util.Arrays;

/**
 * The sparse LU factors of σI − hJ for the three shifts of five-stage collocation: one real and two
 * complex. They share a pattern, so each entry holds its five numbers side by side and one pass
 * serves them all; following the pattern costs more than the arithmetic.
 *
 * <p>There is no pivoting: the factors only steer a Newton iteration, which fails if they are poor,
 * and the shorter step that follows strengthens the diagonal.
 */
final class StageLu {
  private static final int WIDTH = 5;
  private static final double[] EXPONENTIAL = Radau.METHOD.residues(0);
  private static final double[] PHI = Radau.METHOD.residues(1);

  private final SparseLuPattern pattern;
  private final double[] shiftsRe;
  private final double[] shiftsIm;

  /** −hJ, with zeros where the factors fill in. */
  private final double[] matrix;

  /** Pivots are stored inverted. */
  private final double[] entries;

  /** A row while it is eliminated; by state. */
  private final double[] work;

  StageLu(SparseLuPattern pattern, double[] shiftsRe, double[] shiftsIm) {
    this.pattern = pattern;
    this.shiftsRe = shiftsRe;
    this.shiftsIm = shiftsIm;
    matrix = new double[pattern.column.length];
    entries = new double[WIDTH * pattern.column.length];
    work = new double[WIDTH * pattern.order.length];
  }

  /** Factors for the step h, with J given as the triplets that the pattern was made from. */
  void factor(double h, double[] jacobian) {
    int[] first = pattern.first;
    int[] pivot = pattern.pivot;
    int[] column = pattern.column;
    Arrays.fill(matrix, 0);
    for (int e = 0; e < jacobian.length; e++) {
      matrix[pattern.slot[e]] -= h * jacobian[e];
    }
    for (int k = 0; k < pivot.length; k++) {
      for (int e = first[k]; e < first[k + 1]; e++) {
        double value = matrix[e];
        set(work, WIDTH * column[e], value, value, 0, value, 0);
      }
      for (int e = first[k]; e < pivot[k]; e++) {
        eliminate(e, pattern.turn[column[e]]);
      }
      for (int e = pivot[k]; e < first[k + 1]; e++) {
        int j = WIDTH * column[e];
        set(entries, WIDTH * e, work[j], work[j + 1], work[j + 2], work[j + 3], work[j + 4]);
      }
      invert(WIDTH * pivot[k]);
    }
  }

  /**
   * Clears the entry e of the present row by the row of an earlier turn, and keeps the multiple.
   */
  private void eliminate(int e, int above) {
    double[] v = entries;
    double[] w = work;
    int[] column = pattern.column;
    int i = WIDTH * column[e];
    int p = WIDTH * pattern.pivot[above];
    double r = w[i] * v[p];
    double a = w[i + 1] * v[p + 1] - w[i + 2] * v[p + 2];
    double b = w[i + 1] * v[p + 2] + w[i + 2] * v[p + 1];
    double c = w[i + 3] * v[p + 3] - w[i + 4] * v[p + 4];
    double d = w[i + 3] * v[p + 4] + w[i + 4] * v[p + 3];
    set(v, WIDTH * e, r, a, b, c, d);
    for (int u = pattern.pivot[above] + 1, end = pattern.first[above + 1]; u < end; u++) {
      int j = WIDTH * column[u];
      int q = WIDTH * u;
      set(
          w,
          j,
          w[j] - r * v[q],
          w[j + 1] - (a * v[q + 1] - b * v[q + 2]),
          w[j + 2] - (a * v[q + 2] + b * v[q + 1]),
          w[j + 3] - (c * v[q + 3] - d * v[q + 4]),
          w[j + 4] - (c * v[q + 4] + d * v[q + 3]));
    }
  }

  private void invert(int p) {
    entries[p] = 1 / (entries[p] + shiftsRe[0]);
    for (int block = 1, q = p + 1; block < shiftsRe.length; block++, q += 2) {
      double a = entries[q] + shiftsRe[block];
      double b = entries[q + 1] + shiftsIm[block];
      double inverse = 1 / (a * a + b * b);
      // On overflow the inverse would be 0, and every Newton correction with it.
      entries[q] = inverse > 0 ? a * inverse : Double.NaN;
      entries[q + 1] = -b * inverse;
    }
  }

  /**
   * Solves in place. Each state has five numbers side by side: one for the real shift, and then a
   * real and an imaginary part for each of the others.
   */
  void solve(double[] w) {
    double[] v = entries;
    int[] order = pattern.order;
    for (int k = 1; k < order.length; k++) {
      subtract(w, pattern.first[k], pattern.pivot[k], WIDTH * order[k]);
    }
    for (int k = order.length - 1; k >= 0; k--) {
      int i = WIDTH * order[k];
      int p = WIDTH * pattern.pivot[k];
      subtract(w, pattern.pivot[k] + 1, pattern.first[k + 1], i);
      set(
          w,
          i,
          w[i] * v[p],
          w[i + 1] * v[p + 1] - w[i + 2] * v[p + 2],
          w[i + 1] * v[p + 2] + w[i + 2] * v[p + 1],
          w[i + 3] * v[p + 3] - w[i + 4] * v[p + 4],
          w[i + 3] * v[p + 4] + w[i + 4] * v[p + 3]);
    }
  }

  /**
   * v ← exp(hJ)·v + φ₁(hJ)·d, which is where v' = Jv + d/h leads. The exponential is the method's
   * stability function Σ cₖ(σₖ − hJ)⁻¹, and so φ₁ is Σ (cₖ/σₖ)(σₖ − hJ)⁻¹.
   */
  void exponential(double[] v, double[] d, double[] sides) {
    double[] c = EXPONENTIAL;
    double[] p = PHI;
    int n = pattern.order.length;
    for (int i = 0; i < n; i++) {
      double a = v[i];
      double b = d[i];
      set(
          sides,
          WIDTH * i,
          c[0] * a + p[0] * b,
          c[1] * a + p[1] * b,
          c[2] * a + p[2] * b,
          c[3] * a + p[3] * b,
          c[4] * a + p[4] * b);
    }
    solve(sides);
    for (int i = 0, at = 0; i < n; i++, at += WIDTH) {
      // A pole and its conjugate together give twice the real part.
      v[i] = sides[at] + 2 * (sides[at + 1] + sides[at + 3]);
    }
  }

  /** Takes from the right side at i the products of some entries with what is already solved. */
  private void subtract(double[] w, int from, int to, int i) {
    double[] v = entries;
    int[] column = pattern.column;
    double r = w[i];
    double a = w[i + 1];
    double b = w[i + 2];
    double c = w[i + 3];
    double d = w[i + 4];
    for (int e = from; e < to; e++) {
      int j = WIDTH * column[e];
      int q = WIDTH * e;
      r -= v[q] * w[j];
      a -= v[q + 1] * w[j + 1] - v[q + 2] * w[j + 2];
      b -= v[q + 1] * w[j + 2] + v[q + 2] * w[j + 1];
      c -= v[q + 3] * w[j + 3] - v[q + 4] * w[j + 4];
      d -= v[q + 3] * w[j + 4] + v[q + 4] * w[j + 3];
    }
    set(w, i, r, a, b, c, d);
  }

  static void set(double[] to, int at, double r, double a, double b, double c, double d) {
    to[at] = r;
    to[at + 1] = a;
    to[at + 2] = b;
    to[at + 3] = c;
    to[at + 4] = d;
  }

  /** Solves in place for the real shift alone. */
  void solveReal(double[] x) {
    int[] first = pattern.first;
    int[] pivot = pattern.pivot;
    int[] column = pattern.column;
    int[] order = pattern.order;
    for (int k = 1; k < order.length; k++) {
      double sum = x[order[k]];
      for (int e = first[k]; e < pivot[k]; e++) {
        sum -= entries[WIDTH * e] * x[column[e]];
      }
      x[order[k]] = sum;
    }
    for (int k = order.length - 1; k >= 0; k--) {
      double sum = x[order[k]];
      for (int e = pivot[k] + 1; e < first[k + 1]; e++) {
        sum -= entries[WIDTH * e] * x[column[e]];
      }
      x[order[k]] = sum * entries[WIDTH * pivot[k]];
    }
  }

  /**
   * For the real shift σ. Among states that raise one another, no mode then grows as fast as σ/h.
   */
  boolean hasPositivePivots() {
    return Arrays.stream(pattern.pivot).allMatch(e -> entries[WIDTH * e] > 0);
  }
}
