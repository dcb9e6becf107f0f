package org.lieavg.internal.numerics.integrate;

import java.util.Arrays;

/**
 * The unknowns of a {@link Radau} step: Z_j, the value at stage j less the state x at the start.
 * The five of each state lie side by side, as in {@link StageLu}, and sums over them are written
 * out, because short loops cost most here.
 */
final class StageIncrements {
  static final int STAGES = 5;
  static final int LAST = STAGES - 1;

  // Static, so that the JIT knows their lengths.
  private static final double[] NODES = Radau.METHOD.nodes;
  private static final double[] DERIVATIVE = Radau.METHOD.derivative;
  private static final double[] BASIS = Radau.METHOD.basis;
  private static final double[] INVERSE_BASIS = Radau.METHOD.inverseBasis;
  private static final double[] MONOMIALS = Radau.METHOD.monomials;
  private static final double[] PROBE_VALUES = Radau.METHOD.probeValues;
  private static final double[] PROBE_SLOPES = Radau.METHOD.probeSlopes;

  /** x + Z_j, by the stage. */
  final double[][] points;

  /** The rates at the points, which the caller fills in. */
  final double[][] rates;

  private final double[] state;
  private final double[] z;

  /** The right side of Newton's equations in the decoupling basis, and then their solution. */
  final double[] sides;

  /** The last accepted step is origin + Σ polynomial[k] θ^(k+1). */
  private final double[] polynomial;

  private final double[] origin;

  /** Follows the state x, which {@link #accept} changes. */
  StageIncrements(double[] state) {
    this.state = state;
    int n = state.length;
    points = new double[STAGES][n];
    rates = new double[STAGES][n];
    z = new double[STAGES * n];
    sides = new double[STAGES * n];
    polynomial = new double[STAGES * n];
    origin = new double[n];
  }

  /** Starts from Z = 0. */
  void clear() {
    Arrays.fill(z, 0);
    for (double[] point : points) {
      System.arraycopy(state, 0, point, 0, state.length);
    }
  }

  /** Starts from the last step's polynomial, for a step so many times as long. */
  void extrapolate(double ratio) {
    for (int i = 0; i < state.length; i++) {
      double x = state[i];
      set(
          i,
          value(i, 1 + NODES[0] * ratio) - x,
          value(i, 1 + NODES[1] * ratio) - x,
          value(i, 1 + NODES[2] * ratio) - x,
          value(i, 1 + NODES[3] * ratio) - x,
          value(i, 1 + NODES[4] * ratio) - x);
    }
  }

  /** Lays the stages on the straight line to an end. */
  void straighten(double[] end) {
    for (int i = 0; i < state.length; i++) {
      double rise = end[i] - state[i];
      set(i, NODES[0] * rise, NODES[1] * rise, NODES[2] * rise, NODES[3] * rise, rise);
    }
  }

  private void set(int i, double a, double b, double c, double d, double e) {
    StageLu.set(z, STAGES * i, a, b, c, d, e);
    double x = state[i];
    points[0][i] = x + a;
    points[1][i] = x + b;
    points[2][i] = x + c;
    points[3][i] = x + d;
    points[4][i] = x + e;
  }

  /**
   * One of Newton's iterations, given the rates.
   *
   * @param changes receives each state's largest correction, or NaN
   */
  void improve(double h, StageLu factors, double[] changes) {
    residuals(h);
    factors.solve(sides);
    correct(changes);
  }

  private void residuals(double h) {
    double[] f0 = rates[0];
    double[] f1 = rates[1];
    double[] f2 = rates[2];
    double[] f3 = rates[3];
    double[] f4 = rates[4];
    for (int i = 0, at = 0; i < state.length; i++, at += STAGES) {
      mix(
          INVERSE_BASIS,
          h * f0[i] - dot(DERIVATIVE, 0, z, at),
          h * f1[i] - dot(DERIVATIVE, 1, z, at),
          h * f2[i] - dot(DERIVATIVE, 2, z, at),
          h * f3[i] - dot(DERIVATIVE, 3, z, at),
          h * f4[i] - dot(DERIVATIVE, 4, z, at),
          sides,
          at);
    }
  }

  private void correct(double[] changes) {
    for (int i = 0, at = 0; i < state.length; i++, at += STAGES) {
      double a = dot(BASIS, 0, sides, at);
      double b = dot(BASIS, 1, sides, at);
      double c = dot(BASIS, 2, sides, at);
      double d = dot(BASIS, 3, sides, at);
      double e = dot(BASIS, 4, sides, at);
      set(i, z[at] + a, z[at + 1] + b, z[at + 2] + c, z[at + 3] + d, z[at + 4] + e);
      double early = Math.max(Math.abs(a), Math.abs(b));
      changes[i] = Math.max(Math.max(early, Math.abs(c)), Math.max(Math.abs(d), Math.abs(e)));
    }
  }

  /** The collocation polynomial where its error peaks, and its derivative by θ there. */
  void probe(double[] value, double[] slope) {
    for (int i = 0, at = 0; i < state.length; i++, at += STAGES) {
      value[i] = state[i] + dot(PROBE_VALUES, 0, z, at);
      slope[i] = dot(PROBE_SLOPES, 0, z, at);
    }
  }

  /** Its derivative by time at the end of a step h. */
  void lastSlope(double h, double[] out) {
    for (int i = 0, at = 0; i < state.length; i++, at += STAGES) {
      out[i] = dot(DERIVATIVE, LAST, z, at) / h;
    }
  }

  /** Keeps the polynomial, and moves the state to its end. */
  void accept() {
    for (int i = 0, at = 0; i < state.length; i++, at += STAGES) {
      mix(MONOMIALS, z[at], z[at + 1], z[at + 2], z[at + 3], z[at + 4], polynomial, at);
      origin[i] = state[i];
      state[i] += z[at + LAST];
    }
  }

  /** State i at the share θ of the last accepted step. */
  double value(int i, double theta) {
    double[] c = polynomial;
    int at = STAGES * i;
    double square = theta * theta;
    return origin[i]
        + theta * c[at]
        + square * (c[at + 1] + theta * c[at + 2])
        + square * square * (c[at + 3] + theta * c[at + 4]);
  }

  private static void mix(
      double[] matrix, double a, double b, double c, double d, double e, double[] out, int at) {
    StageLu.set(
        out,
        at,
        dot(matrix, 0, a, b, c, d, e),
        dot(matrix, 1, a, b, c, d, e),
        dot(matrix, 2, a, b, c, d, e),
        dot(matrix, 3, a, b, c, d, e),
        dot(matrix, 4, a, b, c, d, e));
  }

  private static double dot(double[] matrix, int row, double[] v, int at) {
    return dot(matrix, row, v[at], v[at + 1], v[at + 2], v[at + 3], v[at + 4]);
  }

  private static double dot(double[] m, int row, double a, double b, double c, double d, double e) {
    int k = STAGES * row;
    return m[k] * a + m[k + 1] * b + m[k + 2] * c + (m[k + 3] * d + m[k + 4] * e);
  }
}
