package org.lieavg.internal.solving.orbit;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.MeanJacobian;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Floquet;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.TangentFlow;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;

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

  /** That of the derivative by a parameter, which gives a branch its direction. */
  private static final double SLOPES = 1e-8;

  /** What each step adds to the error of a product, in tolerances. */
  private static final double STEP_ERROR = 0.1;

  /** The shift that keeps a mean Jacobian regular where something is conserved. */
  private static final double REGULAR = 1e-12;

  /** The periods over which a drift is foreseen. */
  private static final double FORESEEN = 1e4;

  private static final double STEEP = 10;

  /** The error of a monodromy matrix at the tightest tolerance. */
  static final double LEAST_NOISE = 1e-11;

  /** Where Newton's method would make a state negative, it keeps at most this share of it. */
  private static final double RETREAT = 0.1;

  private record Evaluation(double[] unknowns, Residual residual, double[] depths) {}

  final ShootingGrid grid;

  final SegmentFlow flow;
  private @Nullable Evaluation latest;
  private final RoughProducts rough;

  /** The states that Newton's method must keep from turning negative. */
  private boolean[] nonNegative = {};

  /** The unknowns at which the segments' derivatives were last worked out, and those. */
  private double[] linearised = {};

  private List<double[][]> derivatives = List.of();
  private double excursion;

  /** For all the columns of a matrix, or for one product at a time by its tolerance. */
  private final Supplier<TangentFlow> columns;

  private final Map<Double, TangentFlow> products = new HashMap<>();

  Shooting(ShootingGrid grid, double tolerance) {
    this.grid = grid;

    flow = new SegmentFlow(ForcedFlow.of(grid.model()), tolerance);
    rough = new RoughProducts(grid, flow);
    columns =
        Suppliers.memoize(() -> new TangentFlow(flow.flow, List.of(), grid.dimension(), tolerance));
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
    return grid.closed(
        segment, flow.across(grid.time(segment), x, grid.time(segment + 1), sizes), false);
  }

  /** What each state gains round an orbit, which is 0 unless it is a collector. */
  double[] gains(double[] unknowns) {
    int last = grid.segments() - 1;
    double[] end = grid.state(unknowns, last);
    flow.advance(grid.time(last), end, grid.time(last + 1), StepSink.NONE);
    return Vectors.plus(end, -1, grid.state(unknowns, 0));
  }

  /** The slow modes of the period map are nearly those of the mean Jacobian. */
  @Override
  public UnaryOperator<double[]> preconditioner(double[] x) {
    Supplier<MeanJacobian> mean =
        Suppliers.memoize(
            () -> new MeanJacobian(flow.flow, grid.time(0), x, grid.length(), REGULAR));
    return v -> mean.get().solve(v);
  }

  /** A small share of how far each state will go in many periods, given its drift in one. */
  double[] foresee(double[] x, double[] drift) {
    double[] move =
        new MeanJacobian(flow.flow, grid.time(0), x, grid.length(), 1 / FORESEEN).solve(drift);
    return Vectors.finite(move) ? Vectors.times(StateSizes.SMALL, move) : new double[x.length];
  }

  @Override
  public @Nullable Residual at(double[] unknowns) {
    if (latest != null && Arrays.equals(unknowns, latest.unknowns)) {
      return latest.residual;
    }
    double[] peaks = new double[grid.dimension()];
    try {
      double[] gaps = gaps(unknowns, k -> across(k, grid.state(unknowns, k), peaks));
      double[] depths = grid.joined(k -> flow.flow.depths(grid.state(unknowns, k), peaks));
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
      Supplier<double[]> weights = Suppliers.memoize(() -> weights(unknowns, sizes));
      return orNaN(
          v ->
              gaps(
                  v,
                  k ->
                      Vectors.times(
                          derivatives(unknowns).get(k),
                          grid.state(Vectors.times(weights.get(), v), k))));
    }
    UnaryOperator<double[]> exact = monodromy(unknowns, STEERING);
    return orNaN(
        v ->
            Vectors.plus(
                Objects.requireNonNullElse(rough.at(unknowns, sizes, exact), exact).apply(v),
                -1,
                v));
  }

  /**
   * 0 for the column of a population that is absent and would grow steeply, and 1 for any other. It
   * needs no correction, and would multiply the rounding of one beyond repair.
   */
  private double[] weights(double[] unknowns, double[] sizes) {
    int n = grid.dimension();
    boolean[] kept = flow.flow.isNonNegative(unknowns);
    double[] weights = new double[sizes.length];
    Arrays.setAll(
        weights,
        j ->
            sizes[j] == 0 && kept[j % n] && derivatives(unknowns).get(j / n)[j % n][j % n] > STEEP
                ? 0
                : 1);
    return weights;
  }

  @Override
  public @Nullable UnaryOperator<double[]> roughMonodromy(double[] x) {
    return rough.at(x, Objects.requireNonNull(at(x)).sizes(), monodromy(x, STEERING));
  }

  @Override
  public UnaryOperator<double[]> monodromy(double[] x, double tolerance) {
    TangentFlow tangent = product(tolerance);
    return orNaN(
        v -> {
          Arrays.setAll(tangent.variations[0], i -> i < v.length ? v[i] : 0);
          flow.differentiate(grid.time(0), x, grid.time(1), tangent, 0);
          return grid.closed(0, Arrays.copyOf(tangent.variations[0], v.length), true);
        });
  }

  private TangentFlow product(double tolerance) {
    return products.computeIfAbsent(
        tolerance, own -> new TangentFlow(flow.flow, List.of(), 1, own));
  }

  @Override
  public double productError(double tolerance) {
    return tolerance * (1 + STEP_ERROR * product(tolerance).steps());
  }

  /** By the tangent flow, in which the ends of the segments move with the period. */
  @Override
  public double[] slope(double[] unknowns, String parameter, OrbitEquation beside, double step) {
    Definition model = grid.model();
    if (!(beside instanceof Shooting other
        && other.grid.model().equations().rates().equals(model.equations().rates()))) {
      // A measured forcing that is stretched over the period has no formula in it.
      return OrbitEquation.super.slope(unknowns, parameter, beside, step);
    }
    double stretch =
        Evaluator.value(Derivative.of(model.form().period(), parameter), model.parameters())
            / model.period();
    TangentFlow tangent = new TangentFlow(flow.flow, List.of(parameter), 1, SLOPES);
    double[] v = tangent.variations[0];
    int n = grid.dimension();
    return orNaN(
            zero ->
                gaps(
                    zero,
                    k -> {
                      Arrays.fill(v, 0);
                      v[n] = 1;
                      v[n + 1] = stretch * (grid.time(k) - model.start());
                      flow.differentiate(
                          grid.time(k),
                          grid.state(unknowns, k),
                          grid.time(k + 1),
                          tangent,
                          stretch * (grid.time(k + 1) - model.start()));
                      return grid.closed(k, Arrays.copyOf(v, n), true);
                    }))
        .apply(new double[unknowns.length]);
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
      derivatives = new ArrayList<>();
      excursion = 0;
      for (int k = 0; k < grid.segments(); k++) {
        flow.differentiate(
            grid.time(k),
            grid.state(unknowns, k),
            grid.time(k + 1),
            columns.get().fromIdentity(),
            0);
        for (double[] column : columns.get().variations) {
          grid.closed(k, column, true);
        }
        derivatives.add(columns.get().matrix());
        excursion += columns.get().excursion();
      }
      linearised = unknowns.clone();
    }
    return derivatives;
  }

  /** Enough for stability; very small multipliers need {@link #allMultipliers}. */
  @Override
  public Multipliers multipliers(double[] unknowns) {
    return Floquet.of(derivatives(unknowns)).nearIdentity(excursion);
  }

  /**
   * Cuts the period into pieces until each shows the fastest decay. A mode that is too fast for the
   * affordable number of pieces, or that a reset wipes out, gets the logarithm −∞.
   */
  Multipliers allMultipliers(double[] unknowns) {
    double affordable = Math.min(MOST_PIECES, MOST_OPERATIONS / Math.pow(grid.dimension(), 3));
    List<double[][]> whole = derivatives(unknowns);
    int hopeless = Floquet.resolves(whole, 0) ? 0 : fasterThan(LOST * affordable, unknowns);
    if (hopeless > 0) {
      affordable =
          Math.min(
              MOST_STIFF_PIECES, MOST_OPERATIONS / STIFF_PIECE / Math.pow(grid.dimension(), 3));
    }
    List<double[][]> factors = new ArrayList<>();
    for (int k = 0; k < grid.segments(); k++) {
      cut(
          grid.time(k),
          grid.state(unknowns, k),
          grid.time(k + 1),
          affordable / grid.segments(),
          hopeless,
          factors);
    }
    return Floquet.of(factors).losing(Floquet.lost(factors, LOST)).nearIdentity(excursion);
  }

  /** Adds the matrix of a stretch, or of its quarters if it hides a mode; returns the end. */
  private double[] cut(
      double from, double[] x, double to, double pieces, int hopeless, List<double[][]> factors) {
    double[] end = flow.differentiate(from, x, to, columns.get().fromIdentity(), 0);
    double[][] matrix = columns.get().matrix();
    if (pieces < 4 || Floquet.resolves(List.<double[][]>of(matrix), hopeless)) {
      factors.add(matrix);
      return end;
    }
    end = x;
    for (int k = 0; k < 4; k++) {
      end =
          cut(
              from + (to - from) * k / 4,
              end,
              k == 3 ? to : from + (to - from) * (k + 1) / 4,
              pieces / 4,
              hopeless,
              factors);
    }
    return end;
  }

  /** How many modes decay by more than a logarithm, going by the Jacobians at a few phases. */
  private int fasterThan(double logarithm, double[] unknowns) {
    ShootingGrid phases = grid.cutInto(PHASES_SAMPLED);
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
    return Math.max(LEAST_NOISE, 10 * flow.tolerance);
  }
}
