package org.lieavg.internal.solving.envelope;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * What the direct solver's error b may add up to in a run, if the slow modes never forget it. Two
 * passes can have much the same b, as where kinks set the steps, and their difference then hides
 * it.
 */
final class SharedBias {
  /** A fast mode forgets within so many periods. */
  private static final int FAST = 16;

  /** A comparison shows the sum only if the coarser pass's was so many times larger. */
  private static final double DISTINCT = 3;

  private final double @Nullable [] coarser;

  /** The sum up to the last measurement, and |b| in the slow modes there. */
  private double[] sum;

  private double[] rate;
  private long skipped;

  /** What the sums of other states have made of each, now and at most. */
  private final double[] passed;

  private final double[] mostPassed;

  SharedBias(int dimension, @Nullable SharedBias coarse) {
    coarser = coarse == null ? null : coarse.whole();
    sum = new double[dimension];
    rate = new double[dimension];
    passed = new double[dimension];
    mostPassed = new double[dimension];
  }

  /** Counts the periods of a long step, in which the sum so far is handed on by M. */
  void skip(long periods, double[][] matrix) {
    double[] total = total();
    for (int i = 0; i < passed.length; i++) {
      double inflow = 0;
      for (int j = 0; j < passed.length; j++) {
        // Round a loop errors turn, and do not add up.
        inflow += matrix[j][i] == 0 ? Math.abs(matrix[i][j]) * total[j] : 0;
      }
      double kept = Math.min(1, Math.abs(matrix[i][i]));
      passed[i] = Math.pow(kept, periods) * passed[i] + inflow * Math.min(periods, 1 / (1 - kept));
      mostPassed[i] = Math.max(mostPassed[i], passed[i]);
    }
    skipped += periods;
  }

  /** Takes a measurement. Since the last, b may have been the larger of the two. */
  void adopt(PeriodDerivative linear, double[] bias) {
    double[] next = Vectors.abs(linear.sums.power(FAST, bias));
    sum = Vectors.plus(sum, skipped, Vectors.larger(rate, next));
    rate = next;
    skipped = 0;
  }

  private double[] total() {
    return Vectors.plus(sum, skipped, rate);
  }

  private double[] whole() {
    return Vectors.plus(total(), 1, mostPassed);
  }

  /** For each state, the error that the comparison would not show; 0 if there is no comparison. */
  double[] hidden() {
    double[] own = whole();
    double[] other = coarser;
    Arrays.setAll(own, i -> other != null && DISTINCT * own[i] > other[i] ? own[i] : 0);
    return own;
  }
}
