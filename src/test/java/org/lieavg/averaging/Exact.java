package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.series.formula.ClosedForm;
import org.lieavg.internal.series.formula.PowerSeries;
import org.lieavg.internal.series.typeset.TermLayout;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Parser;

/** Exact arithmetic on the text of formulas. */
public final class Exact {
  private Exact() {}

  /** Fails unless the difference cancels term by term in rational arithmetic. */
  public static void assertSame(String expected, String actual) {
    NormalForm form = new NormalForm(new Atoms(List.of()), Mode.EXACT);
    assertEquals(
        Expr.ZERO, form.simplify(Parser.parse("(" + expected + ") - (" + actual + ")")), actual);
  }

  /** The formula with others in the place of names, given in pairs. */
  static String at(String formula, String... pairs) {
    Map<String, Expr> values = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      values.put(pairs[i], Parser.parse(pairs[i + 1]));
    }
    return "(" + Parser.parse(formula).substitute(values) + ")";
  }

  static String derivative(String formula, String name) {
    return "(" + Derivative.of(Parser.parse(formula), name) + ")";
  }

  static String series(String formula, String small, int degree) {
    ClosedForm form = ClosedForm.of(List.of(), List.of(Parser.parse(formula)), Mode.EXACT);
    return "(" + TermLayout.of(new PowerSeries(small).upTo(form, degree)).get(0) + ")";
  }

  /** The series that solves unknown = step(unknown), where each step gains a degree. */
  static String solve(String unknown, String step, String start, String small, int degree) {
    String solution = start;
    for (int k = 1; k <= degree; k++) {
      solution = series(at(step, unknown, solution), small, k);
    }
    return solution;
  }
}
