package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.Layer.Cells;
import org.lieavg.internal.chart.Layer.Foreign;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.internal.chart.draw.Look;
import org.lieavg.internal.chart.draw.Markup;

/**
 * One picture's worth of a chart: panels stacked over one level axis, with all their data. The base
 * is the JSON of the user's figure that it came from, if any. A size of zero is left to the look.
 */
public record Plot(
    String title,
    Scale x,
    List<Panel> panels,
    List<String> warnings,
    int width,
    int height,
    JsonNode base) {
  public Plot {
    panels = List.copyOf(panels);
    warnings = warnings.stream().distinct().toList();
  }

  public static Plot of(Scale x, List<Panel> panels, List<String> warnings) {
    return new Plot("", x, panels, warnings, 0, 0, MissingNode.getInstance());
  }

  public Plot title(String title) {
    return new Plot(title, x, panels, warnings, width, height, base);
  }

  public Plot size(int width, int height) {
    return new Plot(title, x, panels, warnings, width, height, base);
  }

  public Plot x(UnaryOperator<Scale> change) {
    return new Plot(title, change.apply(x), panels, warnings, width, height, base);
  }

  public Plot y(UnaryOperator<Scale> change) {
    return panels(
        panels.stream().map(p -> new Panel(p.name(), change.apply(p.y()), p.layers())).toList());
  }

  Plot panels(List<Panel> panels) {
    return new Plot(title, x, panels, warnings, width, height, base);
  }

  Stream<Layer> layers() {
    return panels.stream().flatMap(panel -> panel.layers().stream());
  }

  private Plot layers(UnaryOperator<Layer> change) {
    return panels(panels.stream().map(panel -> panel.layers(change)).toList());
  }

  /** Draws the series in another of Plotly's modes, but for marks whose symbol has a meaning. */
  public Plot mode(String mode) {
    return layers(
        layer -> {
          if (layer instanceof Series series && series.style().color().isEmpty()) {
            return series.with(series.name(), series.style().mode(mode));
          } else if (layer instanceof Foreign foreign && foreign.trace().has("mode")) {
            return new Foreign(foreign.name(), foreign.trace().deepCopy().put("mode", mode));
          }
          return layer;
        });
  }

  /** The names that the legend lists. */
  public List<String> legend() {
    return layers().filter(layer -> !(layer instanceof Cells)).map(Layer::name).distinct().toList();
  }

  public Plot legend(List<String> names) {
    List<String> old = oneEach("name", names);
    return layers(
        layer -> {
          if (layer instanceof Series series) {
            return series.with(names.get(old.indexOf(layer.name())), series.style());
          } else if (layer instanceof Foreign foreign) {
            String name = names.get(old.indexOf(layer.name()));
            return new Foreign(name, foreign.trace().deepCopy().put("name", Markup.escape(name)));
          }
          return layer;
        });
  }

  /** Gives each series of the legend one of the default looks, by the name of its line. */
  public Plot styles(List<String> styles) {
    List<String> names = oneEach("style", styles);
    List<Integer> turns =
        styles.stream().map(s -> Lookup.find("line style", s, Look.LINES)).toList();
    return layers(
        layer -> {
          if (layer instanceof Cells) {
            return layer;
          }
          int turn = turns.get(names.indexOf(layer.name()));
          if (layer instanceof Series series) {
            return series.with(series.name(), series.style().turn(turn));
          }
          ObjectNode trace = ((Foreign) layer).trace().deepCopy();
          trace
              .withObjectProperty("line")
              .put("dash", Look.nth(Look.DASHES, turn))
              .put("color", Look.nth(Look.COLORS, turn));
          return new Foreign(layer.name(), trace);
        });
  }

  /** The legend's names, if there are as many of them as of these settings. */
  private List<String> oneEach(String kind, List<String> settings) {
    List<String> names = legend();
    if (settings.size() != names.size()) {
      throw new InputException(
          "Give one " + kind + " for each series of " + names + ", not " + settings + ".");
    }
    return names;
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
            .toList());
  }

  /** The other plot on top: in the panels of the same name, or in the only one. */
  public Plot overlay(Plot other) {
    if (panels.size() > 1 || other.panels.size() > 1) {
      return join(other);
    }
    Panel only = other.panels.get(0);
    return join(other.panels(List.of(new Panel(panels.get(0).name(), only.y(), only.layers()))));
  }

  /** The other plot on top, strictly by the panels' names. */
  Plot join(Plot other) {
    Map<String, Panel> merged = new LinkedHashMap<>();
    panels.forEach(panel -> merged.put(panel.name(), panel));
    other.panels.forEach(panel -> merged.merge(panel.name(), panel, Panel::overlay));
    return new Plot(
        title.isEmpty() ? other.title : title,
        x.or(other.x),
        new ArrayList<>(merged.values()),
        Stream.concat(warnings.stream(), other.warnings.stream()).toList(),
        width,
        height,
        base.isMissingNode() ? other.base : base);
  }
}
