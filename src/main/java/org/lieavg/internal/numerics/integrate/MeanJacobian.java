package org.lieavg.internal.numerics.integrate;

import java.util.Arrays;

/** The factors of σ − T·J, with J the Jacobian at one state and averaged over a time T. */
public final class MeanJacobian {
  private static final int PHASES = 8;

  private final StageLu factors;

  public MeanJacobian(Ode ode, double start, double[] x, double length, double shift) {
    Jacobian jacobian = Jacobian.of(ode);
    double[] entries = new double[jacobian.rows().length];
    double[] mean = new double[entries.length];
    for (int k = 0; k < PHASES; k++) {
      jacobian.values(start + length * (k + 0.5) / PHASES, x, entries);
      Arrays.setAll(mean, e -> mean[e] + (Double.isFinite(entries[e]) ? entries[e] / PHASES : 0));
    }
    factors =
        new StageLu(
            SparseLuPattern.of(x.length, jacobian.rows(), jacobian.columns()),
            new double[] {shift},
            new double[1]);
    factors.factor(length, mean);
  }

  /** (σ − T·J)⁻¹·v. */
  public double[] solve(double[] v) {
    double[] solution = v.clone();
    factors.solveReal(solution);
    return solution;
  }
}
