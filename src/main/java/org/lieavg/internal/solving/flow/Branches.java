package org.lieavg.internal.solving.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Formulas with each switch held on one branch. They are smooth across the switch, so a step may
 * run past it at full order and then be cut back to it.
 */
final class Branches {
  /** For each switch, the name that stands for the level of its guard. */
  final List<String> names = new ArrayList<>();

  private final Map<Expr, Expr> levels = new HashMap<>();
  private final Map<Expr, Expr> done = new HashMap<>();

  Branches(List<Expr> switches) {
    for (Expr node : switches) {
      names.add("#level" + names.size());
      levels.put(node, Expr.symbol(names.get(names.size() - 1)));
    }
  }

  Expr hold(Expr formula) {
    for (Expr node : formula.nodes()) {
      Expr plain = node.with(node.args().stream().map(arg -> done.getOrDefault(arg, arg)).toList());
      Expr level = node.op() == Expr.Op.CALL ? levels.get(node) : null;
      done.put(node, level == null ? plain : branch(plain, level));
    }
    return done.getOrDefault(formula, formula);
  }

  private static Expr branch(Expr node, Expr level) {
    Expr a = node.arg(0);
    return switch (node.fn()) {
      case ABS -> Exprs.multiply(level, a);
      case SIGN, FLOOR -> level;
      case HEAV -> Expr.call(Fn.HEAV, level);
      case MOD -> Exprs.subtract(a, Exprs.multiply(level, node.arg(1)));
      case MAX -> Expr.call(Fn.IF, Expr.call(Fn.GREATER, level, Expr.ZERO), a, node.arg(1));
      case MIN -> Expr.call(Fn.IF, Expr.call(Fn.LESS, level, Expr.ZERO), a, node.arg(1));
      default -> node.fn().isInfix() ? Expr.call(node.fn(), level, Expr.ZERO) : node;
    };
  }
}
