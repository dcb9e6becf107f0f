package org.lieavg.internal.numerics.integrate;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A Jacobian kept over several steps, with the factors that a collocation method needs of it. */
final class FactoredJacobian {
  private static final int POWER_ITERATIONS = 12;

  /** Beyond this factor, an iteration contracts too slowly for its corrections to show it. */
  private static final double OVERSTATED = 5;

  /** Damping below this factor hides little, and is not worth a Jacobian to check. */
  private static final double MILD = 50;

  /** The size of each diagonal entry. */
  final double[] decay;

  final StageLu factors;
  private final Jacobian jacobian;
  private final int[] rows;
  private final int[] columns;
  private final double[] values;
  private final double[] checked;
  private final int[] diagonal;
  private final double factorCost;
  private final double[] direction;
  private final double[] image;
  private double factoredStep = Double.NaN;
  private double cost;

  FactoredJacobian(Ode ode, RadauCoefficients method) {
    jacobian = Jacobian.of(ode);
    rows = jacobian.rows();
    columns = jacobian.columns();
    values = new double[rows.length];
    checked = new double[rows.length];
    diagonal = IntStream.range(0, rows.length).filter(e -> rows[e] == columns[e]).toArray();
    direction = new double[ode.dimension()];
    decay = new double[ode.dimension()];
    image = new double[ode.dimension()];
    SparseLuPattern pattern = SparseLuPattern.of(ode.dimension(), rows, columns);
    factors = new StageLu(pattern, method.real, method.imaginary);
    // An evaluation of the rates is taken as ten multiplications for each entry of the Jacobian.
    factorCost = 9 * pattern.work / (10.0 * (rows.length + ode.dimension()));
  }

  /** Evaluates the Jacobian anew. An infinite slope, as of a root at 0, is left out. */
  void update(double t, double[] x) {
    jacobian.values(t, x, values);
    Arrays.fill(decay, 0);
    for (int e = 0; e < values.length; e++) {
      values[e] = Double.isFinite(values[e]) ? values[e] : 0;
    }
    for (int e : diagonal) {
      decay[rows[e]] += Math.abs(values[e]);
    }
    factoredStep = Double.NaN;
    cost += 2;
  }

  /** Makes the factors fit the step h, unless they do but for the rounding of times. */
  void factor(double h) {
    if (!(Math.abs(h - factoredStep) <= 1e-6 * h)) {
      factors.factor(h, values);
      factoredStep = h;
      cost += factorCost;
    }
  }

  /**
   * Whether the factors damp some state far more than the Jacobian at (t, x) would. Newton's
   * corrections and the filtered error are then both tiny, however wrong the state is.
   *
   * @param rate σ/h, below which a decay is of no account
   */
  boolean overstates(double t, double[] x, double rate) {
    if (Doubles.max(decay) < MILD * rate) {
      return false;
    }
    jacobian.values(t, x, checked);
    cost += 2;
    Arrays.fill(image, rate);
    for (int e : diagonal) {
      image[rows[e]] += Math.abs(checked[e]);
    }
    for (int i = 0; i < decay.length; i++) {
      if (decay[i] > OVERSTATED * image[i]) {
        return true;
      }
    }
    return false;
  }

  /**
   * Adds h(J − J₀)·v to an array, where J is the Jacobian at (t, x) and J₀ the one that is kept.
   */
  void drift(double t, double[] x, double h, double[] v, double[] out) {
    jacobian.values(t, x, checked);
    for (int e = 0; e < values.length; e++) {
      out[rows[e]] +=
          Double.isFinite(checked[e]) ? h * (checked[e] - values[e]) * v[columns[e]] : 0;
    }
  }

  /** The work done here so far, roughly, in evaluations of the rates. */
  double cost() {
    return cost;
  }

  /** The modulus of the largest eigenvalue, roughly, by the power method. */
  double fastestRate() {
    for (int i = 0; i < direction.length; i++) {
      // Multiples of the golden ratio: a start with no pattern that a mode could share.
      direction[i] = (i + 1) * 0.6180339887 % 1 - 0.5;
    }
    double logarithm = 0;
    for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      Arrays.fill(image, 0);
      for (int e = 0; e < values.length; e++) {
        image[rows[e]] += values[e] * direction[columns[e]];
      }
      double norm = 0;
      for (double value : image) {
        norm += Math.abs(value);
      }
      if (norm == 0) {
        return 0;
      }
      for (int i = 0; i < image.length; i++) {
        direction[i] = image[i] / norm;
      }
      logarithm += iteration < POWER_ITERATIONS / 2 ? 0 : Math.log(norm);
    }
    return Math.exp(logarithm / (POWER_ITERATIONS / 2));
  }
}
