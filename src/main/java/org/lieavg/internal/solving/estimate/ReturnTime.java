package org.lieavg.internal.solving.estimate;

import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.Step;

/** The time between returns of an averaged solution to a Poincaré section through one point. */
final class ReturnTime {
  /** A crossing is a return if it is within this share of each state's swing of the last. */
  private static final double CLOSED = 0.02;

  /** So many rounds of the secant method reach rounding on the arc of one step. */
  private static final int ROUNDS = 6;

  private final double[] point;
  private final double[] swings;
  private final double[] normal;
  private final double[] z;
  private double time;
  private double length = Double.NaN;

  /** The side of the section at the end of the last step; NaN before the first. */
  private double side = Double.NaN;

  /**
   * The section is normal to the flow, in units of the swings.
   *
   * @param swings how far each state moves in a cycle; one for which this is 0 takes no part
   */
  ReturnTime(Ode system, double t, double[] at, double[] swings) {
    this.swings = swings;
    time = t;
    point = at.clone();
    z = at.clone();
    normal = new double[at.length];
    system.rates(t, at, normal);
    for (int i = 0; i < normal.length; i++) {
      normal[i] = swings[i] > 0 ? normal[i] / swings[i] / swings[i] : 0;
    }
  }

  /** The time between the last two returns; NaN until there has been one. */
  double length() {
    return length;
  }

  void watch(Step step) {
    double before = side;
    side = side(step.last());
    if (!(before < 0 && side >= 0)) {
      return;
    }
    double t = locate(step, before, side);
    boolean closed = true;
    for (int i = 0; i < z.length; i++) {
      closed &= swings[i] == 0 || Math.abs(z[i] - point[i]) <= CLOSED * swings[i];
    }
    if (closed) {
      length = t - time;
      time = t;
      System.arraycopy(z, 0, point, 0, z.length);
      side = Math.max(0, side(step.last()));
    }
  }

  /** By the secant method, kept inside the step. Leaves the crossing in z. */
  private double locate(Step step, double atStart, double atEnd) {
    double a = step.start();
    double b = step.end();
    double atA = atStart;
    double atB = atEnd;
    step.at(b, z);
    for (int round = 0; round < ROUNDS && atA != atB; round++) {
      double t = Math.max(step.start(), Math.min(step.end(), b - atB * (b - a) / (atB - atA)));
      step.at(t, z);
      a = b;
      atA = atB;
      b = t;
      atB = side(z);
    }
    return b;
  }

  private double side(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += normal[i] * (x[i] - point[i]);
    }
    return sum;
  }
}
