package org.lieavg.internal.solving.run;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** Polynomials on [0, 1] through values at both ends and at eight nodes between them. */
public final class Interpolant {

  /** Gauss's rule on eight points is exact for any dense output, and for its square. */
  public static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(8, 0, 1);

  public static final int SIZE = 10;
  public static final Interpolant GAUSS =
      new Interpolant(j -> j == 0 ? 0 : j == SIZE - 1 ? 1 : RULE.getPoint(j - 1));

  public final double[] nodes = new double[SIZE];

  /** Barycentric weights, which also give the highest divided difference. */
  private final double[] weights = new double[SIZE];

  public Interpolant(IntToDoubleFunction node) {
    Arrays.setAll(nodes, node);
    Arrays.fill(weights, 1);
    for (int k = 0; k < SIZE * SIZE; k++) {
      weights[k / SIZE] /= k / SIZE == k % SIZE ? 1 : nodes[k / SIZE] - nodes[k % SIZE];
    }
  }

  public double at(double[] y, double s) {
    double above = 0;
    double below = 0;
    for (int j = 0; j < SIZE; j++) {
      if (s == nodes[j]) {
        return y[j];
      }
      double term = weights[j] / (s - nodes[j]);
      above += term * y[j];
      below += term;
    }
    return above / below;
  }

  /** By how much the polynomial through the inner nodes alone misses the worse of the ends. */
  public double mismatch(double[] y) {
    double all = 0;
    double moment = 0;
    for (int j = 1; j < SIZE; j++) {
      all += weights[j] * (y[j] - y[0]);
      moment += weights[j] * (y[j] - y[0]) * nodes[j];
    }
    return Math.max(Math.abs((moment - all) / weights[0]), Math.abs(moment / weights[SIZE - 1]));
  }

  /** Where sign·y has a maximum between the nodes that is above the level. */
  public List<Double> peaks(double[] y, int sign, double level) {
    // No peak of a resolved function rises so far above its samples.
    double spread = Doubles.max(y) - Doubles.min(y);
    List<Double> places = new ArrayList<>();
    for (int j = 0; j < SIZE && spread > 1e-13 * Math.abs(y[0]); j++) {
      int left = Math.max(0, j - 1);
      int right = Math.min(SIZE - 1, j + 1);
      double value = sign * y[j];
      boolean highest = value >= sign * y[left] && value >= sign * y[right];
      double start = Math.min(1 - 1e-6, Math.max(1e-6, nodes[j]));
      // A peak between an end and its neighbour shows as a rise from that end.
      if (highest && value + spread > level && (start == nodes[j] || sign * at(y, start) > value)) {
        var peak =
            new BrentOptimizer(1e-8, 1e-8)
                .optimize(
                    MaxEval.unlimited(),
                    GoalType.MAXIMIZE,
                    new UnivariateObjectiveFunction(s -> sign * at(y, s)),
                    new SearchInterval(nodes[left], nodes[right], start));
        if (peak.getValue() > Math.max(value, level)) {
          places.add(peak.getPoint());
        }
      }
    }
    return places;
  }
}
