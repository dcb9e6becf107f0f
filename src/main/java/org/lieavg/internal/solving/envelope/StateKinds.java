package org.lieavg.internal.solving.envelope;

import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.flow.ForcedFlow;

/**
 * What a long step must keep exactly: the sign of a positive state, and the wholeness of a count.
 */
final class StateKinds {
  /** A count that is further than this from a whole number is not merely rounded. */
  private static final double ROUNDED = 1e-3;

  private final boolean[] nonNegative;

  /** The states that only jumps change, and that have been whole numbers so far. */
  private final boolean[] whole;

  StateKinds(Definition model, ForcedFlow flow, double[] start) {
    nonNegative = flow.isNonNegative(start).clone();
    whole = new boolean[start.length];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = model.equations().rates().get(i).isNumber(0);
    }
    see(start);
  }

  /** Notes the end of a solved period. */
  void see(double[] x) {
    for (int i = 0; i < x.length; i++) {
      whole[i] &= x[i] == Math.rint(x[i]);
    }
  }

  void restore(double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = whole[i] && Math.abs(x[i] - Math.rint(x[i])) < ROUNDED ? Math.rint(x[i]) : x[i];
      x[i] = x[i] <= 0 && nonNegative[i] ? 0 : x[i];
    }
  }
}
