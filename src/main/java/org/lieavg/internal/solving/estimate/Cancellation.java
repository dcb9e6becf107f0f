package org.lieavg.internal.solving.estimate;

import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;

/**
 * Finds the states that are only what is left of terms that cancel, as in d' = a − b with a = b.
 */
public final class Cancellation {
  /** Ends a sentence on such a state. */
  public static final String ADVICE =
      "is only what is left of terms that cancel, and has no digits of its own. Name a scale for it.";

  /** The errors of the other states leave more than this share of what they feed in. */
  private static final double LEFT = 1e-10;

  private Cancellation() {}

  /**
   * For each state i, whether it is far below Σⱼ |∂fᵢ/∂xⱼ|·sizeⱼ times its memory, which is the run
   * or its own time of decay.
   *
   * @param end the states at the end of the run, where the derivatives are taken
   */
  public static boolean[] of(ForcedFlow flow, Run run, double[] end, double[] sizes) {
    Jacobian jacobian = flow.jacobian();
    int[] rows = jacobian.rows();
    int[] columns = jacobian.columns();
    double[] entries = new double[rows.length];
    jacobian.values(run.until(), end, entries);
    double[] inflow = new double[sizes.length];
    double[] decay = new double[sizes.length];
    for (int k = 0; k < rows.length; k++) {
      if (rows[k] == columns[k]) {
        decay[rows[k]] = Math.abs(entries[k]);
      } else {
        inflow[rows[k]] += Math.abs(entries[k]) * sizes[columns[k]];
      }
    }
    boolean[] cancelled = new boolean[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      cancelled[i] = sizes[i] < LEFT * inflow[i] / (decay[i] + 1 / run.span());
    }
    return cancelled;
  }
}
