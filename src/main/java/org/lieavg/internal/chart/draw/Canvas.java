package org.lieavg.internal.chart.draw;

import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.text.Label;

/** What a figure is drawn on, in CSS pixels with y downward. Colours are ARGB. */
public interface Canvas {
  /** A line's colour and width, and the lengths of its dashes and gaps; none if it is solid. */
  record Pen(int color, double width, float... dashes) {
    static final Pen FRAME = new Pen(Ink.SMALL.color(), 1);

    static Pen of(Style style) {
      return new Pen(Colors.of(style.color()), style.width(), style.dashes());
    }
  }

  void stroke(Shape shape, Pen pen);

  void fill(Shape shape, int color);

  /** Plain text whose baseline starts at (x, y). */
  void text(String text, double x, double y, Ink ink);

  /** Text that must keep its width in any font, because more of its label stands beside it. */
  default void textInLine(String text, double x, double y, Ink ink) {
    text(text, x, y, ink);
  }

  void image(BufferedImage image, Rectangle2D box);

  /** Marks where a click hides or shows a series, on a canvas that can be clicked. */
  default void toggle(Rectangle2D box, Label series) {}
}
