package org.lieavg.internal.chart.figure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.text.Label;

/** Panels stacked over one level axis, with all their data: a whole chart, or a cell of a grid. */
public record Plot(Label title, Scale x, List<Panel> panels, List<String> warnings, Place legend) {
  public Plot {
    panels = List.copyOf(panels);
    warnings = warnings.stream().distinct().toList();
  }

  public static Plot of(Scale x, List<Panel> panels, List<String> warnings) {
    return new Plot(Label.NONE, x, panels, warnings, Place.UNSET);
  }

  public Plot title(Label title) {
    return new Plot(title, x, panels, warnings, legend);
  }

  public Plot legend(Place legend) {
    return new Plot(title, x, panels, warnings, legend);
  }

  public Plot warnings(List<String> warnings) {
    return new Plot(title, x, panels, warnings, legend);
  }

  public Plot panels(List<Panel> panels) {
    return new Plot(title, x, panels, warnings, legend);
  }

  public Plot x(UnaryOperator<Scale> change) {
    return new Plot(title, change.apply(x), panels, warnings, legend);
  }

  public Plot y(UnaryOperator<Scale> change) {
    return panels(
        panels.stream()
            .map(p -> p.twin() ? p : new Panel(p.name(), change.apply(p.y()), p.layers()))
            .toList());
  }

  public Stream<Layer> layers() {
    return panels.stream().flatMap(panel -> panel.layers().stream());
  }

  Plot layers(Function<Layer, Stream<Layer>> change) {
    return panels(
        panels.stream().map(p -> p.layers(p.layers().stream().flatMap(change).toList())).toList());
  }

  /** With one more layer in every panel, or in the first. */
  Plot plus(Layer layer, boolean everywhere) {
    return panels(
        panels.stream()
            .map(p -> everywhere && !p.twin() || p == panels.get(0) ? p.plus(layer) : p)
            .toList());
  }

  /** Whether a legend would only repeat the labels of the axes. */
  public boolean explainsItself() {
    return panels.stream()
        .allMatch(
            panel -> {
              List<Layer> listed = panel.layers().stream().filter(Layer::listed).toList();
              return listed.isEmpty()
                  || listed.size() == 1 && listed.get(0).name().toString().equals(panel.name());
            });
  }

  public Plot components(List<String> names) {
    List<String> known = panels.stream().map(Panel::name).toList();
    if (names.isEmpty()) {
      throw new InputException("Name at least one component to show.");
    }
    return panels(
        names.stream()
            .distinct()
            .map(name -> panels.get(Lookup.find("component", name, known)))
            .map(panel -> new Panel(panel.name(), panel.y(), panel.layers()))
            .toList());
  }

  /**
   * The other plot on top: in the panels of the same name, or in the only one. Axes that mean
   * different things are refused.
   */
  public Plot overlay(Plot other) {
    if (isBlank() || other.isBlank()) {
      return (isBlank() ? other : this)
          .warnings(Stream.concat(warnings.stream(), other.warnings.stream()).toList());
    } else if (kinds().count() == 1 && other.kinds().count() == 1 && !kind().equals(other.kind())) {
      throw new InputException(
          "Cannot overlay these charts: one has %s along '%s', and the other %s along '%s'. Convert one column, or use Chart.grid."
              .formatted(kind(), x.label(), other.kind(), other.x.label()));
    }
    Scale across = x.overlay(other.x, false, "xLabel");
    boolean several = !(isPlane() && other.isPlane());
    Panel only = other.panels.get(0);
    boolean single = panels.size() == 1 && other.panels.size() == 1;
    Plot named =
        single
            ? other.panels(List.of(new Panel(panels.get(0).name(), only.y(), only.layers())))
            : other;
    return join(named, (a, b) -> a.overlay(b, several, "yLabel")).x(old -> across);
  }

  /** Whether it has no axes to speak of, and only a failure to report. */
  private boolean isBlank() {
    return x.label().isEmpty()
        && !warnings.isEmpty()
        && layers().allMatch(layer -> layer.role() == Layer.Role.UNFINISHED);
  }

  private Stream<Coordinates.Kind> kinds() {
    return layers()
        .filter(layer -> layer.role() == Layer.Role.SERIES && layer.x().size() > 0)
        .map(layer -> layer.x().kind())
        .distinct();
  }

  private String kind() {
    return kinds().findFirst().orElseThrow().name().toLowerCase(Locale.ROOT);
  }

  /** With the panels of another solution, which one call asks to see on the same axes. */
  public Plot beside(Plot other) {
    return join(other, Scale::naming);
  }

  private Plot join(Plot other, BinaryOperator<Scale> upright) {
    Map<String, Panel> merged = new LinkedHashMap<>();
    panels.forEach(panel -> merged.put(Panel.free(panel.name(), merged.keySet()), panel));
    other.panels.forEach(
        panel ->
            merged.merge(panel.name(), panel, (a, b) -> a.overlay(b, upright.apply(a.y(), b.y()))));
    return new Plot(
        title.or(other.title),
        x,
        new ArrayList<>(merged.values()),
        Stream.concat(warnings.stream(), other.warnings.stream()).toList(),
        legend.or(other.legend));
  }

  /** Whether the level axis is one of a model's quantities other than time. */
  private boolean isPlane() {
    return x.quantity().source() == Quantity.Source.MODEL && !x.quantity().name().equals("t");
  }
}
