package org.lieavg.internal.solving.flow;

/** Judges by the pace of its crossings whether an advance chatters for a moment, or slides. */
final class ChatterDetector {
  enum Verdict {
    PROGRESS,
    BURST,
    ENDLESS
  }

  /** This many crossings must take the advance forward by more than SLOWEST of its length. */
  private static final int BATCH = 2000;

  private static final double SLOWEST = 1e-5;

  /** Or by this share, if most of them stall, which is the mark of sliding. */
  private static final double SLOWEST_STALLING = 0.05;

  /** So many crossings at the slowest pace are a burst. */
  private static final int BURST = 100;

  /** The most crossings in a run, which follows from these. */
  static final double MOST = BATCH / SLOWEST;

  private final double span;
  private long crossings;
  private int stalls;
  private double batchStart;
  private double burstStart;
  private double burstLength;
  private boolean bursting;

  ChatterDetector(double start, double span) {
    this.span = span;
    batchStart = start;
    burstStart = start;
  }

  /** Notes a crossing at t, which may have left the solution where it was. */
  Verdict cross(double t, boolean stalled) {
    stalls += stalled ? 1 : 0;
    if (++crossings % BURST != 0) {
      return Verdict.PROGRESS;
    }
    burstLength = t - burstStart;
    burstStart = t;
    boolean wasBursting = bursting;
    bursting = burstLength < SLOWEST * span * BURST / BATCH;
    // Chatter that has ended was no sliding.
    stalls = wasBursting && !bursting ? 0 : stalls;
    if (crossings % BATCH == 0) {
      if (t - batchStart < (stalls() ? SLOWEST_STALLING : SLOWEST) * span) {
        return Verdict.ENDLESS;
      }
      batchStart = t;
      stalls = 0;
    }
    return bursting ? Verdict.BURST : Verdict.PROGRESS;
  }

  /** Whether most crossings of late have left the solution where it was. */
  boolean stalls() {
    return 2 * stalls > BATCH;
  }

  /** The time that the last burst took. */
  double burstLength() {
    return burstLength;
  }

  /** Leaves out a time in which crossings were ignored, so that true sliding is still found. */
  void skip(double length) {
    batchStart += length;
    burstStart += length;
  }
}
