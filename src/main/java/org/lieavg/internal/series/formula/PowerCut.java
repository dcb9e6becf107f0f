package org.lieavg.internal.series.formula;

import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Where a series in a parameter is cut off.
 *
 * @param sign 1 if the powers rise, as for a small parameter; -1 if they fall, as for a large one
 */
public record PowerCut(String parameter, double power, int sign) {
  /** Powers are fractions, held as doubles. */
  static final double SAME = 1e-6;

  boolean keeps(double other) {
    return sign * (other - power) < SAME;
  }

  @Override
  public String toString() {
    return parameter + "^" + Printer.rounded(power, 6);
  }
}
