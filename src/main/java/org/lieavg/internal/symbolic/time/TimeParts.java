package org.lieavg.internal.symbolic.time;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.lieavg.internal.symbolic.expression.Expr;

/** The parts of formulas that depend on t alone. */
public final class TimeParts {
  private TimeParts() {}

  /** The largest such parts, each once. */
  public static List<Expr> of(List<Expr> formulas) {
    Set<Expr> parts = new LinkedHashSet<>();
    for (Expr formula : formulas) {
      Set<Expr> impure = Collections.newSetFromMap(new IdentityHashMap<>());
      for (Expr node : formula.hasTime() ? formula.nodes() : List.<Expr>of()) {
        boolean variable = node.op() == Expr.Op.SYMBOL && !node.hasTime() && !node.equals(Expr.PI);
        if (variable || node.args().stream().anyMatch(impure::contains)) {
          impure.add(node);
          node.args().stream().filter(a -> a.hasTime() && !impure.contains(a)).forEach(parts::add);
        }
      }
      if (formula.hasTime() && !impure.contains(formula)) {
        parts.add(formula);
      }
    }
    return List.copyOf(parts);
  }
}
