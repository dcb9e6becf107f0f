package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import org.lieavg.internal.numerics.integrate.Jacobian;

/**
 * Finds the states that are only what is left of terms that cancel, as in d' = a − b with a = b.
 */
public final class CancellingTerms {
  /** Ends a sentence on such a state. */
  public static final String ADVICE =
      "is only what is left of terms that cancel, and has no digits of its own. Name a scale for it.";

  /** The errors of the other states leave more than this share of what they feed in. */
  private static final double LEFT = 1e-10;

  private CancellingTerms() {}

  /** For each state, whether it is far below its inflow at a point of a run of some length. */
  public static boolean[] of(ForcedFlow flow, double t, double[] x, double[] sizes, double span) {
    double[] inflows = inflows(flow, t, x, sizes, span);
    boolean[] cancelled = new boolean[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      cancelled[i] = sizes[i] < LEFT * inflows[i];
    }
    return cancelled;
  }

  /** Σⱼ |∂fᵢ/∂xⱼ|·sizeⱼ times the memory of state i, which is the span or its own time of decay. */
  private static double[] inflows(
      ForcedFlow flow, double t, double[] x, double[] sizes, double span) {
    Jacobian jacobian = flow.jacobian();
    int[] rows = jacobian.rows();
    int[] columns = jacobian.columns();
    double[] entries = new double[rows.length];
    jacobian.values(t, x, entries);
    double[] inflows = new double[sizes.length];
    double[] decay = new double[sizes.length];
    for (int k = 0; k < rows.length; k++) {
      double slope = Double.isFinite(entries[k]) ? Math.abs(entries[k]) : 0;
      if (rows[k] == columns[k]) {
        decay[rows[k]] = slope;
      } else {
        inflows[rows[k]] += slope * sizes[columns[k]];
      }
    }
    Arrays.setAll(inflows, i -> inflows[i] / (decay[i] + 1 / span));
    return inflows;
  }
}
