package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/** What charts take from a model: its forcings, and the labels of its quantities. */
public final class ModelPlots {
  private ModelPlots() {}

  /** The forcings over a period, in one panel for each unit. */
  public static Plot forcings(Model model) {
    List<String> names = List.copyOf(Internals.of(model).equations().forcings().keySet());
    if (names.isEmpty()) {
      throw new InputException(
          "The model '%s' has no named forcing to chart. Name one with forcing(...), or chart a solution."
              .formatted(model.name()));
    }
    Table table = model.forcings();
    double[] t = TablePlots.numbers(table.column(0));
    List<Panel> panels = new ArrayList<>();
    for (String unit : names.stream().map(name -> unit(model, name)).distinct().toList()) {
      List<Layer> layers = new ArrayList<>();
      for (int i = 0; i < names.size(); i++) {
        if (unit(model, names.get(i)).equals(unit)) {
          double[] values = TablePlots.numbers(table.column(i + 1));
          layers.add(new Series(names.get(i), t, values, Style.LINE));
        }
      }
      String name = String.join(", ", layers.stream().map(Layer::name).toList());
      panels.add(new Panel(name, scale(layers.size() > 4 ? "forcing" : name, unit), layers));
    }
    return Plot.of(scale(model, "t"), panels, List.of());
  }

  /** An axis for one of the model's quantities, with its unit. */
  public static Scale scale(Model model, String name) {
    return scale(name, unit(model, name));
  }

  private static Scale scale(String name, String unit) {
    return Scale.of(unit.isEmpty() ? name : name + " (" + unit + ")");
  }

  private static String unit(Model model, String name) {
    return Internals.of(model).equations().units().getOrDefault(name, "");
  }
}
