package org.lieavg.internal.symbolic.time;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/** A periodic function of an argument that grows linearly in t, such as sin(w*t) or mod(t, p). */
record Carrier(Expr node, Expr formula, double period) {
  private static final Expr TURN = Exprs.multiply(Expr.number(2), Expr.PI);

  /** The distinct carriers in the formulas. */
  static List<Carrier> in(List<Expr> formulas, Map<String, Double> parameters) {
    Set<Expr> nodes = new LinkedHashSet<>();
    for (Expr formula : formulas) {
      if (formula.hasTime()) {
        formula.nodes().stream().filter(n -> n.hasTime() && cycle(n) != null).forEach(nodes::add);
      }
    }
    List<Carrier> carriers = new ArrayList<>();
    for (Expr node : nodes) {
      Carrier carrier = of(node, parameters);
      if (carrier != null) {
        carriers.add(carrier);
      }
    }
    return carriers;
  }

  /** The shortest period in a formula of t alone; infinite if it has none. */
  static double shortest(Expr e) {
    return in(List.of(e), Map.of()).stream()
        .mapToDouble(Carrier::period)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  static @Nullable Carrier of(Expr node, Map<String, Double> parameters) {
    Expr cycle = cycle(node);
    if (cycle == null) {
      return null;
    }
    Expr formula = Exprs.divide(cycle, slope(node.arg(0)));
    double period = Evaluator.value(formula, parameters);
    if (!Double.isFinite(period) || period == 0 || formula.hasTime()) {
      return null;
    }
    return new Carrier(node, period < 0 ? Exprs.negate(formula) : formula, Math.abs(period));
  }

  /** The period of the node's function in its first argument, if it has one. */
  static @Nullable Expr cycle(Expr node) {
    if (node.op() == Op.CURVE) {
      return node.curve().isPeriodic() ? Expr.number(node.curve().span()) : null;
    } else if (node.op() != Op.CALL) {
      return null;
    }
    return switch (node.fn()) {
      case SIN, COS -> TURN;
      case TAN -> Expr.PI;
      case MOD -> node.arg(1);
      case FLOOR, CEIL -> Expr.ONE;
      default -> null;
    };
  }

  /** The mean rate of the t that is reached through linear operations and staircases alone. */
  private static Expr slope(Expr e) {
    if (!e.hasTime()) {
      return Expr.ZERO;
    } else if (e.op() == Op.SYMBOL) {
      return Expr.ONE;
    } else if (isStaircase(e)) {
      return slope(e.arg(0));
    } else if (!isLinear(e)) {
      return Expr.ZERO;
    }
    return switch (e.op()) {
      case SUM -> Exprs.add(e.args().stream().map(Carrier::slope).toList());
      case NEGATION -> Exprs.negate(slope(e.arg(0)));
      case QUOTIENT -> Exprs.divide(slope(e.arg(0)), e.arg(1));
      default ->
          e.arg(0).hasTime()
              ? Exprs.multiply(slope(e.arg(0)), e.arg(1))
              : Exprs.multiply(e.arg(0), slope(e.arg(1)));
    };
  }

  /** Whether the node is linear in those of its arguments that contain t. */
  static boolean isLinear(Expr e) {
    return isLinear(e, Expr::hasTime);
  }

  static boolean isLinear(Expr e, Predicate<Expr> varies) {
    return switch (e.op()) {
      case SUM, NEGATION -> true;
      case PRODUCT -> !varies.test(e.arg(0)) || !varies.test(e.arg(1));
      case QUOTIENT -> !varies.test(e.arg(1));
      default -> false;
    };
  }

  /** Whether the function repeats its values; a staircase only repeats its steps. */
  boolean repeats() {
    return !isStaircase(node);
  }

  static boolean isStaircase(Expr node) {
    return node.is(Fn.FLOOR) || node.is(Fn.CEIL);
  }

  /**
   * Whether the other is a staircase that counts the time in this one: flr(t) in flr(flr(t)/24).
   */
  boolean counts(Carrier other) {
    return !other.repeats() && node.arg(0).nodes().contains(other.node);
  }
}
