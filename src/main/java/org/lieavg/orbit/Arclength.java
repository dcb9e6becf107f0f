package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Progress;

/**
 * Keller's pseudo-arclength continuation of G(x, p) = 0. A point is u = (x, p). Lengths measure p
 * by its range, and each state by the largest size that it has had.
 */
final class Arclength {
  private static final int MOST_POINTS = 5000;
  private static final int MOST_CORRECTIONS = 8;
  private static final double CONVERGED = 1e-9;
  private static final double SHORTEST_STEP = 1e-8;

  /** The most that the tangent may turn in a step, in radians, lest it land on another branch. */
  private static final double SHARPEST_TURN = 0.2;

  /** A branch whose states have grown by this factor is taken to leave for infinity. */
  private static final double UNBOUNDED = 1e6;

  /** No state is measured by less than this share of the largest. */
  private static final double FLOOR = 0.01;

  /** A solution, with the direction of travel. */
  record Node(double[] u, double[] tangent, Spectrum spectrum, @Nullable Bifurcation bifurcation) {
    double[] x() {
      return Arrays.copyOf(u, u.length - 1);
    }

    double parameter() {
      return u[u.length - 1];
    }

    boolean rising() {
      return tangent[u.length - 1] > 0;
    }
  }

  /**
   * The solutions in order.
   *
   * @param stop why the curve ends inside the range of the parameter; null if it does not
   */
  record Curve(List<Node> nodes, @Nullable String stop) {}

  private final DoubleFunction<? extends @Nullable Equation> family;
  private final double low;
  private final double high;
  private final int n;
  private final double[] scale;

  private Arclength(
      DoubleFunction<? extends @Nullable Equation> family, int n, double from, double to) {
    this.family = family;
    this.n = n;
    low = Math.min(from, to);
    high = Math.max(from, to);
    scale = new double[n + 1];
    scale[n] = high - low;
  }

  /**
   * Follows the solution x at {@code from} until the parameter leaves its range at either end. The
   * family is null where it does not exist.
   *
   * @param extent the size of the largest state on the first orbit; 0 if that is at rest in 0
   */
  static Curve follow(
      DoubleFunction<? extends @Nullable Equation> family,
      double[] x,
      double extent,
      double from,
      double to,
      double longestStep) {
    Arclength path = new Arclength(family, x.length, from, to);
    double[] u = Arrays.copyOf(x, x.length + 1);
    u[x.length] = from;
    Arrays.fill(path.scale, 0, x.length, extent > 0 ? extent : 1);
    Node first = path.correct(u, path.alongParameter(to - from));
    if (first == null) {
      return new Curve(List.of(), "it starts on a bifurcation or at the edge of the domain");
    }
    path.startScales(first, extent);
    try (Progress progress = Progress.start("Following the branch")) {
      return path.follow(first, longestStep, progress);
    }
  }

  private Curve follow(Node first, double longestStep, Progress progress) {
    List<Node> nodes = new ArrayList<>(List.of(first));
    double bound = UNBOUNDED * Math.max(1, Vectors.largest(Arrays.copyOf(scale, n)));
    Node last = first;
    double step = longestStep / 4;
    while (nodes.size() < MOST_POINTS / Math.min(1, 50 * longestStep)) {
      progress.advance(Math.abs(last.parameter() - first.parameter()) / scale[n]);
      Node next = step(last, step);
      double turn = next == null ? Math.PI : angle(last.tangent(), next.tangent());
      if (next == null || turn > SHARPEST_TURN) {
        step /= 2;
        if (step < SHORTEST_STEP) {
          return new Curve(nodes, "no step, however short, finds a solution further on");
        }
        continue;
      }
      nodes.addAll(Crossings.between(last, next, this));
      nodes.add(next);
      if (next.parameter() <= low || next.parameter() >= high) {
        return new Curve(nodes, null);
      } else if (Vectors.largest(next.x()) > bound) {
        return new Curve(nodes, "the orbit grows without bound");
      }
      last = next;
      widenScales(next.x());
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
  @Nullable Node correct(double[] start, double[] direction) {
    double[] u = start;
    double[] across = new double[n + 1];
    double norm = length(direction);
    Arrays.setAll(
        across, i -> scale[n] * direction[i] / (norm * scale[i] * scale[i] * (i < n ? n : 1)));
    boolean pinned = Vectors.largest(Arrays.copyOf(direction, n)) == 0;
    double before = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_CORRECTIONS && u[n] >= low && u[n] <= high; k++) {
      Equation equation = family.apply(u[n]);
      Local local = equation == null ? null : bordered(equation, u, across);
      if (equation == null || local == null) {
        return null;
      }
      Linear linear = new Linear(local.jacobian(), Arrays.copyOf(u, n), scale, equation.noise());
      double[] correction = linear.solve(local.value());
      correction[n] = pinned ? 0 : correction[n];
      double size = linear.size(correction);
      boolean noisy = size > before / 2 && size < 100 * CONVERGED;
      if (size < CONVERGED || noisy) {
        double[] tangent = linear.solve(alongParameter(scale[n]));
        if (linear.unreached(local.value()) > 100 * equation.noise() || !(length(tangent) > 0)) {
          return null;
        }
        return new Node(u, tangent, equation.spectrum(Arrays.copyOf(u, n)), null);
      } else if (!(size < before)) {
        return null;
      }
      u = Vectors.plus(u, -1, correction);
      before = size;
    }
    return null;
  }

  /** G and its derivative by x and p, with the plane's equation as a last row. */
  private @Nullable Local bordered(Equation equation, double[] u, double[] across) {
    double[] x = Arrays.copyOf(u, n);
    // Towards the middle, since the model may not exist beyond the range.
    double moved = u[n] + Math.copySign(1e-6 * scale[n], low + high - 2 * u[n]);
    Local here = equation.at(x);
    Equation next = family.apply(moved);
    Local there = next == null ? null : next.at(x);
    if (here == null || there == null) {
      return null;
    }
    double[][] matrix = new double[n + 1][];
    for (int i = 0; i < n; i++) {
      matrix[i] = Arrays.copyOf(here.jacobian()[i], n + 1);
      matrix[i][n] = (there.value()[i] - here.value()[i]) / (moved - u[n]);
    }
    matrix[n] = across;
    return new Local(Arrays.copyOf(here.value(), n + 1), matrix);
  }

  /** A state that starts at zero is measured by how far the first tangent would carry it. */
  private void startScales(Node first, double extent) {
    double[] sizes = new double[n];
    double[] u = first.u();
    double[] tangent = first.tangent();
    double most = scale[0];
    Arrays.setAll(
        sizes,
        i ->
            Math.max(Math.abs(u[i]), Math.min(most, Math.abs(tangent[i] / tangent[n]) * scale[n])));
    if (extent > 0 || Vectors.largest(sizes) > 1e-15) {
      Arrays.fill(scale, 0, n, FLOOR * extent);
      widenScales(sizes);
    }
  }

  private void widenScales(double[] x) {
    double least = FLOOR * Vectors.largest(x);
    for (int i = 0; i < n; i++) {
      scale[i] = Math.max(scale[i], Math.max(Math.abs(x[i]), least));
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
