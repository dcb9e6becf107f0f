package org.lieavg.internal.chart.draw;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.util.Base64;
import org.unbescape.xml.XmlEscape;

/** SVG whose labels remain text, for a drawing program to edit. */
final class SvgCanvas implements Canvas {
  private final StringBuilder svg = new StringBuilder();

  SvgCanvas(int width, int height) {
    svg.append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg");
    set("xmlns", "http://www.w3.org/2000/svg").set("xmlns:xlink", "http://www.w3.org/1999/xlink");
    set("width", width).set("height", height).set("viewBox", "0 0 " + width + " " + height);
    set("font-family", Look.FONT).set("stroke-linejoin", "round").set("xml:space", "preserve");
    svg.append(">\n");
  }

  @Override
  public void stroke(Shape shape, Pen pen) {
    path(shape).set("fill", "none").paint("stroke", pen.color()).set("stroke-width", pen.width());
    if (pen.dashes().length > 0) {
      StringBuilder lengths = new StringBuilder();
      for (float length : pen.dashes()) {
        lengths.append(' ').append(number(length));
      }
      set("stroke-dasharray", lengths.substring(1));
    }
    svg.append("/>\n");
  }

  @Override
  public void fill(Shape shape, int color) {
    path(shape).paint("fill", color).svg.append("/>\n");
  }

  @Override
  public void text(String text, double x, double y, Ink ink) {
    svg.append("<text");
    set("x", x).set("y", y).set("font-size", ink.size()).paint("fill", ink.color());
    if (ink.upward()) {
      set("transform", "rotate(-90 " + number(x) + " " + number(y) + ")");
    }
    svg.append('>').append(XmlEscape.escapeXml10Minimal(text)).append("</text>\n");
  }

  @Override
  public void image(BufferedImage image, Rectangle2D box) {
    svg.append("<image");
    place(box).set("preserveAspectRatio", "none");
    String png = Base64.getEncoder().encodeToString(PngCanvas.encode(image));
    set("xlink:href", "data:image/png;base64," + png).svg.append("/>\n");
  }

  @Override
  public void clipped(Rectangle2D box, Runnable drawing) {
    // An inner viewport clips without an id, which could clash with another figure's in a page.
    svg.append("<svg");
    String corner = number(box.getX()) + " " + number(box.getY());
    String size = number(box.getWidth()) + " " + number(box.getHeight());
    place(box).set("viewBox", corner + " " + size).svg.append(">\n");
    drawing.run();
    svg.append("</svg>\n");
  }

  @Override
  public byte[] finish() {
    return (svg + "</svg>\n").getBytes(UTF_8);
  }

  private SvgCanvas path(Shape shape) {
    svg.append("<path d=\"");
    double[] point = new double[6];
    for (PathIterator i = shape.getPathIterator(null, FLATNESS); !i.isDone(); i.next()) {
      int step = i.currentSegment(point);
      if (step == PathIterator.SEG_CLOSE) {
        svg.append('Z');
      } else {
        svg.append(step == PathIterator.SEG_MOVETO ? 'M' : 'L');
        svg.append(number(point[0])).append(' ').append(number(point[1]));
      }
    }
    svg.append('"');
    return this;
  }

  private SvgCanvas place(Rectangle2D box) {
    set("x", box.getX()).set("y", box.getY());
    return set("width", box.getWidth()).set("height", box.getHeight());
  }

  private SvgCanvas paint(String property, int color) {
    set(property, String.format("#%06x", color & 0xffffff));
    return color >>> 24 == 255 ? this : set(property + "-opacity", (color >>> 24) / 255.0);
  }

  private SvgCanvas set(String attribute, double value) {
    return set(attribute, number(value));
  }

  private SvgCanvas set(String attribute, String value) {
    svg.append(' ').append(attribute).append("=\"").append(value).append('"');
    return this;
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.round(100 * value), 2).stripTrailingZeros().toPlainString();
  }
}
