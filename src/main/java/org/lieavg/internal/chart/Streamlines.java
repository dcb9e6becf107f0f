package org.lieavg.internal.chart;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.lieavg.internal.Interrupts;

/**
 * Evenly spaced flow lines of a plane field, with arrowheads. A line ends where it would enter a
 * cell that a line has crossed. The work is done in the unit square, at unit speed.
 */
final class Streamlines {
  private static final int CELLS = 26;
  private static final double STEP = 0.25 / CELLS;
  private static final int SHORTEST = 14;
  private static final int LONGEST = 2000;
  private static final double BARB = 0.011;

  /** A panel's usual width over its height, by which arrowheads would else be skewed. */
  private static final double ASPECT = 1.6;

  private static final double[] GAP = {Double.NaN, Double.NaN};

  private final UnaryOperator<double[]> field;
  private final Rectangle2D box;
  private final boolean[] crossed = new boolean[CELLS * CELLS];

  private Streamlines(UnaryOperator<double[]> field, Rectangle2D box) {
    this.field = field;
    this.box = box;
  }

  /** The x and the y of all the lines, with NaN between one and the next. */
  static double[][] of(UnaryOperator<double[]> field, Rectangle2D box) {
    Streamlines lines = new Streamlines(field, box);
    List<double[]> points = new ArrayList<>();
    for (int k = 0; k < CELLS * CELLS; k++) {
      Interrupts.check();
      // A stride prime to the number of cells visits them all, scattered.
      lines.seed(k * 263 % (CELLS * CELLS), points);
    }
    return new double[][] {
      points.stream().mapToDouble(p -> box.getX() + p[0] * box.getWidth()).toArray(),
      points.stream().mapToDouble(p -> box.getY() + p[1] * box.getHeight()).toArray()
    };
  }

  private void seed(int cell, List<double[]> points) {
    if (crossed[cell]) {
      return;
    }
    double[] start = {(cell / CELLS + 0.5) / CELLS, (cell % CELLS + 0.5) / CELLS};
    crossed[cell] = true;
    List<double[]> line = follow(start, -STEP);
    Collections.reverse(line);
    line.add(start);
    line.addAll(follow(start, STEP));
    if (line.size() < SHORTEST) {
      line.forEach(point -> crossed[cell(point)] = false);
      return;
    }
    double[] tip = line.get(line.size() / 2);
    double[] way = direction(tip);
    points.addAll(line);
    points.addAll(List.of(GAP, barb(tip, way, 0.5), tip, barb(tip, way, -0.5), GAP));
  }

  /** The midpoint rule, until the edge, a crossed cell, a fixed point or the end of the domain. */
  private List<double[]> follow(double[] start, double step) {
    List<double[]> line = new ArrayList<>();
    for (double[] p = start; line.size() < LONGEST; line.add(p)) {
      double[] first = direction(p);
      double[] way =
          direction(new double[] {p[0] + step / 2 * first[0], p[1] + step / 2 * first[1]});
      double[] next = {p[0] + step * way[0], p[1] + step * way[1]};
      boolean inside = next[0] >= 0 && next[0] < 1 && next[1] >= 0 && next[1] < 1;
      boolean smooth = first[0] * way[0] + first[1] * way[1] > 0.9;
      if (!inside || !smooth || cell(next) != cell(p) && crossed[cell(next)]) {
        break;
      }
      crossed[cell(next)] = true;
      p = next;
    }
    return line;
  }

  private double[] direction(double[] p) {
    if (Double.isNaN(p[0] + p[1])) {
      return GAP;
    }
    double[] rates =
        field.apply(
            new double[] {box.getX() + p[0] * box.getWidth(), box.getY() + p[1] * box.getHeight()});
    double u = rates[0] / box.getWidth();
    double v = rates[1] / box.getHeight();
    double speed = Math.hypot(u, v);
    return new double[] {u / speed, v / speed};
  }

  private static double[] barb(double[] tip, double[] way, double side) {
    double length = Math.hypot(ASPECT * way[0], way[1]);
    double u = ASPECT * way[0] / length;
    double v = way[1] / length;
    return new double[] {tip[0] - BARB * (u + side * v), tip[1] - BARB * ASPECT * (v - side * u)};
  }

  private static int cell(double[] p) {
    return (int) (p[0] * CELLS) * CELLS + (int) (p[1] * CELLS);
  }
}
