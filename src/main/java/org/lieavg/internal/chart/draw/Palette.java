package org.lieavg.internal.chart.draw;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.figure.Style;

/** Makes the choices that a style leaves open. A family keeps its look in every panel and frame. */
final class Palette {
  private static final int MANY_MARKERS = 500;

  private final Map<String, Integer> turns = new HashMap<>();
  private final Set<Integer> taken = new HashSet<>();

  /** The turns that these layers have chosen go to no others. */
  Palette(Stream<Layer> layers) {
    layers.forEach(layer -> taken.add(layer.style().turn()));
  }

  Layer style(Layer layer, boolean onCells) {
    Style style = layer.style();
    int turn = Math.max(0, style.turn());
    if (style.turn() == Style.NEXT) {
      turn = turn(style.family().isEmpty() ? layer.name().toString() : style.family());
    }
    String color = or(style.color(), onCells ? Look.COLORS_ON_CELLS : Look.COLORS, turn);
    String dash = or(style.dash(), Look.DASHES, turn);
    // Dots need more width than a solid line to carry as much ink.
    double width = style.weight() * (dash.equals("dot") ? 2 : 1.5);
    double size = style.weight() * (layer.x().size() > MANY_MARKERS ? 3 : 7);
    boolean lone = layer.x().size() == 1 && style.mode().equals("lines");
    Style chosen =
        style
            .mode(lone ? "markers" : style.mode())
            .color(color)
            .dash(dash)
            .symbol(or(style.symbol(), Look.SYMBOLS, turn))
            .width(Double.isNaN(style.width()) ? width : style.width())
            .size(Double.isNaN(style.size()) ? size : style.size());
    Form form = layer.form();
    if (form instanceof Form.Points p && !p.fill().isEmpty() && p.fillColor().isEmpty()) {
      String pale = Colors.css(Colors.faded(Colors.of(color), 0.3));
      form =
          new Form.Points(p.texts(), p.colors(), p.shades(), p.sizes(), p.steps(), p.fill(), pale);
    }
    return layer.at(layer.x(), layer.y(), form).style(old -> chosen);
  }

  private static String or(String own, List<String> cycle, int turn) {
    return own.isEmpty() ? Look.nth(cycle, turn) : own;
  }

  /** The family's turn in the cycles: the first that was free when it came. */
  private int turn(String family) {
    return turns.computeIfAbsent(
        family, f -> IntStream.iterate(0, i -> i + 1).filter(taken::add).findFirst().orElseThrow());
  }
}
