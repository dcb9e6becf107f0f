package org.lieavg.internal.chart.draw;

import java.awt.geom.Rectangle2D;
import java.util.List;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Place;
import org.lieavg.internal.chart.text.Label;

/**
 * The heading and the legend around some panels, for one frame: those of a whole figure, or of one
 * cell in a grid.
 */
final class Surround {
  private static final int GAP = 4;
  private static final int SIDE_GAP = 12;

  /** The share of the width that a legend on the right may take. */
  private static final double SIDE_SHARE = 0.4;

  private final Label letter;
  private final Ink ink;
  private final List<Label> title;
  private final Place place;
  private final Legend legend;
  private final double indent;

  /** For a box of this width. A legend that is not beside the panels is none of its business. */
  Surround(Label letter, Label title, Ink ink, List<Layer> listed, Place place, double width) {
    this.letter = letter;
    this.ink = ink;
    this.place = place;
    indent = letter.isEmpty() ? 0 : ink.width(letter) + 2 * GAP;
    this.title = ink.wrap(title, width - indent);
    boolean column = place == Place.RIGHT;
    legend =
        new Legend(
            place.beside() ? listed : List.of(), column ? SIDE_SHARE * width : width, column);
  }

  private double heading() {
    return Math.max(ink.height(letter), ink.height(title));
  }

  Margins margins() {
    double rows = legend.height() > 0 ? legend.height() + GAP : 0;
    return new Margins(
        0,
        heading() + (place == Place.TOP ? rows : 0) + GAP,
        place == Place.RIGHT && rows > 0 ? legend.width() + SIDE_GAP : 0,
        place == Place.BOTTOM ? rows : 0);
  }

  /** The height that the panels must have for a legend on their right. */
  double leastHeight() {
    return place == Place.RIGHT ? legend.height() : 0;
  }

  /** Draws within the outer box, in line with the panels' area as far as there is room. */
  void draw(Canvas canvas, Rectangle2D outer, Rectangle2D area, double legendBottom) {
    ink.write(
        canvas,
        letter,
        outer.getX(),
        outer.getY() + ink.baseline(title.isEmpty() ? letter : title.get(0)),
        0);
    double half = title.stream().mapToDouble(ink::width).max().orElse(0) / 2;
    double centre =
        Math.max(outer.getX() + indent + half, Math.min(outer.getMaxX() - half, area.getCenterX()));
    ink.write(canvas, title, centre, outer.getY(), 0.5);
    double left = Math.min(area.getX(), outer.getMaxX() - legend.width());
    switch (place) {
      case RIGHT -> legend.draw(canvas, outer.getMaxX() - legend.width(), area.getY());
      case BOTTOM -> legend.draw(canvas, left, outer.getMaxY() - legend.height());
      default -> legend.draw(canvas, left, legendBottom - GAP - legend.height());
    }
  }
}
