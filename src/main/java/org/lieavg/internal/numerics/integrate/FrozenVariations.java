package org.lieavg.internal.numerics.integrate;

import java.util.ArrayList;
import java.util.List;

/**
 * Watches a run, and keeps the factors of exp(hJ) with the Jacobian frozen at the middle of each
 * short stretch. A rough product with the derivative of its end by its start is then one sparse
 * solve for each stretch. Events are passed over, so this may only steer an iteration.
 */
public final class FrozenVariations implements StepSink {
  private static final RadauCoefficients METHOD = Radau.METHOD;

  /** The entries of all the factors together, at 40 bytes each. */
  private static final long MOST_ENTRIES = 5_000_000;

  private final Jacobian jacobian;
  private final SparseLuPattern pattern;
  private final double longest;
  private final double[] point;
  private final double[] entries;
  private final List<StageLu> stretches = new ArrayList<>();

  /** Takes the length of the longest stretch. */
  public FrozenVariations(Ode ode, double longest) {
    this.longest = longest;
    jacobian = Jacobian.of(ode);
    pattern = SparseLuPattern.of(ode.dimension(), jacobian.rows(), jacobian.columns());
    point = new double[ode.dimension()];
    entries = new double[jacobian.rows().length];
  }

  /** Stops the run if its factors would take too much memory. */
  @Override
  public boolean accept(Step step) {
    int count = (int) Math.ceil((step.end() - step.start()) / longest);
    double h = (step.end() - step.start()) / count;
    for (int k = 0; k < count; k++) {
      double t = step.start() + (k + 0.5) * h;
      step.at(t, point);
      jacobian.values(t, point, entries);
      StageLu factors = new StageLu(pattern, METHOD.real, METHOD.imaginary);
      factors.factor(h, entries);
      stretches.add(factors);
    }
    return (long) stretches.size() * pattern.column.length <= MOST_ENTRIES;
  }

  /** What a variation at the start has become at the end. */
  public double[] apply(double[] variation) {
    double[] v = variation.clone();
    double[] none = new double[v.length];
    double[] sides = new double[StageIncrements.STAGES * v.length];
    for (StageLu factors : stretches) {
      factors.exponential(v, none, sides);
    }
    return v;
  }
}
