package org.lieavg.internal.chart.draw;

import java.awt.geom.Line2D;
import java.util.List;

/**
 * A ruler laid on the page between two coordinates.
 *
 * @param numbered whether its ticks show their labels
 */
public record Axis(Ruler ruler, double from, double to, List<Ticks.Tick> ticks, boolean numbered) {
  public static final int TICK = 5;

  static Axis level(Ruler ruler, double left, double right, boolean numbered) {
    return new Axis(ruler, left, right, ruler.ticks(right - left, true), numbered);
  }

  static Axis upright(Ruler ruler, double bottom, double top, boolean numbered) {
    return new Axis(ruler, bottom, top, ruler.ticks(bottom - top, false), numbered);
  }

  /** Where a number falls on the page; NaN if it cannot show. */
  public double place(double number) {
    return at(ruler.measure(number));
  }

  double at(double measure) {
    return from + ruler.share(measure) * (to - from);
  }

  /** Where bars and fills start: at zero, or at the low end of a logarithmic axis. */
  double base() {
    return at(ruler.scale().log() ? Math.min(ruler.start(), ruler.end()) : 0);
  }

  /** The room that the ticks of an upright axis and their labels need beside it. */
  double width() {
    double widest =
        ticks.stream().mapToDouble(tick -> Ink.SMALL.width(tick.label())).max().orElse(0);
    return TICK + (numbered ? 4 + widest : 0);
  }

  /** How far the labels of a level axis reach past its right end (side 1) or its left (-1). */
  double overhang(int side) {
    return ticks.stream()
        .filter(tick -> numbered)
        .mapToDouble(
            tick ->
                side * (at(tick.at()) - (side > 0 ? to : from)) + Ink.SMALL.width(tick.label()) / 2)
        .reduce(0, Math::max);
  }

  /** Draws the ticks of a level axis under a line. */
  void drawUnder(Canvas canvas, double y) {
    for (Ticks.Tick tick : ticks) {
      double x = at(tick.at());
      canvas.stroke(new Line2D.Double(x, y, x, y + length(tick)), Canvas.Pen.FRAME);
      if (numbered) {
        Ink.SMALL.write(canvas, tick.label(), x, y + TICK + 15, 0.5);
      }
    }
  }

  /** Draws the ticks of an upright axis on the left of a line (side -1) or its right (1). */
  void drawBeside(Canvas canvas, double x, int side) {
    for (Ticks.Tick tick : ticks) {
      double y = at(tick.at());
      canvas.stroke(new Line2D.Double(x, y, x + side * length(tick), y), Canvas.Pen.FRAME);
      if (numbered) {
        Ink.SMALL.write(canvas, tick.label(), x + side * (TICK + 4), y + 4.5, side < 0 ? 1 : 0);
      }
    }
  }

  private static double length(Ticks.Tick tick) {
    return tick.label().isEmpty() ? TICK / 2.0 : TICK;
  }
}
