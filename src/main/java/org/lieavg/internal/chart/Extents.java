package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.Layer.Cells;
import org.lieavg.internal.chart.Layer.Series;

/** How far a chart's data reach, over all its frames. */
final class Extents {
  private Extents() {}

  /** The same axes for all frames, wide enough for each, so that sliding shows the change. */
  static Frames steady(Frames frames) {
    Stream<Layer> layers = frames.plots().stream().flatMap(Plot::layers);
    Scale x = covering(frames.first().x(), layers, Series::x, 0.01);
    List<Panel> model = frames.first().panels();
    List<Scale> ys = new ArrayList<>();
    for (Panel panel : model) {
      int p = ys.size();
      layers = frames.plots().stream().flatMap(plot -> layers(plot, p, model.size()));
      ys.add(covering(panel.y(), layers, series -> within(frames.first().x(), series), 0.05));
    }
    return frames.map(
        plot -> {
          List<Panel> panels = new ArrayList<>();
          for (Panel panel : plot.panels()) {
            panels.add(new Panel(panel.name(), ys.get(panels.size()), panel.layers()));
          }
          return plot.panels(panels).x(old -> x);
        });
  }

  private static Stream<Layer> layers(Plot plot, int panel, int panels) {
    if (plot.panels().size() != panels) {
      throw new InputException(
          "Every frame of a slider must have the same panels. Choose them with components(...).");
    }
    return plot.panels().get(panel).layers().stream();
  }

  private static double[] within(Scale x, Series series) {
    double[] y = series.y().clone();
    Arrays.setAll(
        y, i -> (series.x()[i] - x.from()) * (series.x()[i] - x.to()) > 0 ? Double.NaN : y[i]);
    return y;
  }

  private static Scale covering(
      Scale scale, Stream<Layer> layers, Function<Series, double[]> values, double margin) {
    DoubleSummaryStatistics extent = new DoubleSummaryStatistics();
    for (Layer layer : layers.toList()) {
      if (scale.bounded() || !(layer instanceof Series series) || !series.xText().isEmpty()) {
        return scale;
      }
      Arrays.stream(values.apply(series))
          .map(scale::measure)
          .filter(Double::isFinite)
          .forEach(extent);
    }
    double pad = margin * (extent.getMax() - extent.getMin());
    double from = scale.log() ? Math.pow(10, extent.getMin() - pad) : extent.getMin() - pad;
    double to = scale.log() ? Math.pow(10, extent.getMax() + pad) : extent.getMax() + pad;
    return pad > 0 && Double.isFinite(to - from + scale.measure(from))
        ? scale.range(from, to)
        : scale;
  }

  /** The least and the greatest value in any heatmap. */
  static double[] shades(Frames frames) {
    DoubleSummaryStatistics extent =
        frames.plots().stream()
            .flatMap(Plot::layers)
            .flatMap(
                layer -> layer instanceof Cells cells ? Arrays.stream(cells.z()) : Stream.empty())
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    return new double[] {extent.getMin(), extent.getMax()};
  }
}
