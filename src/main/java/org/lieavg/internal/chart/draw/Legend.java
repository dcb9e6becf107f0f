package org.lieavg.internal.chart.draw;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.text.Label;

/** A legend, laid out in rows or in one column. */
final class Legend {
  private record Entry(Layer layer, List<Label> lines, Rectangle2D box) {}

  static final int MOST_ENTRIES = 24;

  /** Behind words that lie over data. */
  static final int GROUND = 0xd9ffffff;

  private static final int SAMPLE = 32;
  private static final int SPACE = 6;
  private static final int GAP = 18;
  private static final int PAD = 2;

  private final List<Entry> entries = new ArrayList<>();
  private final Rectangle2D bounds = new Rectangle2D.Double();

  /** No wider than the room, and empty if there are too many series to tell apart. */
  Legend(List<Layer> listed, double room, boolean column) {
    double x = 0;
    double y = 0;
    for (Layer layer : listed.size() > MOST_ENTRIES ? List.<Layer>of() : listed) {
      List<Label> lines = Ink.SMALL.wrap(layer.name(), Math.max(SAMPLE, room - SAMPLE - SPACE));
      double width = SAMPLE + SPACE + lines.stream().mapToDouble(Ink.SMALL::width).max().orElse(0);
      if (column || x + width > room) {
        x = 0;
        y = bounds.getHeight();
      }
      Rectangle2D box = new Rectangle2D.Double(x, y, width, Ink.SMALL.height(lines) + PAD);
      entries.add(new Entry(layer, lines, box));
      bounds.add(box);
      x += width + GAP;
    }
  }

  /** One layer for each name and look among those of some plots. */
  static List<Layer> listed(Stream<Plot> plots) {
    Set<List<Object>> seen = new HashSet<>();
    return plots
        .flatMap(Plot::layers)
        .filter(Layer::listed)
        .filter(
            layer -> seen.add(List.of(layer.name(), layer.style().color(), layer.style().dash())))
        .toList();
  }

  double width() {
    return bounds.getWidth();
  }

  double height() {
    return bounds.getHeight();
  }

  void draw(Canvas canvas, double left, double top) {
    for (Entry entry : entries) {
      Rectangle2D box = entry.box;
      double x = left + box.getX();
      double y = top + box.getY();
      Label first = entry.lines.isEmpty() ? Label.NONE : entry.lines.get(0);
      sample(canvas, entry.layer, x, y + PAD / 2.0 + Ink.SMALL.baseline(first) - 4);
      Ink.SMALL.write(canvas, entry.lines, x + SAMPLE + SPACE, y + PAD / 2.0, 0);
      canvas.toggle(
          new Rectangle2D.Double(x, y, box.getWidth(), box.getHeight()), entry.layer.name());
    }
  }

  private static void sample(Canvas canvas, Layer layer, double x, double y) {
    Style style = layer.style();
    if (!(layer.form() instanceof Form.Points points)) {
      canvas.fill(
          new Rectangle2D.Double(x + SAMPLE / 2.0 - 6, y - 6, 12, 12), Colors.of(style.color()));
      return;
    }
    if (!points.fill().isEmpty()) {
      canvas.fill(new Rectangle2D.Double(x, y - 6, SAMPLE, 12), Colors.of(points.fillColor()));
    }
    if (style.mode().contains("lines")) {
      canvas.stroke(new Line2D.Double(x, y, x + SAMPLE, y), Canvas.Pen.of(style));
    }
    if (style.mode().contains("markers")) {
      String color = points.colors().isEmpty() ? style.color() : points.colors().get(0);
      Scatter.marker(
          canvas,
          style.symbol(),
          x + SAMPLE / 2.0,
          y,
          Math.min(16, style.size()),
          Colors.of(color));
    }
  }
}
