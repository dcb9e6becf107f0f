package org.lieavg.internal.time;

import java.util.List;
import java.util.function.Predicate;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Exprs;
import org.lieavg.internal.expression.Fn;

/** Whether a formula can have a smooth pulse much narrower than its harmonics: exp(900 cos t). */
public final class Sharpness {
  /** A power up to this one at most multiplies the frequencies by as much. */
  private static final int LOW_POWER = 8;

  /**
   * While the argument of an exponential moves by no more than this, every point sees e^-4 of its
   * peak, so that a pulse cannot hide.
   */
  private static final double MILD = 4;

  private final List<Expr> nodes;

  /** Takes a formula in t alone. */
  Sharpness(Expr formula) {
    nodes = formula.nodes().stream().filter(n -> sharpens(n, Expr::hasTime)).distinct().toList();
  }

  /** Whether this node can turn a gentle change in the formulas that vary into a pulse. */
  public static boolean sharpens(Expr node, Predicate<Expr> varies) {
    return switch (node.op()) {
      case QUOTIENT -> bends(node.arg(1), varies);
      case POWER -> {
        double n = Exprs.literal(node.arg(1));
        yield Math.abs(n) <= LOW_POWER ? n < 0 && bends(node.arg(0), varies) : varies.test(node);
      }
      case CALL ->
          switch (node.fn()) {
            case SIN, COS, SQRT, CBRT, LOG, LOG10 -> false;
            default -> node.fn().isSmooth() && varies.test(node);
          };
      default -> false;
    };
  }

  /** A linear divisor makes a pole at worst; only one that can turn near zero makes a pulse. */
  private static boolean bends(Expr e, Predicate<Expr> varies) {
    return e.op() != Expr.Op.SYMBOL
        && varies.test(e)
        && (!Carrier.isLinear(e, varies) || e.args().stream().anyMatch(arg -> bends(arg, varies)));
  }

  /** Whether a pulse could lie within these times. */
  boolean within(Range times) {
    for (Expr node : nodes) {
      if (steepness(node, times).width() > MILD && times.of(node).width() > 0) {
        return true;
      }
    }
    return false;
  }

  /** The argument of the node's function; for a power or a divisor, its logarithm. */
  private static Range steepness(Expr node, Range times) {
    return switch (node.op()) {
      case QUOTIENT -> logarithm(times.of(node.arg(1)));
      case POWER -> logarithm(times.of(node.arg(0))).times(times.of(node.arg(1)));
      default -> node.is(Fn.ATAN2) ? Range.ALL : times.of(node.arg(0));
    };
  }

  private static Range logarithm(Range values) {
    return values.apply(Fn.ABS).apply(Fn.LOG);
  }
}
