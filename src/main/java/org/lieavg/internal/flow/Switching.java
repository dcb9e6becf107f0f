package org.lieavg.internal.flow;

import org.lieavg.ComputationException;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.flow.GuardScan.Finding;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;

/**
 * Ends a step where a state first crosses a kink or jump of the rates, and starts afresh on the
 * other side. A step that passed over a pulse is taken again, up to the pulse's peak, where the
 * method cannot fail to see it.
 */
final class Switching implements Stepper, StepSink {
  /** A crossing within this share of a step leaves the solution where it was. */
  private static final double STALL = 1e-6;

  /**
   * After this many in a row, no one branch leads on, and a step is taken on the formulas whole.
   */
  private static final int MOST_STALLS = 4;

  /** This many crossings must take the run forward by more than CHATTER of its length. */
  private static final int BATCH = 2000;

  private static final double CHATTER = 1e-5;

  /** Or by this share, if most of them stall, which is the mark of sliding. */
  private static final double SLIDING = 0.05;

  /**
   * So many crossings at the pace of chatter are followed by at most BATCH steps that ignore them.
   */
  private static final int BURST = 100;

  /** Those cover at most so many times what the burst did. */
  private static final double REACH = 100;

  /**
   * A step from one crossing that meets another within this share of itself is too long to resolve
   * the guard, and the next is SHORTENING times shorter.
   */
  private static final double EARLY = 1e-3;

  private static final double SHORTENING = 10;

  private final Stepper inner;
  private final PiecewiseOde ode;
  private final Guards guards;
  private final Piece piece;
  private final GuardScan scan;
  private StepSink sink = StepSink.NONE;
  private Finding finding = Finding.NOTHING;
  private double stepStart;
  private double stepLength;
  private int stalls;
  private int stallsInBatch;
  private boolean wanted;

  Switching(Stepper inner, PiecewiseOde ode, Guards guards, double[] parameters, Piece piece) {
    this.inner = inner;
    this.ode = ode;
    this.guards = guards;
    this.piece = piece;
    scan = new GuardScan(guards, parameters, piece, ode.dimension());
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink receiver) {
    sink = receiver;
    wanted = true;
    stalls = 0;
    stallsInBatch = 0;
    double t = t0;
    double limit = t1;
    double batchStart = t0;
    double burstStart = t0;
    boolean chattered = false;
    long crossings = 0;
    while (t < t1 && wanted) {
      scan.start(t, x);
      if (stalls < MOST_STALLS) {
        ode.hold(scan.levels);
      } else {
        ode.release();
      }
      double from = finding == Finding.CROSSING ? t : Double.NaN;
      finding = Finding.NOTHING;
      t = inner.advance(t, x, limit, this);
      if (finding != Finding.NOTHING) {
        t = finding == Finding.PEAK ? stepStart : scan.time;
        System.arraycopy(scan.state, 0, x, 0, x.length);
      }
      limit = finding == Finding.PEAK ? scan.time : t < limit ? limit : t1;
      if (finding == Finding.CROSSING && stepStart == from && t - from < EARLY * stepLength) {
        limit = Math.min(limit, t + stepLength / SHORTENING);
      }
      if (finding == Finding.CROSSING && ++crossings % BATCH == 0) {
        requireProgress(t, x, t - batchStart);
        batchStart = t;
        stallsInBatch = 0;
      }
      if (finding == Finding.CROSSING && crossings % BURST == 0) {
        boolean chatters = t - burstStart < CHATTER * piece.span * BURST / BATCH;
        // Chatter that has ended was no sliding.
        stallsInBatch = chattered && !chatters ? 0 : stallsInBatch;
        chattered = chatters;
        if (chatters && wanted && t < t1) {
          double reached = stepOver(t, x, Math.min(t1, t + REACH * (t - burstStart)));
          batchStart += reached - t;
          t = reached;
          limit = t1;
        }
        burstStart = t;
      }
    }
    return t;
  }

  /**
   * A steep term such as √max(0, h − h₀) can hold its guard within rounding of 0 for a moment,
   * where the crossings mean nothing. Steps on the formulas whole pass that at the usual tolerance.
   * They count as no progress, so that true sliding is still found.
   */
  private double stepOver(double t, double[] x, double t1) {
    double[] from = x.clone();
    int[] steps = {0};
    ode.release();
    ode.blur(true);
    try {
      return inner.advance(
          t,
          x,
          t1,
          step -> {
            wanted = sink.accept(step);
            return wanted && ++steps[0] < BATCH;
          });
    } catch (Breakdown chatter) {
      throw sliding(t, from);
    } finally {
      ode.blur(false);
    }
  }

  @Override
  public boolean accept(Step step) {
    if (stalls >= MOST_STALLS) {
      stalls = 0;
      wanted = sink.accept(step);
      return false;
    }
    finding = scan.scan(step);
    stepStart = step.start();
    stepLength = step.end() - stepStart;
    if (finding == Finding.PEAK) {
      step.at(stepStart, scan.state);
      return false;
    } else if (finding == Finding.CROSSING) {
      double least = Math.max(STALL * stepLength, 16 * Math.ulp(stepStart));
      stalls = scan.time - stepStart < least ? stalls + 1 : 0;
      stallsInBatch += stalls > 0 ? 1 : 0;
      wanted = sink.accept(new CutStep(step, scan.time, scan.time, scan.state));
      return false;
    }
    stalls = 0;
    wanted = sink.accept(step);
    return wanted;
  }

  private void requireProgress(double t, double[] x, double progress) {
    if (progress < (2 * stallsInBatch > BATCH ? SLIDING : CHATTER) * piece.span) {
      throw sliding(t, x);
    }
  }

  private ComputationException sliding(double t, double[] x) {
    return new ComputationException(
        "The solution slides along the jump where "
            + Printer.brief(guards.switches.get(Math.max(0, scan.changed(t, x))).guard())
            + " switches, at t = "
            + Printer.rounded(t, 6)
            + ": both sides push it back. Smooth the jump (with tanh, say).");
  }
}
