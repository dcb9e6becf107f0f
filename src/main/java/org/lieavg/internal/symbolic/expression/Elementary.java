package org.lieavg.internal.symbolic.expression;

import org.apache.commons.math3.special.BesselJ;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.FastMath;

/** The functions that {@link Math} lacks. Generated code calls these by name. */
public final class Elementary {
  private Elementary() {}

  public static double asinh(double x) {
    return FastMath.asinh(x);
  }

  public static double acosh(double x) {
    return x < 1 ? Double.NaN : FastMath.acosh(x);
  }

  public static double atanh(double x) {
    return FastMath.atanh(x);
  }

  public static double erf(double x) {
    return Double.isNaN(x) ? x : Erf.erf(x);
  }

  public static double erfc(double x) {
    return Double.isNaN(x) ? x : Erf.erfc(x);
  }

  /** J_n(x), for a whole n; NaN for any other, and if n or x is beyond ±10,000. */
  public static double besselj(double n, double x) {
    if (n != Math.rint(n) || !(Math.abs(n) <= 1e4 && Math.abs(x) <= 1e4)) {
      return Double.NaN;
    }
    int order = (int) Math.abs(n);
    double value = BesselJ.rjBesl(Math.abs(x), 0, order + 1).getVals()[order];
    return order % 2 == 1 && (n < 0) != (x < 0) ? -value : value;
  }

  public static double heav(double x) {
    return x >= 0 ? 1 : x < 0 ? 0 : x;
  }

  public static double mod(double x, double p) {
    return x - p * Math.floor(x / p);
  }

  /** Both branches are evaluated, but a NaN in the one not taken does no harm. */
  public static double choose(double condition, double yes, double no) {
    return Double.isNaN(condition) ? condition : condition != 0 ? yes : no;
  }

  public static double less(double a, double b) {
    return truth(a < b, a, b);
  }

  public static double atMost(double a, double b) {
    return truth(a <= b, a, b);
  }

  public static double greater(double a, double b) {
    return truth(a > b, a, b);
  }

  public static double atLeast(double a, double b) {
    return truth(a >= b, a, b);
  }

  public static double equal(double a, double b) {
    return truth(a == b, a, b);
  }

  public static double unequal(double a, double b) {
    return truth(a != b, a, b);
  }

  public static double and(double a, double b) {
    return truth(a != 0 && b != 0, a, b);
  }

  public static double or(double a, double b) {
    return truth(a != 0 || b != 0, a, b);
  }

  public static double not(double a) {
    return truth(a == 0, a, a);
  }

  /** A comparison with NaN stays NaN, so that leaving the domain is never hidden. */
  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }
}
