package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.lieavg.internal.chart.Layer.Series;

/** Layers over one upright axis. The name is that of the component shown. */
public record Panel(String name, Scale y, List<Layer> layers) {
  public Panel {
    layers = List.copyOf(layers);
  }

  Panel layers(UnaryOperator<Layer> change) {
    return new Panel(name, y, layers.stream().map(change).toList());
  }

  /** The other's layers on top. A series whose name is taken gets a number, and so its own look. */
  Panel overlay(Panel other) {
    Set<String> taken = layers.stream().map(Layer::name).collect(Collectors.toSet());
    List<Layer> all = new ArrayList<>(layers);
    for (Layer layer : other.layers) {
      if (layer instanceof Series series && series.style().color().isEmpty()) {
        String name = series.name();
        for (int n = 2; taken.contains(name); n++) {
          name = series.name() + " (" + n + ")";
        }
        all.add(series.with(name, series.style()));
      } else {
        all.add(layer);
      }
    }
    return new Panel(name, y.or(other.y), all);
  }
}
