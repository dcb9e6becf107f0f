package org.lieavg.internal.solving.estimate;

import java.util.function.IntToDoubleFunction;

/**
 * A place on a cycle of the averaged solution, with its last probe. The kick is a smooth function
 * of the <em>features</em>: the states, and the parts of the model that follow slow time. So a
 * probe holds for a later pass, within a reach that is learnt by comparing successive probes.
 */
final class CycleProbe {
  /** A reach is at most so many times the distance over which it was tested. */
  private static final double GROWTH = 4;

  /** A move within this share of a feature's swing changes the kick too little to need a test. */
  private static final double NEAR = 1e-4;

  /** The error is measured again when w − z is new here by this share of its largest value. */
  private static final double NEW_LAG = 0.1;

  /** The time of the last pass. */
  double time;

  /** Where the last probe was made. */
  double[] features;

  ProbedPeriod probed;

  private final double[] reach;

  /** The range of w − z for which the error here has been measured. */
  private final double[] low;

  private final double[] high;

  CycleProbe(double time, double[] features, ProbedPeriod probed, double[] lag) {
    this.time = time;
    this.features = features;
    this.probed = probed;
    reach = new double[features.length];
    low = lag.clone();
    high = lag.clone();
  }

  /** Whether the last probe holds at these features. */
  boolean covers(double[] others, double[] swings) {
    for (int k = 0; k < features.length; k++) {
      if (!(Math.abs(others[k] - features[k]) <= reach[k] + NEAR * swings[k])) {
        return false;
      }
    }
    return true;
  }

  /**
   * Takes a new probe, and sets the reach so that the kick changes by no more than is allowed.
   *
   * @param allowed by the state
   */
  void renew(double[] others, ProbedPeriod next, IntToDoubleFunction allowed) {
    double factor = GROWTH;
    for (int i = 0; i < next.kick().length; i++) {
      double change = Math.abs(next.kick()[i] - probed.kick()[i]);
      factor = change == 0 ? factor : Math.min(factor, allowed.applyAsDouble(i) / change);
    }
    for (int k = 0; k < reach.length; k++) {
      // A feature that only jitters may have moved little this time.
      double earlier = factor > 1 ? reach[k] : 0;
      reach[k] = Math.max(earlier, factor * Math.abs(others[k] - features[k]));
    }
    features = others;
    probed = next;
  }

  /** Whether the error must be measured for this w − z; if so, it counts as measured. */
  boolean admit(double[] lag, double[] largest) {
    boolean fresh = false;
    for (int i = 0; i < lag.length; i++) {
      double margin = NEW_LAG * largest[i];
      fresh |= !(lag[i] >= low[i] - margin && lag[i] <= high[i] + margin);
    }
    for (int i = 0; fresh && i < lag.length; i++) {
      low[i] = Math.min(low[i], lag[i]);
      high[i] = Math.max(high[i], lag[i]);
    }
    return fresh;
  }
}
