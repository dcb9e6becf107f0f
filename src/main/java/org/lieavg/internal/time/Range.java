package org.lieavg.internal.time;

import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Fn;

/**
 * Bounds on a formula in t over an interval, by interval arithmetic. They hold up to rounding, and
 * are too wide where t occurs more than once. What is undefined somewhere is unbounded.
 */
record Range(double low, double high) {
  static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  private static final Range TRUTH = new Range(0, 1);

  static Range between(double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? ALL : new Range(Math.min(a, b), Math.max(a, b));
  }

  /** The values of a formula while t runs through this range. */
  Range of(Expr e) {
    if (!e.hasTime()) {
      double value = Evaluator.at(e, 0);
      return between(value, value);
    }
    return switch (e.op()) {
      case SYMBOL -> this;
      case SUM -> {
        Range sum = new Range(0, 0);
        for (Expr term : e.args()) {
          sum = sum.plus(of(term));
        }
        yield sum;
      }
      case NEGATION -> of(e.arg(0)).negate();
      case PRODUCT -> of(e.arg(0)).times(of(e.arg(1)));
      case QUOTIENT -> of(e.arg(0)).times(of(e.arg(1)).reciprocal());
      case POWER -> of(e.arg(0)).power(of(e.arg(1)));
      case CALL -> e.fn().arity() == 1 ? of(e.arg(0)).apply(e.fn()) : several(e);
      default -> ALL;
    };
  }

  private Range several(Expr e) {
    Range a = of(e.arg(0));
    Range b = of(e.arg(1));
    return switch (e.fn()) {
      case MAX, MIN -> between(e.fn().apply(a.low, b.low, 0), e.fn().apply(a.high, b.high, 0));
      case MOD -> {
        Range turns = a.times(b.reciprocal()).apply(Fn.FLOOR);
        yield turns.width() == 0 ? a.plus(b.times(turns).negate()) : b.times(TRUTH);
      }
      case IF -> !a.hasZero() ? b : a.width() == 0 ? of(e.arg(2)) : b.union(of(e.arg(2)));
      case ATAN2 -> new Range(-Math.PI, Math.PI);
      case AND, OR -> TRUTH;
      default -> {
        double truth = e.fn().apply(a.low, b.low, 0);
        yield a.high < b.low || b.high < a.low ? between(truth, truth) : TRUTH;
      }
    };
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
    return n < 0 && hasZero() ? ALL : between(Math.pow(base.low, n), Math.pow(base.high, n));
  }

  private Range plus(Range other) {
    return between(low + other.low, high + other.high);
  }

  private Range negate() {
    return new Range(-high, -low);
  }

  Range times(Range other) {
    return between(low * other.low, low * other.high)
        .union(between(high * other.low, high * other.high));
  }

  private Range reciprocal() {
    return hasZero() ? ALL : between(1 / low, 1 / high);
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
