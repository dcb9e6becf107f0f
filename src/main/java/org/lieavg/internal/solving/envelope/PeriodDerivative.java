package org.lieavg.internal.solving.envelope;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.TangentFlow;

/**
 * How one period answers to its start: M(φ) at some phases φ, of which the first is the start and
 * the last the end.
 */
final class PeriodDerivative {
  /** The phases within the period. They follow the solver's steps, which crowd where it acts. */
  private static final int PHASES = 16;

  /** The fewest, so that a period of one long step is still seen at several. */
  private static final int FEWEST_PHASES = 4;

  /** A mode oscillates unless its rate of decay is so many times its angular frequency. */
  private static final double OVERDAMPED = 3;

  /** A slow state keeps at least this share of a change in it through a period. */
  private static final double SLOW = 0.9;

  final PowerSums sums;
  final Multipliers multipliers;

  /** The solution at each phase. */
  final double[][] path;

  /** Column j of M(φ) for all phases in a row, so that a product is a few long loops. */
  private final double[][] columns;

  private final double[] effect;

  private PeriodDerivative(List<Phase> phases, double[][] matrix) {
    int n = matrix.length;
    path = phases.stream().map(Phase::state).toArray(double[][]::new);
    effect = new double[path.length * n];
    columns = new double[n][effect.length];
    for (int k = 0; k < n * path.length; k++) {
      System.arraycopy(phases.get(k / n).columns, k % n * n, columns[k % n], k / n * n, n);
    }
    sums = new PowerSums(matrix);
    multipliers = Multipliers.ofMatrix(matrix);
  }

  /** The solution at a phase, and the columns of M there in a row. */
  private record Phase(double[] state, double[] columns) {
    Phase(double[] state, TangentFlow tangent) {
      this(
          state,
          Arrays.stream(tangent.variations)
              .flatMapToDouble(v -> Arrays.stream(v, 0, state.length))
              .toArray());
    }
  }

  /** About the periods that a measurement is worth. */
  static int cost(int dimension) {
    return dimension + 3;
  }

  /**
   * Measures a node's period; null if it has no derivative.
   *
   * @param also sees the steps from the node itself
   */
  static @Nullable PeriodDerivative measure(
      SolvedPeriod node, PeriodSolver solver, TangentFlow tangent, double[] sizes, StepSink also) {
    tangent.fromIdentity();
    Phase first = new Phase(node.start(), tangent);
    for (int j = 0; j < sizes.length; j++) {
      // A state that has never left 0 has no error to pass on, however unstable it is there.
      tangent.variations[j][j] = sizes[j] > 0 ? 1 : 0;
    }
    PhaseSamples samples = new PhaseSamples(tangent, node.start().length);
    double[] end =
        solver.differentiate(node, tangent, step -> samples.accept(step) && also.accept(step));
    Phase last = new Phase(end, tangent);
    if (!Vectors.finite(end) || !Vectors.finite(last.columns)) {
      return null;
    }
    samples.phases.add(0, first);
    samples.phases.add(last);
    try {
      return new PeriodDerivative(samples.phases, tangent.matrix());
    } catch (ComputationException noEigenvalues) {
      return null;
    }
  }

  boolean hasFastState() {
    return IntStream.range(0, columns.length).anyMatch(i -> sums.matrix[i][i] < SLOW);
  }

  /** Whether some mode oscillates, with half a cycle between these numbers of periods. */
  boolean oscillates(long shortest, long longest) {
    for (Complex logarithm : multipliers.logarithms()) {
      double turn = logarithm.getImaginary();
      boolean within = turn * shortest <= Math.PI && turn * longest >= Math.PI;
      if (within && -logarithm.getReal() < OVERDAMPED * turn) {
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

  /** Hands steps to the tangent flow, and keeps phases inside them, thinned evenly. */
  private static final class PhaseSamples implements StepSink {
    final List<Phase> phases = new ArrayList<>();
    private final TangentFlow tangent;
    private final int n;
    private int stride = 1;
    private long seen;

    PhaseSamples(TangentFlow tangent, int dimension) {
      this.tangent = tangent;
      n = dimension;
    }

    @Override
    public boolean accept(Step step) {
      double h = (step.end() - step.start()) / FEWEST_PHASES;
      int[] part = {0};
      return tangent.accept(
          step,
          within -> {
            for (; part[0] < FEWEST_PHASES; part[0]++) {
              double t = Math.min(step.end(), step.start() + h * (part[0] + 0.5));
              if (t > within.end()) {
                break;
              } else if (seen++ % stride == 0) {
                Phase phase = new Phase(new double[n], new double[n * n]);
                step.at(t, phase.state);
                within.at(t, phase.columns);
                keep(phase);
              }
            }
            return true;
          });
    }

    private void keep(Phase phase) {
      phases.add(phase);
      if (phases.size() > PHASES) {
        for (int k = phases.size() - 2; k > 0; k -= 2) {
          phases.remove(k);
        }
        stride *= 2;
      }
    }
  }
}
