package org.lieavg.internal.symbolic.time;

import java.util.Arrays;

/**
 * A function of the phase, by its values at the nodes of a {@link Grid}; a constant has just one.
 */
public final class Wave {
  final double[] values;
  final double sup;

  /** The size of what was added up to make it, which is the scale of its rounding error. */
  final double scale;

  /** The largest scale met on the way to it: a wave far below this may be nothing but rounding. */
  final double heritage;

  private int hash;

  Wave(double[] values, double sup, double scale, double heritage) {
    this.heritage = Math.max(scale, heritage);
    this.values = values;
    this.sup = sup;
    this.scale = scale;
  }

  public static Wave constant(double value) {
    return new Wave(new double[] {value}, Math.abs(value), Math.abs(value), 0);
  }

  public static Wave of(double[] values) {
    return of(values, 0, 0);
  }

  static Wave of(double[] values, double scale, double heritage) {
    double low = values[0];
    double high = low;
    double sum = 0;
    for (double value : values) {
      low = value < low ? value : low;
      high = value > high ? value : high;
      sum += value;
    }
    if (!Double.isFinite(sum)) {
      return constant(Double.NaN);
    }
    double sup = Math.max(-low, high);
    return new Wave(low == high ? new double[] {low} : values, sup, Math.max(sup, scale), heritage);
  }

  public boolean isConstant() {
    return values.length == 1;
  }

  /** The value of a constant. */
  public double value() {
    return values[0];
  }

  public double at(Grid.Point point) {
    return isConstant() ? values[0] : point.interpolate(values);
  }

  @Override
  public boolean equals(Object other) {
    return this == other || other instanceof Wave that && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      int h = 1;
      for (int i = 0; i < values.length; i += 1 + values.length / 8) {
        h = 31 * h + Double.hashCode(values[i]);
      }
      hash = h;
    }
    return hash;
  }
}
