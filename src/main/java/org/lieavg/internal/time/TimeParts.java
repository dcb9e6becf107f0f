package org.lieavg.internal.time;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Exprs;
import org.lieavg.internal.expression.Fn;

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

  /** Whether the formula could have a smooth feature much narrower than its harmonics. */
  static boolean canSpike(Expr formula) {
    return formula.nodes().stream().anyMatch(TimeParts::sharpens);
  }

  static boolean sharpens(Expr node) {
    return node.hasTime()
        && switch (node.op()) {
          case QUOTIENT -> node.arg(1).hasTime();
          case POWER -> !(Exprs.literal(node.arg(1)) >= 0 && Exprs.literal(node.arg(1)) <= 8);
          case CALL -> node.fn().isSmooth() && !node.is(Fn.SIN) && !node.is(Fn.COS);
          default -> false;
        };
  }
}
