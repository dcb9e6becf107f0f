package org.lieavg.internal.solving.envelope;

import org.lieavg.internal.numerics.integrate.Sizes;
import org.lieavg.internal.solving.run.StateErrors;

/** What the envelope's errors are measured against, so that both promises of an accuracy hold. */
final class StateScales {
  /** Below this share of its size, a state that can grow back would magnify an error too much. */
  private static final double LOW = 0.3;

  /** The largest |x| of each state so far. */
  final double[] largest;

  private final Sizes sizes;
  private final double[] peaks;
  private final boolean[] positive;
  private final boolean[] negative;
  private final boolean[] low;
  private boolean[] regrowing;

  StateScales(Sizes sizes, int dimension) {
    this.sizes = sizes;
    largest = new double[dimension];
    peaks = new double[dimension];
    positive = new boolean[dimension];
    negative = new boolean[dimension];
    low = new boolean[dimension];
    regrowing = new boolean[dimension];
  }

  /** Notes the largest |x| of each state over a period of the solution. */
  void seePeaks(double[] period) {
    sizes.see(period);
    boolean changed = false;
    for (int i = 0; i < peaks.length; i++) {
      peaks[i] = period[i];
      largest[i] = Math.max(largest[i], period[i]);
      boolean below = period[i] < LOW * largest[i] && !(positive[i] && negative[i]);
      changed |= below != low[i];
      low[i] = below;
    }
    regrowing = changed ? sizes.regrowingAmong(low) : regrowing;
  }

  void seeSigns(double[] x) {
    for (int i = 0; i < peaks.length; i++) {
      positive[i] |= x[i] > 0;
      negative[i] |= x[i] < 0;
    }
  }

  /** The size of a state in the run; that in the last period if it is low and can grow back. */
  double size(int i) {
    return Sizes.LEAST
        + (regrowing[i] || sizes.regrows(i) ? Math.min(peaks[i], sizes.of(i)) : sizes.of(i));
  }

  /** The scale of a state where it has this value: its size, but at most max(1, |x|). */
  double at(int i, double value) {
    double size = size(i);
    double mixed = positive[i] && negative[i] ? StateErrors.unitAtZero(size) : Math.abs(value);
    return Math.min(size, mixed > 1 ? mixed : 1);
  }
}
