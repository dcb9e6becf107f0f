package org.lieavg.internal.numerics.integrate;

/** The derivative of an {@link Ode}'s rates by its state, as sparse triplets. Repeats add up. */
public interface Jacobian {
  int[] rows();

  int[] columns();

  /** Writes the entry at {@code rows()[k]}, {@code columns()[k]} to {@code out[k]}. */
  void values(double t, double[] x, double[] out);

  /** The system's own Jacobian, or else finite differences for use on one thread. */
  static Jacobian of(Ode ode) {
    Jacobian exact = ode.jacobian();
    return exact != null ? exact : new DifferenceJacobian(ode);
  }

  /** The Jacobian as a full matrix, by rows. */
  static double[][] dense(Ode ode, double t, double[] x) {
    Jacobian jacobian = of(ode);
    int[] rows = jacobian.rows();
    int[] columns = jacobian.columns();
    double[] values = new double[rows.length];
    jacobian.values(t, x, values);
    double[][] matrix = new double[ode.dimension()][ode.dimension()];
    for (int k = 0; k < values.length; k++) {
      matrix[rows[k]][columns[k]] += values[k];
    }
    return matrix;
  }
}
