package org.lieavg.internal.chart.figure;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Layers over one upright axis. The name is that of the component shown.
 *
 * @param twin whether it lies over the panel before it, with its axis on the right
 */
public record Panel(String name, Scale y, List<Layer> layers, boolean twin) {
  public Panel {
    layers = List.copyOf(layers);
  }

  public Panel(String name, Scale y, List<Layer> layers) {
    this(name, y, layers, false);
  }

  public Panel layers(List<Layer> layers) {
    return new Panel(name, y, layers, twin);
  }

  Panel plus(Layer layer) {
    return layers(Stream.concat(layers.stream(), Stream.of(layer)).toList());
  }

  /** The other's layers on top. A series whose name is taken gets a number, and so its own look. */
  Panel overlay(Panel other, Scale both) {
    Set<String> taken =
        layers.stream().map(layer -> layer.name().toString()).collect(Collectors.toSet());
    List<Layer> all = new ArrayList<>(layers);
    for (Layer layer : other.layers) {
      String name = layer.name().toString();
      if (layer.style().turn() != Style.APART && !name.isEmpty()) {
        String number = free(name, taken).substring(name.length());
        all.add(
            layer
                .name(layer.name().plus(number))
                .style(
                    style ->
                        style.family().isEmpty() ? style : style.family(style.family() + number)));
      } else {
        all.add(layer);
      }
    }
    return new Panel(name, both, all, twin);
  }

  public static String free(String name, Collection<String> taken) {
    String free = name;
    for (int n = 2; taken.contains(free); n++) {
      free = name + " (" + n + ")";
    }
    return free;
  }
}
