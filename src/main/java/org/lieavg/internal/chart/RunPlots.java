package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.averaging.Convergence;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.chart.Layer.Series;
import tech.tablesaw.api.Table;

/** Plots of solutions in time, and of their convergence. */
public final class RunPlots {
  private RunPlots() {}

  /** A panel for each state and output, and a line in it for each trajectory that has it. */
  public static Plot trajectories(List<Trajectory> trajectories) {
    List<String> names = names(trajectories);
    List<Plot> plots = new ArrayList<>();
    for (Trajectory run : trajectories) {
      plots.add(plot(run, names.get(plots.size()), Style.LINE));
    }
    return plots.stream().reduce(Plot::join).orElseThrow();
  }

  static Plot plot(Trajectory run, String name, Style style) {
    double[] times = run.times();
    List<Panel> panels = new ArrayList<>();
    for (String column : run.columns()) {
      Layer line = new Series(name, times, run.values(column), style);
      panels.add(new Panel(column, ModelPlots.scale(run.model(), column), List.of(line)));
    }
    return Plot.of(ModelPlots.scale(run.model(), "t"), panels, warnings(run, name));
  }

  /** The trajectories' names, numbered where they repeat. */
  static List<String> names(List<Trajectory> trajectories) {
    if (trajectories.isEmpty()) {
      throw new InputException("There is nothing to chart. Give at least one trajectory.");
    }
    List<String> names = new ArrayList<>();
    trajectories.forEach(run -> names.add(Panel.free(run.name(), names)));
    return names;
  }

  static List<String> warnings(Trajectory run, String name) {
    return run.warnings().stream().map(warning -> name + ": " + warning).toList();
  }

  public static Plot convergence(Convergence convergence) {
    Table table = convergence.table();
    double[] orders = TablePlots.numbers(table.column("order"));
    List<Layer> layers = new ArrayList<>();
    for (String name : List.of("error", "estimate", "term size")) {
      double[] values = TablePlots.numbers(table.column(name));
      layers.add(new Series(name, orders, values, Style.LINE.mode("lines+markers")));
    }
    int best = convergence.bestOrder();
    double[] least = {table.numberColumn("error").getDouble(best - 1)};
    if (least[0] > 0) {
      Style ring = Style.mark("circle-open").weight(2.4);
      layers.add(new Series("best order: " + best, new double[] {best}, least, ring));
    }
    Panel panel = new Panel("error", Scale.of("error, term size").logarithmic(), layers);
    return Plot.of(Scale.of("order"), List.of(panel), convergence.warnings());
  }
}
