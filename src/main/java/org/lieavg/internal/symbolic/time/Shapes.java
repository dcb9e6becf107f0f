package org.lieavg.internal.symbolic.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.lieavg.internal.symbolic.expression.Curve;

/** Writes waves as multiples of a few named curves, each with a largest size of 1. */
public final class Shapes {
  /** A wave is the factor times the shape with this index. */
  public record Multiple(int index, double factor) {}

  private static final double SAME = 1e-13;
  private static final double NEGLIGIBLE = 2e-15;

  private final Grid grid;
  private final List<double[]> shapes = new ArrayList<>();

  /** The shapes by a weighted sum of their squares, which finds the candidates for a match. */
  private final NavigableMap<Double, List<Integer>> byPrint = new TreeMap<>();

  public Shapes(Grid grid) {
    this.grid = grid;
  }

  public Multiple of(Wave wave) {
    double[] unit = Arrays.stream(wave.values).map(v -> v / wave.sup).toArray();
    double print =
        IntStream.range(0, unit.length).mapToDouble(i -> unit[i] * unit[i] * (i % 7) / 7).sum()
            / unit.length;
    for (List<Integer> near : byPrint.subMap(print - 2 * SAME, print + 2 * SAME).values()) {
      for (int index : near) {
        double[] shape = shapes.get(index);
        for (int sign : new int[] {1, -1}) {
          if (IntStream.range(0, unit.length)
              .allMatch(i -> Math.abs(unit[i] - sign * shape[i]) <= SAME)) {
            return new Multiple(index, sign * wave.sup);
          }
        }
      }
    }
    byPrint.computeIfAbsent(print, key -> new ArrayList<>()).add(shapes.size());
    shapes.add(unit);
    return new Multiple(shapes.size() - 1, wave.sup);
  }

  /** A shape as a periodic curve whose period is the given span. */
  public Curve curve(int index, double span) {
    double[][] pieces = new double[grid.pieces()][];
    for (int piece = 0; piece < pieces.length; piece++) {
      pieces[piece] = powers(chebyshev(shapes.get(index), piece), span * grid.width(piece));
    }
    return Curve.periodic(Arrays.stream(grid.edges()).map(edge -> span * edge).toArray(), pieces);
  }

  /** The Chebyshev coefficients on one piece, without a tail of rounding errors. */
  private double[] chebyshev(double[] values, int piece) {
    int n = grid.rule.size;
    double[] c = new double[n];
    for (int i = 0; i < n; i++) {
      double angle = Math.acos(grid.rule.nodes[i]);
      for (int k = 0; k < n; k++) {
        c[k] += (k == 0 ? 1.0 : 2.0) / n * values[piece * n + i] * Math.cos(k * angle);
      }
    }
    while (n > 1 && Math.abs(c[n - 1]) < NEGLIGIBLE) {
      n--;
    }
    return Arrays.copyOf(c, n);
  }

  /** The same polynomial in powers of the distance from the left end. */
  private static double[] powers(double[] chebyshev, double width) {
    double[] out = new double[chebyshev.length];
    for (int k = 0; k < chebyshev.length; k++) {
      // The Taylor coefficients of T_k(2s/width - 1) follow one from another.
      double term = k % 2 == 0 ? chebyshev[k] : -chebyshev[k];
      for (int j = 0; j <= k; j++) {
        out[j] += term;
        term *= -2.0 * (k * k - j * j) / ((2 * j + 1) * (j + 1) * width);
      }
    }
    return out;
  }
}
