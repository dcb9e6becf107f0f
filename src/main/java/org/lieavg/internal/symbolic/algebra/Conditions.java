package org.lieavg.internal.symbolic.algebra;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/** Where in the parameters a result holds. */
public record Conditions(List<AtMost> inequalities) {
  public static final Conditions NONE = new Conditions(List.of());

  /** Ends that meet, as 0.1 + 0.2 and 0.3 do, may pass each other by rounding. */
  private static final double ROUNDING = 1e-14;

  /** low ≤ high. */
  public record AtMost(Expr low, Expr high) {
    /** That a polynomial is not negative, written without minus signs. */
    public static AtMost nonNegative(Atoms atoms, Poly<Scalar> p) {
      PolySum<Scalar> low = atoms.sum();
      PolySum<Scalar> high = atoms.sum();
      for (Poly.Term<Scalar> term : p.terms()) {
        boolean negative = term.coefficient().doubleValue() < 0;
        (negative ? low : high)
            .add(term.monomial(), term.coefficient(), negative ? Scalar.MINUS_ONE : Scalar.ONE);
      }
      return new AtMost(atoms.expr(low.result()), atoms.expr(high.result()));
    }
  }

  public boolean holdAt(Map<String, Double> values) {
    for (AtMost inequality : inequalities) {
      double high = Evaluator.value(inequality.high, values);
      if (!(Evaluator.value(inequality.low, values) <= high + ROUNDING * Math.abs(high))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String toString() {
    return inequalities.stream()
        .map(inequality -> inequality.low + " <= " + inequality.high)
        .collect(Collectors.joining(", "));
  }
}
