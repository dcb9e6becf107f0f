package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lieavg.internal.chart.draw.Annotations;
import org.lieavg.internal.chart.draw.Axis;
import org.lieavg.internal.chart.draw.Canvas;
import org.lieavg.internal.chart.draw.Ink;
import org.lieavg.internal.chart.draw.Ruler;
import org.lieavg.internal.chart.draw.Svg;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.text.Label;

/**
 * Draws on Plotly's figure with its shapes, annotations and images, so that each lies where the
 * still picture has it. Every item has all its keys, because a frame is merged into the one before.
 */
final class PlotlyCanvas implements Canvas {
  /**
   * What a drawing moves with, along one direction: the paper, or a place on an axis.
   *
   * @param inData the place as a shape gives it
   * @param inRange the place as an annotation gives it
   */
  record Anchor(String ref, JsonNode inData, JsonNode inRange, double pixel) {
    static Anchor on(String ref, Axis axis, double number) {
      Ruler ruler = axis.ruler();
      JsonNode inRange = PlotlyAxes.inRange(ruler, ruler.measure(number));
      return new Anchor(
          ref,
          ruler.scale().log() ? DoubleNode.valueOf(number) : inRange,
          inRange,
          axis.place(number));
    }

    private static Anchor paper(double share, double pixel) {
      return new Anchor("paper", DoubleNode.valueOf(share), DoubleNode.valueOf(share), pixel);
    }
  }

  /** From the middle of a line of text to its baseline, in ems. */
  private static final double MIDDLE = 0.35;

  private final ObjectNode layout;
  private final Rectangle2D paper;
  private final Anchor across;
  private final Anchor up;

  /** The paper is the box within the figure's margins. */
  PlotlyCanvas(ObjectNode layout, Rectangle2D paper) {
    this(layout, paper, Anchor.paper(0, paper.getX()), Anchor.paper(1, paper.getY()));
  }

  private PlotlyCanvas(ObjectNode layout, Rectangle2D paper, Anchor across, Anchor up) {
    this.layout = layout;
    this.paper = paper;
    this.across = across;
    this.up = up;
  }

  PlotlyCanvas across(Anchor anchor) {
    return new PlotlyCanvas(layout, paper, anchor, up);
  }

  PlotlyCanvas up(Anchor anchor) {
    return new PlotlyCanvas(layout, paper, across, anchor);
  }

  @Override
  public void stroke(Shape shape, Pen pen) {
    line(path(shape), pen.color(), pen.width(), pen.dashes());
  }

  @Override
  public void fill(Shape shape, int color) {
    path(shape).put("fillcolor", Colors.css(color));
  }

  @Override
  public void text(String text, double x, double y, Ink ink) {
    double shift = MIDDLE * ink.size();
    ObjectNode words = ink.upward() ? annotation(x - shift, y) : annotation(x, y - shift);
    words.put("text", Markup.escape(text));
    words
        .putObject("font")
        .put("size", hundredths(ink.size()))
        .put("color", Colors.css(ink.color()));
    if (ink.upward()) {
      words.put("textangle", -90).put("xanchor", "center").put("yanchor", "bottom");
    }
  }

  @Override
  public void image(BufferedImage image, Rectangle2D box) {
    ObjectNode item =
        layout.withArrayProperty("images").addObject().put("source", Svg.address(image));
    item.put("xref", "paper").put("x", (box.getX() - paper.getX()) / paper.getWidth());
    item.put("yref", "paper").put("y", (paper.getMaxY() - box.getY()) / paper.getHeight());
    item.put("sizex", box.getWidth() / paper.getWidth())
        .put("sizey", box.getHeight() / paper.getHeight());
    item.put("sizing", "stretch");
  }

  @Override
  public void toggle(Rectangle2D box, Label series) {
    annotation(box.getX(), box.getCenterY())
        .put("name", series.toString())
        .put("width", (int) box.getWidth())
        .put("height", (int) box.getHeight())
        .put("captureevents", true);
  }

  /** An arrow to this canvas's anchors, from those of another. */
  void arrow(PlotlyCanvas tail, String color) {
    ObjectNode arrow = annotation(across.pixel, up.pixel).put("showarrow", true).put("text", "");
    arrow
        .put("arrowhead", 2)
        .put("arrowwidth", Annotations.ARROW_WIDTH)
        .put("arrowsize", 1.4)
        .put("arrowcolor", color);
    arrow.put("axref", across.ref).put("ayref", up.ref).set("ax", tail.across.inRange);
    arrow.set("ay", tail.up.inRange);
  }

  /**
   * A band between two anchors on one axis, over the whole of the other; a line if they are one.
   */
  void span(Anchor from, Anchor to, String other, Layer span, boolean onCells) {
    boolean band = span.x().size() + span.y().size() == 2;
    String own = from.ref.substring(0, 1);
    String cross = other.substring(0, 1);
    ObjectNode shape =
        shape(band ? "rect" : "line", "scaled").put("layer", onCells ? "above" : "below");
    shape.put(own + "ref", from.ref).set(own + "0", from.inData);
    shape
        .put(cross + "ref", other + " domain")
        .put(cross + "0", 0)
        .put(cross + "1", 1)
        .set(own + "1", to.inData);
    if (band) {
      shape.put("fillcolor", Look.BAND);
    } else {
      line(shape, Colors.of(span.style().color()), span.style().width(), span.style().dashes());
    }
  }

  /** Colours a whole panel, under its data. */
  void ground(String x, String y, String color) {
    ObjectNode shape = shape("rect", "scaled").put("layer", "below").put("fillcolor", color);
    shape.put("xref", x + " domain").put("x0", 0).put("x1", 1);
    shape.put("yref", y + " domain").put("y0", 0).put("y1", 1);
  }

  private ObjectNode annotation(double x, double y) {
    ObjectNode item =
        layout.withArrayProperty("annotations").addObject().put("visible", true).put("text", " ");
    item.put("xref", across.ref)
        .put("xshift", hundredths(x - across.pixel))
        .set("x", across.inRange);
    item.put("yref", up.ref).put("yshift", hundredths(up.pixel - y)).set("y", up.inRange);
    item.put("xanchor", "left")
        .put("yanchor", "middle")
        .put("textangle", 0)
        .put("showarrow", false);
    return item.put("borderpad", 0)
        .put("borderwidth", 0)
        .put("captureevents", false)
        .putNull("width")
        .putNull("height");
  }

  private ObjectNode path(Shape shape) {
    var offsets = new AffineTransform(1, 0, 0, -1, -across.pixel, up.pixel);
    ObjectNode item = shape("path", "pixel").put("layer", "above").put("fillrule", "nonzero");
    item.put("xref", across.ref).set("xanchor", across.inData);
    item.put("yref", up.ref).set("yanchor", up.inData);
    return item.put("path", Svg.path(offsets.createTransformedShape(shape)));
  }

  private ObjectNode shape(String type, String sizeMode) {
    ObjectNode item =
        layout.withArrayProperty("shapes").addObject().put("visible", true).put("type", type);
    item.put("xsizemode", sizeMode).put("ysizemode", sizeMode).put("fillcolor", "transparent");
    item.putObject("line").put("width", 0);
    return item;
  }

  private static void line(ObjectNode shape, int color, double width, float[] dashes) {
    shape
        .putObject("line")
        .put("color", Colors.css(color))
        .put("width", width)
        .put("dash", dash(dashes));
  }

  static String dash(float[] dashes) {
    return dashes.length == 0
        ? "solid"
        : IntStream.range(0, dashes.length)
            .mapToObj(i -> Svg.number(dashes[i]) + "px")
            .collect(Collectors.joining(","));
  }

  private static double hundredths(double value) {
    return Math.round(100 * value) / 100.0;
  }
}
