package org.lieavg.internal.chart.draw;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.text.Label;

/** Draws a series of points: its fill, line, markers and texts. */
final class Scatter {
  private Scatter() {}

  static void draw(Canvas canvas, Pane pane, Layer layer, Form.Points points) {
    double[] x = Arrays.stream(layer.x().numbers()).map(pane.across()::place).toArray();
    double[] y = Arrays.stream(layer.y().numbers()).map(pane.up()::place).toArray();
    Style style = layer.style();
    Rectangle2D box = pane.box();
    Rectangle2D near =
        new Rectangle2D.Double(
            box.getX() - 20, box.getY() - 20, box.getWidth() + 40, box.getHeight() + 40);
    if (!points.fill().isEmpty()) {
      double base = points.fill().equals("tozeroy") ? pane.up().base() : Double.NaN;
      canvas.fill(area(x, y, base), Colors.of(points.fillColor()));
    }
    if (style.mode().contains("lines")) {
      canvas.stroke(line(x, y, points.steps(), near), Canvas.Pen.of(style));
    }
    int own = Colors.of(style.color());
    for (int i = 0; i < x.length; i++) {
      if (near.contains(x[i], y[i]) && style.mode().contains("markers")) {
        int color = points.colors().isEmpty() ? own : Colors.of(points.colors().get(i));
        if (!points.shades().isEmpty()) {
          color = Objects.requireNonNull(pane.shades()).color(points.shades().get(i));
        }
        double size = points.sizes().isEmpty() ? style.size() : points.sizes().get(i);
        marker(canvas, style.symbol(), x[i], y[i], size, color);
      }
      if (near.contains(x[i], y[i]) && style.mode().contains("text") && !points.texts().isEmpty()) {
        Ink.SMALL.write(canvas, Label.of(points.texts().get(i)), x[i], y[i] - 8, 0.5);
      }
    }
  }

  private static Shape line(double[] x, double[] y, String steps, Rectangle2D near) {
    Polyline line = new Polyline(near);
    for (int i = 0; i < x.length; i++) {
      if (i > 0 && !steps.isEmpty()) {
        boolean level = steps.equals("hv");
        line.add(x[level ? i : i - 1], y[level ? i - 1 : i]);
      }
      line.add(x[i], y[i]);
    }
    return line.path();
  }

  /** What each stretch between gaps encloses: with the base line, or by itself if that is NaN. */
  private static Shape area(double[] x, double[] y, double base) {
    Path2D area = new Path2D.Double();
    for (int start = 0, end = 0; start < x.length; start = ++end) {
      while (end < x.length && !Double.isNaN(x[end] + y[end])) {
        end++;
      }
      if (end > start) {
        area.moveTo(x[start], Double.isNaN(base) ? y[start] : base);
        IntStream.range(start, end).forEach(i -> area.lineTo(x[i], y[i]));
        area.lineTo(x[end - 1], Double.isNaN(base) ? y[end - 1] : base);
        area.closePath();
      }
    }
    return area;
  }

  static void marker(Canvas canvas, String symbol, double x, double y, double size, int color) {
    Shape shape = symbol(symbol.replace("-open", ""), x, y, size / 2);
    if (symbol.endsWith("-open")) {
      canvas.stroke(shape, new Canvas.Pen(color, 1.5));
    } else {
      canvas.fill(shape, color);
    }
  }

  private static Shape symbol(String name, double x, double y, double r) {
    return switch (name) {
      case "square" -> polygon(x, y, 45, 4, 1.41 * r);
      case "diamond" -> polygon(x, y, 0, 4, 1.3 * r);
      case "triangle-up" -> polygon(x, y, 0, 3, 1.25 * r);
      case "triangle-down" -> polygon(x, y, 180, 3, 1.25 * r);
      case "star" -> polygon(x, y, 0, 10, 1.4 * r, 0.55 * r);
      case "cross" -> cross(x, y, 0, r);
      case "x" -> cross(x, y, 45, r);
      default -> new Ellipse2D.Double(x - r, y - r, 2 * r, 2 * r);
    };
  }

  private static Shape cross(double x, double y, double degrees, double r) {
    Area cross = new Area(new Rectangle2D.Double(-1.2 * r, -0.4 * r, 2.4 * r, 0.8 * r));
    cross.add(new Area(new Rectangle2D.Double(-0.4 * r, -1.2 * r, 0.8 * r, 2.4 * r)));
    AffineTransform place = AffineTransform.getTranslateInstance(x, y);
    place.rotate(Math.toRadians(degrees));
    return place.createTransformedShape(cross);
  }

  /** Corners at equal angles, the first turned from straight up, at each radius in turn. */
  private static Shape polygon(double x, double y, double degrees, int corners, double... radii) {
    Path2D path = new Path2D.Double();
    for (int k = 0; k < corners; k++) {
      double angle = Math.toRadians(degrees + 360.0 * k / corners);
      double px = x + radii[k % radii.length] * StrictMath.sin(angle);
      double py = y - radii[k % radii.length] * StrictMath.cos(angle);
      if (k == 0) {
        path.moveTo(px, py);
      } else {
        path.lineTo(px, py);
      }
    }
    path.closePath();
    return path;
  }
}
