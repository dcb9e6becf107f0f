package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.linear.Arnoldi;
import org.lieavg.internal.numerics.linear.LinearSolver;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.OrthogonalBasis;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.orbit.Invariants.Invariant;

/**
 * An equation confined to the level set H(x) = c of conserved quantities. It adds to G the shortest
 * move that would bring x back to that set. Since G has no component across the set, the sum
 * vanishes only where both parts do, and its Jacobian is regular where that of G is not. The
 * quantities may concern only the leading unknowns.
 */
final class LevelSet implements OrbitEquation {
  /** A root that is this share of the scales off the set is one where the two parts cancel. */
  private static final double OFF = 1e-8;

  /** A multiplier known to this share of its distance from the unit circle shows its side. */
  private static final double FOR_STABILITY = 1e-2;

  /** The tolerance of the products for multipliers that are reported. */
  private static final double REPORTED = 1e-7;

  /** And those for an orbit that is close to neutral. */
  private static final double[] CLOSER = {1e-8, 1e-11};

  private final OrbitEquation free;
  private final List<StateFunction> quantities;
  private final double[] levels;
  private final double[] scale;

  /**
   * Steady quantities keep their level at the invariants' point, and the others at {@code swung}.
   */
  LevelSet(OrbitEquation free, Invariants invariants, double[] swung) {
    this.free = free;
    scale = invariants.scale();
    quantities = invariants.found().stream().map(Invariant::quantity).toList();
    levels =
        invariants.found().stream()
            .mapToDouble(h -> h.quantity().value(h.steady() ? invariants.point() : swung))
            .toArray();
  }

  @Override
  public @Nullable Residual at(double[] x) {
    Residual own = free.at(x);
    if (own == null || quantities.isEmpty()) {
      return own;
    }
    double[][] gradients = gradients(x);
    UnaryOperator<double[]> move = shortestMove(x);
    double[] value = Vectors.plus(own.value(), -1, move.apply(excess(x)));
    UnaryOperator<double[]> derivative =
        v -> Vectors.plus(own.derivative().apply(v), -1, move.apply(Vectors.times(gradients, v)));
    return Vectors.finite(value) ? new Residual(value, own.sizes(), derivative) : null;
  }

  @Override
  public double[] slope(double[] x, String parameter, OrbitEquation beside, double step) {
    LevelSet other = (LevelSet) beside;
    double[] moves =
        Vectors.plus(
            other.shortestMove(x).apply(other.excess(x)), -1, shortestMove(x).apply(excess(x)));
    return Vectors.plus(free.slope(x, parameter, other.free, step), -1 / step, moves);
  }

  private double[] excess(double[] x) {
    return Vectors.plus(quantities.stream().mapToDouble(h -> h.value(x)).toArray(), -1, levels);
  }

  /** The move from x that changes the quantities by given amounts, to first order. */
  private UnaryOperator<double[]> shortestMove(double[] x) {
    OrthogonalBasis normals = new OrthogonalBasis(0);
    for (StateFunction h : quantities) {
      if (normals.express(Vectors.times(scale, Arrays.copyOf(h.gradient(x), scale.length)))
          != null) {
        return changes -> Vectors.times(Double.NaN, x);
      }
    }
    return changes ->
        Arrays.copyOf(Vectors.times(scale, normals.shortest(changes, scale.length)), x.length);
  }

  /** Newton's method, with a root refused if its two parts merely cancel. */
  Newton.Outcome solve(double[] guess, double[] sizes) {
    Newton.Outcome outcome = Newton.solve(this, guess, sizes);
    return !outcome.found() || contains(outcome.x(), OFF)
        ? outcome
        : outcome.refused("could not keep to the level set");
  }

  /** Whether x is within a share of the scales from the set. */
  boolean contains(double[] x, double tolerance) {
    double[] move = Arrays.copyOf(shortestMove(x).apply(excess(x)), scale.length);
    return Vectors.largest(Vectors.over(move, Vectors.larger(scale, x))) <= tolerance;
  }

  /** Each quantity's formula, and its level. */
  Map<String, Double> levels() {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int k = 0; k < levels.length; k++) {
      named.put(quantities.get(k).formula().toString(), levels[k]);
    }
    return named;
  }

  @Override
  public Multipliers multipliers(double[] x) {
    if (!matrixFree()) {
      return free.multipliers(x).without(levels.length);
    }
    UnaryOperator<double[]> rough = free.roughMonodromy(x);
    Multipliers found = leading(x, Shooting.STEERING, rough, 1, FOR_STABILITY);
    // A verdict needs products whose error is below the distance from the unit circle.
    for (double tolerance : CLOSER) {
      if (Math.abs(found.leading().getReal()) <= found.margin()) {
        found = leading(x, tolerance, rough, 1, FOR_STABILITY);
      }
    }
    return found;
  }

  /** The largest multipliers on the set, from products with the monodromy matrix alone. */
  Multipliers leading(double[] x, int count, Multipliers known) {
    double nearest = Math.abs(known.leading().getReal());
    return leading(
        x,
        Math.max(
            CLOSER[CLOSER.length - 1], Math.min(REPORTED, FOR_STABILITY * FOR_STABILITY * nearest)),
        null,
        count,
        0);
  }

  private Multipliers leading(
      double[] x,
      double tolerance,
      @Nullable UnaryOperator<double[]> rough,
      int count,
      double share) {
    return Arnoldi.leading(
            within(x, free.monodromy(x, tolerance)),
            rough == null ? null : within(x, rough),
            preconditioner(x),
            scaleAt(x),
            count,
            share)
        .within(free.productError(tolerance));
  }

  /** The monodromy matrix keeps the directions within the set, so the others can be taken out. */
  private UnaryOperator<double[]> within(double[] x, UnaryOperator<double[]> monodromy) {
    double[][] gradients = gradients(x);
    UnaryOperator<double[]> move = shortestMove(x);
    return v -> {
      double[] image = monodromy.apply(v);
      return Vectors.plus(image, -1, move.apply(Vectors.times(gradients, image)));
    };
  }

  private double[] scaleAt(double[] x) {
    return LinearSolver.of(this, Objects.requireNonNull(free.at(x)), x, new double[x.length])
        .scale();
  }

  private double[][] gradients(double[] x) {
    return quantities.stream().map(h -> h.gradient(x)).toArray(double[][]::new);
  }

  @Override
  public double[] depths(double[] x) {
    return free.depths(x);
  }

  @Override
  public UnaryOperator<double[]> preconditioner(double[] x) {
    return within(x, free.preconditioner(x));
  }

  @Override
  public boolean matrixFree() {
    return free.matrixFree();
  }

  @Override
  public double[] admit(double[] from, double[] trial) {
    return free.admit(from, trial);
  }

  @Override
  public double noise() {
    return free.noise();
  }
}
