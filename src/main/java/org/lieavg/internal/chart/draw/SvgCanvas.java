package org.lieavg.internal.chart.draw;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.text.Typeface;
import org.unbescape.xml.XmlEscape;

/** SVG whose labels remain text, for a drawing program to edit. */
final class SvgCanvas implements Paper {
  private final StringBuilder svg = new StringBuilder();

  SvgCanvas(int width, int height) {
    svg.append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg");
    set("xmlns", "http://www.w3.org/2000/svg").set("xmlns:xlink", "http://www.w3.org/1999/xlink");
    set("width", width).set("height", height).set("viewBox", "0 0 " + width + " " + height);
    set("font-family", Look.FONT).set("stroke-linejoin", "round").set("xml:space", "preserve");
    set("style", "max-width:100%;height:auto").svg.append(">\n");
  }

  @Override
  public void stroke(Shape shape, Pen pen) {
    path(shape).set("fill", "none").paint("stroke", pen.color()).set("stroke-width", pen.width());
    if (pen.dashes().length > 0) {
      StringBuilder lengths = new StringBuilder();
      for (float length : pen.dashes()) {
        lengths.append(' ').append(Svg.number(length));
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
    write(text, x, y, ink);
  }

  @Override
  public void textInLine(String text, double x, double y, Ink ink) {
    svg.append("<text");
    set("textLength", ink.size() * Typeface.width(text)).set("lengthAdjust", "spacingAndGlyphs");
    write(text, x, y, ink);
  }

  private void write(String text, double x, double y, Ink ink) {
    set("x", x).set("y", y).set("font-size", ink.size()).paint("fill", ink.color());
    if (ink.upward()) {
      set("transform", "rotate(-90 " + Svg.number(x) + " " + Svg.number(y) + ")");
    }
    svg.append('>').append(XmlEscape.escapeXml10Minimal(text)).append("</text>\n");
  }

  @Override
  public void image(BufferedImage image, Rectangle2D box) {
    svg.append("<image");
    place(box).set("preserveAspectRatio", "none");
    set("xlink:href", Svg.address(image)).svg.append("/>\n");
  }

  @Override
  public void clipped(Rectangle2D box, Runnable drawing) {
    // An inner viewport clips without an id, which could clash with another figure's in a page.
    svg.append("<svg");
    String corner = Svg.number(box.getX()) + " " + Svg.number(box.getY());
    String size = Svg.number(box.getWidth()) + " " + Svg.number(box.getHeight());
    place(box).set("viewBox", corner + " " + size).svg.append(">\n");
    drawing.run();
    svg.append("</svg>\n");
  }

  @Override
  public byte[] finish() {
    return (svg + "</svg>\n").getBytes(UTF_8);
  }

  private SvgCanvas path(Shape shape) {
    svg.append("<path");
    return set("d", Svg.path(shape));
  }

  private SvgCanvas place(Rectangle2D box) {
    set("x", box.getX()).set("y", box.getY());
    return set("width", box.getWidth()).set("height", box.getHeight());
  }

  private SvgCanvas paint(String property, int color) {
    set(property, Colors.css(color | 0xff000000));
    return color >>> 24 == 255 ? this : set(property + "-opacity", (color >>> 24) / 255.0);
  }

  private SvgCanvas set(String attribute, double value) {
    return set(attribute, Svg.number(value));
  }

  private SvgCanvas set(String attribute, String value) {
    svg.append(' ').append(attribute).append("=\"").append(value).append('"');
    return this;
  }
}
