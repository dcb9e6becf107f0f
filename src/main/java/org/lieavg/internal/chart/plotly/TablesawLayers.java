package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.lieavg.internal.chart.draw.Bars;
import org.lieavg.internal.chart.draw.Contours;
import org.lieavg.internal.chart.draw.Ticks;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.text.Label;

/** The layers for the traces of a Tablesaw figure that share one panel. */
final class TablesawLayers {
  private static final Set<String> SYMBOLS =
      Set.of("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "cross", "x");

  private final List<JsonNode> all;
  private final String barMode;
  private final Map<List<Object>, Double> piles = new HashMap<>();

  /** The place of a trace among all those of its figure gives it its colour. */
  TablesawLayers(List<JsonNode> all, String barMode) {
    this.all = all;
    this.barMode = barMode;
  }

  static Layer foreign(JsonNode trace) {
    Style style =
        Style.LINE.mode(trace.path("mode").asText()).dash(trace.at("/line/dash").asText("solid"));
    return layer(
        trace,
        Coordinates.of(),
        Coordinates.of(),
        style.color(color(trace.at("/line/color"), "", 1)),
        new Form.Foreign((ObjectNode) trace));
  }

  List<Layer> of(List<JsonNode> traces) {
    List<JsonNode> bars =
        traces.stream()
            .filter(trace -> trace.path("type").asText().matches("bar|histogram"))
            .toList();
    List<Layer> layers = new ArrayList<>();
    for (JsonNode trace : traces) {
      switch (trace.path("type").asText()) {
        case "heatmap", "contour" -> {
          Layer cells = cells(trace);
          layers.add(cells);
          if (trace.path("type").asText().equals("contour")
              && cells.x().texts().isEmpty()
              && cells.y().texts().isEmpty()) {
            Contours.of(cells, List.of())
                .forEach(
                    line ->
                        layers.add(
                            line.role(Layer.Role.SETTING)
                                .style(s -> s.apart("#ffffff").weight(0.6))));
          }
        }
        case "bar", "histogram" -> layers.add(bars(trace, bars));
        case "box" -> {
          Coordinates y = places(trace.path("y"), trace.path("y").size());
          Coordinates x =
              trace.has("x")
                  ? places(trace.path("x"), y.size())
                  : Coordinates.of(Collections.nCopies(y.size(), "trace " + place(trace, all)));
          layers.add(layer(trace, x, y, style(trace).dash("solid"), new Form.Boxes()));
        }
        default -> layers.add(points(trace));
      }
    }
    return layers;
  }

  private static Layer layer(JsonNode trace, Coordinates x, Coordinates y, Style style, Form form) {
    Layer.Role role =
        trace.path("showlegend").asBoolean(true) ? Layer.Role.SERIES : Layer.Role.UNLISTED;
    return new Layer(Label.of(Markup.plain(trace.path("name"))), role, x, y, style, form);
  }

  private static int place(JsonNode trace, List<JsonNode> among) {
    return IntStream.range(0, among.size())
        .filter(i -> among.get(i) == trace)
        .findFirst()
        .orElseThrow();
  }

  private Style style(JsonNode trace) {
    int place = place(trace, all);
    double opacity = trace.path("opacity").asDouble(1);
    String usual = opacity < 1 ? Look.nth(Look.COLORS, place) : "";
    String symbol = trace.at("/marker/symbol").asText();
    String dash = trace.at("/line/dash").asText();
    return Style.LINE
        .family(trace.path("name").asText().isEmpty() ? "trace " + place : "")
        .mode(trace.path("mode").asText("lines").replace("line+", "lines+"))
        .color(color(trace.at("/line/color"), color(trace.at("/marker/color"), usual, 1), opacity))
        .dash(Look.DASHES.contains(dash) ? dash : "solid")
        .symbol(SYMBOLS.contains(symbol.replace("-open", "")) ? symbol : "circle")
        .width(trace.at("/line/width").asDouble(2))
        .size(trace.at("/marker/size").asDouble(6));
  }

  /** The colour given, else the other, else none; at some opacity. */
  private static String color(JsonNode given, String otherwise, double opacity) {
    return Colors.parse(given.asText())
        .or(() -> Colors.parse(otherwise))
        .map(color -> Colors.css(Colors.faded(color, opacity)))
        .orElse("");
  }

  /** The colour of each point, if the markers have any of their own. */
  private List<String> colors(JsonNode trace, int size) {
    JsonNode given = trace.at("/marker/color");
    double own = trace.at("/marker/opacity").asDouble(1);
    if (!given.path(0).isTextual()
        && own == 1
        && !(given.isTextual() && trace.path("line").has("color"))) {
      return List.of();
    }
    String usual = Look.nth(Look.COLORS, place(trace, all));
    return IntStream.range(0, size)
        .mapToObj(i -> color(at(given, i), usual, own * trace.path("opacity").asDouble(1)))
        .toList();
  }

  /** A setting that is either one value for all points or an array with one for each. */
  private static JsonNode at(JsonNode setting, int point) {
    return setting.isArray() ? setting.path(point) : setting;
  }

  private Layer points(JsonNode trace) {
    int size = Math.min(trace.path("x").size(), trace.path("y").size());
    JsonNode marker = trace.path("marker");
    boolean byArea = marker.path("sizemode").asText().equals("area");
    List<Double> sizes =
        Arrays.stream(numbers(marker.path("size"), marker.path("size").isArray() ? size : 0))
            .map(s -> byArea ? Math.sqrt(2 * s) : s)
            .boxed()
            .toList();
    double[] shades = numbers(marker.path("color"), marker.at("/color/0").isNumber() ? size : 0);
    List<String> texts =
        IntStream.range(0, trace.has("text") ? size : 0)
            .mapToObj(i -> Markup.plain(at(trace.path("text"), i)))
            .toList();
    String steps = trace.at("/line/shape").asText();
    Form form =
        new Form.Points(
            texts,
            colors(trace, size),
            Doubles.asList(shades),
            sizes,
            steps.matches("hv|vh") ? steps : "",
            trace.path("fill").asText().replace("none", ""),
            color(trace.path("fillcolor"), "", 1));
    return layer(
        trace, places(trace.path("x"), size), places(trace.path("y"), size), style(trace), form);
  }

  private static Layer cells(JsonNode trace) {
    JsonNode rows = trace.path("z");
    double[][] z = new double[rows.size()][];
    Arrays.setAll(z, row -> numbers(rows.path(row), rows.path(0).size()));
    Coordinates x = places(trace.path("x"), rows.path(0).size());
    return layer(
            trace,
            x,
            places(trace.path("y"), z.length),
            Style.LINE.apart(Look.INK),
            new Form.Cells(z, List.of()))
        .role(Layer.Role.SETTING);
  }

  /** Side by side, the bar traces of a panel split a slot; or else they stack or overlap. */
  private Layer bars(JsonNode trace, List<JsonNode> group) {
    boolean histogram = trace.path("type").asText().equals("histogram");
    boolean level = histogram ? !trace.has("x") : trace.path("orientation").asText().equals("h");
    JsonNode along = trace.path(level ? "y" : "x");
    Coordinates places = places(along, along.size());
    double[] lengths = numbers(trace.path(level ? "x" : "y"), along.size());
    double slot = 0.8 * Bars.leastGap(places.numbers());
    if (histogram) {
      double width = binWidth(group, level);
      double[] samples = Arrays.stream(places.numbers()).filter(Double::isFinite).toArray();
      Map<Double, Double> bins = new TreeMap<>();
      double weight = weight(trace.path("histnorm").asText(), samples.length, width);
      Arrays.stream(samples)
          .forEach(
              v -> bins.merge((Math.floor(v / width + 1e-9) + 0.5) * width, weight, Double::sum));
      places = Coordinates.of(Doubles.toArray(bins.keySet()));
      lengths = Doubles.toArray(bins.values());
      slot = width;
    }
    double[] feet = new double[lengths.length];
    for (int i = 0; i < feet.length && barMode.matches("stack|relative"); i++) {
      List<Object> pile = List.of(places.text(i), barMode.equals("relative") && lengths[i] < 0);
      feet[i] = piles.getOrDefault(pile, 0.0);
      piles.put(pile, feet[i] + (Double.isNaN(lengths[i]) ? 0 : lengths[i]));
    }
    boolean split = barMode.equals("group");
    double width = split ? slot / group.size() : slot;
    double offset = (split ? place(trace, group) * width : 0) - slot / 2;
    Form form =
        new Form.Bars(level, feet, offset + 0.02 * width, 0.96 * width, colors(trace, feet.length));
    Coordinates tall = Coordinates.of(lengths);
    return layer(trace, level ? tall : places, level ? places : tall, style(trace), form);
  }

  private static double weight(String norm, int samples, double width) {
    return switch (norm) {
      case "percent" -> 100.0 / samples;
      case "probability" -> 1.0 / samples;
      case "density" -> 1 / width;
      case "probability density" -> 1 / (width * samples);
      default -> 1;
    };
  }

  /** A round width for all histograms of a panel: for the bins asked for, or Rice's number. */
  private static double binWidth(List<JsonNode> group, boolean level) {
    String side = level ? "y" : "x";
    DoubleSummaryStatistics samples =
        group.stream()
            .map(trace -> trace.path(side))
            .flatMapToDouble(own -> Arrays.stream(numbers(own, own.size())))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (!(samples.getMin() < samples.getMax())) {
      return 1;
    }
    int asked =
        group.stream().mapToInt(trace -> trace.path("nbins" + side).asInt(0)).max().orElse(0);
    double count = Math.max(4, asked > 0 ? asked : 2 * Math.cbrt(samples.getCount()));
    return Ticks.linear(0, samples.getMax() - samples.getMin(), count, 0).get(1).at();
  }

  /** The first entries of an array; 0, 1, 2 and so on if there is none. */
  private static Coordinates places(JsonNode array, int size) {
    if (!array.isArray()) {
      return Coordinates.of(IntStream.range(0, size).asDoubleStream().toArray());
    } else if (array.valueStream().anyMatch(JsonNode::isTextual)) {
      return Coordinates.of(
          IntStream.range(0, size).mapToObj(i -> Markup.plain(array.path(i))).toList());
    }
    return Coordinates.of(numbers(array, size));
  }

  private static double[] numbers(JsonNode array, int size) {
    return IntStream.range(0, size)
        .mapToDouble(i -> array.path(i).isNumber() ? array.path(i).doubleValue() : Double.NaN)
        .toArray();
  }
}
