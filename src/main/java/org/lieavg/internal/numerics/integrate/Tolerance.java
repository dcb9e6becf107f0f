package org.lieavg.internal.numerics.integrate;

import java.io.Serializable;

/**
 * The error that one step may make, as a share of each state's size.
 *
 * @param scales the sizes that are named; where an entry is NaN or absent, the run finds the size
 */
public record Tolerance(double relative, double[] scales) implements Serializable {
  public Tolerance {
    if (!(relative > 0 && Double.isFinite(relative))) {
      throw new IllegalArgumentException("A tolerance must be positive, not " + relative);
    }
  }

  public static Tolerance of(double relative) {
    return new Tolerance(relative, new double[0]);
  }
}
