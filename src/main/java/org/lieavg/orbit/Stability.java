package org.lieavg.orbit;

import java.util.Locale;
import org.lieavg.internal.numerics.linear.Multipliers;

/** The linear stability of an orbit, on its level set if the model conserves anything. */
public enum Stability {
  /** Every multiplier is inside the unit circle. */
  STABLE,
  /** None is outside, and one is on the circle to within 1e-9, as without friction. */
  NEUTRAL,
  /** A multiplier is outside the unit circle. */
  UNSTABLE;

  static Stability of(Multipliers multipliers) {
    return valueOf(multipliers.stability().toUpperCase(Locale.ROOT));
  }

  /** The name in lower case, as tables show it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
