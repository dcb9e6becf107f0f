package org.lieavg.internal.chart.draw;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.util.Base64;

/** SVG's notation for shapes, numbers and images, which Plotly reads too. */
public final class Svg {
  private Svg() {}

  public static String path(Shape shape) {
    StringBuilder path = new StringBuilder();
    double[] points = new double[6];
    for (PathIterator i = shape.getPathIterator(null); !i.isDone(); i.next()) {
      int step = i.currentSegment(points);
      path.append("MLQCZ".charAt(step));
      for (int k = 0; step != PathIterator.SEG_CLOSE && k < 2 * Math.max(1, step); k++) {
        path.append(k > 0 ? " " : "").append(number(points[k]));
      }
    }
    return path.toString();
  }

  public static String number(double value) {
    return BigDecimal.valueOf(Math.round(100 * value), 2).stripTrailingZeros().toPlainString();
  }

  public static String address(BufferedImage image) {
    return "data:image/png;base64,"
        + Base64.getEncoder().encodeToString(PngCanvas.encode(image, 1));
  }
}
