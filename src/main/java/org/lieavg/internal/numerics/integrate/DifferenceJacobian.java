package org.lieavg.internal.numerics.integrate;

import java.util.stream.IntStream;

/** A full Jacobian by central differences, one-sided at the edge of the domain. */
final class DifferenceJacobian implements Jacobian {
  /** Near the cube root of the rounding unit, where truncation and rounding balance. */
  private static final double RELATIVE_STEP = 6e-6;

  /** A state that has never left 0 has no size, and is moved as if it had this one. */
  private static final double UNKNOWN_SIZE = 1e-2;

  private final Ode ode;
  private final int n;
  private final StateSizes sizes;
  private final double[] moved;
  private final double[] above;
  private final double[] below;

  DifferenceJacobian(Ode ode) {
    this.ode = ode;
    n = ode.dimension();
    sizes = new StateSizes(n, null);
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
    sizes.see(x);
    for (int j = 0; j < n; j++) {
      double size = sizes.of(j) > 0 ? Math.abs(x[j]) + sizes.floor(j) : UNKNOWN_SIZE;
      double step = RELATIVE_STEP * size;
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
    if (SafeguardedOde.finite(rates)) {
      return move;
    }
    ode.rates(t, moved, rates);
    return 0;
  }
}
