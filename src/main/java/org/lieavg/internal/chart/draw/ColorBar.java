package org.lieavg.internal.chart.draw;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;

/** Colours that stand for numbers, and their key beside the panel. */
final class ColorBar {
  private static final int GAP = 14;
  private static final int THICKNESS = 14;
  private static final int STEPS = 256;

  private final Ruler ruler;
  private final Ruler shares;
  private final int levels;

  /** The owner's settings for the ends start with the prefix: zmin, cmin. */
  ColorBar(JsonNode owner, String prefix, double[]... values) {
    ruler = new Ruler(owner.path("colorbar"));
    shares = new Ruler(owner.path("colorbar"));
    levels = owner.at("/colorbar/ticktext").size();
    double[][] covered = values;
    if (owner.has(prefix + "min") && owner.has(prefix + "max")) {
      double low = owner.path(prefix + "min").asDouble();
      covered = new double[][] {{low, owner.path(prefix + "max").asDouble()}};
    }
    for (double[] row : covered) {
      ruler.cover(false, row);
      shares.cover(false, row);
    }
    shares.lay(0, 1);
  }

  /** Clear for NaN. */
  int color(double value) {
    return Double.isNaN(value) ? 0 : shade(shares.place(value));
  }

  /** Named levels each have one colour over an equal part of the bar. */
  private int shade(double share) {
    return Colors.onScale(levels > 1 ? Math.floor(share * levels) / (levels - 1) : share);
  }

  /** The room that the key needs beside a panel this tall. */
  double width(double height) {
    ruler.lay(height, 0);
    return GAP + THICKNESS + Axes.width(ruler);
  }

  void draw(Canvas canvas, double left, Rectangle2D panel) {
    Rectangle2D bar =
        new Rectangle2D.Double(left + GAP, panel.getY(), THICKNESS, panel.getHeight());
    BufferedImage image = new BufferedImage(1, STEPS, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < STEPS; i++) {
      image.setRGB(0, STEPS - 1 - i, shade((i + 0.5) / STEPS));
    }
    canvas.image(image, bar);
    canvas.stroke(bar, Axes.FRAME);
    ruler.lay(bar.getMaxY(), bar.getMinY());
    Axes.upright(canvas, ruler, bar, 1, Axes.width(ruler));
  }
}
