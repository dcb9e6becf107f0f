package org.lieavg.orbit;

import java.util.Locale;

/** How a multiplier crosses the unit circle along a branch of orbits. */
public enum Bifurcation {
  /** Through +1, where the branch turns back: two orbits meet and vanish. */
  FOLD,
  /** At +1, where another branch crosses: a pitchfork or a transcritical point. */
  BRANCH_POINT,
  /** As a complex pair: a Hopf point of the averaged system, and a torus of the forced one. */
  TORUS,
  /** Through −1. Only the refined branch can show it, since a flow has no such multiplier. */
  PERIOD_DOUBLING;

  /** The name in lower case, as tables and charts show it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
