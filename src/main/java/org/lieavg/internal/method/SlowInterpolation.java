package org.lieavg.internal.method;

import java.util.Set;
import java.util.function.Predicate;
import org.apache.commons.math3.linear.MatrixUtils;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Sampler;
import org.lieavg.internal.run.Schedule;
import org.lieavg.internal.time.Sharpness;

/**
 * At one phase, Φ(z(t)) is as slow as z. So where a step holds many rows of each phase, Φ is
 * evaluated at a few Chebyshev points and the rows are read off a polynomial. Rows for which that
 * polynomial is not well within the tolerance are left to the {@link Sampler}.
 */
final class SlowInterpolation implements StepSink {
  private static final int NODES = 8;

  /** The rows of each phase that one polynomial may serve. */
  private static final int FEWEST = 14;

  private static final int MOST = 128;

  /** The share of the tolerance that the last two Chebyshev coefficients may take. */
  private static final double SHARE = 0.25;

  private static final int MAX_COEFFICIENTS = 1 << 22;
  private static final double[] POINTS = new double[NODES];

  /** From values at the points to coefficients of powers. */
  private static final double[][] FIT;

  static {
    double[][] powers = new double[NODES][NODES];
    for (int j = 0; j < NODES; j++) {
      POINTS[j] = Math.cos(Math.PI * (j + 0.5) / NODES);
      for (int k = 0; k < NODES; k++) {
        powers[j][k] = Math.pow(POINTS[j], k);
      }
    }
    FIT = MatrixUtils.inverse(MatrixUtils.createRealMatrix(powers)).getData();
  }

  private final Schedule schedule;
  private final Sampler sampler;
  private final Correction correction;
  private final double tolerance;
  private final int phases;
  private final double[][] averaged;
  private final double[][] pulled;
  private final double[][] polynomials;
  private final double[] y;

  private SlowInterpolation(
      Schedule schedule, Sampler sampler, Correction correction, double tolerance, int dimension) {
    this.schedule = schedule;
    this.sampler = sampler;
    this.correction = correction;
    this.tolerance = tolerance;
    phases = correction.phases();
    averaged = new double[NODES][dimension];
    pulled = new double[NODES][dimension];
    polynomials = new double[phases][NODES * dimension];
    y = new double[dimension];
  }

  /** The sampler, behind an interpolation if the run can gain by one. */
  static StepSink before(
      Sampler sampler, Correction correction, Schedule schedule, Run run, StandardForm form) {
    long phases = correction.phases();
    int dimension = form.states().size();
    boolean gains =
        run.integrator().adapts()
            && phases > 0
            && schedule.regular() > 4 * FEWEST * phases
            && phases * NODES * dimension <= MAX_COEFFICIENTS;
    return gains && !canSpike(form)
        ? new SlowInterpolation(schedule, sampler, correction, run.effectiveTolerance(), dimension)
        : sampler;
  }

  /** A burst such as exp(-day²) could lie between the points, and leave no trace at them. */
  private static boolean canSpike(StandardForm form) {
    Set<String> states = Set.copyOf(form.states());
    Predicate<Expr> varies = e -> e.symbols().stream().anyMatch(states::contains);
    return form.rates().stream()
        .flatMap(rate -> rate.nodes().stream())
        .anyMatch(node -> node.isSwitch() ? varies.test(node) : Sharpness.sharpens(node, varies));
  }

  @Override
  public boolean accept(Step step) {
    long end = schedule.regularBefore(step.end());
    for (long rows = end - sampler.row(); rows >= FEWEST * phases; rows = end - sampler.row()) {
      long pieces = 1 + (rows - 1) / (MOST * phases);
      if (!interpolate(step, sampler.row(), (int) (rows / pieces))) {
        break;
      }
      Interrupts.check();
    }
    return sampler.accept(step);
  }

  private boolean interpolate(Step step, long first, int rows) {
    double half = (schedule.time(first + rows - 1) - schedule.time(first)) / 2;
    double middle = schedule.time(first) + half;
    for (int j = 0; j < NODES; j++) {
      step.at(middle + half * POINTS[j], averaged[j]);
    }
    // Polynomial k serves the rows first + k, first + k + phases, ...
    for (int k = 0; k < phases; k++) {
      VectorFunction map = correction.map(first + k);
      for (int j = 0; j < NODES; j++) {
        map.apply(middle + half * POINTS[j], averaged[j], pulled[j]);
      }
      if (!fit(polynomials[k])) {
        return false;
      }
    }
    double stride = 2.0 / (rows - 1);
    for (int r = 0, k = 0; r < rows; r++, k = k + 1 == phases ? 0 : k + 1) {
      evaluate(polynomials[k], r * stride - 1);
      correction.pass(schedule.time(first + r), y);
    }
    sampler.skip(rows);
    return true;
  }

  /** Fits each component, and says whether all are resolved; NaN never is. */
  private boolean fit(double[] c) {
    for (int i = 0, at = 0; i < y.length; i++, at += NODES) {
      // Differences from one value, so that a large offset costs no digits.
      double base = pulled[0][i];
      for (int k = 0; k < NODES; k++) {
        double sum = 0;
        for (int j = 1; j < NODES; j++) {
          sum += FIT[k][j] * (pulled[j][i] - base);
        }
        c[at + k] = sum;
      }
      c[at] += base;
      // Dense output has degree 7 at most and is fitted exactly, so only Φ - z is in doubt.
      double sixth = c[at + 6];
      double seventh = c[at + 7];
      for (int j = 1; j < NODES; j++) {
        sixth -= FIT[6][j] * (averaged[j][i] - averaged[0][i]);
        seventh -= FIT[7][j] * (averaged[j][i] - averaged[0][i]);
      }
      // T6 and T7 begin with 32 s^6 and 64 s^7.
      double tail = Math.abs(sixth) / 32 + Math.abs(seventh) / 64;
      if (!(tail <= SHARE * tolerance * Math.max(Math.abs(base), Math.abs(c[at])))) {
        return false;
      }
    }
    return true;
  }

  /** By Estrin's scheme, whose products do not wait for each other. */
  private void evaluate(double[] c, double s) {
    double s2 = s * s;
    double s4 = s2 * s2;
    for (int i = 0, at = 0; i < y.length; i++, at += NODES) {
      double low = c[at] + s * c[at + 1] + s2 * (c[at + 2] + s * c[at + 3]);
      double high = c[at + 4] + s * c[at + 5] + s2 * (c[at + 6] + s * c[at + 7]);
      y[i] = low + s4 * high;
    }
  }
}
