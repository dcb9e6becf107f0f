package org.lieavg.internal.chart;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Residual;

/**
 * The fixed points of an averaged flow in a box of its plane. Newton's method starts from each node
 * of a grid at which the flow is slower than at its neighbours. A point whose Jacobian is singular,
 * as on a line of them, is left out.
 */
final class FixedPoints {
  private enum Kind {
    STABLE("stable point", "circle"),
    UNSTABLE("unstable point", "circle-open"),
    SADDLE("saddle", "x"),
    CENTRE("centre", "diamond-open");

    final String label;
    final String symbol;

    Kind(String label, String symbol) {
      this.label = label;
      this.symbol = symbol;
    }
  }

  private static final int STEPS = 40;

  /** A share of the box, or of the Jacobian's entries, that cannot be told from zero. */
  private static final double SMALL = 1e-6;

  private final AveragedSystem system;
  private final boolean framed;
  private final Rectangle2D box;
  private final Map<Kind, List<double[]>> found = new TreeMap<>();

  private FixedPoints(AveragedSystem system, boolean framed, Rectangle2D box) {
    this.system = system;
    this.framed = framed;
    this.box = box;
  }

  /** A layer for each kind that there is. The field is the flow in the model's own states. */
  static List<Layer> of(
      AveragedSystem system, boolean framed, UnaryOperator<double[]> field, Rectangle2D box) {
    FixedPoints points = new FixedPoints(system, framed, box);
    double[][] speeds = new double[STEPS + 1][STEPS + 1];
    for (int i = 0; i <= STEPS; i++) {
      Interrupts.check();
      for (int j = 0; j <= STEPS; j++) {
        double[] rates = field.apply(points.node(i, j));
        speeds[i][j] = Math.hypot(rates[0] / box.getWidth(), rates[1] / box.getHeight());
      }
    }
    for (int i = 0; i <= STEPS; i++) {
      for (int j = 0; j <= STEPS; j++) {
        if (slowest(speeds, i, j)) {
          points.seek(points.node(i, j));
        }
      }
    }
    return points.found.entrySet().stream()
        .map(kind -> layer(kind.getKey(), kind.getValue()))
        .toList();
  }

  private static Layer layer(Kind kind, List<double[]> points) {
    double[] x = points.stream().mapToDouble(point -> point[0]).toArray();
    double[] y = points.stream().mapToDouble(point -> point[1]).toArray();
    return Layer.series(kind.label, x, y, Style.mark(kind.symbol).weight(1.2)).role(Layer.Role.KEY);
  }

  private double[] node(int i, int j) {
    return new double[] {
      box.getX() + i * box.getWidth() / STEPS, box.getY() + j * box.getHeight() / STEPS
    };
  }

  /** Whether no neighbour is slower and some is faster. */
  private static boolean slowest(double[][] speeds, int i, int j) {
    boolean least = false;
    for (int a = Math.max(0, i - 1); a <= Math.min(STEPS, i + 1); a++) {
      for (int b = Math.max(0, j - 1); b <= Math.min(STEPS, j + 1); b++) {
        if (speeds[a][b] < speeds[i][j]) {
          return false;
        }
        least |= speeds[a][b] > speeds[i][j];
      }
    }
    return least;
  }

  private void seek(double[] from) {
    try {
      double[] guess = framed ? system.inverse(0, from) : from;
      double[] sizes = framed ? new double[2] : new double[] {box.getWidth(), box.getHeight()};
      Newton.Outcome root = Newton.solve(this::drift, guess, sizes);
      if (root.found()) {
        double[] x = framed ? system.pullback(0, root.x()) : root.x();
        boolean inside = apart(x, new double[] {box.getCenterX(), box.getCenterY()}) <= 0.5 + SMALL;
        if (inside
            && found.values().stream()
                .flatMap(List::stream)
                .allMatch(known -> apart(x, known) > 100 * SMALL)) {
          kind(system.jacobian(root.x()))
              .ifPresent(kind -> found.computeIfAbsent(kind, k -> new ArrayList<>()).add(x));
        }
      }
    } catch (InputException outsideTheDomain) {
      // No point is marked there.
    }
  }

  private double apart(double[] a, double[] b) {
    return Math.max(
        Math.abs(a[0] - b[0]) / box.getWidth(), Math.abs(a[1] - b[1]) / box.getHeight());
  }

  private @Nullable Residual drift(double[] z) {
    double period = system.model().period();
    try {
      double[][] m = system.jacobian(z);
      return new Residual(
          Arrays.stream(system.rates(z)).map(rate -> period * rate).toArray(),
          new double[2],
          v ->
              Arrays.stream(m)
                  .mapToDouble(row -> period * (row[0] * v[0] + row[1] * v[1]))
                  .toArray());
    } catch (InputException outsideTheDomain) {
      return null;
    }
  }

  private static Optional<Kind> kind(double[][] m) {
    double trace = m[0][0] + m[1][1];
    double determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    if (Math.abs(determinant)
        <= SMALL * (Math.abs(m[0][0] * m[1][1]) + Math.abs(m[0][1] * m[1][0]))) {
      return Optional.empty();
    } else if (determinant < 0) {
      return Optional.of(Kind.SADDLE);
    }
    return Optional.of(
        Math.abs(trace) <= SMALL * Math.sqrt(determinant)
            ? Kind.CENTRE
            : trace < 0 ? Kind.STABLE : Kind.UNSTABLE);
  }
}
