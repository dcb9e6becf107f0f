package org.lieavg.internal.solving.envelope;

import org.lieavg.internal.numerics.linear.Vectors;

/** The states at the start of the periods from first to first + length, the last being a node. */
final class LongStep {
  final long first;
  final long length;

  /** Of M as the iterations had corrected it, which is nearer the truth than the one measured. */
  final PowerSums sums;

  private final double[] origin;
  private final double[][] remainder;
  private final StateKinds kinds;

  LongStep(
      long first,
      long length,
      double[] origin,
      double[][] remainder,
      PowerSums sums,
      StateKinds kinds) {
    this.first = first;
    this.length = length;
    this.origin = origin;
    this.remainder = remainder;
    this.sums = sums;
    this.kinds = kinds;
  }

  /** The period that follows the step. */
  long next() {
    return first + length + 1;
  }

  /** The change of the state in the whole step. */
  double[] move() {
    return sums.solve(remainder, length, length + 1);
  }

  /** The state at the start of period k, up to {@link #next}. */
  double[] at(long k) {
    double[] x = Vectors.plus(origin, 1, sums.solve(remainder, length, k - first));
    kinds.restore(x);
    return x;
  }
}
