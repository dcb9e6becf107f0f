package org.lieavg.internal.chart;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Stops;
import org.lieavg.model.Model;

/** What charts take from a model: its forcings, and the labels of its quantities. */
public final class ModelPlots {
  private static final int MAX_KINKS = 1_000_000;

  private ModelPlots() {}

  /** The forcings over a period, in one panel for each unit. */
  public static Plot forcings(Model model) {
    List<String> names = List.copyOf(Internals.of(model).equations().forcings().keySet());
    if (names.isEmpty()) {
      throw new InputException(
          "The model '%s' has no named forcing to chart. Name one with forcing(...), or chart a solution."
              .formatted(model.name()));
    }
    Map<String, Expr> parameters = Maps.transformValues(model.parameters(), Expr::number);
    List<Expr> formulas =
        Internals.of(model).equations().forcings().values().stream()
            .map(formula -> formula.substitute(parameters))
            .toList();
    double[] t = times(model, formulas);
    List<Panel> panels = new ArrayList<>();
    for (String unit : names.stream().map(name -> unit(model, name)).distinct().toList()) {
      List<Layer> layers = new ArrayList<>();
      for (int i = 0; i < names.size(); i++) {
        if (unit(model, names.get(i)).equals(unit)) {
          Expr formula = formulas.get(i);
          double[] values = Arrays.stream(t).map(time -> Evaluator.at(formula, time)).toArray();
          layers.add(new Series(names.get(i), t, values, Style.LINE));
        }
      }
      String name = String.join(", ", layers.stream().map(Layer::name).toList());
      panels.add(new Panel(name, scale(layers.size() > 4 ? "forcing" : name, unit), layers));
    }
    return Plot.of(scale(model, "t"), panels, model.warnings());
  }

  /** An even grid and every kink, since a year of hours or a short pulse has peaks between. */
  private static double[] times(Model model, List<Expr> formulas) {
    DoubleStream.Builder times = DoubleStream.builder();
    Arrays.stream(TablePlots.numbers(model.forcings().column(0))).forEach(times);
    Stops stops = new Stops(formulas);
    double t = stops.after(0, model.period());
    for (int n = 0; t < model.period() && n < MAX_KINKS; n++) {
      times.add(t);
      t = stops.after(t, model.period());
    }
    return times.build().sorted().distinct().toArray();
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
