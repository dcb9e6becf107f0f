package org.lieavg.internal.orbit;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Progress;
import org.lieavg.internal.numerics.DenseSolver;
import org.lieavg.internal.numerics.Multipliers;
import org.lieavg.internal.numerics.Newton;
import org.lieavg.internal.numerics.NonlinearSystem;
import org.lieavg.internal.numerics.Residual;
import org.lieavg.internal.numerics.Vectors;

/**
 * Keller's pseudo-arclength continuation of G(x, p) = 0. A point is u = (x, p). Lengths measure p
 * by its range, and each state by the largest size that it has had.
 */
final class Arclength {
  private static final int MOST_POINTS = 5000;

  private static final double CONVERGED = 1e-9;
  private static final double SHORTEST_STEP = 1e-8;

  /** The most that the tangent may turn in a step, in radians, lest it land on another branch. */
  private static final double SHARPEST_TURN = 0.2;

  /** A branch leaves for infinity if a state grows by this factor and the parameter stalls. */
  private static final double UNBOUNDED = 1e6;

  /** A state is measured by at most this many times its change so far. */
  private static final double MOST_FORESIGHT = 10;

  /** The step in the parameter, as a share of its range, for the derivative by it. */
  private static final double NUDGE = 1e-6;

  /** A solution, with the direction of travel. */
  record Node(
      Newton.Outcome root,
      double parameter,
      double[] tangent,
      Multipliers multipliers,
      BifurcationSearch.@Nullable Kind bifurcation) {
    double[] u() {
      return Doubles.concat(root.x(), new double[] {parameter});
    }

    boolean rising() {
      return tangent[tangent.length - 1] > 0;
    }
  }

  /**
   * The solutions in order.
   *
   * @param stop why the curve ends inside the range of the parameter; null if it does not
   */
  record Curve(List<Node> nodes, @Nullable String stop) {}

  private final DoubleFunction<? extends @Nullable OrbitEquation> family;
  private final double low;
  private final double high;
  private final int n;
  private final double[] scale;

  private Arclength(
      DoubleFunction<? extends @Nullable OrbitEquation> family, int n, double from, double to) {
    this.family = family;
    this.n = n;
    low = Math.min(from, to);
    high = Math.max(from, to);
    scale = new double[n + 1];
    scale[n] = high - low;
  }

  /**
   * Follows the root at {@code from} until the parameter leaves its range at either end. The family
   * is null where it does not exist.
   */
  static Curve follow(
      DoubleFunction<? extends @Nullable OrbitEquation> family,
      Newton.Outcome root,
      double from,
      double to,
      double longestStep) {
    Arclength path = new Arclength(family, root.x().length, from, to);
    path.startScales(root, from, (to - from) * longestStep / 4);
    Node first =
        path.correct(Doubles.concat(root.x(), new double[] {from}), path.alongParameter(to - from));
    if (first == null) {
      return new Curve(List.of(), "it starts on a bifurcation or at the edge of the domain");
    }

    try (Progress progress = Progress.start("Following the branch")) {
      return path.follow(first, longestStep, progress);
    }
  }

  private Curve follow(Node first, double longestStep, Progress progress) {
    List<Node> nodes = new ArrayList<>(List.of(first));
    double[] bound = Vectors.times(UNBOUNDED, scale);
    double covered = 0;
    Node last = first;
    double step = longestStep / 4;
    while (nodes.size() < MOST_POINTS / Math.min(1, 50 * longestStep)) {
      progress.advance(covered);
      Node next = step(last, step);
      double turn = next == null ? Math.PI : angle(last.tangent(), next.tangent());
      if (next == null || turn > SHARPEST_TURN) {
        step /= 2;
        if (step < SHORTEST_STEP) {
          return new Curve(nodes, "no step, however short, finds a solution further on");
        }
        continue;
      }
      nodes.addAll(BifurcationSearch.between(last, next, this));
      nodes.add(next);
      if (next.parameter() <= low || next.parameter() >= high) {
        return new Curve(nodes, null);
      } else if (Vectors.largest(Vectors.over(next.root().x(), bound)) > 1
          && Math.abs(next.parameter() - last.parameter()) < scale[n] / UNBOUNDED) {
        return new Curve(nodes, "the orbit grows without bound");
      }
      last = next;
      covered = Math.max(covered, Math.abs(last.parameter() - first.parameter()) / scale[n]);
      widenScales(first.root(), next.root(), Math.min(MOST_FORESIGHT, 1 / covered));
      step = turn < SHARPEST_TURN / 3 ? Math.min(1.5 * step, longestStep) : step;
    }
    return new Curve(nodes, "it has reached " + nodes.size() + " points");
  }

  /** One step along the tangent, cut short so as to land on the end of the range. */
  private @Nullable Node step(Node from, double length) {
    double[] tangent = from.tangent();
    double[] u = Vectors.plus(from.u(), length / length(tangent), tangent);
    double margin = 0.1 * Math.abs(u[n] - from.parameter());
    if (from.rising() ? u[n] + margin < high : u[n] - margin > low) {
      Node next = correct(u, tangent);
      return next != null && distance(next.u(), u) < length / 2 ? next : null;
    }
    double end = from.rising() ? high : low;
    u = Vectors.plus(from.u(), (end - from.parameter()) / tangent[n], tangent);
    u[n] = end;
    Node next = correct(u, alongParameter(tangent[n]));
    return next != null && distance(next.u(), u) < length / 2 ? next : null;
  }

  /** The solution on the plane through u across the direction, or null if Newton finds none. */
  @Nullable Node correct(double[] u, double[] direction) {
    double[] across = Vectors.over(Vectors.over(direction, scale), scale);
    double norm = length(direction) / scale[n];
    Arrays.setAll(across, i -> across[i] / (norm * (i < n ? n : 1)));
    boolean pinned = Vectors.largest(Arrays.copyOf(direction, n)) == 0;
    Bordered system = new Bordered(u[n], across, family.apply(u[n]));
    Newton.Outcome outcome =
        Newton.correct(system, Arrays.copyOf(Arrays.copyOf(u, n), n + 1), scale, CONVERGED);
    Residual there = outcome.found() ? system.at(outcome.x()) : null;
    if (there == null) {
      return null;
    }
    double[] tangent =
        new DenseSolver(there, outcome.x(), scale, system.noise()).solve(alongParameter(scale[n]));
    Newton.Outcome root = outcome.first(n);
    return length(tangent) > 0
        ? new Node(
            root,
            pinned ? u[n] : system.parameter,
            tangent,
            Objects.requireNonNull(system.equation).multipliers(root.x()),
            null)
        : null;
  }

  /**
   * G, with a last equation that keeps each correction on the plane. The last unknown is p less its
   * prediction, which measures it by its range however narrow that is.
   */
  private final class Bordered implements NonlinearSystem {
    private final double predicted;
    private final double[] across;
    private double parameter;
    private @Nullable OrbitEquation equation;

    Bordered(double predicted, double[] across, @Nullable OrbitEquation equation) {
      this.predicted = predicted;
      this.across = across;
      this.equation = equation;
      parameter = predicted;
    }

    @Override
    public @Nullable Residual at(double[] u) {
      double p = predicted + u[n];
      // The slack is for the rounding of a step that lands on the end of the range.
      if (!(p >= low - CONVERGED * scale[n] && p <= high + CONVERGED * scale[n])) {
        return null;
      }
      p = Math.max(low, Math.min(high, p));
      equation = p == parameter ? equation : family.apply(p);
      parameter = p;
      double[] x = Arrays.copyOf(u, n);
      Residual here = equation == null ? null : equation.at(x);
      if (here == null) {
        return null;
      }
      double at = p;
      Supplier<double[]> slope = Suppliers.memoize(() -> slope(x, at, here.value()));
      return new Residual(
          Arrays.copyOf(here.value(), n + 1),
          Arrays.copyOf(here.sizes(), n + 1),
          v ->
              Doubles.concat(
                  Vectors.plus(here.derivative().apply(Arrays.copyOf(v, n)), v[n], slope.get()),
                  new double[] {Vectors.dot(across, v)}));
    }

    @Override
    public double noise() {
      return equation == null ? 0 : equation.noise();
    }
  }

  /** ∂G/∂p, by a step towards the middle, since the model may not exist beyond the range. */
  private double[] slope(double[] x, double p, double[] value) {
    double moved = p + Math.copySign(NUDGE * scale[n], low + high - 2 * p);
    OrbitEquation next = family.apply(moved);
    Residual there = next == null ? null : next.at(x);
    return there == null
        ? Vectors.times(Double.NaN, value)
        : Vectors.times(1 / (moved - p), Vectors.plus(there.value(), -1, value));
  }

  /** A state that starts at zero is measured by its size one step further on. */
  private void startScales(Newton.Outcome root, double from, double step) {
    double[] sizes = root.sizes();
    OrbitEquation next = Doubles.contains(sizes, 0) ? family.apply(from + step) : null;
    Newton.Outcome later = next == null ? root : Newton.solve(next, root.x(), sizes);
    for (int i = 0; i < n; i++) {
      double size = sizes[i] > 0 || !later.found() ? sizes[i] : MOST_FORESIGHT * later.sizes()[i];
      scale[i] = sizes[i] > 0 || size == 0 ? Math.max(size, root.scale()[i]) : size;
    }
  }

  /** A state that has grown is measured by the size that it is heading for. */
  private void widenScales(Newton.Outcome first, Newton.Outcome last, double foresight) {
    for (int i = 0; i < n; i++) {
      double expected = foresight * (last.sizes()[i] - first.sizes()[i]);
      scale[i] = Math.max(Math.max(scale[i], last.sizes()[i]), expected);
    }
  }

  private double[] alongParameter(double size) {
    double[] direction = new double[n + 1];
    direction[n] = size;
    return direction;
  }

  double distance(double[] u, double[] v) {
    return length(Vectors.plus(u, -1, v));
  }

  private double length(double[] v) {
    return Math.sqrt(inner(v, v));
  }

  private double angle(double[] a, double[] b) {
    return Math.acos(Math.min(1, inner(a, b) / (length(a) * length(b))));
  }

  /** The states count together as much as the parameter does, however many they are. */
  private double inner(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i <= n; i++) {
      sum += a[i] * b[i] / (scale[i] * scale[i] * (i < n ? n : 1));
    }
    return sum;
  }
}
