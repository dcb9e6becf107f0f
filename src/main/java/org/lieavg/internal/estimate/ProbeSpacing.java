package org.lieavg.internal.estimate;

import java.util.function.IntToDoubleFunction;

/** The number of periods from one probe to the next, over which the kick changes little. */
final class ProbeSpacing {
  /** The fewest probes in a run of many periods. */
  static final int FEWEST = 24;

  /** The share of its amplitude by which a kick may change; a cubic then errs by about 0.1%. */
  private static final double CHANGE = 0.4;

  /** What is left of a kick's amplitude after a probe, so that it outlasts a passage through 0. */
  private static final double AMPLITUDE_MEMORY = 0.95;

  /** The same for the pace, lest a quiet stretch lengthen the stride just before a lively one. */
  private static final double PACE_MEMORY = 0.85;

  /** A change below so many times the probe's noise is no change. */
  private static final double NOISE = 10;

  private final long longest;
  private final double[] lastKick;
  private final double[] amplitude;

  /** The share of its amplitude by which the liveliest kick changes in a period. */
  private double pace;

  ProbeSpacing(int dimension, long periods) {
    longest = Math.max(2, periods / FEWEST);
    lastKick = new double[dimension];
    amplitude = new double[dimension];
  }

  /** Takes a kick with no probe shortly before it. */
  void restart(double[] kick) {
    System.arraycopy(kick, 0, lastKick, 0, kick.length);
  }

  /**
   * The next stride, which is within a factor of two of the last.
   *
   * @param noise the probe's own error in each kick
   */
  long after(long last, double[] kick, IntToDoubleFunction noise) {
    double change = 0;
    for (int i = 0; i < kick.length; i++) {
      amplitude[i] =
          Math.max(
              AMPLITUDE_MEMORY * amplitude[i], Math.max(Math.abs(kick[i]), Math.abs(lastKick[i])));
      change =
          Math.max(
              change,
              Math.abs(kick[i] - lastKick[i]) / (amplitude[i] + NOISE * noise.applyAsDouble(i)));
    }
    restart(kick);
    pace = Math.max(change / last, PACE_MEMORY * pace);
    long wanted = Math.max(last / 2, (long) Math.min(2 * last, CHANGE / pace));
    return Math.max(1, Math.min(wanted, longest));
  }
}
