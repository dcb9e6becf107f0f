package org.lieavg.internal.chart.draw;

import com.google.common.primitives.Doubles;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.text.Label;

/** Draws words, arrows, lines and bands at places in a panel. */
public final class Annotations {
  public static final double ARROW_WIDTH = 1.2;

  private static final double GAP = 4;
  private static final double HEAD = 8;

  private Annotations() {}

  /** The ends of a line or band in order, as numbers that its axis can show. */
  public static double[] ends(Pane pane, Layer span) {
    Axis axis = span.x().size() > 0 ? pane.across() : pane.up();
    double[] ends =
        Arrays.stream((span.x().size() > 0 ? span.x() : span.y()).numbers()).sorted().toArray();
    double low = Math.min(axis.ruler().start(), axis.ruler().end());
    double high = Math.max(axis.ruler().start(), axis.ruler().end());
    // An open end lies far enough out for any likely zoom.
    double far = axis.ruler().scale().log() ? 20 : 100 * (high - low);
    for (int i = 0; i < ends.length; i++) {
      double measure = axis.ruler().measure(ends[i]);
      if (!(measure > low - far && measure < high + far)) {
        ends[i] = axis.ruler().number(measure > high ? high + far : low - far);
      }
    }
    return ends;
  }

  /** The number at the middle of what shows of a line or band. */
  public static double middle(Pane pane, Layer span) {
    Ruler ruler = (span.x().size() > 0 ? pane.across() : pane.up()).ruler();
    double share =
        Arrays.stream(ends(pane, span))
            .map(end -> Doubles.constrainToRange(ruler.share(ruler.measure(end)), 0, 1))
            .average()
            .orElseThrow();
    return ruler.number(ruler.start() + share * (ruler.end() - ruler.start()));
  }

  static void drawSpan(Canvas canvas, Pane pane, Layer span) {
    Rectangle2D box = extent(pane, span);
    if (span.x().size() + span.y().size() == 2) {
      canvas.fill(box, Colors.of(Look.BAND));
    } else if (box.getWidth() >= 0 && box.getHeight() >= 0) {
      canvas.stroke(
          new Line2D.Double(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()),
          Canvas.Pen.of(span.style()));
    }
  }

  /** The part of the panel that a span takes; of negative size if it lies outside. */
  private static Rectangle2D extent(Pane pane, Layer span) {
    boolean upright = span.x().size() > 0;
    double[] at =
        Arrays.stream(ends(pane, span))
            .map((upright ? pane.across() : pane.up())::place)
            .sorted()
            .toArray();
    double size = at[at.length - 1] - at[0];
    Rectangle2D box = pane.box();
    return box.createIntersection(
        upright
            ? new Rectangle2D.Double(at[0], box.getY(), size, box.getHeight())
            : new Rectangle2D.Double(box.getX(), at[0], box.getWidth(), size));
  }

  /** Whether a note's points are within the panel. One that a range leaves out is not drawn. */
  public static boolean shows(Pane pane, Layer note) {
    return IntStream.range(0, note.x().size())
        .allMatch(
            i ->
                within(pane.across(), note.x().numbers()[i])
                    && within(pane.up(), note.y().numbers()[i]));
  }

  private static boolean within(Axis axis, double number) {
    return Math.abs(axis.ruler().share(axis.ruler().measure(number)) - 0.5) <= 0.5 + 1e-9;
  }

  static void drawArrow(Canvas canvas, Pane pane, Layer note) {
    Point2D tail = point(pane, note, 0);
    Point2D tip = point(pane, note, 1);
    var along = AffineTransform.getTranslateInstance(tip.getX(), tip.getY());
    along.rotate(tip.getX() - tail.getX(), tip.getY() - tail.getY());
    Path2D head = new Path2D.Double();
    head.moveTo(0, 0);
    head.lineTo(-HEAD, 0.4 * HEAD);
    head.lineTo(-HEAD, -0.4 * HEAD);
    head.closePath();
    int color = Colors.of(note.style().color());
    Shape shaft = new Line2D.Double(-tail.distance(tip), 0, -HEAD / 2, 0);
    canvas.stroke(along.createTransformedShape(shaft), new Canvas.Pen(color, ARROW_WIDTH));
    canvas.fill(along.createTransformedShape(head), color);
  }

  private static Point2D point(Pane pane, Layer note, int i) {
    return new Point2D.Double(
        pane.across().place(note.x().numbers()[i]), pane.up().place(note.y().numbers()[i]));
  }

  /**
   * Sets the words of a note or a span, kept inside the panel. A note's are centred on its point,
   * or stand behind its arrow. A line's stand at its upper or right end, and a band's within it.
   */
  public static void write(Canvas canvas, Pane pane, Layer layer) {
    Label text =
        layer.form() instanceof Form.Note note ? note.text() : ((Form.Span) layer.form()).text();
    Rectangle2D box = pane.box();
    List<Label> lines = Ink.SMALL.wrap(text, box.getWidth() - 2 * GAP);
    double wide = lines.stream().mapToDouble(Ink.SMALL::width).max().orElse(0) / 2 + GAP;
    double tall = Ink.SMALL.height(lines) / 2 + 1;
    double x;
    double y;
    if (layer.form() instanceof Form.Span) {
      Rectangle2D span = extent(pane, layer);
      if (span.getWidth() < 0 || span.getHeight() < 0) {
        return;
      }
      boolean upright = layer.x().size() > 0;
      x = upright ? span.getCenterX() : box.getMaxX();
      y = upright ? box.getMinY() : span.getCenterY();
      x += span.getWidth() > 0 ? 0 : x + 2 * wide <= box.getMaxX() ? wide : -wide;
      y += span.getHeight() > 0 ? 0 : y - 2 * tall >= box.getMinY() ? -tall : tall;
    } else if (shows(pane, layer)) {
      Point2D tail = point(pane, layer, 0);
      Point2D tip = point(pane, layer, layer.x().size() - 1);
      double dx = tail.getX() - tip.getX();
      double dy = tail.getY() - tip.getY();
      double back = tail.equals(tip) ? 0 : Math.min(wide / Math.abs(dx), tall / Math.abs(dy));
      x = tail.getX() + back * dx;
      y = tail.getY() + back * dy;
    } else {
      return;
    }
    x = Math.max(box.getMinX() + wide, Math.min(box.getMaxX() - wide, x));
    y = Math.max(box.getMinY() + tall, Math.min(box.getMaxY() - tall, y));
    if (pane.hasCells() && !lines.isEmpty()) {
      canvas.fill(new Rectangle2D.Double(x - wide, y - tall, 2 * wide, 2 * tall), Legend.GROUND);
    }
    Ink.SMALL.write(canvas, lines, x, y - tall + 1, 0.5);
  }
}
