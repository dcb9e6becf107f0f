package org.lieavg.internal.solving.envelope;

import java.util.ArrayList;
import java.util.List;

/** Solves yₖ₊₁ = M·yₖ + r(k) for a polynomial r, in as many products as the count has bits. */
final class PowerSums {
  /** The most coefficients that a polynomial may have. */
  static final int TERMS = 9;

  private static final double[][] BINOMIALS = new double[TERMS][TERMS];

  static {
    for (int m = 0; m < TERMS; m++) {
      BINOMIALS[m][0] = 1;
      for (int l = 1; l <= m; l++) {
        BINOMIALS[m][l] = BINOMIALS[m - 1][l - 1] + BINOMIALS[m - 1][l];
      }
    }
  }

  final double[][] matrix;
  private final int n;

  /** M^N for N = 2^b, by rows; made when first needed. */
  private final List<double[]> powers = new ArrayList<>();

  /** Likewise, for each m, the sum of M^(N−1−k)·(k/N)^m over k below N. */
  private final List<List<double[]>> sums = new ArrayList<>();

  /** The coefficients of the polynomial about the start of a block, one power after another. */
  private final double[] local;

  PowerSums(double[][] matrix) {
    this.matrix = matrix;
    n = matrix.length;
    double[] power = new double[n * n];
    double[] identity = new double[n * n];
    for (int i = 0; i < n; i++) {
      System.arraycopy(matrix[i], 0, power, i * n, n);
      identity[i * n + i] = 1;
    }
    powers.add(power);
    for (int m = 0; m < TERMS; m++) {
      sums.add(new ArrayList<>(List.of(m == 0 ? identity : new double[n * n])));
    }
    local = new double[TERMS * n];
  }

  private double[] blockPower(int bit) {
    while (powers.size() <= bit) {
      double[] half = powers.get(powers.size() - 1);
      powers.add(product(half, half));
    }
    return powers.get(bit);
  }

  private double[] blockSum(int bit, int m) {
    List<double[]> known = sums.get(m);
    while (known.size() <= bit) {
      // In the two halves of a block, k/N is u/2 and (1 + u)/2.
      int half = known.size() - 1;
      double[] sum = product(blockPower(half), known.get(half));
      for (int l = 0; l <= m; l++) {
        addTo(sum, BINOMIALS[m][l], blockSum(half, l));
      }
      for (int k = 0; k < sum.length; k++) {
        sum[k] /= 1 << m;
      }
      known.add(sum);
    }
    return known.get(bit);
  }

  private double[] product(double[] a, double[] b) {
    double[] c = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        double factor = a[i * n + k];
        // Powers of a fast mode end in subnormal numbers, on which arithmetic is slow.
        if (Math.abs(factor) < Double.MIN_NORMAL) {
          continue;
        }
        for (int j = 0; j < n; j++) {
          c[i * n + j] += factor * b[k * n + j];
        }
      }
    }
    return c;
  }

  private static void addTo(double[] sum, double factor, double[] term) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * term[k];
    }
  }

  private void addProduct(double[] sum, double factor, double[] matrix, double[] v, int from) {
    for (int i = 0, at = 0; i < n; i++) {
      double row = 0;
      for (int j = 0; j < n; j++) {
        row += matrix[at++] * v[from + j];
      }
      sum[i] += factor * row;
    }
  }

  /** M^count·v. */
  double[] power(long count, double[] v) {
    double[] y = v.clone();
    for (long left = count; left > 0; left &= left - 1) {
      double[] next = new double[n];
      addProduct(next, 1, blockPower(Long.numberOfTrailingZeros(left)), y, 0);
      y = next;
    }
    return y;
  }

  /** Σ Mᵏ·v over k below the count. */
  double[] sum(long count, double[] v) {
    return solve(new double[][] {v}, 1, count);
  }

  /** y after so many periods from y = 0, for r(k) = Σ coefficients[m]·(k/unit)^m. */
  double[] solve(double[][] coefficients, double unit, long count) {
    int terms = coefficients.length;
    for (int m = 0; m < terms; m++) {
      System.arraycopy(coefficients[m], 0, local, m * n, n);
    }
    double[] y = new double[n];
    for (long left = count; left > 0; ) {
      long length = Long.highestOneBit(left);
      int bit = Long.numberOfTrailingZeros(length);
      double width = length / unit;
      double[] next = new double[n];
      if (left < count) {
        addProduct(next, 1, blockPower(bit), y, 0);
      }
      double factor = 1;
      for (int m = 0; m < terms; m++, factor *= width) {
        addProduct(next, factor, blockSum(bit, m), local, m * n);
      }
      y = next;
      left -= length;
      // Horner's shift of the polynomial to the start of the next block.
      for (int low = 0; low < terms - 1 && left > 0; low++) {
        for (int r = (terms - 1) * n - 1; r >= low * n; r--) {
          local[r] += width * local[r + n];
        }
      }
    }
    return y;
  }
}
