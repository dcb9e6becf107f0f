package org.lieavg.internal.numerics.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A change of units after which a matrix's rows and columns are alike in size, whatever the units
 * were (Osborne's iteration). A coupling that is on no loop has no natural size and no effect on
 * the eigenvalues, so it is dropped.
 *
 * @param reaches for each row, the columns that it depends on by any chain of entries
 */
record Balancing(double[] scale, BitSet[] reaches) {
  private static final int MOST_SWEEPS = 100;

  static Balancing of(double[][] a) {
    int n = a.length;
    Balancing balancing = new Balancing(new double[n], closure(a));
    double[] scale = balancing.scale;
    Arrays.fill(scale, 1);
    boolean changed = true;
    for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
      changed = false;
      for (int i = 0; i < n; i++) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < n; j++) {
          if (j != i && balancing.onLoop(i, j)) {
            row += Math.abs(a[i][j]) * scale[j] / scale[i];
            column += Math.abs(a[j][i]) * scale[i] / scale[j];
          }
        }
        int shift = (Math.getExponent(row) - Math.getExponent(column)) / 2;
        scale[i] = Math.scalb(scale[i], shift);
        changed |= shift != 0;
      }
    }
    return balancing;
  }

  /** Warshall's algorithm. */
  private static BitSet[] closure(double[][] a) {
    BitSet[] reaches = new BitSet[a.length];
    for (int i = 0; i < a.length; i++) {
      double[] row = a[i];
      reaches[i] = new BitSet();
      IntStream.range(0, a.length).filter(j -> row[j] != 0).forEach(reaches[i]::set);
    }
    for (int k = 0; k < a.length; k++) {
      for (BitSet row : reaches) {
        if (row.get(k)) {
          row.or(reaches[k]);
        }
      }
    }
    return reaches;
  }

  private boolean onLoop(int i, int j) {
    return reaches[i].get(j) && reaches[j].get(i);
  }

  /** For a matrix that has entries only where the balanced one had. */
  RealMatrix apply(double[][] a) {
    RealMatrix similar = VariableScaling.similar(a, scale);
    for (int k = 0; k < a.length * a.length; k++) {
      if (!onLoop(k / a.length, k % a.length)) {
        similar.setEntry(k / a.length, k % a.length, 0);
      }
    }
    return similar;
  }
}
