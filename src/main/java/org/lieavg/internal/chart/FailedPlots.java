package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.figure.Page;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Quantity;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.text.Label;
import org.lieavg.internal.solving.method.DirectMethod;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Solution;
import org.lieavg.internal.solving.run.Unfinished;

/** What a slider or a live control shows for a value that fails. */
public final class FailedPlots {
  private FailedPlots() {}

  /**
   * The reason for a failure, under what there is of the run that failed.
   *
   * @param like a chart of another value, whose axes are kept; with none, the run against time
   */
  public static Frames chart(RuntimeException failure, @Nullable Frames like) {
    Unfinished run = Unfinished.of(failure).map(FailedPlots::withRows).orElse(null);
    Page page =
        like != null && like.first().obstacle().isEmpty() ? like.first() : Page.of(axes(run));
    List<Plot> plots = new ArrayList<>();
    for (Plot plot : page.plots()) {
      List<Panel> panels =
          plot.panels().stream().map(p -> p.layers(List.of(layer(run, plot.x(), p.y())))).toList();
      List<String> reason =
          plots.isEmpty() ? List.of(String.valueOf(failure.getMessage())) : List.of();
      // The other chart's title may speak of its own value.
      plots.add(plot.panels(panels).warnings(reason).title(Label.NONE));
    }
    return Frames.of(page.plots(plots).title(Label.NONE));
  }

  /** A run that seeks an accuracy fails in a trial, before it has given a row. */
  private static Unfinished withRows(Unfinished run) {
    if (run.rows.times.length > 0 || !run.label.isEmpty()) {
      return run;
    }
    try {
      Solution.of(new DirectMethod(run.model), run.run);
      return run;
    } catch (ComputationException again) {
      return Unfinished.of(again).orElse(run);
    }
  }

  private static Plot axes(@Nullable Unfinished run) {
    return run == null
        ? Plot.of(Scale.of(""), List.of(new Panel("", Scale.of(""), List.of())), List.of())
        : RunPlots.axes(run.model, run.rows.names, Quantity.Source.MODEL);
  }

  /** The run on these axes; an empty layer if they are not among its quantities. */
  private static Layer layer(@Nullable Unfinished run, Scale across, Scale up) {
    Layer layer = Layer.series("", new double[0], new double[0], Style.LINE.apart(Look.INK));
    if (run != null) {
      double[] x = column(run.rows, across.quantity());
      double[] y = column(run.rows, up.quantity());
      if (x.length > 0 && y.length > 0) {
        String name = (run.label.isEmpty() ? "" : run.label + ", ") + "until it fails";
        layer = Layer.series(name, x, y, Style.LINE.family(run.label));
      }
    }
    return layer.role(Layer.Role.UNFINISHED);
  }

  private static double[] column(Recording rows, Quantity quantity) {
    int i = rows.names.indexOf(quantity.name());
    if (quantity.source() != Quantity.Source.MODEL || i < 0 && !quantity.name().equals("t")) {
      return new double[0];
    }
    return i < 0 ? rows.times : rows.columns[i];
  }
}
