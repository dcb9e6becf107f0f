package org.lieavg.internal.solving.estimate;

import java.util.function.IntToDoubleFunction;

/**
 * The number of periods from one probe to the next. A kick of amplitude A that changes by θA
 * between probes is interpolated by a cubic, whose integral errs by (19/720) θ⁴ A in each period.
 */
final class ProbeSpacing {
  /** The fewest probes in a run of many periods. */
  static final int FEWEST = 24;

  private static final double CUBIC = 19.0 / 720;

  /** The bounds of θ: an error of 0.01% always suffices, and a cycle needs about six probes. */
  private static final double FINEST = 0.25;

  private static final double COARSEST = 0.75;

  /** What is left of a kick's amplitude after a probe, so that it outlasts a passage through 0. */
  private static final double AMPLITUDE_MEMORY = 0.95;

  /** The same for the pace, lest a quiet stretch lengthen the stride just before a lively one. */
  private static final double PACE_MEMORY = 0.85;

  /** A kick within ± the harmless error changes by half of this many, and never holds back. */
  private static final double SLACK = 4;

  /** Nodes more uneven than this would multiply the probes' noise by over 30. */
  private static final int GROWTH = 4;

  private final long longest;
  private final double[] lastKick;
  private final double[] amplitude;

  /** The share of its allowed change that the liveliest kick takes in a period. */
  private double pace;

  private boolean negligible;

  ProbeSpacing(int dimension, long periods) {
    longest = Math.max(2, periods / FEWEST);
    lastKick = new double[dimension];
    amplitude = new double[dimension];
  }

  /** Takes a kick with no probe shortly before it. */
  void restart(double[] kick) {
    System.arraycopy(kick, 0, lastKick, 0, kick.length);
    negligible = false;
  }

  /**
   * The next stride.
   *
   * @param harmless the error that each state's kicks may have, at least the probe's own
   */
  long after(long last, double[] kick, IntToDoubleFunction harmless) {
    double change = 0;
    boolean small = true;
    for (int i = 0; i < kick.length; i++) {
      amplitude[i] =
          Math.max(
              AMPLITUDE_MEMORY * amplitude[i], Math.max(Math.abs(kick[i]), Math.abs(lastKick[i])));
      double error = harmless.applyAsDouble(i);
      double theta = Math.sqrt(Math.sqrt(error / (CUBIC * amplitude[i])));
      double allowed = Math.max(FINEST, Math.min(COARSEST, theta)) * amplitude[i] + SLACK * error;
      change = Math.max(change, Math.abs(kick[i] - lastKick[i]) / allowed);
      small &= amplitude[i] <= error;
    }
    restart(kick);
    negligible = small;
    // A change too small to hold back this stride may be noise, and must not hold back later ones.
    pace = Math.max(GROWTH * change < 1 ? 0 : change / last, PACE_MEMORY * pace);
    long wanted = Math.max(last / 2, (long) Math.min(GROWTH * last, 1 / pace));
    return Math.max(1, Math.min(wanted, longest));
  }

  /** Whether all the recent kicks were themselves within the harmless error. */
  boolean isNegligible() {
    return negligible;
  }
}
