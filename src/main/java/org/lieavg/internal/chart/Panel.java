package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.Collection;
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
        String name = free(series.name(), taken);
        Style style = series.style();
        String family = style.family() + name.substring(series.name().length());
        all.add(series.with(name, style.family().isEmpty() ? style : style.family(family)));
      } else {
        all.add(layer);
      }
    }
    return new Panel(name, y.or(other.y), all);
  }

  static String free(String name, Collection<String> taken) {
    String free = name;
    for (int n = 2; taken.contains(free); n++) {
      free = name + " (" + n + ")";
    }
    return free;
  }
}
