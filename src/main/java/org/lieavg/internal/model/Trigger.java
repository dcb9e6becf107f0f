package org.lieavg.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.lieavg.internal.symbolic.expression.Expr;

/** When a jump happens. */
public sealed interface Trigger extends Serializable {
  List<Expr> formulas();

  Trigger map(UnaryOperator<Expr> rule);

  /**
   * At first + k interval for k = 0, 1, ...; both are formulas in the parameters.
   *
   * @param atStart whether it acts in a run that starts at its first time, and not only after that
   */
  record Regular(Expr first, Expr interval, boolean atStart) implements Trigger {
    public Regular(Expr first, Expr interval) {
      this(first, interval, false);
    }

    @Override
    public List<Expr> formulas() {
      return List.of(first, interval);
    }

    @Override
    public Regular map(UnaryOperator<Expr> rule) {
      return new Regular(rule.apply(first), rule.apply(interval), atStart);
    }
  }

  /**
   * Whenever a formula in t, the states and the parameters passes through zero.
   *
   * @param direction +1 for upward, -1 for downward, 0 for either
   * @param strict whether zero itself is still before the crossing, as for n > 3 with a count n
   */
  record Crossing(Expr condition, int direction, boolean strict) implements Trigger {
    /** The sign of a value of the condition; a strict crossing counts zero with the side before. */
    public double side(double value) {
      return strict && value == 0 ? -direction : Math.signum(value);
    }

    @Override
    public List<Expr> formulas() {
      return List.of(condition);
    }

    @Override
    public Crossing map(UnaryOperator<Expr> rule) {
      return new Crossing(rule.apply(condition), direction, strict);
    }
  }
}
