package org.lieavg.internal.chart.draw;

import com.google.common.primitives.Doubles;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.text.Label;

/** Colours that stand for numbers, and their key beside the panel. */
public final class ColorBar {
  private static final int GAP = 12;
  private static final int THICKNESS = 14;
  private static final int STEPS = 256;

  private final Ruler ruler;
  private final Label label;
  private final int levels;

  private ColorBar(List<Layer> layers) {
    List<String> names =
        layers.get(0).form() instanceof Form.Cells cells ? cells.levels() : List.of();
    label = layers.get(0).form() instanceof Form.Cells ? layers.get(0).name() : Label.NONE;
    levels = names.size();
    Map<Double, Label> ticks = new LinkedHashMap<>();
    names.forEach(name -> ticks.put((double) ticks.size(), Label.of(name)));
    Scale scale = Scale.of("").marking(new Scale.Marking(ticks, false, false));
    ruler = new Ruler(List.of(levels > 0 ? scale.range(-0.5, levels - 0.5) : scale), Set.of());
    for (Layer layer : layers) {
      if (layer.form() instanceof Form.Cells cells) {
        Arrays.stream(cells.z()).forEach(row -> ruler.cover(false, row));
      } else {
        ruler.cover(false, Doubles.toArray(((Form.Points) layer.form()).shades()));
      }
    }
    ruler.settle();
  }

  /** One key for all these layers, if any of them is coloured by numbers. */
  static @Nullable ColorBar of(Stream<Layer> layers) {
    List<Layer> shaded =
        layers
            .filter(
                layer ->
                    layer.form() instanceof Form.Cells
                        || layer.form() instanceof Form.Points points && !points.shades().isEmpty())
            .toList();
    return shaded.isEmpty() ? null : new ColorBar(shaded);
  }

  public Ruler ruler() {
    return ruler;
  }

  /** The number of named levels; 0 if the colours run smoothly. */
  public int levels() {
    return levels;
  }

  /** Clear for NaN. */
  int color(double value) {
    return Double.isNaN(value) ? 0 : shade(ruler.share(value));
  }

  /** The colour a share of the way up the bar. Named levels each have an equal part of it. */
  public int shade(double share) {
    return Colors.onScale(
        levels > 1 ? Math.floor(share * levels) / (levels - 1) : levels == 1 ? 0.5 : share);
  }

  /** The room that the key needs beside a panel this tall. */
  double width(double height) {
    return GAP
        + THICKNESS
        + Axis.upright(ruler, height, 0, true).width()
        + Ink.UPWARD.height(label);
  }

  void draw(Canvas canvas, double left, Rectangle2D panel) {
    Rectangle2D bar =
        new Rectangle2D.Double(left + GAP, panel.getY(), THICKNESS, panel.getHeight());
    BufferedImage image = new BufferedImage(1, STEPS, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < STEPS; i++) {
      image.setRGB(0, STEPS - 1 - i, shade((i + 0.5) / STEPS));
    }
    canvas.image(image, bar);
    canvas.stroke(bar, Canvas.Pen.FRAME);
    Axis axis = Axis.upright(ruler, bar.getMaxY(), bar.getMinY(), true);
    axis.drawBeside(canvas, bar.getMaxX(), 1);
    double x = bar.getMaxX() + axis.width() + Ink.UPWARD.baseline(label) + 2;
    Ink.UPWARD.fitted(label, bar.getHeight() + 10).write(canvas, label, x, bar.getCenterY(), 0.5);
  }
}
