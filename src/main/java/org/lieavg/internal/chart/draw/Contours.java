package org.lieavg.internal.chart.draw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Style;

/**
 * Contour lines by marching squares. A line crosses a side of the grid where the values at its ends
 * interpolate linearly to the level, and stops at a square that lacks a value.
 */
public final class Contours {
  private static final int USUAL_LEVELS = 6;

  private final double[] x;
  private final double[] y;
  private final double[][] z;
  private final double level;

  /**
   * For each crossed side, the one or two that its line goes on to. Sides are numbered by side().
   */
  private final Map<Integer, List<Integer>> links = new TreeMap<>();

  private Contours(Layer cells, double level) {
    x = cells.x().numbers();
    y = cells.y().numbers();
    z = ((Form.Cells) cells.form()).z();
    this.level = level;
  }

  /**
   * A series for each level that the values cross; with none given, for round ones. Cells of texts
   * have the edge of each text's region instead, or one edge if there are two texts.
   */
  public static List<Layer> of(Layer cells, List<Double> levels) {
    Form.Cells form = (Form.Cells) cells.form();
    List<String> texts = form.levels();
    List<Layer> lines = new ArrayList<>();
    for (int k = texts.size() == 2 ? 1 : 0; k < texts.size(); k++) {
      int rank = k;
      double[][] inside =
          Arrays.stream(form.z())
              .map(
                  row ->
                      Arrays.stream(row)
                          .map(v -> Double.isNaN(v) ? v : v == rank ? 1 : 0)
                          .toArray())
              .toArray(double[][]::new);
      String name = "edge of " + (texts.get(k).equals("true") ? cells.name() : texts.get(k));
      lines.add(
          new Contours(cells.at(cells.x(), cells.y(), new Form.Cells(inside, texts)), 0.5)
              .series(name));
    }
    for (double level : texts.isEmpty() && levels.isEmpty() ? round(form.z()) : levels) {
      lines.add(
          new Contours(cells, level).series(cells.name() + " = " + Coordinates.rounded(level, 10)));
    }
    return lines;
  }

  private static List<Double> round(double[][] z) {
    var values =
        Arrays.stream(z)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    return values.getMin() < values.getMax()
        ? Ticks.linear(values.getMin(), values.getMax(), USUAL_LEVELS, 0).stream()
            .map(Ticks.Tick::at)
            .filter(at -> at > values.getMin() && at < values.getMax())
            .toList()
        : List.of();
  }

  private Layer series(String name) {
    for (int j = 0; j + 1 < y.length; j++) {
      Interrupts.check();
      for (int i = 0; i + 1 < x.length; i++) {
        square(i, j);
      }
    }
    DoubleStream.Builder xs = DoubleStream.builder();
    DoubleStream.Builder ys = DoubleStream.builder();
    // Lines with loose ends first, so that what remains are closed ones.
    for (int neighbours = 1; neighbours <= 2; neighbours++) {
      for (Map.Entry<Integer, List<Integer>> start : links.entrySet()) {
        if (start.getValue().size() == neighbours) {
          follow(start.getKey(), xs, ys);
        }
      }
    }
    return Layer.series(name, xs.build().toArray(), ys.build().toArray(), Style.LINE);
  }

  private void square(int i, int j) {
    double[] corners = {z[j][i], z[j][i + 1], z[j + 1][i + 1], z[j + 1][i]};
    double mean = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
    int[] sides = {side(i, j, 0), side(i + 1, j, 1), side(i, j + 1, 0), side(i, j, 1)};
    int[] crossed = new int[4];
    int count = 0;
    for (int k = 0; k < 4 && Double.isFinite(mean); k++) {
      if (corners[k] > level != corners[(k + 1) % 4] > level) {
        crossed[count++] = sides[k];
      }
    }
    // At a saddle, the lines cut off the two corners that the centre disagrees with.
    int shift = count == 4 && mean > level != corners[0] > level ? 1 : 0;
    for (int k = 0; k < count; k += 2) {
      int from = crossed[k + shift];
      int to = crossed[(k + shift + 1) % count];
      links.computeIfAbsent(from, side -> new ArrayList<>()).add(to);
      links.computeIfAbsent(to, side -> new ArrayList<>()).add(from);
    }
  }

  /** The side from node (i, j) to the next along x (0) or along y (1). */
  private int side(int i, int j, int upright) {
    return 2 * (j * x.length + i) + upright;
  }

  /** Adds the line from a side, and a gap after it. Its links are used up. */
  private void follow(int start, DoubleStream.Builder xs, DoubleStream.Builder ys) {
    for (int side = start; ; ) {
      int i = side / 2 % x.length;
      int j = side / 2 / x.length;
      int up = side % 2;
      double share = (level - z[j][i]) / (z[j + up][i + 1 - up] - z[j][i]);
      xs.add(x[i] + share * (x[i + 1 - up] - x[i]));
      ys.add(y[j] + share * (y[j + up] - y[j]));
      List<Integer> onward = Objects.requireNonNull(links.get(side));
      if (onward.isEmpty()) {
        xs.add(Double.NaN);
        ys.add(Double.NaN);
        return;
      }
      int next = onward.remove(0);
      Objects.requireNonNull(links.get(next)).remove((Integer) side);
      side = next;
    }
  }
}
