package org.lieavg.internal.chart.draw;

import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;

/**
 * A line through points, broken at NaN and cut to a box. A diverging curve would otherwise make a
 * viewer lay dashes along miles of line that nobody sees.
 */
final class Polyline {
  private final Path2D path = new Path2D.Double();
  private final Rectangle2D box;
  private double lastX = Double.NaN;
  private double lastY = Double.NaN;
  private boolean joined;

  Polyline(Rectangle2D box) {
    this.box = box;
  }

  Path2D path() {
    return path;
  }

  void add(double x, double y) {
    double dx = x - lastX;
    double dy = y - lastY;
    // Liang and Barsky: the part of the segment inside the box, as shares of its length.
    double[] inside = {0, 1};
    narrow(inside, lastX, dx, box.getMinX(), box.getMaxX());
    narrow(inside, lastY, dy, box.getMinY(), box.getMaxY());
    boolean shows = inside[0] <= inside[1];
    if (shows) {
      if (!joined) {
        path.moveTo(lastX + inside[0] * dx, lastY + inside[0] * dy);
      }
      path.lineTo(lastX + inside[1] * dx, lastY + inside[1] * dy);
    }
    joined = shows && inside[1] == 1;
    lastX = x;
    lastY = y;
  }

  private static void narrow(double[] inside, double from, double step, double min, double max) {
    if (step == 0) {
      inside[1] = from >= min && from <= max ? inside[1] : -1;
    } else {
      inside[0] = Math.max(inside[0], ((step > 0 ? min : max) - from) / step);
      inside[1] = Math.min(inside[1], ((step > 0 ? max : min) - from) / step);
    }
  }
}
