package org.lieavg.internal.symbolic.time;

import org.lieavg.internal.symbolic.algebra.Scalar;

/** A trigonometric polynomial in a phase φ that runs from 0 to 2π. Never zero. */
public final class Harmonics {
  /** k for cos kφ, and -k for sin kφ. */
  final int[] modes;

  final Scalar[] coefficients;

  Harmonics(int[] modes, Scalar[] coefficients) {
    this.modes = modes;
    this.coefficients = coefficients;
  }

  static Harmonics of(int mode, Scalar coefficient) {
    return new Harmonics(new int[] {mode}, new Scalar[] {coefficient});
  }

  public int size() {
    return modes.length;
  }

  /** k if term i is a multiple of cos kφ, and -k if it is one of sin kφ. */
  public int mode(int i) {
    return modes[i];
  }

  public Scalar coefficient(int i) {
    return coefficients[i];
  }
}
