package org.lieavg.internal.solving.orbit;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Progress;
import org.lieavg.internal.numerics.linear.LinearSolver;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.NonlinearSystem;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * Keller's pseudo-arclength continuation of G(x, p) = 0. A point is u = (x, p). Lengths measure p
 * by its range, and each state by the largest size that it has had.
 */
final class ArclengthContinuation {
  private static final int MOST_POINTS = 5000;

  private static final double CONVERGED = 1e-9;
  private static final double SHORTEST_STEP = 1e-8;

  /** The share of the longest step that shows how fast the multipliers move. */
  private static final double FIRST_STEP = 1.0 / 32;

  /**
   * The multipliers shorten no step below this, which is the narrowest tongue that is sure to show.
   */
  private static final double NARROWEST = 1e-5;

  /** The most that the tangent may turn in a step, in radians, lest it land on another branch. */
  private static final double SHARPEST_TURN = 0.2;

  /** A branch leaves for infinity if a state grows by this factor and the parameter stalls. */
  private static final double UNBOUNDED = 1e6;

  /** A state is measured by at most this many times its change so far. */
  private static final double MOST_FORESIGHT = 10;

  /** How far from a value of the parameter its neighbour lies, as a share of the range. */
  private static final double NUDGE = 1e-6;

  /** The length of the step from a bifurcation onto its other curve. */
  private static final double FIRST_STEP_OFF = 1e-3;

  /** An arc that turns by the most allowed is no more than this many times its chord. */
  private static final double DETOUR = 1.002;

  private static final String STUCK = "no step, however short, finds a solution further on";

  /** A solution, with the direction of travel. */
  record Node(
      Newton.Outcome root,
      double[] depths,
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
   * @param advice what to do about that
   */
  record Curve(List<Node> nodes, @Nullable String stop, String advice) {
    boolean isClosed() {
      return nodes.size() > 1 && nodes.get(0) == nodes.get(nodes.size() - 1);
    }

    boolean isStuck() {
      return STUCK.equals(stop);
    }

    /** For a curve that was started at p. Its name is empty or ends in a space. */
    Optional<String> warning(String name, BranchRange range, double p) {
      String end = range.describe(nodes.isEmpty() ? p : nodes.get(nodes.size() - 1).parameter());
      return Optional.ofNullable(stop)
          .map(
              reason ->
                  "The %sbranch ends at %s, since %s.%s".formatted(name, end, reason, advice));
    }
  }

  private final DoubleFunction<? extends OrbitEquation> family;
  private final Function<Node, @Nullable String> end;
  private final String name;
  private final double low;
  private final double high;
  private final double longestStep;
  private int n;
  private double[] scale = {};
  private String refusal = "";

  /**
   * For one curve.
   *
   * @param family throws an InputException where it does not exist
   * @param end gives a reason to end the curve at a solution, or null
   */
  ArclengthContinuation(
      DoubleFunction<? extends OrbitEquation> family,
      BranchRange range,
      Function<Node, @Nullable String> end) {
    this.family = family;
    this.end = end;
    name = range.parameter();
    low = Math.min(range.from(), range.to());
    high = Math.max(range.from(), range.to());
    longestStep = range.step();
  }

  /** Follows the root at p, at first towards a value, until the parameter leaves its range. */
  Curve follow(Newton.Outcome root, double p, double towards) {
    startScales(
        root,
        p,
        Math.copySign(
            Math.min(Math.abs(towards - p), (high - low) * longestStep / 4), towards - p));
    Node first = correct(Doubles.concat(root.x(), new double[] {p}), alongParameter(towards - p));
    return first == null
        ? lost(List.of(), "it starts on a bifurcation or at the edge of the domain")
        : follow(first);
  }

  /** Follows the other curve through a root at p, which leaves it along a null vector of G. */
  Curve branchOff(Newton.Outcome root, double p, double[] mode) {
    startScales(root, p, 0);
    double[] direction = Arrays.copyOf(mode, n + 1);
    double[] u = Doubles.concat(root.x(), new double[] {p});
    Node first = correct(Vectors.plus(u, FIRST_STEP_OFF / length(direction), direction), direction);
    return first == null
        ? lost(List.of(), "no orbit of it was found within the range")
        : follow(first);
  }

  private Curve lost(List<Node> nodes, String reason) {
    return new Curve(nodes, reason, " Start another from a guess further on." + refusal);
  }

  private @Nullable OrbitEquation equation(double p) {
    try {
      return family.apply(p);
    } catch (InputException e) {
      refusal = " Beyond it: " + e.getMessage();
      return null;
    }
  }

  private Curve follow(Node first) {
    try (Progress progress = Progress.start("Following the branch")) {
      return follow(first, progress);
    }
  }

  private Curve follow(Node first, Progress progress) {
    List<Node> nodes = new ArrayList<>(List.of(first));
    double[] bound = Vectors.times(UNBOUNDED, scale);
    double covered = 0;
    Node last = first;
    double step = longestStep * FIRST_STEP;
    while (nodes.size() < MOST_POINTS / Math.min(1, 50 * longestStep)) {
      progress.advance(covered);
      Node next = step(last, step);
      double turn = next == null ? Math.PI : angle(last.tangent(), next.tangent());
      if (next == null || turn > SHARPEST_TURN) {
        step /= 2;
        if (step < SHORTEST_STEP) {
          return lost(nodes, STUCK);
        }
        continue;
      }
      boolean closed = nodes.size() > 2 && passes(last, next, first);
      next = closed ? first : next;
      for (Node node :
          Iterables.concat(BifurcationSearch.between(last, next, this), List.of(next))) {
        String reason = end.apply(node);
        if (reason == null || node.bifurcation() != null) {
          nodes.add(node);
        }
        if (reason != null) {
          return new Curve(nodes, reason, "");
        }
      }
      if (closed || next.parameter() <= low || next.parameter() >= high) {
        return new Curve(nodes, null, "");
      } else if (Vectors.largest(Vectors.over(next.root().x(), bound)) > 1
          && Math.abs(next.parameter() - last.parameter()) < scale[n] / UNBOUNDED) {
        return lost(nodes, "the orbit grows without bound");
      }
      covered = Math.max(covered, Math.abs(next.parameter() - first.parameter()) / scale[n]);
      widenScales(first, last, next, Math.min(MOST_FORESIGHT, 1 / covered));
      double safe =
          Math.max(NARROWEST, step * next.multipliers().safeStride(last.multipliers(), 0));
      last = next;
      step = Math.min(Math.min(turn < SHARPEST_TURN / 3 ? 2 * step : step, longestStep), safe);
    }
    return lost(nodes, "it has reached " + nodes.size() + " points");
  }

  /** Whether a step goes through a solution in that one's own direction. */
  private boolean passes(Node from, Node to, Node solution) {
    double detour = distance(from.u(), solution.u()) + distance(solution.u(), to.u());
    return detour < DETOUR * distance(from.u(), to.u())
        && angle(from.tangent(), solution.tangent()) < SHARPEST_TURN;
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
    Bordered system = new Bordered(u[n], across, equation(u[n]));
    Newton.Outcome outcome =
        Newton.correct(system, Arrays.copyOf(Arrays.copyOf(u, n), n + 1), scale, CONVERGED);
    Residual there = outcome.found() ? system.at(outcome.x()) : null;
    if (there == null) {
      return null;
    }
    double[] tangent =
        system.admit(
            u, LinearSolver.of(system, there, outcome.x(), scale).solve(alongParameter(scale[n])));
    Newton.Outcome root = outcome.first(n);
    OrbitEquation equation = Objects.requireNonNull(system.equation);
    return length(tangent) > 0
        ? new Node(
            root,
            equation.depths(root.x()),
            pinned ? u[n] : system.parameter,
            tangent,
            equation.multipliers(root.x()),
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

    /** The states that are 0 and that nothing moves. Rounding must not, since they may grow. */
    private final BitSet absent = new BitSet();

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
      equation = p == parameter ? equation : equation(p);
      parameter = p;
      double[] x = Arrays.copyOf(u, n);
      Residual here = equation == null ? null : equation.at(x);
      if (here == null) {
        return null;
      }
      double at = p;
      OrbitEquation own = Objects.requireNonNull(equation);
      Supplier<double[]> slope =
          Suppliers.memoize(
              () -> {
                double[] found = slope(own, x, at);
                IntStream.range(0, n)
                    .forEach(
                        i -> absent.set(i, x[i] == 0 && here.value()[i] == 0 && found[i] == 0));
                return found;
              });
      return new Residual(
          Arrays.copyOf(here.value(), n + 1),
          Arrays.copyOf(here.sizes(), n + 1),
          v ->
              Doubles.concat(
                  Vectors.plus(here.derivative().apply(Arrays.copyOf(v, n)), v[n], slope.get()),
                  new double[] {Vectors.dot(across, v)}));
    }

    @Override
    public double[] admit(double[] from, double[] trial) {
      double[] admitted = trial.clone();
      absent.stream().forEach(i -> admitted[i] = 0);
      return admitted;
    }

    @Override
    public double noise() {
      return equation == null ? 0 : equation.noise();
    }

    @Override
    public UnaryOperator<double[]> preconditioner(double[] u) {
      UnaryOperator<double[]> own =
          Objects.requireNonNull(equation).preconditioner(Arrays.copyOf(u, n));
      return v -> Arrays.copyOf(own.apply(Arrays.copyOf(v, n)), n + 1);
    }

    @Override
    public boolean matrixFree() {
      return equation != null && equation.matrixFree();
    }
  }

  /**
   * ∂G/∂p. The neighbour lies towards the middle, since the model may not exist beyond the range.
   */
  private double[] slope(OrbitEquation own, double[] x, double p) {
    double moved = p + Math.copySign(NUDGE * scale[n], low + high - 2 * p);
    OrbitEquation next = equation(moved);
    return next == null ? Vectors.times(Double.NaN, x) : own.slope(x, name, next, moved - p);
  }

  /** A state that starts at zero is measured by its size one step further on. */
  private void startScales(Newton.Outcome root, double from, double step) {
    n = root.x().length;
    scale = new double[n + 1];
    scale[n] = high - low;
    double[] sizes = root.sizes();
    OrbitEquation next = Doubles.contains(sizes, 0) ? equation(from + step) : null;
    Newton.Outcome later = next == null ? root : Newton.solve(next, root.x(), sizes);
    for (int i = 0; i < n; i++) {
      double size = sizes[i] > 0 || !later.found() ? sizes[i] : MOST_FORESIGHT * later.sizes()[i];
      scale[i] = sizes[i] > 0 || size == 0 ? Math.max(size, root.scale()[i]) : size;
    }
  }

  /** A state that has grown is measured by the size that it is heading for. */
  private void widenScales(Node first, Node before, Node last, double foresight) {
    for (int i = 0; i < n; i++) {
      double depth = last.depths()[i];
      double size = last.root().sizes()[i];
      double expected = foresight * (size - first.root().sizes()[i] * depth / first.depths()[i]);
      scale[i] = Math.max(Math.max(scale[i] * depth / before.depths()[i], size), expected);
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
