package org.lieavg.internal.chart.draw;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Style;

/** Draws bars, and boxes with their whiskers. */
public final class Bars {
  /** A whisker ends at the last value within so many heights of its box, by Tukey's rule. */
  private static final double FENCE = 1.5;

  private Bars() {}

  static void cover(Layer layer, Form.Bars bars, Ruler across, Ruler up) {
    Ruler along = bars.level() ? up : across;
    Ruler tall = bars.level() ? across : up;
    double[] places = (bars.level() ? layer.y() : layer.x()).numbers();
    double[] lengths = (bars.level() ? layer.x() : layer.y()).numbers();
    for (int i = 0; i < places.length; i++) {
      double side = places[i] + bars.offset();
      along.cover(true, along.measure(side), along.measure(side + bars.width()));
      tall.cover(false, tall.measure(bars.feet()[i]));
      tall.cover(true, tall.measure(bars.feet()[i] + lengths[i]));
    }
  }

  static void draw(Canvas canvas, Pane pane, Layer layer, Form.Bars bars) {
    Axis along = bars.level() ? pane.up() : pane.across();
    Axis tall = bars.level() ? pane.across() : pane.up();
    double[] places = (bars.level() ? layer.y() : layer.x()).numbers();
    double[] lengths = (bars.level() ? layer.x() : layer.y()).numbers();
    for (int i = 0; i < places.length; i++) {
      double a = along.place(places[i] + bars.offset());
      double b = along.place(places[i] + bars.offset() + bars.width());
      double foot = bars.feet()[i] == 0 ? tall.base() : tall.place(bars.feet()[i]);
      double head = tall.place(bars.feet()[i] + lengths[i]);
      Rectangle2D shape = bars.level() ? between(foot, a, head, b) : between(a, foot, b, head);
      if (shape.intersects(pane.box())) {
        String color = bars.colors().isEmpty() ? layer.style().color() : bars.colors().get(i);
        canvas.fill(shape.createIntersection(pane.box()), Colors.of(color));
      }
    }
  }

  /** The least distance between two places; 1 if there is only one. */
  public static double leastGap(double[] places) {
    double[] sorted = Arrays.stream(places).filter(Double::isFinite).sorted().distinct().toArray();
    return IntStream.range(1, sorted.length)
        .mapToDouble(i -> sorted[i] - sorted[i - 1])
        .min()
        .orElse(1);
  }

  public static double boxWidth(Layer layer) {
    return leastGap(layer.x().numbers()) / 2;
  }

  static void coverBoxes(Layer layer, Ruler across, Ruler up) {
    double room = boxWidth(layer);
    Arrays.stream(layer.x().numbers())
        .forEach(x -> across.cover(false, across.measure(x - room), across.measure(x + room)));
    up.cover(true, up.measures(layer.y()));
  }

  static void drawBoxes(Canvas canvas, Pane pane, Layer layer) {
    Map<Double, DoubleStream.Builder> groups = new TreeMap<>();
    for (int i = 0; i < layer.x().size(); i++) {
      if (!Double.isNaN(layer.x().numbers()[i] + layer.y().numbers()[i])) {
        groups
            .computeIfAbsent(layer.x().numbers()[i], x -> DoubleStream.builder())
            .add(layer.y().numbers()[i]);
      }
    }
    double half = boxWidth(layer) / 2;
    groups.forEach(
        (x, values) ->
            box(
                canvas,
                pane,
                layer.style(),
                pane.across().place(x - half),
                pane.across().place(x + half),
                values.build().sorted().toArray()));
  }

  private static void box(
      Canvas canvas, Pane pane, Style style, double left, double right, double[] sorted) {
    double lower = quantile(sorted, 0.25);
    double upper = quantile(sorted, 0.75);
    double reach = FENCE * (upper - lower);
    double middle = (left + right) / 2;
    Canvas.Pen pen = Canvas.Pen.of(style);
    DoubleSummaryStatistics fenced = DoubleStream.of(lower, upper).summaryStatistics();
    for (double value : sorted) {
      if (value >= lower - reach && value <= upper + reach) {
        fenced.accept(value);
      } else {
        Scatter.marker(
            canvas, style.symbol(), middle, pane.up().place(value), style.size(), pen.color());
      }
    }
    DoubleUnaryOperator y = pane.up()::place;
    Rectangle2D box = between(left, y.applyAsDouble(lower), right, y.applyAsDouble(upper));
    canvas.fill(box, Colors.faded(pen.color(), 0.5));
    canvas.stroke(box, pen);
    double median = y.applyAsDouble(quantile(sorted, 0.5));
    canvas.stroke(new Line2D.Double(left, median, right, median), pen);
    for (double[] whisker : new double[][] {{lower, fenced.getMin()}, {upper, fenced.getMax()}}) {
      double end = y.applyAsDouble(whisker[1]);
      canvas.stroke(new Line2D.Double(middle, y.applyAsDouble(whisker[0]), middle, end), pen);
      canvas.stroke(new Line2D.Double((left + middle) / 2, end, (middle + right) / 2, end), pen);
    }
  }

  /** By Hazen's rule, as Plotly finds it. */
  private static double quantile(double[] sorted, double share) {
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_5)
        .evaluate(sorted, 100 * share);
  }

  private static Rectangle2D between(double x1, double y1, double x2, double y2) {
    Rectangle2D box = new Rectangle2D.Double();
    box.setFrameFromDiagonal(x1, y1, x2, y2);
    return box;
  }
}
