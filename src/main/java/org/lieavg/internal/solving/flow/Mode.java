package org.lieavg.internal.solving.flow;

import com.google.common.primitives.Ints;
import java.util.List;

/**
 * The smooth piece of a system that a step lies in. Its arrays are never changed.
 *
 * @param levels the branch of each switch
 * @param sliding the surfaces that the solution slides along, whose levels do not count
 */
record Mode(double[] levels, List<Surface> sliding) {
  static final Mode SMOOTH = new Mode(new double[0], List.of());

  /**
   * Switches that share one zero, as sign(v) and heav(−v) do, and their levels on either side of
   * the first one's guard.
   */
  record Surface(int[] switches, double[] below, double[] above) {
    int leader() {
      return switches[0];
    }

    /** Writes the levels of one side to an array in which the switches begin at an offset. */
    void put(boolean upper, double[] levels, int offset) {
      for (int m = 0; m < switches.length; m++) {
        levels[offset + switches[m]] = (upper ? above : below)[m];
      }
    }
  }

  boolean slides(int k) {
    for (int s = 0; s < sliding.size(); s++) {
      if (Ints.contains(sliding.get(s).switches, k)) {
        return true;
      }
    }
    return false;
  }
}
