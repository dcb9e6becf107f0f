package org.lieavg.internal.chart.draw;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.geom.Rectangle2D;
import java.util.Optional;

/** One trace on its axes. Making it tells the axes what to cover; drawing comes after layout. */
abstract class Mark {
  final JsonNode trace;
  final Ruler across;
  final Ruler up;
  private final int index;

  Mark(JsonNode trace, int index, Ruler across, Ruler up) {
    this.trace = trace;
    this.index = index;
    this.across = across;
    this.up = up;
  }

  abstract void draw(Canvas canvas, Rectangle2D box);

  /** Draws the legend's sample of this trace. */
  void sample(Canvas canvas, Rectangle2D box) {
    canvas.fill(
        new Rectangle2D.Double(box.getCenterX() - 6, box.getCenterY() - 6, 12, 12),
        color(trace.at("/marker/color")));
  }

  /** The key to this trace's colours, if they stand for numbers. */
  Optional<ColorBar> colorBar() {
    return Optional.empty();
  }

  /** The given colour, else the trace's own, at the trace's opacity. */
  final int color(JsonNode given) {
    int own = Colors.parse(Look.nth(Look.COLORS, index), Ink.BLACK);
    own = Colors.parse(trace.at("/line/color"), Colors.parse(trace.at("/marker/color"), own));
    return Colors.faded(Colors.parse(given, own), trace.path("opacity").asDouble(1));
  }

  /** A setting that is either one value for all points or an array with one for each. */
  static JsonNode at(JsonNode setting, int point) {
    return setting.isArray() ? setting.path(point) : setting;
  }
}
