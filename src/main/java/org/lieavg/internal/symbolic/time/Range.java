package org.lieavg.internal.symbolic.time;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Bounds on a formula, by interval arithmetic. They hold up to rounding, and are too wide where a
 * symbol occurs more than once. What is undefined somewhere is unbounded.
 */
public record Range(double low, double high) {
  public static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  private static final Range TRUTH = new Range(0, 1);

  public static Range between(double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? ALL : new Range(Math.min(a, b), Math.max(a, b));
  }

  /** The values of a formula while t runs through this range. */
  Range of(Expr e) {
    return of(
        e,
        node -> {
          double value = node.hasTime() ? 0 : Evaluator.at(node, 0);
          return !node.hasTime() ? between(value, value) : node.equals(Expr.TIME) ? this : null;
        });
  }

  /** The values of a formula, given those of its symbols and of any other parts. */
  public static Range of(Expr e, Function<Expr, @Nullable Range> given) {
    Range known = given.apply(e);
    if (known != null) {
      return known;
    }
    return switch (e.op()) {
      case NUMBER -> new Range(e.value(), e.value());
      case CURVE -> e.value() == 0 ? over(e.curve()) : ALL;
      case SUM -> {
        Range sum = new Range(0, 0);
        for (Expr term : e.args()) {
          sum = sum.plus(of(term, given));
        }
        yield sum;
      }
      case NEGATION -> of(e.arg(0), given).negate();
      case PRODUCT -> of(e.arg(0), given).times(of(e.arg(1), given));
      case QUOTIENT -> of(e.arg(0), given).times(of(e.arg(1), given).reciprocal());
      case POWER -> of(e.arg(0), given).power(of(e.arg(1), given));
      case CALL -> e.fn().arity() == 1 ? of(e.arg(0), given).apply(e.fn()) : several(e, given);
      default -> ALL;
    };
  }

  private static Range several(Expr e, Function<Expr, @Nullable Range> given) {
    Range a = of(e.arg(0), given);
    Range b = of(e.arg(1), given);
    return switch (e.fn()) {
      case MAX, MIN -> between(e.fn().apply(a.low, b.low, 0), e.fn().apply(a.high, b.high, 0));
      case MOD -> {
        Range turns = a.times(b.reciprocal()).apply(Fn.FLOOR);
        yield turns.width() == 0 ? a.plus(b.times(turns).negate()) : b.times(TRUTH);
      }
      case IF ->
          !a.hasZero() ? b : a.width() == 0 ? of(e.arg(2), given) : b.union(of(e.arg(2), given));
      case ATAN2 -> new Range(-Math.PI, Math.PI);
      case BESSELJ -> new Range(-1, 1);
      case AND, OR -> TRUTH;
      default -> {
        double truth = e.fn().apply(a.low, b.low, 0);
        boolean decided = a.high < b.low || b.high < a.low || a.width() + b.width() == 0;
        yield decided ? between(truth, truth) : TRUTH;
      }
    };
  }

  /** A cubic on an interval lies within its four Bézier coefficients. */
  private static Range over(Curve curve) {
    double[] knots = curve.knots();
    Range all = between(curve.value(knots[0]), curve.value(knots[0]));
    for (int i = 0; i + 1 < knots.length; i++) {
      double[] given = curve.coefficients(i);
      double[] c = Arrays.copyOf(given, 4);
      double h = knots[i + 1] - knots[i];
      double end = c[0] + h * (c[1] + h * (c[2] + h * c[3]));
      // A curve that comes down to 0 misses it by rounding.
      end = Math.abs(end) < 16 * Math.ulp(c[0]) ? 0 : end;
      Range inner = between(c[0] + h * c[1] / 3, c[0] + h * (2 * c[1] + h * c[2]) / 3);
      all = given.length > 4 ? ALL : all.union(between(c[0], end)).union(inner);
    }
    return all;
  }

  Range apply(Fn fn) {
    return switch (fn) {
      case SIN -> wave(fn, Math.PI / 2);
      case COS -> wave(fn, 0);
      case TAN -> meets(Math.PI / 2, Math.PI) ? ALL : monotone(fn);
      case ABS, COSH, NOT -> (hasZero() ? new Range(0, Math.max(-low, high)) : this).monotone(fn);
      default -> monotone(fn);
    };
  }

  private Range monotone(Fn fn) {
    return between(fn.apply(low, 0, 0), fn.apply(high, 0, 0));
  }

  private Range wave(Fn fn, double crest) {
    Range ends = monotone(fn);
    return new Range(
        meets(crest + Math.PI, 2 * Math.PI) ? -1 : ends.low,
        meets(crest, 2 * Math.PI) ? 1 : ends.high);
  }

  /** Whether it holds a point that is a whole number of periods from the given one. */
  private boolean meets(double point, double period) {
    return Math.ceil((low - point) / period) <= (high - point) / period;
  }

  private Range power(Range exponent) {
    double n = exponent.low;
    if (exponent.width() > 0) {
      return apply(Fn.LOG).times(exponent).apply(Fn.EXP);
    }
    Range base = n % 2 == 0 ? apply(Fn.ABS) : this;
    if (n < 0 && hasZero()) {
      return low == 0 && high > 0 ? between(Math.pow(high, n), Double.POSITIVE_INFINITY) : ALL;
    }
    return between(Math.pow(base.low, n), Math.pow(base.high, n));
  }

  private Range plus(Range other) {
    return between(low + other.low, high + other.high);
  }

  private Range negate() {
    return new Range(-high, -low);
  }

  Range times(Range other) {
    return between(product(low, other.low), product(low, other.high))
        .union(between(product(high, other.low), product(high, other.high)));
  }

  /** An infinite bound is never reached, so zero times it is zero. */
  private static double product(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }

  private Range reciprocal() {
    return low >= 0 && high > 0
        ? new Range(1 / high, 1 / Math.abs(low))
        : hasZero() ? ALL : between(1 / low, 1 / high);
  }

  private Range union(Range other) {
    return new Range(Math.min(low, other.low), Math.max(high, other.high));
  }

  private boolean hasZero() {
    return low <= 0 && high >= 0;
  }

  double width() {
    return low == high ? 0 : high - low;
  }

  double middle() {
    return (low + high) / 2;
  }
}
