package org.lieavg.internal.envelope;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.numerics.Vectors;

/**
 * How one period answers to its start, by differences: M(φ) at some phases φ, of which the first is
 * the start and the last the end. It also holds the direct solver's error b in that period.
 */
final class Sensitivity {
  /** The phases within the period. They follow the solver's steps, which crowd where it acts. */
  private static final int PHASES = 16;

  /** The fewest, so that a period of one long step is still seen at several. */
  private static final int FEWEST_PHASES = 4;

  /** A response so many times the one aimed at is not linear, and is measured again. */
  private static final double NONLINEAR = 30;

  private static final int TRIALS = 4;

  final double[][] matrix;
  final PowerSums sums;

  /** The solution at each phase. */
  final double[][] path;

  /** The truth less the solver's result, at the end. */
  final double[] bias;

  private final double[][][] matrices;

  private Sensitivity(double[][] path, double[] bias, double[][][] matrices) {
    this.path = path;
    this.bias = bias;
    this.matrices = matrices;
    matrix = matrices[matrices.length - 1];
    sums = new PowerSums(matrix);
  }

  /** The periods that a measurement takes. */
  static int cost(int dimension) {
    return dimension + 3;
  }

  /**
   * Measures period k from x; null if a period cannot be solved nearby.
   *
   * @param shifts for each state, the share of its size by which to move it; 0 at first, and
   *     adapted
   * @param also sees the steps from x itself
   */
  static @Nullable Sensitivity measure(
      long k,
      double[] x,
      PeriodSolver solver,
      PeriodSolver tighter,
      StateScales scales,
      double[] shifts,
      StepSink also) {
    MeshSamples mesh = new MeshSamples(x);
    double[] end = solver.attempt(k, x, step -> mesh.accept(step) && also.accept(step)).end();
    if (!Vectors.finite(end)) {
      return null;
    }
    double[] times = mesh.times();
    double[][] path = mesh.path(end);
    int n = x.length;
    double[][][] matrices = new double[path.length][n][n];
    // The usual balance of a one-sided difference between noise and curvature.
    double aim = Math.sqrt(solver.tolerance);
    for (int j = 0; j < n; j++) {
      double response = Double.NaN;
      for (int trial = 0; trial < TRIALS && !(response <= NONLINEAR * aim); trial++) {
        shifts[j] = shifts[j] > 0 ? Math.min(aim, shifts[j]) : aim;
        double[] moved = x.clone();
        moved[j] += Math.copySign(shifts[j] * scales.size(j), x[j] + 0.0);
        double shift = moved[j] - x[j];
        double[][] other = PhaseSamples.of(solver, k, moved, times);
        response = 0;
        for (int p = 0; p < path.length; p++) {
          for (int i = 0; i < n; i++) {
            double change = other[p][i] - path[p][i];
            matrices[p][i][j] = shift == 0 ? 0 : change / shift;
            response = Math.max(response, Math.abs(change) / scales.size(i));
          }
        }
        // A state in a trough, say, answers far more than its size suggests.
        double least = aim * Math.abs(x[j]) / scales.size(j) / NONLINEAR;
        double wanted =
            shifts[j] * (response > 0 ? aim / response : Double.isNaN(response) ? aim : 1);
        if (response > NONLINEAR * aim && shifts[j] <= least) {
          break;
        }
        shifts[j] = Math.max(wanted, least);
      }
      if (Double.isNaN(response)) {
        return null;
      }
    }
    Arrays.stream(path).forEach(scales::seeSigns);
    double[] bias = Vectors.plus(tighter.attempt(k, x, StepSink.NONE).end(), -1, end);
    return Vectors.finite(bias) ? new Sensitivity(path, bias, matrices) : null;
  }

  /** What a change of the start becomes at phase p. */
  double[] at(int p, double[] change) {
    return Vectors.times(matrices[p], change);
  }

  /** One over the scale of each state at each phase, for a period that starts at x. */
  double[][] weights(StateScales scales, double[] x) {
    double[][] weights = new double[path.length][x.length];
    for (int p = 0; p < path.length; p++) {
      for (int i = 0; i < x.length; i++) {
        weights[p][i] = 1 / scales.at(i, p == 0 ? x[i] : path[p][i]);
      }
    }
    return weights;
  }

  /** The largest weighted effect of a change of the start, at any phase; NaN if any is. */
  double norm(double[] change, double[][] weights) {
    double largest = 0;
    double zero = 0;
    for (int p = 0; p < matrices.length; p++) {
      for (int i = 0; i < change.length; i++) {
        double[] row = matrices[p][i];
        double sum = 0;
        for (int j = 0; j < row.length; j++) {
          sum += row[j] * change[j];
        }
        double size = Math.abs(sum) * weights[p][i];
        largest = size > largest ? size : largest;
        zero += 0 * sum;
      }
    }
    return largest + zero;
  }

  /** The solution inside each step, where no jump can lie, thinned evenly. */
  private static final class MeshSamples implements StepSink {
    private final double[] start;
    private final DoubleArrayList times = new DoubleArrayList();
    private final List<double[]> states = new ArrayList<>();
    private int stride = 1;
    private long seen;

    MeshSamples(double[] start) {
      this.start = start;
    }

    @Override
    public boolean accept(Step step) {
      for (int part = 0; part < FEWEST_PHASES; part++) {
        if (seen++ % stride == 0) {
          double t = step.start() + (step.end() - step.start()) * (part + 0.5) / FEWEST_PHASES;
          double[] x = new double[start.length];
          step.at(t, x);
          times.add(t);
          states.add(x);
          if (times.size() > PHASES) {
            thin();
          }
        }
      }
      return true;
    }

    private void thin() {
      for (int k = times.size() - 2; k > 0; k -= 2) {
        times.removeDouble(k);
        states.remove(k);
      }
      stride *= 2;
    }

    double[] times() {
      return times.toDoubleArray();
    }

    double[][] path(double[] end) {
      List<double[]> all = new ArrayList<>(states);
      all.add(0, start);
      all.add(end);
      return all.toArray(double[][]::new);
    }
  }

  /** A period at its start, at given times and at its end; NaN if it cannot be solved. */
  private static final class PhaseSamples implements StepSink {
    private final double[] times;
    private final double[][] path;
    private int next;

    private PhaseSamples(double[] times, int dimension) {
      this.times = times;
      path = new double[times.length + 2][dimension];
    }

    static double[][] of(PeriodSolver solver, long k, double[] x, double[] times) {
      PhaseSamples samples = new PhaseSamples(times, x.length);
      samples.path[0] = x;
      samples.path[times.length + 1] = solver.attempt(k, x, samples).end();
      return samples.path;
    }

    @Override
    public boolean accept(Step step) {
      for (; next < times.length && times[next] <= step.end(); next++) {
        step.at(times[next], path[next + 1]);
      }
      return true;
    }
  }
}
