package org.lieavg.internal.solving.envelope;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Eigenvalues;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * How one period answers to its start, by differences: M(φ) at some phases φ, of which the first is
 * the start and the last the end.
 */
final class Sensitivity {
  /** The phases within the period. They follow the solver's steps, which crowd where it acts. */
  private static final int PHASES = 16;

  /** The fewest, so that a period of one long step is still seen at several. */
  private static final int FEWEST_PHASES = 4;

  /** A response so many times the one aimed at is not linear, and is measured again. */
  private static final double NONLINEAR = 30;

  private static final int TRIALS = 4;

  /** A mode oscillates unless its rate of decay is so many times its angular frequency. */
  private static final double OVERDAMPED = 3;

  /** A slow state keeps at least this share of a change in it through a period. */
  private static final double SLOW = 0.9;

  final PowerSums sums;

  /** The solution at each phase. */
  final double[][] path;

  /** Column j of M(φ) for all phases in a row, so that a product is a few long loops. */
  private final double[][] columns;

  private final double[] effect;
  private @Nullable List<Complex> multipliers;

  private Sensitivity(double[][] path, double[][] columns) {
    this.path = path;
    this.columns = columns;
    int n = columns.length;
    effect = new double[path.length * n];
    double[][] matrix = new double[n][n];
    for (int k = 0; k < n * n; k++) {
      matrix[k / n][k % n] = columns[k % n][effect.length - n + k / n];
    }
    sums = new PowerSums(matrix);
  }

  /** The periods that a measurement takes. */
  static int cost(int dimension) {
    return dimension + 3;
  }

  /**
   * Measures a node's period; null if a period cannot be solved nearby.
   *
   * @param shifts for each state, the share of its size by which to move it; 0 at first, and
   *     adapted
   * @param also sees the steps from the node itself
   */
  static @Nullable Sensitivity measure(
      Node node, PeriodSolver solver, StateScales scales, double[] shifts, StepSink also) {
    double[] x = node.start();
    MeshSamples mesh = new MeshSamples(x);
    double[] end =
        solver.attempt(node.index(), x, step -> mesh.accept(step) && also.accept(step)).end();
    if (!Vectors.finite(end)) {
      return null;
    }
    double[] times = mesh.times();
    double[][] path = mesh.path(end);
    int n = x.length;
    double[][] columns = new double[n][path.length * n];
    // The usual balance of a one-sided difference between noise and curvature.
    double aim = Math.sqrt(solver.tolerance);
    for (int j = 0; j < n; j++) {
      double least = aim * Math.abs(x[j]) / scales.size(j) / NONLINEAR;
      double response = Double.NaN;
      for (int trial = 0; trial < TRIALS && !(response <= NONLINEAR * aim); trial++) {
        double share = shifts[j] > 0 ? Math.min(aim, shifts[j]) : aim;
        double[] moved = x.clone();
        moved[j] += Math.copySign(share * scales.size(j), x[j] + 0.0);
        double shift = moved[j] - x[j];
        double[][] other = PhaseSamples.of(solver, node.index(), moved, times);
        response = 0;
        for (int r = 0; r < columns[j].length; r++) {
          double change = other[r / n][r % n] - path[r / n][r % n];
          columns[j][r] = shift == 0 ? 0 : change / shift;
          response = Math.max(response, Math.abs(change) / scales.size(r % n));
        }
        // A state in a trough, say, answers far more than its size suggests.
        shifts[j] = Math.max(least, share * (Double.isNaN(response) ? aim : aim / response));
        if (share <= least) {
          break;
        }
      }
      if (Double.isNaN(response)) {
        return null;
      }
    }
    Arrays.stream(path).forEach(scales::seeSigns);
    return new Sensitivity(path, columns);
  }

  boolean hasFastState() {
    return IntStream.range(0, columns.length).anyMatch(i -> sums.matrix[i][i] < SLOW);
  }

  /** Whether some mode oscillates, with half a cycle between these numbers of periods. */
  boolean oscillates(long shortest, long longest) {
    if (multipliers == null) {
      try {
        multipliers = Eigenvalues.of(MatrixUtils.createRealMatrix(sums.matrix));
      } catch (ComputationException unknown) {
        return true;
      }
    }
    for (Complex multiplier : multipliers) {
      double turn = multiplier.getArgument();
      boolean within = turn * shortest <= Math.PI && turn * longest >= Math.PI;
      if (within && -Math.log(multiplier.abs()) < OVERDAMPED * turn) {
        return true;
      }
    }
    return false;
  }

  /** What a change of the start becomes: each state at each phase. The array is used again. */
  double[] effect(double[] change) {
    Arrays.fill(effect, 0);
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      double factor = change[j];
      for (int r = 0; r < effect.length; r++) {
        effect[r] += factor * column[r];
      }
    }
    return effect;
  }

  /** One over the scale of each entry of an effect, for a period that starts at x. */
  double[] weights(StateScales scales, double[] x) {
    double[] weights = new double[effect.length];
    for (int i = 0; i < x.length; i++) {
      for (int p = 0; p < path.length; p++) {
        weights[p * x.length + i] = 1 / scales.at(i, p == 0 ? x[i] : path[p][i]);
      }
    }
    return weights;
  }

  /** The largest weighted effect of a change of the start, at any phase; NaN if any is. */
  double norm(double[] change, double[] weights) {
    double[] all = effect(change);
    double largest = 0;
    double sum = 0;
    for (int r = 0; r < all.length; r++) {
      double size = Math.abs(all[r]) * weights[r];
      largest = size > largest ? size : largest;
      sum += size;
    }
    return Double.isNaN(sum) ? sum : largest;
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
