package org.lieavg.internal.solving.flow;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.time.Sharpness;

/**
 * Smooth terms that depend on a state and can act in a narrow pulse, such as exp((5 sin t − v)/vt).
 * Each is given by its exponent: a gentle formula u such that the pulse is like e^u.
 */
final class Pulses {
  /** Keeps a logarithm finite where its argument vanishes. */
  private static final Expr LEAST = Expr.number(Double.MIN_NORMAL);

  private Pulses() {}

  static List<Expr> exponents(List<Expr> rates, Predicate<Expr> hasState) {
    Set<Expr> exponents = new LinkedHashSet<>();
    Set<Expr> seen = new LinkedHashSet<>();
    for (Expr node : rates.stream().flatMap(rate -> rate.nodes().stream()).toList()) {
      boolean candidate =
          node.op() == Expr.Op.CALL || node.op() == Expr.Op.QUOTIENT || node.op() == Expr.Op.POWER;
      if (candidate && seen.add(node) && hasState.test(node)) {
        add(node, hasState, exponents);
      }
    }
    return List.copyOf(exponents);
  }

  private static void add(Expr node, Predicate<Expr> hasState, Set<Expr> exponents) {
    if (node.op() == Expr.Op.CALL) {
      Expr u = node.arg(0);
      switch (node.fn()) {
        case EXP -> exponents.add(u);
        // These change most where their argument is near 0.
        case TANH, COSH, ERF, ERFC, ATAN ->
            exponents.add(Exprs.negate(Expr.call(Fn.SQRT, Exprs.add(Expr.ONE, Exprs.power(u, 2)))));
        default -> {}
      }
      return;
    }
    boolean quotient = node.op() == Expr.Op.QUOTIENT;
    Expr base = node.arg(quotient ? 1 : 0);
    Expr power = quotient ? Expr.number(-1) : node.arg(1);
    if (Exprs.literal(power) < 0) {
      // Beneath the line, a dip of an exponential is a pulse as well.
      base.nodes().stream()
          .filter(inner -> inner.is(Fn.EXP) && hasState.test(inner))
          .forEach(inner -> exponents.add(Exprs.negate(inner.arg(0))));
    }
    // The steps follow the states, and with them any power of a plain formula in the states.
    boolean hidden = hasState.test(power) || hasState.test(base) && oscillates(base, hasState);
    if (hidden && Sharpness.sharpens(node, e -> e.hasTime() || hasState.test(e))) {
      Expr logarithm = Expr.call(Fn.LOG, Exprs.add(Expr.call(Fn.ABS, base), LEAST));
      exponents.add(Exprs.multiply(power, logarithm));
    }
  }

  /** Whether a formula can turn back and forth while the states move steadily. */
  static boolean oscillates(Expr e, Predicate<Expr> hasState) {
    return e.hasTime()
        || e.nodes().stream().anyMatch(n -> (n.is(Fn.SIN) || n.is(Fn.COS)) && hasState.test(n));
  }
}
