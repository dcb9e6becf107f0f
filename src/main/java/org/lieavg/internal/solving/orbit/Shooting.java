package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Floquet;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;

/**
 * The condition that a solution closes. The unknowns are the states at the starts of the segments.
 * For one thread.
 */
final class Shooting implements OrbitEquation {
  private static final int MOST_PIECES = 4096;

  /** The pieces' matrices cost n³ operations each, and are given so many in all. */
  private static final double MOST_OPERATIONS = 3e7;

  /** A mode that shrinks by more than this logarithm within one piece is lost in the error. */
  private static final double LOST = -18;

  /** A stiff piece must first resolve its fastest modes, at the cost of so many plain ones. */
  private static final double STIFF_PIECE = 3000;

  private static final int MOST_STIFF_PIECES = 256;

  private static final int PHASES_SAMPLED = 7;

  /** The tolerance of products that only steer Newton's method, or decide the stability. */
  static final double STEERING = 1e-4;

  /** The error of a multiplier from differences of the period map. */
  private static final double DIFFERENCED = 1e-7;

  /** Where Newton's method would make a state negative, it keeps at most this share of it. */
  private static final double RETREAT = 0.1;

  private record Evaluation(double[] unknowns, Residual residual, double[] depths) {}

  final ShootingGrid grid;
  final Troughs troughs;
  private final SegmentFlow flow;
  private @Nullable Evaluation latest;
  private final RoughProducts rough;

  /** The states that Newton's method must keep from turning negative. */
  private boolean[] nonNegative = {};

  /** The unknowns at which the segments' derivatives were last worked out, and those. */
  private double[] linearised = {};

  private List<double[][]> derivatives = List.of();

  Shooting(ShootingGrid grid, double tolerance) {
    this.grid = grid;
    troughs = new Troughs(grid.model());
    flow = new SegmentFlow(ForcedFlow.of(grid.model()), tolerance);
    rough = new RoughProducts(grid, flow);
  }

  /** Keeps the sign of each state that the equations keep non-negative from x. */
  Shooting keepingSigns(double[] x) {
    nonNegative = ForcedFlow.of(grid.model()).isNonNegative(x);
    return this;
  }

  @Override
  public double[] admit(double[] from, double[] trial) {
    double[] admitted = trial.clone();
    for (int i = 0; i < trial.length && nonNegative.length > 0; i++) {
      if (trial[i] < 0 && nonNegative[i % nonNegative.length]) {
        // Reflecting a slight overshoot keeps the convergence to 0 quadratic.
        admitted[i] = Math.min(-trial[i], RETREAT * from[i]);
      }
    }
    return admitted;
  }

  /** The state at the end of a segment. Each of the sizes is raised to the largest on the way. */
  double[] across(int segment, double[] x, double[] sizes) {
    return flow.across(grid.time(segment), x, grid.time(segment + 1), sizes);
  }

  @Override
  public @Nullable Residual at(double[] unknowns) {
    if (latest != null && Arrays.equals(unknowns, latest.unknowns)) {
      return latest.residual;
    }
    double[] peaks = new double[grid.dimension()];
    try {
      double[] gaps = gaps(unknowns, k -> across(k, grid.state(unknowns, k), peaks));
      double[] depths = grid.joined(k -> troughs.depths(grid.state(unknowns, k), peaks));
      double[] sizes = Vectors.times(depths, grid.joined(k -> peaks));
      double[] x = unknowns.clone();
      latest = new Evaluation(x, new Residual(gaps, sizes, derivative(x, sizes)), depths);
      return latest.residual;
    } catch (ComputationException breakdown) {
      // Newton's method answers with a shorter step.
      return null;
    }
  }

  @Override
  public double[] depths(double[] unknowns) {
    return at(unknowns) == null || latest == null
        ? OrbitEquation.super.depths(unknowns)
        : latest.depths;
  }

  /** The derivative of the gaps, which is worked out when it is first used. */
  private UnaryOperator<double[]> derivative(double[] unknowns, double[] sizes) {
    if (!matrixFree()) {
      return orNaN(
          v -> gaps(v, k -> Vectors.times(derivatives(unknowns).get(k), grid.state(v, k))));
    }
    UnaryOperator<double[]> exact = monodromy(unknowns, STEERING);
    return orNaN(
        v ->
            Vectors.plus(
                Objects.requireNonNullElse(rough.at(unknowns, sizes, exact), exact).apply(v),
                -1,
                v));
  }

  @Override
  public @Nullable UnaryOperator<double[]> roughMonodromy(double[] x) {
    return rough.at(x, Objects.requireNonNull(at(x)).sizes(), monodromy(x, STEERING));
  }

  @Override
  public UnaryOperator<double[]> monodromy(double[] x, double tolerance) {
    return orNaN(v -> flow.tangent(grid.time(0), x, grid.time(1), v, tolerance));
  }

  private static UnaryOperator<double[]> orNaN(UnaryOperator<double[]> product) {
    return v -> {
      try {
        return product.apply(v);
      } catch (ComputationException breakdown) {
        return Vectors.times(Double.NaN, v);
      }
    };
  }

  /** At the start of each segment, the end of the one before less that start. */
  private double[] gaps(double[] starts, IntFunction<double[]> end) {
    double[] ends = grid.joined(k -> end.apply(Math.floorMod(k - 1, grid.segments())));
    return Vectors.plus(ends, -1, starts);
  }

  private List<double[][]> derivatives(double[] unknowns) {
    if (!Arrays.equals(unknowns, linearised)) {
      derivatives = factors(unknowns, 1);
      linearised = unknowns.clone();
    }
    return derivatives;
  }

  /** Enough for stability; very small multipliers need {@link #allMultipliers}. */
  @Override
  public Multipliers multipliers(double[] unknowns) {
    Multipliers all = Floquet.of(derivatives(unknowns));
    return flow.hasExactDerivatives() ? all : all.within(DIFFERENCED);
  }

  /**
   * Cuts the period into pieces until each shows the fastest decay. A mode that is too fast for the
   * affordable number of pieces gets the logarithm −∞.
   */
  Multipliers allMultipliers(double[] unknowns) {
    if (!flow.hasExactDerivatives()) {
      // A piece that ended at a reset would have no derivative.
      return multipliers(unknowns).lostBelow(Math.log(DIFFERENCED) * grid.segments());
    }
    double affordable = Math.min(MOST_PIECES, MOST_OPERATIONS / Math.pow(grid.dimension(), 3));
    List<double[][]> factors = derivatives(unknowns);
    int hopeless = Floquet.resolves(factors, 0) ? 0 : fasterThan(LOST * affordable, unknowns);
    if (hopeless > 0) {
      affordable =
          Math.min(
              MOST_STIFF_PIECES, MOST_OPERATIONS / STIFF_PIECE / Math.pow(grid.dimension(), 3));
    }
    while (4 * factors.size() <= affordable && !Floquet.resolves(factors, hopeless)) {
      factors = factors(unknowns, 4 * factors.size() / grid.segments());
    }
    return Floquet.of(factors).lostBelow(LOST * factors.size());
  }

  /** How many modes decay by more than a logarithm, going by the Jacobians at a few phases. */
  private int fasterThan(double logarithm, double[] unknowns) {
    ShootingGrid phases = new ShootingGrid(grid.model(), grid.periods(), PHASES_SAMPLED, false);
    double[] states = resampled(unknowns, phases);
    double[] mean = new double[grid.dimension()];
    for (int k = 0; k < PHASES_SAMPLED; k++) {
      double[][] jacobian = flow.jacobian(phases.time(k), phases.state(states, k), grid.length());
      List<Complex> modes = Multipliers.ofFlow(jacobian).logarithms();
      Arrays.setAll(mean, i -> mean[i] + modes.get(i).getReal() / PHASES_SAMPLED);
    }
    return (int) Arrays.stream(mean).filter(growth -> growth < logarithm).count();
  }

  /** The unknowns of the same solution on another grid, which may go round it more than once. */
  double[] resampled(double[] unknowns, ShootingGrid other) {
    return other.joined(k -> at(other.time(k), unknowns));
  }

  /** The state at any time, on the periodic solution with these unknowns. */
  double[] at(double t, double[] unknowns) {
    double turns = Math.floor((t - grid.time(0)) / grid.length());
    double within = Math.max(grid.time(0), t - turns * grid.length());
    int k = grid.segments() - 1;
    while (grid.time(k) > within) {
      k--;
    }
    double[] x = grid.state(unknowns, k);
    flow.advance(grid.time(k), x, within, StepSink.NONE);
    return x;
  }

  private List<double[][]> factors(double[] unknowns, int pieces) {
    List<double[][]> factors = new ArrayList<>();
    for (int k = 0; k < grid.segments(); k++) {
      double[] x = grid.state(unknowns, k);
      double from = grid.time(k);
      double length = grid.time(k + 1) - from;
      for (int piece = 1; piece <= pieces; piece++) {
        double to = grid.time(k + 1) - length * (pieces - piece) / pieces;
        ForcedFlow.Monodromy end = flow.monodromy(from, x, to);
        factors.add(end.matrix());
        x = end.end();
        from = to;
      }
    }
    return factors;
  }

  /** Hands on the steps of one period. */
  void trace(double[] unknowns, StepSink sink) {
    for (int k = 0; k < grid.segments(); k++) {
      flow.advance(grid.time(k), grid.state(unknowns, k), grid.time(k + 1), sink);
    }
  }

  @Override
  public boolean matrixFree() {
    return grid.matrixFree();
  }

  @Override
  public double noise() {
    return Math.max(1e-11, 10 * flow.tolerance());
  }
}
