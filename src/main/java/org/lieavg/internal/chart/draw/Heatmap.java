package org.lieavg.internal.chart.draw;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Objects;
import org.lieavg.internal.chart.figure.Layer;

/** Cells coloured by value. They go in as one image, since viewers show seams between shapes. */
final class Heatmap {
  private static final int DOTS_PER_PIXEL = 3;

  private Heatmap() {}

  /** Half way between the centres. One that a log axis cannot show has no say in its neighbour. */
  static double[] edges(double[] centres) {
    int n = centres.length;
    double[] edges = new double[n + 1];
    Arrays.fill(edges, Double.NaN);
    for (int i = 0; i < n; i++) {
      double before = i > 0 ? centres[i] - centres[i - 1] : Double.NaN;
      double after = i + 1 < n ? centres[i + 1] - centres[i] : Double.NaN;
      before = Double.isNaN(before) ? Double.isNaN(after) ? 1 : after : before;
      if (!Double.isNaN(centres[i])) {
        edges[i] = centres[i] - before / 2;
        edges[i + 1] = centres[i] + (Double.isNaN(after) ? before : after) / 2;
      }
    }
    return edges;
  }

  static void draw(Canvas canvas, Pane pane, Layer layer, double[][] z) {
    Rectangle2D box = pane.box();
    double[] xEdges = edges(pane.across().ruler().measures(layer.x()));
    double[] yEdges = edges(pane.up().ruler().measures(layer.y()));
    int[] columns = cells(xEdges, pane.across(), box.getX(), box.getWidth());
    int[] rows = cells(yEdges, pane.up(), box.getY(), box.getHeight());
    ColorBar shades = Objects.requireNonNull(pane.shades());
    BufferedImage image =
        new BufferedImage(columns.length, rows.length, BufferedImage.TYPE_INT_ARGB);
    int[] line = new int[columns.length];
    for (int j = 0; j < rows.length; j++) {
      if (j == 0 || rows[j] != rows[j - 1]) {
        double[] row = rows[j] >= 0 && rows[j] < z.length ? z[rows[j]] : new double[0];
        Arrays.setAll(
            line,
            i -> columns[i] >= 0 && columns[i] < row.length ? shades.color(row[columns[i]]) : 0);
      }
      image.getRaster().setDataElements(0, j, line.length, 1, line);
    }
    canvas.image(image, box);
  }

  /** The cell under each dot along one side of the panel, or -1. */
  private static int[] cells(double[] edges, Axis axis, double origin, double length) {
    int[] cells = new int[(int) Math.ceil(DOTS_PER_PIXEL * length)];
    Arrays.fill(cells, -1);
    for (int i = 0; i + 1 < edges.length; i++) {
      double a = (axis.at(edges[i]) - origin) / length * cells.length;
      double b = (axis.at(edges[i + 1]) - origin) / length * cells.length;
      long last = Math.min(cells.length, Math.round(Math.max(a, b)));
      for (long dot = Math.max(0, Math.round(Math.min(a, b))); dot < last; dot++) {
        cells[(int) dot] = i;
      }
    }
    return cells;
  }
}
