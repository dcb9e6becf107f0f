package org.lieavg.internal.solving.envelope;

import java.util.Arrays;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.solving.run.StateErrors;

/** What the envelope's errors are measured against, so that both promises of an accuracy hold. */
final class StateScales {

  /** The largest |x| of each state so far. */
  final double[] largest;

  private final StateSizes sizes;

  private final boolean[] positive;
  private final boolean[] negative;

  private double[] depths;

  StateScales(StateSizes sizes, int dimension) {
    this.sizes = sizes;
    largest = new double[dimension];

    positive = new boolean[dimension];
    negative = new boolean[dimension];
    depths = sizes.depths(largest, largest);
  }

  /** Notes the largest |x| of each state over a period of the solution. */
  void seePeaks(double[] period) {
    sizes.see(period);
    Arrays.setAll(largest, i -> Math.max(largest[i], period[i]));
    depths = sizes.depths(period, largest);
  }

  void seeSigns(double[] x) {
    for (int i = 0; i < x.length; i++) {
      positive[i] |= x[i] > 0;
      negative[i] |= x[i] < 0;
    }
  }

  /** The scale of a state where it has this value: its size, but at most max(1, |x|). */
  double at(int i, double value) {
    double size = StateSizes.LEAST + depths[i] * sizes.of(i);
    double mixed = positive[i] && negative[i] ? StateErrors.unitAtZero(size) : Math.abs(value);
    return Math.min(size, mixed > 1 ? mixed : 1);
  }
}
