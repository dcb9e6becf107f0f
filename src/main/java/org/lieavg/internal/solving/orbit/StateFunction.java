package org.lieavg.internal.solving.orbit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/** A function of the states alone, with its gradient. */
final class StateFunction {
  private final Expr formula;
  private final Map<String, Integer> index = new HashMap<>();
  private final Map<Integer, Expr> slopes = new HashMap<>();

  StateFunction(Expr formula, List<String> states) {
    this.formula = formula;
    for (String symbol : formula.symbols()) {
      int i = states.indexOf(symbol);
      if (i >= 0) {
        index.put(symbol, i);
        slopes.put(i, Derivative.of(formula, symbol));
      }
    }
  }

  Expr formula() {
    return formula;
  }

  boolean linear() {
    return slopes.values().stream().allMatch(slope -> slope.symbols().isEmpty());
  }

  double value(double[] x) {
    return value(formula, x);
  }

  double[] gradient(double[] x) {
    double[] gradient = new double[x.length];
    slopes.forEach((i, slope) -> gradient[i] = value(slope, x));
    return gradient;
  }

  /**
   * Its rate of change at x under the given rates, and the sum of the sizes of that rate's terms.
   */
  double[] change(double[] x, double[] rates) {
    double[] change = new double[2];
    slopes.forEach(
        (i, slope) -> {
          double term = value(slope, x) * rates[i];
          change[0] += term;
          change[1] += Math.abs(term);
        });
    return change;
  }

  private double value(Expr e, double[] x) {
    return Evaluator.value(e, name -> index.containsKey(name) ? x[index.get(name)] : Double.NaN);
  }
}
