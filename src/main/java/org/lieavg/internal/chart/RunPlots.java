package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.averaging.Convergence;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Lookup;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Quantity;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Solution;
import tech.tablesaw.api.Table;

/** Plots of solutions in time, and of their convergence. */
public final class RunPlots {
  private RunPlots() {}

  /** A panel for each state and output, and a line in it for each solution that has it. */
  public static Plot solutions(List<Solution> runs) {
    List<String> names = names(runs);
    return IntStream.range(0, runs.size())
        .mapToObj(i -> plot(runs.get(i), names.get(i), Style.LINE))
        .reduce(Plot::beside)
        .orElseThrow();
  }

  static Plot plot(Solution run, String name, Style style) {
    Recording rows = run.rows();
    Plot axes = axes(model(run), rows.names, source(run));
    List<Panel> panels = new ArrayList<>();
    for (Panel panel : axes.panels()) {
      panels.add(
          panel.layers(
              List.of(Layer.series(name, rows.times, rows.columns[panels.size()], style))));
    }
    return axes.panels(panels).warnings(warnings(run, name));
  }

  /** Empty panels for some of a model's quantities, or for their errors, against time. */
  static Plot axes(Definition model, List<String> names, Quantity.Source source) {
    List<Panel> panels =
        names.stream()
            .map(name -> new Panel(name, ModelPlots.scale(model, name, source), List.of()))
            .toList();
    return Plot.of(ModelPlots.scale(model, "t"), panels, List.of());
  }

  static Definition model(Solution run) {
    return run.outcome().method().model();
  }

  static Quantity.Source source(Solution run) {
    return run.distance() ? Quantity.Source.ERROR : Quantity.Source.MODEL;
  }

  static double[] column(Solution run, String name) {
    return run.rows().columns[Lookup.find("state or output", name, run.rows().names)];
  }

  /** The solutions' names, numbered where they repeat. */
  static List<String> names(List<Solution> runs) {
    if (runs.isEmpty()) {
      throw new InputException("There is nothing to chart. Give at least one trajectory.");
    }
    List<String> names = new ArrayList<>();
    runs.forEach(run -> names.add(Panel.free(run.label(), names)));
    return names;
  }

  static List<String> warnings(Solution run, String name) {
    return run.outcome().warnings().stream().map(warning -> name + ": " + warning.text()).toList();
  }

  public static Plot convergence(Convergence convergence) {
    Table table = convergence.table();
    double[] orders = TablePlots.numbers(table.column("order"));
    List<Layer> layers = new ArrayList<>();
    for (String name : List.of("error", "estimate", "term size")) {
      double[] values = TablePlots.numbers(table.column(name));
      layers.add(Layer.series(name, orders, values, Style.LINE.mode("lines+markers")));
    }
    int best = convergence.bestOrder();
    double[] least = {table.numberColumn("error").getDouble(best - 1)};
    if (least[0] > 0) {
      Style ring = Style.mark("circle-open").weight(2.4);
      layers.add(Layer.series("best order: " + best, new double[] {best}, least, ring));
    }
    Panel panel = new Panel("error", Scale.of("error, term size").logarithmic(), layers);
    return Plot.of(
        Scale.of(Quantity.of("order", Quantity.Source.MODEL)),
        List.of(panel),
        convergence.warnings());
  }
}
