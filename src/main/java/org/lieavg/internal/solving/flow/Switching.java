package org.lieavg.internal.solving.flow;

import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.solving.flow.Chatter.Verdict;
import org.lieavg.internal.solving.flow.GuardScan.Finding;
import org.lieavg.internal.symbolic.expression.Printer;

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

  /** A burst of chatter is stepped over for so many times its own length, or so many steps. */
  private static final double BLURRED_TIME = 100;

  private static final int BLURRED_STEPS = 2000;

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
    double t = t0;
    double limit = t1;
    Chatter chatter = new Chatter(t0, piece.span);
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
      if (finding != Finding.CROSSING) {
        continue;
      } else if (stepStart == from && t - from < EARLY * stepLength) {
        limit = Math.min(limit, t + stepLength / SHORTENING);
      }
      Verdict verdict = chatter.cross(t, stalls > 0);
      if (verdict == Verdict.SLIDING) {
        throw sliding(t, x);
      } else if (verdict == Verdict.BURST && wanted && t < t1) {
        double reached = stepOver(t, x, Math.min(t1, t + BLURRED_TIME * chatter.burstLength()));
        chatter.skip(reached - t);
        t = reached;
        limit = t1;
      }
    }
    return t;
  }

  /**
   * A steep term such as √max(0, h − h₀) can hold its guard within rounding of 0 for a moment,
   * where the crossings mean nothing. Steps on the formulas whole pass that at the usual tolerance.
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
            return wanted && ++steps[0] < BLURRED_STEPS;
          });
    } catch (Breakdown stuck) {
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
      wanted = sink.accept(new CutStep(step, scan.time, scan.time, scan.state));
      return false;
    }
    stalls = 0;
    wanted = sink.accept(step);
    return wanted;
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
