package org.lieavg.benchmark;

import java.util.Arrays;
import org.lieavg.averaging.Trajectory;

/** The states of a run at its output times. */
interface Solution {
  double[] column(int state);

  /** Of what a job's run returned. */
  static Solution of(Object result) {
    return result instanceof Trajectory run
        ? state -> run.values(run.columns().get(state))
        : (Solution) result;
  }

  /** The largest |x| of each of the first states. */
  default double[] sizes(int states) {
    double[] sizes = new double[states];
    Arrays.setAll(sizes, i -> Arrays.stream(column(i)).map(Math::abs).max().orElseThrow());
    return sizes;
  }

  /**
   * The largest error of any state, in that state's unit; infinite if a value is NaN.
   *
   * @param mixed whether it is also measured against max(1, |x|), as {@code accuracy} promises
   */
  default double error(Solution reference, double[] units, boolean mixed) {
    double sup = 0;
    for (int state = 0; state < units.length; state++) {
      double[] own = column(state);
      double[] exact = reference.column(state);
      Main.require(own.length == exact.length, own.length + " rows, against " + exact.length);
      for (int k = 0; k < own.length; k++) {
        double unit =
            mixed ? Math.min(units[state], Math.max(1, Math.abs(exact[k]))) : units[state];
        sup = Math.max(sup, own[k] == exact[k] ? 0 : Math.abs(own[k] - exact[k]) / unit);
      }
    }
    return Double.isNaN(sup) ? Double.POSITIVE_INFINITY : sup;
  }
}
