package org.lieavg.internal.symbolic.expression;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.internal.symbolic.expression.Expr.Op;

/** Arithmetic on formulas that drops zeros and ones and moves signs to the front. */
public final class Exprs {
  private Exprs() {}

  public static Expr add(Expr... terms) {
    return add(List.of(terms));
  }

  public static Expr add(List<Expr> terms) {
    List<Expr> kept = new ArrayList<>(terms.size());
    for (Expr term : terms) {
      if (!term.isNumber(0)) {
        kept.add(term);
      }
    }
    return Expr.sum(kept);
  }

  public static Expr subtract(Expr a, Expr b) {
    return add(a, negate(b));
  }

  public static Expr negate(Expr a) {
    return a.isNumber(0) ? a : a.op() == Op.NEGATION ? a.arg(0) : Expr.negation(a);
  }

  public static Expr multiply(Expr a, Expr b) {
    if (a.isNumber(0) || b.isNumber(1)) {
      return a;
    } else if (b.isNumber(0) || a.isNumber(1)) {
      return b;
    } else if (a.op() == Op.NEGATION) {
      return negate(multiply(a.arg(0), b));
    } else if (b.op() == Op.NEGATION) {
      return negate(multiply(a, b.arg(0)));
    }
    return Expr.binary(Op.PRODUCT, a, b);
  }

  public static Expr divide(Expr a, Expr b) {
    if (a.isNumber(0) || b.isNumber(1)) {
      return a;
    }
    return a.op() == Op.NEGATION ? negate(divide(a.arg(0), b)) : Expr.binary(Op.QUOTIENT, a, b);
  }

  public static Expr power(Expr a, Expr b) {
    return b.isNumber(0) ? Expr.ONE : b.isNumber(1) ? a : Expr.binary(Op.POWER, a, b);
  }

  public static Expr power(Expr a, double b) {
    return power(a, Expr.number(b));
  }

  /** The terms of a sum, or the formula as the only one. */
  public static List<Expr> terms(Expr e) {
    return e.op() == Op.SUM ? e.args() : List.of(e);
  }

  /** The number of terms, counting those inside a bracket that is a factor. */
  public static int countTerms(Expr e) {
    return switch (e.op()) {
      case SUM -> e.args().stream().mapToInt(Exprs::countTerms).sum();
      case NEGATION, PRODUCT -> e.args().stream().mapToInt(Exprs::countTerms).max().orElse(1);
      default -> 1;
    };
  }

  /** The value of a number or of a negated one; NaN for anything else. */
  public static double literal(Expr a) {
    return a.op() == Op.NUMBER
        ? a.value()
        : a.op() == Op.NEGATION ? -literal(a.arg(0)) : Double.NaN;
  }
}
