package org.lieavg.internal.symbolic.time;

import java.util.IdentityHashMap;
import java.util.Map;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * What t -> t + T does to a formula. The answer comes from its structure, because sampling would
 * miss a narrow pulse or a late switch.
 */
final class Shift {
  private static final double TOLERANCE = 1e-11;

  /** f(t + T) = sign f(t) + gain; a sign of 0 means that no such law is known. */
  private record Law(int sign, double gain) {
    static final Law UNKNOWN = new Law(0, 0);
    static final Law EVEN = new Law(1, 0);

    int parity() {
      return gain == 0 ? sign : 0;
    }
  }

  private final double period;
  private final Map<String, Double> parameters;
  private final Map<Expr, Law> laws = new IdentityHashMap<>();

  Shift(double period, Map<String, Double> parameters) {
    this.period = period;
    this.parameters = parameters;
  }

  static boolean isWhole(double x) {
    return Math.abs(x - Math.rint(x)) <= TOLERANCE * Math.abs(x);
  }

  boolean preserves(Expr e) {
    return law(e).parity() == 1;
  }

  private Law law(Expr e) {
    if (!e.hasTime()) {
      return Law.EVEN;
    }
    Law law = laws.get(e);
    if (law == null) {
      law = derive(e);
      laws.put(e, law);
    }
    return law;
  }

  private Law derive(Expr e) {
    return switch (e.op()) {
      case SYMBOL -> new Law(1, period);
      case NEGATION -> scaled(law(e.arg(0)), -1);
      case SUM -> sum(e);
      case PRODUCT, QUOTIENT -> product(e);
      case POWER -> power(e);
      default -> call(e);
    };
  }

  private static Law scaled(Law law, double factor) {
    return law.gain == 0
        ? law
        : Double.isNaN(factor) ? Law.UNKNOWN : new Law(law.sign, law.gain * factor);
  }

  private Law sum(Expr e) {
    int sign = law(e.arg(0)).sign;
    double gain = 0;
    double size = 0;
    for (Expr term : e.args()) {
      Law law = law(term);
      if (law.sign != sign) {
        return Law.UNKNOWN;
      }
      gain += law.gain;
      size += Math.abs(law.gain);
    }
    return new Law(sign, Math.abs(gain) <= 1e-15 * size ? 0 : gain);
  }

  private Law product(Expr e) {
    Expr a = e.arg(0);
    Expr b = e.arg(1);
    if (!b.hasTime()) {
      double factor = law(a).gain == 0 ? 1 : Evaluator.value(b, parameters);
      return scaled(law(a), e.op() == Op.PRODUCT ? factor : 1 / factor);
    } else if (!a.hasTime() && e.op() == Op.PRODUCT) {
      return scaled(law(b), law(b).gain == 0 ? 1 : Evaluator.value(a, parameters));
    }
    return new Law(law(a).parity() * law(b).parity(), 0);
  }

  private Law power(Expr e) {
    int base = law(e.arg(0)).parity();
    double n = Exprs.literal(e.arg(1));
    if (base == -1 && n == Math.rint(n)) {
      return new Law(n % 2 == 0 ? 1 : -1, 0);
    }
    return base == 1 && preserves(e.arg(1)) ? Law.EVEN : Law.UNKNOWN;
  }

  private Law call(Expr e) {
    if (!e.args().stream().skip(1).allMatch(this::preserves)) {
      return Law.UNKNOWN;
    }
    Law inner = law(e.arg(0));
    if (inner.gain != 0) {
      Expr cycle = Carrier.cycle(e);
      double turns = cycle == null ? Double.NaN : inner.gain / Evaluator.value(cycle, parameters);
      if (isWhole(turns)) {
        return e.is(Fn.FLOOR) || e.is(Fn.CEIL) ? inner : Law.EVEN;
      }
      return (e.is(Fn.SIN) || e.is(Fn.COS)) && isWhole(2 * turns) ? new Law(-1, 0) : Law.UNKNOWN;
    } else if (inner.sign != -1) {
      return inner;
    } else if (e.op() != Op.CALL) {
      return Law.UNKNOWN;
    }
    return switch (e.fn()) {
      case ABS, COS, COSH -> Law.EVEN;
      case SIN, TAN, ASIN, ATAN, SINH, TANH, ASINH, ATANH, CBRT, ERF, SIGN -> inner;
      default -> Law.UNKNOWN;
    };
  }
}
