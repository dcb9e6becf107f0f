package org.lieavg.internal.symbolic.time;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Steepness;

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
    this(List.of(formula), Expr::hasTime);
  }

  /** Looks for pulses that come as the parts that vary do so. */
  public Sharpness(List<Expr> formulas, Predicate<Expr> varies) {
    nodes =
        formulas.stream()
            .flatMap(f -> f.nodes().stream())
            .filter(n -> sharpens(n, varies))
            .distinct()
            .toList();
  }

  /** Whether this node can turn a gentle change in the formulas that vary into a pulse. */
  public static boolean sharpens(Expr node, Predicate<Expr> varies) {
    return switch (node.op()) {
      case QUOTIENT -> bends(node.arg(1), varies);
      case POWER -> {
        double n = Exprs.literal(node.arg(1));
        yield Math.abs(n) <= LOW_POWER ? n < 0 && bends(node.arg(0), varies) : varies.test(node);
      }
      case CALL -> {
        Steepness own = Steepness.of(node);
        boolean steep = own == null ? node.is(Fn.ATAN2) : !own.isSingular() || own.isPole();
        yield steep && varies.test(node);
      }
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
    return within(times::of);
  }

  /** Whether a pulse could lie in a region, given the range that any formula has there. */
  public boolean within(Function<Expr, Range> ranges) {
    for (Expr node : nodes) {
      if (steepness(node, ranges).width() > MILD && ranges.apply(node).width() > 0) {
        return true;
      }
    }
    return false;
  }

  /** The argument of the node's function; for a power or a divisor, its logarithm. */
  private static Range steepness(Expr node, Function<Expr, Range> ranges) {
    return switch (node.op()) {
      case QUOTIENT -> logarithm(ranges.apply(node.arg(1)));
      case POWER -> logarithm(ranges.apply(node.arg(0))).times(ranges.apply(node.arg(1)));
      default -> node.is(Fn.ATAN2) ? Range.ALL : ranges.apply(node.arg(0));
    };
  }

  private static Range logarithm(Range values) {
    return values.apply(Fn.ABS).apply(Fn.LOG);
  }
}
