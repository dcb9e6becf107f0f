package org.lieavg.internal.chart.draw;

import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;

/** A page in CSS pixels, with y downward. Colours are ARGB. */
interface Canvas {
  /** A line's colour and width, and the lengths of its dashes and gaps; none if it is solid. */
  record Pen(int color, double width, float... dashes) {}

  /** How far a curve may stray from the straight pieces that a vector format gets for it. */
  double FLATNESS = 0.02;

  void stroke(Shape shape, Pen pen);

  void fill(Shape shape, int color);

  /** Plain text whose baseline starts at (x, y). */
  void text(String text, double x, double y, Ink ink);

  void image(BufferedImage image, Rectangle2D box);

  /** Runs the drawing with all that falls outside the box hidden. Calls do not nest. */
  void clipped(Rectangle2D box, Runnable drawing);

  /** Ends the page and gives its file. */
  byte[] finish();
}
