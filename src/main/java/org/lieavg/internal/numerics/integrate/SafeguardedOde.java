package org.lieavg.internal.numerics.integrate;

import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.integrate.Breakdown.Kind;

/** Stands between a stepper and its system: keeps times in range and tells when a run is lost. */
final class SafeguardedOde {
  /** The pace of a run is judged over this many attempted steps. */
  private static final int WINDOW = 100_000;

  private static final double HUGE = 1e100;

  final Ode ode;
  final StateSizes sizes;
  private final double[] trial;
  private double trialTime;
  private double first = Double.NaN;
  private double from;
  private double to;
  private long evaluations;
  private long attempts;
  private long lastUndefined = Long.MIN_VALUE;
  private long windowEnd;
  private double windowStart;

  SafeguardedOde(Ode ode, StateSizes sizes) {
    this.ode = ode;
    this.sizes = sizes;
    trial = new double[ode.dimension()];
  }

  static boolean finite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** Starts an advance, and returns whether there is any way to go. */
  boolean begin(double t0, double t1) {
    if (!(t1 >= t0 && Double.isFinite(t1 - t0))) {
      throw new IllegalArgumentException("Cannot advance from " + t0 + " to " + t1);
    }
    first = t0 >= first ? first : t0;
    from = t0;
    to = t1;
    windowStart = t0;
    windowEnd = attempts + WINDOW;
    return t1 > t0;
  }

  /** Evaluates the rates, and returns whether they are finite. */
  boolean rates(double t, double[] x, double[] out) {
    double inside = within(t);
    evaluations++;
    ode.rates(inside, x, out);
    if (finite(out)) {
      return true;
    }
    if (finite(x)) {
      System.arraycopy(x, 0, trial, 0, trial.length);
      trialTime = inside;
      lastUndefined = attempts;
    }
    return false;
  }

  /** The nearest time in the advance. */
  double within(double t) {
    return t > to ? to : t < from ? from : t;
  }

  /** The time from t to the end of the advance. */
  double remaining(double t) {
    return to - t;
  }

  long evaluations() {
    return evaluations;
  }

  /** Whether any trial so far has left the domain. */
  boolean metEdge() {
    return lastUndefined != Long.MIN_VALUE;
  }

  /** The end of the next attempt from (t, x), given the step wanted; throws if the run is lost. */
  double attempt(double t, double[] x, double step) {
    if ((++attempts & 15) == 0) {
      Interrupts.check();
    }
    if (attempts >= windowEnd) {
      // An advance may end at the next kink, so the time behind stands in for the run ahead.
      if (Math.max(to - t, t - first) * WINDOW > Breakdown.MOST_STEPS * (t - windowStart)) {
        throw lost(Kind.TOO_MANY_STEPS, t, x);
      }
      windowStart = t;
      windowEnd = attempts + WINDOW;
    }
    if (1.01 * step >= to - t) {
      return to;
    }
    if (!(step >= shortest(t))) {
      throw lost(escaping(t, x) ? Kind.BLOW_UP : Kind.STEP_UNDERFLOW, t, x);
    }
    return t + step;
  }

  /** The breakdown at (t, x): of the given kind, unless overflow or NaN is behind it. */
  Breakdown lost(Kind kind, double t, double[] x) {
    for (double value : x) {
      if (Math.abs(value) > HUGE) {
        return new Breakdown(Kind.BLOW_UP, t, x, t, x);
      }
    }
    return kind != Kind.BLOW_UP && lastUndefined >= attempts - 8
        ? new Breakdown(Kind.NOT_FINITE, t, x, trialTime, trial)
        : new Breakdown(kind, t, x, t, x);
  }

  /** The shortest step that the times near t can resolve. */
  static double shortest(double t) {
    return Math.max(4 * Math.ulp(t), 1e-290);
  }

  /** Whether some state grows by its own size within a time that can hardly be resolved. */
  private boolean escaping(double t, double[] x) {
    double[] rates = new double[x.length];
    ode.rates(t, x, rates);
    for (int i = 0; i < x.length; i++) {
      if (sizes.isRecord(i, x[i]) && rates[i] / x[i] * shortest(t) > 1e-5) {
        return true;
      }
    }
    return false;
  }
}
