package org.lieavg.internal.integrate;

import java.util.stream.IntStream;

/** A full Jacobian by central differences, one-sided at the edge of the domain. */
final class Differences implements Jacobian {
  /** Near the cube root of the rounding unit, where truncation and rounding balance. */
  private static final double RELATIVE_STEP = 6e-6;

  /** A state nearer to zero than this is moved as if it had this size. */
  private static final double SMALLEST_SCALE = 1e-2;

  private final Ode ode;
  private final int n;
  private final double[] moved;
  private final double[] above;
  private final double[] below;

  Differences(Ode ode) {
    this.ode = ode;
    n = ode.dimension();
    moved = new double[n];
    above = new double[n];
    below = new double[n];
  }

  @Override
  public int[] rows() {
    return IntStream.range(0, n * n).map(k -> k % n).toArray();
  }

  @Override
  public int[] columns() {
    return IntStream.range(0, n * n).map(k -> k / n).toArray();
  }

  @Override
  public void values(double t, double[] x, double[] out) {
    System.arraycopy(x, 0, moved, 0, n);
    for (int j = 0; j < n; j++) {
      double step = RELATIVE_STEP * Math.max(Math.abs(x[j]), SMALLEST_SCALE);
      double width = probe(t, j, step, above) - probe(t, j, -step, below);
      for (int i = 0; i < n; i++) {
        out[j * n + i] = (above[i] - below[i]) / width;
      }
    }
  }

  /** Evaluates with state j moved, or unmoved if that leaves the domain; returns the move. */
  private double probe(double t, int j, double step, double[] rates) {
    double centre = moved[j];
    moved[j] = centre + step;
    double move = moved[j] - centre;
    ode.rates(t, moved, rates);
    moved[j] = centre;
    if (Guard.finite(rates)) {
      return move;
    }
    ode.rates(t, moved, rates);
    return 0;
  }
}
