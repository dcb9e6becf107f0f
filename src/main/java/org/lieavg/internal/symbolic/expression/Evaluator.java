package org.lieavg.internal.symbolic.expression;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.lieavg.internal.symbolic.expression.Expr.Op;

/** Evaluates formulas by walking them: for setting up, where compiling would cost more. */
public final class Evaluator {
  private Evaluator() {}

  /** The value with the given values of the symbols; a missing one counts as NaN. */
  public static double value(Expr e, Map<String, Double> values) {
    return value(e, name -> values.getOrDefault(name, Double.NaN));
  }

  /** The value of a formula whose only variable is t. */
  public static double at(Expr e, double t) {
    return value(e, name -> t);
  }

  public static double value(Expr e, ToDoubleFunction<String> symbols) {
    return switch (e.op()) {
      case NUMBER -> e.value();
      case SYMBOL -> e.name().equals("pi") ? Math.PI : symbols.applyAsDouble(e.name());
      case SUM -> {
        double sum = 0;
        List<Expr> terms = e.args();
        for (int i = 0; i < terms.size(); i++) {
          sum += value(terms.get(i), symbols);
        }
        yield sum;
      }
      case NEGATION -> -value(e.arg(0), symbols);
      case PRODUCT -> value(e.arg(0), symbols) * value(e.arg(1), symbols);
      case QUOTIENT -> value(e.arg(0), symbols) / value(e.arg(1), symbols);
      case POWER -> Math.pow(value(e.arg(0), symbols), value(e.arg(1), symbols));
      case CALL -> e.fn().apply(arg(e, 0, symbols), arg(e, 1, symbols), arg(e, 2, symbols));
      case CURVE -> e.curve().derivative(value(e.arg(0), symbols), (int) e.value());
      case APPLY, INDEXED -> throw new IllegalStateException("Unresolved: " + e);
    };
  }

  private static double arg(Expr e, int i, ToDoubleFunction<String> symbols) {
    return i < e.args().size() ? value(e.arg(i), symbols) : 0;
  }

  /** Puts in the given values, and works out every part that is then a finite constant. */
  public static Expr fold(Expr e, Map<String, Double> values) {
    return e.rewrite(
        node -> {
          boolean constant =
              node.op() == Op.SYMBOL
                  ? node.equals(Expr.PI) || values.containsKey(node.name())
                  : node.args().stream().noneMatch(arg -> Double.isNaN(Exprs.literal(arg)));
          double value = constant ? value(node, values) : Double.NaN;
          return Double.isFinite(value) ? Expr.number(value) : node;
        });
  }
}
