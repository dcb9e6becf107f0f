package org.lieavg.internal.solving.flow;

/**
 * The times between two stops that a stepper is now crossing. Its ends are evaluated from just
 * inside, so that a jump in t gives the value on the right side.
 */
final class SmoothInterval {
  double low = Double.NEGATIVE_INFINITY;
  double high = Double.POSITIVE_INFINITY;

  /** The shortest cycle of the forcing. */
  double cycle = Double.POSITIVE_INFINITY;

  double inside(double t) {
    return t < low ? low : t > high ? high : t;
  }
}
