package org.lieavg.internal.fit;

/**
 * Where an unknown may lie, and the coordinate u in which it is sought, which is 0 at an origin.
 *
 * @param logarithmic whether u is the logarithm of a ratio, and not a difference
 */
public record Range(double lower, double upper, boolean logarithmic) {
  public static final Range ALL =
      new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);

  /** The value at u, or the bound that it has passed. */
  double value(double origin, double u) {
    double free = logarithmic ? Math.max(Double.MIN_NORMAL, origin * Math.exp(u)) : origin + u;
    return Math.max(lower, Math.min(upper, free));
  }

  double coordinate(double origin, double value) {
    return logarithmic ? Math.log(value / origin) : value - origin;
  }

  /** The derivative of the value by u. */
  double slope(double value) {
    return logarithmic ? value : 1;
  }

  /** Whether a value is on a bound that stops a move in this direction. */
  boolean stops(double value, double direction) {
    return value == lower && direction < 0 || value == upper && direction > 0;
  }
}
