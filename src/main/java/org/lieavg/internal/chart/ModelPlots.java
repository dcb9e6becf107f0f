package org.lieavg.internal.chart;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Quantity;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Stops;

/** What charts take from a model: its forcings, and the labels of its quantities. */
public final class ModelPlots {
  private static final int STEPS = 960;
  private static final int MAX_KINKS = 1_000_000;

  private ModelPlots() {}

  /** The forcings over a period, in one panel for each unit. */
  public static Plot forcings(Definition model) {
    List<String> names = List.copyOf(model.equations().forcings().keySet());
    if (names.isEmpty()) {
      throw new InputException(
          "The model '%s' has no named forcing to chart. Name one with forcing(...), or chart a solution."
              .formatted(model.name()));
    }
    Map<String, Expr> parameters = Maps.transformValues(model.parameters(), Expr::number);
    List<Expr> formulas =
        model.equations().forcings().values().stream()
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
          layers.add(Layer.series(names.get(i), t, values, Style.LINE));
        }
      }
      String name =
          String.join(", ", layers.stream().map(layer -> layer.name().toString()).toList());
      panels.add(
          new Panel(
              name,
              Scale.of(
                  new Quantity(
                      layers.size() > 4 ? "forcing" : name, unit, Quantity.Source.MODEL, Set.of())),
              layers));
    }
    return Plot.of(scale(model, "t"), panels, model.warnings());
  }

  /** An even grid and every kink, since a year of hours or a short pulse has peaks between. */
  private static double[] times(Definition model, List<Expr> formulas) {
    DoubleStream.Builder times = DoubleStream.builder();
    IntStream.rangeClosed(0, STEPS).forEach(i -> times.add(model.period() * i / STEPS));
    Stops stops = new Stops(formulas);
    double t = stops.after(0, model.period());
    for (int n = 0; t < model.period() && n < MAX_KINKS; n++) {
      times.add(t);
      t = stops.after(t, model.period());
    }
    return times.build().sorted().distinct().toArray();
  }

  /** An axis for one of the model's quantities, with its unit. */
  public static Scale scale(Definition model, String name) {
    return scale(model, name, Quantity.Source.MODEL);
  }

  static Scale scale(Definition model, String name, Quantity.Source source) {
    Set<String> names = new HashSet<>(Variables.columns(model));
    names.addAll(model.parameters().keySet());
    names.add("t");
    return Scale.of(new Quantity(name, unit(model, name), source, names));
  }

  private static String unit(Definition model, String name) {
    return model.equations().units().getOrDefault(name, "");
  }
}
