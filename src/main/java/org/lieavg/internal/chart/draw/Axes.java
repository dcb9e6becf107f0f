package org.lieavg.internal.chart.draw;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.lieavg.internal.chart.draw.Canvas.Pen;
import org.lieavg.internal.chart.draw.Ticks.Tick;

/** Draws a panel's grid, ticks and axis labels. */
final class Axes {
  static final Pen FRAME = new Pen(Ink.BLACK, 1);

  private static final Pen GRID = new Pen(Colors.parse(Look.GRID, Ink.BLACK), 0.75);
  private static final int TICK = 5;
  private static final int SPACING = 50;

  private Axes() {}

  /** The room that an upright axis needs beside its panel. */
  static double width(Ruler ruler) {
    return TICK + 4 + Ruler.widest(ruler.ticks(SPACING)) + (ruler.label().isEmpty() ? 0 : 26);
  }

  /** The room that a level axis needs below its panel. */
  static double height(Ruler ruler) {
    return TICK + Look.LINE_HEIGHT + (ruler.label().isEmpty() ? 0 : 22);
  }

  static void grid(Canvas canvas, Ruler across, Ruler up, Rectangle2D box) {
    for (Tick tick : ruled(across, across.ticksAcross())) {
      double x = across.place(tick.at());
      canvas.stroke(new Line2D.Double(x, box.getMinY(), x, box.getMaxY()), GRID);
    }
    for (Tick tick : ruled(up, up.ticks(SPACING))) {
      double y = up.place(tick.at());
      canvas.stroke(new Line2D.Double(box.getMinX(), y, box.getMaxX(), y), GRID);
    }
  }

  private static List<Tick> ruled(Ruler ruler, List<Tick> ticks) {
    boolean shown = ruler.axis.path("showgrid").asBoolean(true);
    return ticks.stream().filter(tick -> shown && !tick.label().isEmpty()).toList();
  }

  /** Ticks under a panel. Only the lowest panel of a stack has labels. */
  static void level(Canvas canvas, Ruler ruler, Rectangle2D box, boolean labelled) {
    double y = box.getMaxY();
    for (Tick tick : ruler.ticksAcross()) {
      double x = ruler.place(tick.at());
      canvas.stroke(new Line2D.Double(x, y, x, y + length(tick)), FRAME);
      if (labelled) {
        Markup.draw(canvas, tick.label(), x, y + TICK + 15, 0.5, Ink.SMALL);
      }
    }
    if (labelled) {
      Ink ink = fitted(Ink.LABEL, ruler.label(), box.getWidth());
      Markup.draw(canvas, ruler.label(), box.getCenterX(), y + height(ruler) - 4, 0.5, ink);
    }
  }

  /** An axis on the left of a panel (side -1) or its right (1), in the given room. */
  static void upright(Canvas canvas, Ruler ruler, Rectangle2D box, int side, double room) {
    double x = side < 0 ? box.getMinX() : box.getMaxX();
    for (Tick tick : ruler.ticks(SPACING)) {
      double y = ruler.place(tick.at());
      canvas.stroke(new Line2D.Double(x, y, x + side * length(tick), y), FRAME);
      Markup.draw(
          canvas, tick.label(), x + side * (TICK + 4), y + 4.5, side < 0 ? 1 : 0, Ink.SMALL);
    }
    double baseline = side < 0 ? x - room + 12 : x + room - 5;
    Ink ink = fitted(Ink.UPWARD, ruler.label(), box.getHeight() + 10);
    Markup.draw(canvas, ruler.label(), baseline, box.getCenterY(), 0.5, ink);
  }

  /** A label too long for its room shrinks, so that none of it is cut off. */
  static Ink fitted(Ink ink, String markup, double room) {
    double size = ink.size() * Math.min(1, room / Markup.width(markup, ink.size()));
    return new Ink(size, ink.color(), ink.upward());
  }

  private static double length(Tick tick) {
    return tick.label().isEmpty() ? TICK / 2.0 : TICK;
  }
}
