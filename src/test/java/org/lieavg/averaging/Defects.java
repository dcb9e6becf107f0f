package org.lieavg.averaging;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.lieavg.model.Model;

/** The defect ∂Φ/∂t + DΦ·Z - Y(t, Φ) of closed formulas, for a field that is a multiple of e. */
final class Defects {
  private Defects() {}

  /** The power of e at which the defect falls, between e and e/2. */
  static double order(Model model, Formulas formulas, double e, double... z) {
    return Math.log(size(model, formulas, e, z) / size(model, formulas, e / 2, z)) / Math.log(2);
  }

  private static double size(Model model, Formulas formulas, double e, double[] z) {
    BiFunction<Double, double[], double[]> pullback =
        (t, at) -> {
          double[] x = at.clone();
          for (int k = 1; k <= formulas.order(); k++) {
            double[] term = formulas.corrector(k).with("e", e).value(t, at);
            Arrays.setAll(x, i -> x[i] + term[i]);
          }
          return x;
        };
    double h = 2e-4;
    double[] weights = {1, -8, 0, 8, -1};
    double largest = 0;
    for (double t : new double[] {0.137, 0.571, 2.913}) {
      double[] rates = formulas.field().with("e", e).value(t, z);
      double[] defect = model.with("e", e).rates(t, pullback.apply(t, z));
      for (int j = 0; j < weights.length; j++) {
        double step = (j - 2) * h;
        double weight = weights[j] / (12 * h);
        double[] moved = z.clone();
        Arrays.setAll(moved, i -> z[i] + step * rates[i]);
        double[] x = pullback.apply(t + step, moved);
        Arrays.setAll(defect, i -> defect[i] - weight * x[i]);
      }
      largest = Math.max(largest, Arrays.stream(defect).map(Math::abs).max().orElseThrow());
    }
    return largest;
  }
}
