package org.lieavg.internal.solving.flow;

import org.lieavg.internal.numerics.integrate.Step;

/**
 * The first part of a step, ending in a given state.
 *
 * @param from the time from which that state is reported: the end, or for a jump a rounding before
 */
record CutStep(Step whole, double from, double end, double[] last) implements Step {
  @Override
  public double start() {
    return whole.start();
  }

  @Override
  public void at(double t, double[] out) {
    if (t >= from) {
      System.arraycopy(last, 0, out, 0, last.length);
    } else {
      whole.at(t, out);
    }
  }
}
