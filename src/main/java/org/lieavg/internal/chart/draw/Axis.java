package org.lieavg.internal.chart.draw;

import java.awt.geom.Line2D;
import java.util.List;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Look;

/**
 * A ruler laid on the page between two coordinates.
 *
 * @param numbered whether its ticks show their labels
 * @param turned whether those of a level axis read up the page, as texts do that would not all fit
 */
public record Axis(
    Ruler ruler, double from, double to, List<Ticks.Tick> ticks, boolean numbered, boolean turned) {
  public static final int TICK = 5;

  static Axis level(Ruler ruler, double left, double right, boolean numbered) {
    List<Ticks.Tick> level = ruler.ticks(right - left, true);
    List<Ticks.Tick> turned =
        ruler.kind() == Coordinates.Kind.TEXTS ? ruler.ticks(right - left, false) : level;
    boolean turns = turned.size() > level.size();
    return new Axis(ruler, left, right, turns ? turned : level, numbered, turns);
  }

  static Axis upright(Ruler ruler, double bottom, double top, boolean numbered) {
    return new Axis(ruler, bottom, top, ruler.ticks(bottom - top, false), numbered, false);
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

  /** The room that the ticks of a level axis and their labels need under it. */
  double height() {
    return 2 + (turned ? width() : TICK + (numbered ? Look.LINE_HEIGHT : 0));
  }

  /** How far the labels of a level axis reach past its right end (side 1) or its left (-1). */
  double overhang(int side) {
    return ticks.stream()
        .filter(tick -> numbered && !turned)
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
      if (numbered && turned) {
        Ink.UPWARD.size(Look.TEXT_SIZE).write(canvas, tick.label(), x + 4.5, y + TICK + 4, 1);
      } else if (numbered) {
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
