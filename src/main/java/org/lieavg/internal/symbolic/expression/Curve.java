package org.lieavg.internal.symbolic.expression;

import java.io.Serializable;
import java.util.Arrays;

/** A piecewise polynomial through measured values: periodic, or constant outside its knots. */
public final class Curve implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] knots;
  private final double[][] coefficients;
  private final boolean periodic;
  private final boolean bounded;
  private final int hash;

  private Curve(double[] knots, double[][] coefficients, boolean periodic, boolean bounded) {
    if (coefficients.length == 0 || knots.length != coefficients.length + 1) {
      throw new IllegalArgumentException("A curve has one more knot than it has pieces.");
    }
    this.knots = knots.clone();
    this.coefficients = Arrays.stream(coefficients).map(double[]::clone).toArray(double[][]::new);
    this.periodic = periodic;
    this.bounded = bounded;
    this.hash = 31 * Arrays.hashCode(knots) + Arrays.deepHashCode(coefficients);
  }

  /** {@code coefficients[i][k]} multiplies (t - knots[i])^k; the knots span one period. */
  public static Curve periodic(double[] knots, double[][] coefficients) {
    return new Curve(knots, coefficients, true, false);
  }

  public static Curve clamped(double[] knots, double[][] coefficients) {
    return new Curve(knots, coefficients, false, false);
  }

  /** As {@link #clamped}, for a record that no run may use outside its knots. */
  public static Curve bounded(double[] knots, double[][] coefficients) {
    return new Curve(knots, coefficients, false, true);
  }

  public boolean isBounded() {
    return bounded;
  }

  public double start() {
    return knots[0];
  }

  public boolean isPeriodic() {
    return periodic;
  }

  public double span() {
    return knots[knots.length - 1] - knots[0];
  }

  public int pieces() {
    return coefficients.length;
  }

  public double[] knots() {
    return knots.clone();
  }

  public double[] coefficients(int piece) {
    return coefficients[piece].clone();
  }

  public double value(double t) {
    return derivative(t, 0);
  }

  /** The derivative of the given order, taken from the right at a knot. */
  public double derivative(double t, int order) {
    double last = knots[knots.length - 1];
    if (!periodic && order > 0 && (t < knots[0] || t >= last)) {
      return 0;
    }
    double s = periodic ? t - cycle(t) * span() : Math.max(knots[0], Math.min(last, t));
    int piece = piece(s);
    double[] c = coefficients[piece];
    double sum = 0;
    for (int k = c.length - 1; k >= order; k--) {
      double falling = 1;
      for (int j = 0; j < order; j++) {
        falling *= k - j;
      }
      sum = sum * (s - knots[piece]) + falling * c[k];
    }
    return Double.isNaN(t) ? t : sum;
  }

  /** A whole number that grows by one at each knot. */
  public double branch(double t) {
    if (periodic) {
      return cycle(t) * coefficients.length + piece(t - cycle(t) * span());
    }
    return t < knots[0] ? -1 : t >= knots[knots.length - 1] ? coefficients.length : piece(t);
  }

  private double cycle(double t) {
    return Math.floor((t - knots[0]) / span());
  }

  private int piece(double s) {
    int found = Arrays.binarySearch(knots, s + 0.0);
    return Math.max(0, Math.min(coefficients.length - 1, found >= 0 ? found : -found - 2));
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || other instanceof Curve that
            && hash == that.hash
            && periodic == that.periodic
            && bounded == that.bounded
            && Arrays.equals(knots, that.knots)
            && Arrays.deepEquals(coefficients, that.coefficients);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
