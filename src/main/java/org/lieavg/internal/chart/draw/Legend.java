package org.lieavg.internal.chart.draw;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** The legend, in rows above the panels, where it can hide no data. */
final class Legend {
  private record Entry(Mark mark, String name, double x, int row) {}

  private static final int SAMPLE = 32;
  private static final int GAP = 18;
  private static final int ROW = 20;

  private final List<Entry> entries = new ArrayList<>();
  private final double width;

  Legend(List<Mark> marks, double width) {
    this.width = width;
    double x = 0;
    int row = 0;
    for (Mark mark : marks) {
      String name = mark.trace.path("name").asText();
      double room = SAMPLE + 6 + Markup.width(name, Look.TEXT_SIZE);
      if (x > 0 && x + room > width) {
        x = 0;
        row++;
      }
      entries.add(new Entry(mark, name, x, row));
      x += room + GAP;
    }
  }

  double height() {
    return entries.isEmpty() ? 0 : ROW * (entries.get(entries.size() - 1).row + 1) + 4;
  }

  void draw(Canvas canvas, double left, double top) {
    for (Entry entry : entries) {
      Rectangle2D box = new Rectangle2D.Double(left + entry.x, top + ROW * entry.row, SAMPLE, ROW);
      entry.mark.sample(canvas, box);
      Ink ink = Axes.fitted(Ink.SMALL, entry.name, width - SAMPLE - 6);
      Markup.draw(canvas, entry.name, box.getMaxX() + 6, box.getCenterY() + 4.5, 0, ink);
    }
  }
}
