package org.lieavg.internal.integrate;

/** What an adaptive run remembers: the error each state is allowed, and the step to try next. */
final class Control {
  /** Error estimates below this are rounding noise. */
  private static final double TIGHTEST = 1e-14;

  private static final double SAFETY = 0.85;

  final double tolerance;

  /** The error allowed in each state during the present step. */
  final double[] allowed;

  private final double floor;
  private final double[] peak;
  private double step;
  private double lastIdeal = Double.POSITIVE_INFINITY;
  private boolean rejected;

  Control(int dimension, double tolerance) {
    this.tolerance = Math.max(tolerance, TIGHTEST);
    floor = Math.max(1e-3 * tolerance, 1e-9);
    allowed = new double[dimension];
    peak = new double[dimension];
  }

  /**
   * Sets the errors allowed in a step from x. A state that has never risen above the tolerance
   * still gets two digits: a trace species that turns negative can wreck the rest.
   */
  void weigh(double[] x) {
    for (int i = 0; i < peak.length; i++) {
      double size = Math.abs(x[i]);
      peak[i] = size > peak[i] ? size : peak[i];
      double plain = tolerance * (1 + size);
      double digits = 0.01 * peak[i] + floor;
      allowed[i] = plain < digits ? plain : digits;
    }
  }

  /** Prepares an advance over [t0, t1]. The first of a run starts with a cautious step. */
  void begin(double t0, double t1, double[] x, double[] rates) {
    if (step == 0) {
      step = 0.01 * (t1 - t0);
      for (int i = 0; i < peak.length; i++) {
        step = Math.min(step, 0.01 * (1 + Math.abs(x[i])) / Math.abs(rates[i]));
      }
    }
    // An earlier advance may have been far shorter than this one.
    step = Math.max(step, 16 * Guard.shortest(t0));
  }

  double step() {
    return step;
  }

  /** Notes a failed attempt, and the step to try instead. */
  void retry(double shorter) {
    step = shorter;
    rejected = true;
  }

  /**
   * Chooses the step after an attempt h, and returns whether that attempt passed.
   *
   * @param exact the step that would just have met the tolerance; NaN if the attempt met NaN
   */
  boolean judge(double h, double exact) {
    double ideal = SAFETY * exact;
    if (!(exact >= h)) {
      retry(ideal > 0.2 * h ? ideal : 0.2 * h);
      return false;
    }
    // A step cut short by the end of the interval says little about longer ones.
    if (h >= 0.5 * step || ideal < h) {
      // An estimate passes through zero now and then, so a long step needs two in its favour.
      step =
          Math.min(Math.min(ideal, Math.max(h, lastIdeal)), rejected ? h : Math.max(6 * h, step));
      lastIdeal = ideal;
    }
    rejected = false;
    return true;
  }

  /** Stays with the step h if the next would be only a little longer. */
  void hold(double h) {
    step = step >= h && step < 1.2 * h ? h : step;
  }
}
