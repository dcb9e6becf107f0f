package org.lieavg.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.lieavg.ComputationException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.TangentSampler;
import org.lieavg.internal.solving.orbit.ForcedOrbits;
import org.lieavg.internal.solving.orbit.PeriodicOrbit;
import org.lieavg.internal.solving.orbit.ShootingGrid;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;

/**
 * The periodic solution that the initial values settle on, and its variations. From x(t + T) = x(t)
 * follows δx(t) = δx(t + T) + x'·δT, which fixes δx at one time and folds all others into a period.
 */
final class Regime {
  /** The monodromy matrix of more states costs more than a run that settles. */
  private static final int MOST_STATES = 100;

  private static final int MOST_PERIODS = 100_000;

  /** A run has settled when its second half changes it by this share, which leaves the square. */
  private static final double SETTLED = 1e-5;

  private final Definition model;
  private final List<String> parameters;
  private final TangentSampler sampler;
  private final PeriodicOrbit orbit;
  private final Set<Integer> collectors;
  private final int n;
  private final double period;

  /** δT for each parameter. */
  private final double[] stretch;

  /** A time clear of the usual events, and the state there. */
  private final double anchor;

  private final double[] state;

  Regime(Definition model, List<String> parameters, TangentSampler sampler) {
    this.model = model;
    this.parameters = parameters;
    this.sampler = sampler;
    ForcedOrbits.requireSuitable(model);
    anchor = model.start() + ShootingGrid.QUIET_PHASE * model.period();
    orbit = ForcedOrbits.find(model, new double[0]);
    if (orbit.multipliers().degenerate()) {
      throw new ComputationException(
          "The periodic regime has a multiplier of 1, so it has no derivative. Move the parameters away from the bifurcation.");
    }
    ShootingGrid grid = orbit.solution().grid();
    collectors = grid.collectors().keySet();
    n = model.states().size();
    period = grid.length();
    stretch =
        parameters.stream()
            .map(name -> Derivative.of(model.form().period(), name))
            .mapToDouble(slope -> grid.periods() * Evaluator.value(slope, model.parameters()))
            .toArray();
    state =
        ForcedFlow.of(model)
            .map(model.start(), orbit.solution().start(), anchor, Run.DEFAULT_TOLERANCE / 100);
  }

  List<String> warnings() {
    return orbit.warnings();
  }

  /**
   * Hands on a row for each time, in the order of their phases. A state that only collects is NaN.
   *
   * @param initial the variations at the model's initial values
   */
  void read(double[][] initial, double[] times, TangentSampler.Rows rows) {
    double[][] start =
        orbit.conserved().isEmpty() && n <= MOST_STATES ? closed() : settled(initial);
    double[] turns = Arrays.stream(times).map(t -> Math.floor((t - anchor) / period)).toArray();
    double[] folded = new double[times.length];
    // Rounding must not put a row before the dose at its time.
    Arrays.setAll(
        folded, k -> Math.max(anchor, times[k] + 4 * Math.ulp(times[k]) - turns[k] * period));
    int[] order =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> folded[k]))
            .mapToInt(k -> k)
            .toArray();
    sampler.run(
        anchor,
        state,
        IntStream.range(0, start.length).mapToObj(j -> by(j, start[j])).toArray(double[][]::new),
        Arrays.stream(order).mapToDouble(k -> folded[k]).toArray(),
        (row, x, rates, variations) -> {
          double[] own = x.clone();
          double[][] moved = earlier(-turns[order[row]], rates, variations);
          for (int i : collectors) {
            own[i] = Double.NaN;
            Arrays.stream(moved).forEach(variation -> variation[i] = Double.NaN);
          }
          rows.accept(order[row], own, rates, moved);
        });
  }

  /** (δx, δp) for a unit change of the j-th parameter. */
  private double[] by(int j, double[] change) {
    double[] variation = Arrays.copyOf(change, n + parameters.size());
    variation[n + j] = 1;
    return variation;
  }

  /** The variations by the parameters, which come first, so many periods earlier. */
  private double[][] earlier(double periods, double[] rates, double[][] variations) {
    double[][] moved = new double[stretch.length][];
    Arrays.setAll(moved, j -> Vectors.plus(variations[j], periods * stretch[j], rates));
    return moved;
  }

  /** δx at the anchor, from (I − M)·δx = ∂φ/∂p + x'·δT. */
  private double[][] closed() {
    int m = parameters.size();
    double[][] units = new double[m + n][n + m];
    IntStream.range(0, m + n).forEach(j -> units[j][(n + j) % (m + n)] = 1);
    double[][] result = new double[m][];
    sampler.run(
        anchor,
        state,
        units,
        new double[] {anchor + period},
        (row, x, rates, variations) -> {
          RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(n);
          for (int k = 0; k < n * n; k++) {
            if (!collectors.contains(k / n)) {
              matrix.addToEntry(k / n, k % n, -variations[m + k % n][k / n]);
            }
          }
          DecompositionSolver solver = new LUDecomposition(matrix, Double.MIN_NORMAL).getSolver();
          double[][] gaps = earlier(1, rates, variations);
          Arrays.setAll(result, j -> solver.solve(new ArrayRealVector(gaps[j])).toArray());
        });
    return result;
  }

  /**
   * δx at the anchor, from a run that settles. That knows how the level of a conserved quantity
   * follows from the initial values and the parameters, which no one period can tell.
   */
  private double[][] settled(double[][] initial) {
    double decay =
        orbit.multipliers().logarithms().stream()
            .mapToDouble(growth -> -growth.getReal())
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    double[] sizes = orbit.solution().root().scale();
    for (double periods = Math.max(2, Math.ceil(-Math.log(SETTLED) / decay));
        decay > 0 && 2 * periods <= MOST_PERIODS;
        periods *= 2) {
      double[] counts = {periods, 2 * periods};
      double[][][] found = new double[2][][];
      double[][] states = new double[2][];
      sampler.run(
          model.start(),
          model.initial(),
          initial,
          Arrays.stream(counts).map(count -> anchor + count * period).toArray(),
          (row, x, rates, variations) -> {
            found[row] = earlier(counts[row], rates, variations);
            states[row] = x.clone();
          });
      boolean arrived = change(states[0], state, sizes, 1) <= SETTLED;
      for (int j = 0; j < initial.length; j++) {
        double value = Math.abs(model.parameters().getOrDefault(parameters.get(j), 0.0));
        arrived &= change(found[0][j], found[1][j], sizes, value > 0 ? 1 / value : 1) <= SETTLED;
      }
      if (arrived) {
        return found[1];
      }
    }
    throw new ComputationException(
        "The derivative of this periodic regime needs a run that settles, and none does within %d periods. Leave out a state that a conserved quantity fixes, or use a run in place of the regime."
            .formatted(MOST_PERIODS));
  }

  /** The largest difference, as a share of |b| plus so many sizes. */
  private double change(double[] a, double[] b, double[] sizes, double count) {
    return IntStream.range(0, n)
        .filter(i -> !collectors.contains(i) && a[i] != b[i])
        .mapToDouble(i -> Math.abs(a[i] - b[i]) / (Math.abs(b[i]) + count * sizes[i]))
        .max()
        .orElse(0);
  }
}
