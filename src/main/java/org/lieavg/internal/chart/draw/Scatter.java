package org.lieavg.internal.chart.draw;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.chart.draw.Canvas.Pen;

/** Lines, markers, labels and the area under a line. */
final class Scatter extends Mark {
  private final double[] x;
  private final double[] y;
  private final int size;
  private final String mode;
  private final @Nullable ColorBar shades;

  Scatter(JsonNode trace, int index, Ruler across, Ruler up) {
    super(trace, index, across, up);
    x = across.measure(trace.path("x"));
    y = up.measure(trace.path("y"));
    size = Math.min(x.length, y.length);
    mode = trace.path("mode").asText("lines");
    across.cover(mode.contains("markers"), x);
    up.cover(true, y);
    if (filled()) {
      up.cover(false, up.measure(0));
    }
    JsonNode colors = trace.at("/marker/color");
    shades =
        colors.path(0).isNumber()
            ? new ColorBar(trace.path("marker"), "c", Values.numbers(colors))
            : null;
  }

  private boolean filled() {
    return trace.path("fill").asText().equals("tozeroy");
  }

  @Override
  Optional<ColorBar> colorBar() {
    return Optional.ofNullable(shades);
  }

  @Override
  void draw(Canvas canvas, Rectangle2D box) {
    Rectangle2D near = (Rectangle2D) box.clone();
    near.add(box.getMinX() - 20, box.getMinY() - 20);
    near.add(box.getMaxX() + 20, box.getMaxY() + 20);
    if (filled()) {
      int color = Colors.faded(color(trace.at("/line/color")), 0.5);
      canvas.fill(area(), Colors.parse(trace.path("fillcolor"), color));
    }
    if (mode.contains("lines")) {
      canvas.stroke(line(near), pen());
    }
    for (int i = 0; i < size; i++) {
      double px = across.place(x[i]);
      double py = up.place(y[i]);
      if (near.contains(px, py) && mode.contains("markers")) {
        marker(canvas, i, px, py);
      }
      if (near.contains(px, py) && mode.contains("text")) {
        Markup.draw(canvas, at(trace.path("text"), i).asText(), px, py - 8, 0.5, Ink.SMALL);
      }
    }
  }

  @Override
  void sample(Canvas canvas, Rectangle2D box) {
    if (mode.contains("lines")) {
      Polyline line = new Polyline(box);
      line.add(box.getMinX(), box.getCenterY());
      line.add(box.getMaxX(), box.getCenterY());
      canvas.stroke(line.path(), pen());
    }
    if (mode.contains("markers")) {
      marker(canvas, 0, box.getCenterX(), box.getCenterY());
    }
  }

  private Shape line(Rectangle2D near) {
    Polyline line = new Polyline(near);
    String shape = trace.at("/line/shape").asText();
    for (int i = 0; i < size; i++) {
      if (i > 0 && (shape.equals("hv") || shape.equals("vh"))) {
        boolean level = shape.equals("hv");
        line.add(across.place(x[level ? i : i - 1]), up.place(y[level ? i - 1 : i]));
      }
      line.add(across.place(x[i]), up.place(y[i]));
    }
    return line.path();
  }

  private Shape area() {
    Path2D area = new Path2D.Double();
    double last = Double.NaN;
    for (int i = 0; i < size; i++) {
      if (!Double.isNaN(x[i] + y[i])) {
        if (Double.isNaN(last)) {
          area.moveTo(across.place(x[i]), up.base());
        }
        last = across.place(x[i]);
        area.lineTo(last, up.place(y[i]));
      }
    }
    if (!Double.isNaN(last)) {
      area.lineTo(last, up.base());
    }
    return area;
  }

  private Pen pen() {
    double width = trace.at("/line/width").asDouble(2);
    float u = (float) Math.max(1.5, Math.min(2.5, width));
    float[] dashes =
        switch (trace.at("/line/dash").asText()) {
          case "dot" -> new float[] {u, 1.4f * u};
          case "dash" -> new float[] {4.5f * u, 2.8f * u};
          case "dashdot" -> new float[] {4.5f * u, 2 * u, u, 2 * u};
          case "longdash" -> new float[] {9 * u, 3 * u};
          case "longdashdot" -> new float[] {9 * u, 2 * u, u, 2 * u};
          default -> new float[0];
        };
    return new Pen(color(trace.at("/line/color")), width, dashes);
  }

  private void marker(Canvas canvas, int i, double px, double py) {
    JsonNode marker = trace.path("marker");
    JsonNode given = at(marker.path("color"), i);
    int color = shades == null ? color(given) : shades.color(Values.number(given));
    color = Colors.faded(color, marker.path("opacity").asDouble(1));
    String symbol = at(marker.path("symbol"), i).asText();
    double radius = at(marker.path("size"), i).asDouble(6) / 2;
    if (marker.path("sizemode").asText().equals("area")) {
      radius = Math.sqrt(radius);
    }
    Shape shape = symbol(symbol.replace("-open", ""), px, py, radius);
    if (symbol.endsWith("-open")) {
      canvas.stroke(shape, new Pen(color, 1.5));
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
      case "cross" -> polygon(x, y, 0, 8, 1.5 * r, 0.4 * r);
      case "x" -> polygon(x, y, 45, 8, 1.5 * r, 0.4 * r);
      default -> new Ellipse2D.Double(x - r, y - r, 2 * r, 2 * r);
    };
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
