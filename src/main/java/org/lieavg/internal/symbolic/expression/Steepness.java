package org.lieavg.internal.symbolic.expression;

import org.jspecify.annotations.Nullable;

/**
 * How a function without kinks can still change abruptly. Every analysis of the formulas, in time
 * or in the states, reads this one table.
 *
 * @param argument the formula near whose zero it does so
 * @param power of that formula; NaN unless the term is singular, and 0 for a logarithm
 */
public record Steepness(Kind kind, Expr argument, double power) {
  /** The shapes. */
  public enum Kind {
    /** e^u, which is a pulse wherever u has a peak. */
    EXPONENTIAL,
    /** It turns over while its argument is within about 1 of 0. */
    TURNOVER,
    /** A pole or a branch point, which a small constant beside the argument only rounds off. */
    SINGULAR
  }

  /** Null for a node that is no steeper than its arguments. */
  public static @Nullable Steepness of(Expr node) {
    if (node.op() == Expr.Op.QUOTIENT) {
      return new Steepness(Kind.SINGULAR, node.arg(1), -1);
    } else if (node.op() == Expr.Op.POWER) {
      double r = Exprs.literal(node.arg(1));
      return r >= 0 && r == Math.rint(r) ? null : new Steepness(Kind.SINGULAR, node.arg(0), r);
    } else if (node.op() != Expr.Op.CALL) {
      return null;
    }
    Expr u = node.arg(0);
    return switch (node.fn()) {
      case EXP -> new Steepness(Kind.EXPONENTIAL, u, Double.NaN);
      case TANH, ATAN, ASINH, ERF, ERFC, COSH, SINH -> new Steepness(Kind.TURNOVER, u, Double.NaN);
      case SQRT -> new Steepness(Kind.SINGULAR, u, 0.5);
      case LOG, LOG10 -> new Steepness(Kind.SINGULAR, u, 0);
      case TAN -> new Steepness(Kind.SINGULAR, Expr.call(Fn.COS, u), -1);
      case ASIN, ACOS ->
          new Steepness(Kind.SINGULAR, Exprs.subtract(Expr.ONE, Exprs.power(u, 2)), 0.5);
      case ATANH -> new Steepness(Kind.SINGULAR, Exprs.subtract(Expr.ONE, Exprs.power(u, 2)), 0);
      case ACOSH -> new Steepness(Kind.SINGULAR, Exprs.subtract(u, Expr.ONE), 0.5);
      default -> null;
    };
  }

  public boolean isSingular() {
    return kind == Kind.SINGULAR;
  }

  /** Whether the term has no bound at the zero of its argument. */
  public boolean isPole() {
    return power < 0;
  }
}
