package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lieavg.fit.Fit;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Quantity;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.text.Label;
import org.lieavg.internal.fit.Estimate;
import org.lieavg.internal.fit.Observations.Reading;
import tech.tablesaw.api.Table;

/** Plots of fits. */
public final class FitPlots {
  private FitPlots() {}

  /** A panel for each measured quantity, with its band, its curve and its readings. */
  public static Plot of(Fit fit) {
    Estimate estimate = Internals.of(fit);
    Estimate.Curves curves = estimate.curves();
    Plot axes = RunPlots.axes(estimate.model, estimate.data.quantities(), Quantity.Source.MODEL);
    List<Panel> panels = new ArrayList<>();
    for (Panel panel : axes.panels()) {
      int q = panels.size();
      Table sides =
          Columns.table(
              "", Map.of("t", curves.times(), "low", curves.low()[q], "high", curves.high()[q]));
      Layer band = TablePlots.band(sides, "t", "low", "high").layers().findFirst().orElseThrow();
      List<Reading> readings =
          estimate.data.readings().stream().filter(reading -> reading.quantity() == q).toList();
      String color = Look.COLORS.get(0);
      panels.add(
          panel.layers(
              List.of(
                  band.name(Label.of("95% band")).style(style -> style.apart(color)),
                  Layer.series("fit", curves.times(), curves.values()[q], Style.LINE),
                  Layer.series(
                      "data",
                      readings.stream().mapToDouble(Reading::t).toArray(),
                      readings.stream().mapToDouble(Reading::value).toArray(),
                      Style.mark("circle")))));
    }
    return axes.panels(panels).warnings(fit.warnings());
  }
}
