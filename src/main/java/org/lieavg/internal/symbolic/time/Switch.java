package org.lieavg.internal.symbolic.time;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/** Where a function changes its branch: wherever the level of its guard's value changes. */
public record Switch(Expr guard, DoubleUnaryOperator levels) {

  /** Null for a node that is smooth wherever its arguments are. */
  public static @Nullable Switch of(Expr node) {
    if (node.op() == Expr.Op.CURVE) {
      return new Switch(node.arg(0), node.curve()::branch);
    } else if (node.op() != Expr.Op.CALL) {
      return null;
    }
    Expr a = node.arg(0);
    return switch (node.fn()) {
      case ABS, SIGN, HEAV, ATAN2 -> new Switch(a, Math::signum);
      case FLOOR, CEIL -> new Switch(a, Math::floor);
      case TAN -> new Switch(a, g -> Math.floor(g / Math.PI + 0.5));
      case MOD -> new Switch(Exprs.divide(a, node.arg(1)), Math::floor);
      case MAX, MIN, LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL ->
          new Switch(Exprs.subtract(a, node.arg(1)), Math::signum);
      default -> null;
    };
  }

  /** Whether the node has a kink or jump in what varies; if(c, a, b) has one only through c. */
  public static boolean kinks(Expr node, Predicate<Expr> varies) {
    return node.isSwitch() && varies.test(node.is(Fn.IF) ? node.arg(0) : node);
  }

  /** Whether the level is the guard's sign, and does not count whole numbers or knots. */
  public boolean isSign() {
    return level(Double.MAX_VALUE) == 1 && level(-Double.MAX_VALUE) == -1;
  }

  public double level(double guardValue) {
    return levels.applyAsDouble(guardValue) + 0.0;
  }
}
