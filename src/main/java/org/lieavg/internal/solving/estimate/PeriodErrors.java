package org.lieavg.internal.solving.estimate;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/** Turns w − z and a probed period into errors of the user's states, and tallies them. */
final class PeriodErrors {
  /** A defect below so many times the probe's noise says nothing of the series. */
  private static final double SIGNIFICANT = 1e4;

  /** What Φ makes of w − z varies gently with the phase, so one offset in so many shows it. */
  private static final int THINNING = 2;

  /** The largest error of a single period, as a share of the oscillation it should describe. */
  double worstDefect;

  double[] worstState;

  private final ConjugacyProbe probe;
  private final Expansion.Bound system;

  /** Null if the first of the averaged variables are the user's own. */
  private final @Nullable VectorFunction toUser;

  private final ErrorTally tally;
  private final double period;
  private final double[] moved;
  private final double[] exact;
  private final double[] pulled;
  private final double[] truth;
  private final double[] given;

  PeriodErrors(
      ConjugacyProbe probe,
      Expansion.Bound system,
      @Nullable VectorFunction toUser,
      ErrorTally tally,
      double period,
      double[] z0) {
    this.probe = probe;
    this.system = system;
    this.toUser = toUser;
    this.tally = tally;
    this.period = period;
    worstState = z0.clone();
    moved = new double[z0.length];
    exact = new double[z0.length];
    pulled = new double[z0.length];
    truth = new double[z0.length];
    given = new double[z0.length];
  }

  /**
   * The error is the probe's solution less the pullback of z − lag, if it began lag short of w.
   *
   * @param defect that of the whole period, or null to take the error itself for it
   */
  void measure(ProbedPeriod probed, double[] lag, double @Nullable [] defect) {
    double swing = 0;
    double share = 0;
    double[][] path = probed.path();
    for (int j = 0; j < path.length; j++) {
      if (add(probed, j, lag)) {
        double[] forced = probed.forced()[j];
        for (int i = 0; i < lag.length; i++) {
          double gap = defect == null ? forced[i] - pulled[i] : defect[i];
          swing = Math.max(swing, Math.abs(forced[i] - path[j][i]) / probe.sizes[i]);
          share = Math.max(share, Math.abs(gap) / probe.sizes[i]);
        }
      }
    }
    if (!(share < SIGNIFICANT * probe.noise()) && !(share / swing <= worstDefect)) {
      worstDefect = Double.isNaN(share / swing) ? Double.POSITIVE_INFINITY : share / swing;
      worstState = path[0].clone();
    }
  }

  /** Where the solution has come back to a probed period, with another lag. */
  void remeasure(ProbedPeriod probed, double[] lag) {
    for (int j = 0; j < probed.path().length; j++) {
      add(probed, j, lag);
    }
  }

  /** Where the series is taken for exact, so that the error is Φ(w) − Φ(z). */
  void compare(double t, double[] z, double[] w) {
    for (int j = 0; j < probe.offsets.length; j += THINNING) {
      probe.pullback(j, t, w, exact);
      probe.pullback(j, t, z, pulled);
      add(t + probe.offsets[j], exact);
    }
  }

  /** Returns false for an offset beyond the end of the run. */
  private boolean add(ProbedPeriod probed, int j, double[] lag) {
    double[] z = probed.path()[j];
    boolean cutShort = j == probe.offsets.length - 1 && probed.span() < period;
    if (probe.offsets[j] > probed.span() && !cutShort) {
      return false;
    }
    for (int i = 0; i < lag.length; i++) {
      moved[i] = z[i] - lag[i];
    }
    double time = probed.t() + (cutShort ? probed.span() : probe.offsets[j]);
    if (cutShort) {
      system.pullback(time).apply(time, moved, pulled);
    } else {
      probe.pullback(j, probed.t(), moved, pulled);
    }
    add(time, probed.forced()[j]);
    return true;
  }

  private void add(double t, double[] forced) {
    if (toUser == null) {
      tally.add(forced, pulled);
      return;
    }
    toUser.apply(t, forced, truth);
    toUser.apply(t, pulled, given);
    tally.add(truth, given);
  }
}
