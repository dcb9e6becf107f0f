package org.lieavg.internal.numerics.integrate;

import org.jspecify.annotations.Nullable;

/** exp(hJ)·v by its series, for a step that an explicit method could take. */
final class TaylorExponential {
  /**
   * Up to so many states the Jacobian is cheap to compile; beyond, J·v is a difference of rates.
   */
  private static final int FEW_STATES = 8;

  /** A term so many times the variation shows a Jacobian that the step never felt, as of a root. */
  private static final double WILD = 1000;

  /** The series ends with a term below this share of the variation. */
  private static final double NEGLIGIBLE = 2e-3;

  /** The share of its scale by which a state is moved for a difference. */
  private static final double NUDGE = 1e-7;

  private final Ode ode;
  private final StepControl control;
  private final @Nullable Jacobian jacobian;
  private final int[] rows;
  private final int[] columns;

  /** The Jacobian, or else the rates. */
  private final double[] frozen;

  private final double[] term;
  private final double[] sum;
  private final double[] image;
  private final double[] moved;

  TaylorExponential(Ode ode, StepControl control) {
    this.ode = ode;
    this.control = control;
    int n = ode.dimension();
    jacobian = n <= FEW_STATES ? ode.jacobian() : null;
    rows = jacobian == null ? new int[0] : jacobian.rows();
    columns = jacobian == null ? new int[0] : jacobian.columns();
    frozen = new double[jacobian == null ? n : rows.length];
    term = new double[n];
    sum = new double[n];
    image = new double[n];
    moved = new double[n];
  }

  /** In place, with J at (t, x). Where the series fails, v stays as it is. */
  void apply(double t, double[] x, double h, double[] v) {
    if (jacobian == null) {
      ode.rates(t, x, frozen);
    } else {
      jacobian.values(t, x, frozen);
    }
    System.arraycopy(v, 0, term, 0, term.length);
    double size = control.norm(term);
    double first = size;
    System.arraycopy(v, 0, sum, 0, sum.length);
    for (int k = 1; size > NEGLIGIBLE * first && size < WILD * first; k++) {
      multiply(t, x, size, h / k);
      size = control.norm(term);
      for (int i = 0; i < term.length; i++) {
        sum[i] += term[i];
      }
    }
    if (size <= NEGLIGIBLE * first) {
      System.arraycopy(sum, 0, v, 0, sum.length);
    }
  }

  /** Multiplies the term, which has the given norm, by J and by a factor. */
  private void multiply(double t, double[] x, double size, double factor) {
    if (jacobian != null) {
      for (int e = 0; e < rows.length; e++) {
        image[rows[e]] += frozen[e] * term[columns[e]];
      }
      for (int i = 0; i < term.length; i++) {
        term[i] = factor * image[i];
        image[i] = 0;
      }
      return;
    }
    double nudge = NUDGE / (size * control.tolerance);
    for (int i = 0; i < term.length; i++) {
      moved[i] = x[i] + nudge * term[i];
    }
    ode.rates(t, moved, image);
    for (int i = 0; i < term.length; i++) {
      term[i] = factor / nudge * (image[i] - frozen[i]);
    }
  }
}
