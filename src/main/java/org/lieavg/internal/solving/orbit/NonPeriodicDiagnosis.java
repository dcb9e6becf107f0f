package org.lieavg.internal.solving.orbit;

import com.google.common.primitives.Doubles;
import java.util.Optional;
import java.util.Random;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Says what a solution does instead of settling on an orbit.
 *
 * @param earlierPeaks the largest size of each state halfway through
 * @param elapsed how many periods it was followed for
 */
record NonPeriodicDiagnosis(
    Shooting period, PeriodMapIterates iterates, double[] earlierPeaks, double elapsed) {
  /** A state whose largest size has risen by this factor since halfway keeps growing. */
  private static final double GROWING = 1.2;

  private static final int PERIODS_COMPARED = 256;

  /** Mere shear parts two solutions n-fold in n periods, which stays below this exponent. */
  private static final double CHAOTIC = 0.04;

  /** Takes a sentence on a quantity that changes alike in every period, if there is one. */
  ComputationException explain(Optional<String> drift) {
    double[] growth = Vectors.over(iterates.peaks(), earlierPeaks);
    int fastest = Doubles.indexOf(growth, Vectors.largest(growth));
    String reason;
    if (drift.isPresent() || growth[fastest] > GROWING) {
      reason =
          drift.orElse(period.grid.model().states().get(fastest) + " keeps growing")
              + ". Balance what flows in and out";
    } else {
      double exponent = lyapunovExponent();
      reason =
          (exponent > CHAOTIC
                  ? "it looks chaotic: nearby solutions part by a factor of %s in each period"
                      .formatted(Printer.rounded(Math.exp(exponent), 3))
                  : "it has a frequency of its own beside the forcing's, or dies down very slowly")
              + ". To find an orbit that is unstable or neutral, give a guess near it";
    }
    return new ComputationException(
        "No periodic orbit is reached. After %s periods the solution does not repeat, within %d periods either: %s."
            .formatted(Printer.rounded(elapsed, 4), PeriodMapIterates.MOST_MULTIPLE, reason));
  }

  /** Per period, by the growth of one variation (Benettin's method). */
  private double lyapunovExponent() {
    double[] x = iterates.ago(0);
    double[] scale = iterates.peaks();
    double[] v = Vectors.times(scale, new Random(0).doubles(x.length).toArray());
    double sum = 0;
    for (int k = 0; k < PERIODS_COMPARED; k++) {
      v =
          period
              .monodromy(x, Shooting.STEERING)
              .apply(Vectors.times(1 / Vectors.length(Vectors.over(v, scale)), v));
      sum += Math.log(Vectors.length(Vectors.over(v, scale)));
      x = period.across(0, x, new double[x.length]);
    }
    return sum / PERIODS_COMPARED;
  }
}
