package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Page;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Place;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.text.Label;
import tech.tablesaw.plotly.components.Figure;

/** Converts a Tablesaw figure at the door, so that it is laid out and drawn as any chart is. */
public final class TablesawPages {
  private static final Set<String> KINDS =
      Set.of("scatter", "scattergl", "heatmap", "contour", "bar", "histogram", "box");

  private final JsonNode layout;
  private final List<JsonNode> traces;

  private TablesawPages(JsonNode figure) {
    layout = figure.path("layout");
    traces =
        figure
            .path("data")
            .valueStream()
            .filter(trace -> trace.path("visible").asText("true").equals("true"))
            .toList();
    // The first trace has none before it to fill to, as in Tablesaw's AreaPlot.
    if (!traces.isEmpty() && traces.get(0).path("fill").asText().equals("tonexty")) {
      ((ObjectNode) traces.get(0)).put("fill", "tozeroy");
    }
  }

  /** A figure as it is now; later changes to it do not follow. */
  public static Frames of(Figure figure) {
    return (figure instanceof JsonFigure own ? own.origin() : Optional.<Frames>empty())
        .orElseGet(() -> Frames.of(new TablesawPages(TablesawJson.of(figure)).page()));
  }

  private Page page() {
    Optional<String> obstacle =
        traces.stream().flatMap(trace -> obstacle(trace).stream()).findFirst();
    Page page =
        obstacle.isPresent() ? foreign(obstacle.get()) : layout.has("grid") ? grid() : free();
    page = page.title(Label.of(Markup.plain(layout.at("/title/text"))));
    page = layout.path("showlegend").asBoolean(true) ? page : page.legend(Place.NONE);
    return page.size(layout.path("width").asInt(0), layout.path("height").asInt(0));
  }

  private static Optional<String> obstacle(JsonNode trace) {
    String type = trace.path("type").asText("scatter");
    String fill = trace.path("fill").asText("none");
    if (!KINDS.contains(type)) {
      return Optional.of("a trace of type " + type);
    } else if (!List.of("none", "tozeroy", "toself").contains(fill)) {
      return Optional.of("the fill " + fill);
    } else if (!trace.path("histfunc").asText("count").equals("count")
        || type.equals("histogram") && trace.path(trace.has("x") ? "x" : "y").path(0).isTextual()) {
      return Optional.of("a histogram other than a count of numbers");
    }
    return Optional.empty();
  }

  private Page foreign(String obstacle) {
    List<Layer> layers = traces.stream().map(TablesawLayers::foreign).toList();
    Scale y = scale("y", 1);
    Plot plot =
        Plot.of(scale("x", 1), List.of(new Panel(y.label().toString(), y, layers)), List.of());
    ObjectNode rest =
        JsonNodeFactory.instance.objectNode().put("obstacle", obstacle).set("layout", layout);
    return new Page(List.of(plot), null, Page.Format.USUAL, rest);
  }

  /** A cell for each place of Plotly's grid, up to the last that has a trace. */
  private Page grid() {
    JsonNode grid = layout.path("grid");
    boolean coupled = !grid.path("pattern").asText().equals("independent");
    int columns = Math.max(1, grid.path("columns").asInt(1));
    int rows = Math.max(1, grid.path("rows").asInt(1));
    boolean upward = grid.path("roworder").asText().startsWith("bottom");
    TreeMap<Integer, List<JsonNode>> cells = new TreeMap<>();
    for (JsonNode trace : traces) {
      int x = number(trace, "x") - 1;
      int y = number(trace, "y") - 1;
      int row = coupled ? y : Math.max(x, y) / columns;
      int column = (coupled ? x : Math.max(x, y)) % columns;
      cells
          .computeIfAbsent(
              (upward ? Math.max(0, rows - 1 - row) : row) * columns + column,
              cell -> new ArrayList<>())
          .add(trace);
    }
    return cells(
        columns,
        IntStream.rangeClosed(0, cells.isEmpty() ? 0 : cells.lastKey())
            .mapToObj(cell -> cells.getOrDefault(cell, List.of()))
            .toList());
  }

  /** With no grid, level axes that are not tied together each make a cell. */
  private Page free() {
    Map<Integer, List<JsonNode>> cells = new TreeMap<>();
    for (JsonNode trace : traces) {
      String tied = axis("x", number(trace, "x")).path("matches").asText();
      cells
          .computeIfAbsent(
              tied.isEmpty() ? number(trace, "x") : number(tied), x -> new ArrayList<>())
          .add(trace);
    }
    if (cells.size() < 2) {
      return Page.of(plot(traces));
    }
    int columns =
        (int)
            cells.keySet().stream()
                .map(x -> axis("x", x).at("/domain/0").asDouble())
                .distinct()
                .count();
    return cells(columns, List.copyOf(cells.values()));
  }

  private Page cells(int columns, List<List<JsonNode>> cells) {
    return Page.grid(columns, cells.stream().map(cell -> Page.of(plot(cell))).toList())
        .letters(List.of());
  }

  /** A panel for each upright axis: from the top, and each followed by those that lie over it. */
  private Plot plot(List<JsonNode> own) {
    Map<Integer, List<JsonNode>> byAxis = new TreeMap<>();
    own.forEach(
        trace -> byAxis.computeIfAbsent(number(trace, "y"), y -> new ArrayList<>()).add(trace));
    List<Integer> axes = new ArrayList<>(own.isEmpty() ? Set.of(1) : byAxis.keySet());
    axes.sort(Comparator.comparingDouble(y -> -axis("y", under(y)).at("/domain/1").asDouble(1)));
    List<Panel> panels = new ArrayList<>();
    for (int y : axes) {
      Scale scale = scale("y", y);
      List<Layer> layers =
          new TablesawLayers(traces, layout.path("barmode").asText("group"))
              .of(byAxis.getOrDefault(y, List.of()));
      panels.add(
          new Panel(scale.label().toString(), scale, layers, under(y) != y && !panels.isEmpty()));
    }
    int x = own.stream().mapToInt(trace -> number(trace, "x")).max().orElse(1);
    return Plot.of(scale("x", x), panels, List.of());
  }

  /** The upright axis that this one lies over, or itself. */
  private int under(int y) {
    JsonNode axis = axis("y", y);
    return axis.has("overlaying") ? number(axis.path("overlaying").asText()) : y;
  }

  private static int number(JsonNode trace, String letter) {
    return number(trace.path(letter + "axis").asText());
  }

  private static int number(String ref) {
    return ref.matches("[xy][1-9]\\d?") ? Integer.parseInt(ref.substring(1)) : 1;
  }

  private JsonNode axis(String letter, int number) {
    String key = letter + "axis";
    return layout.path(number == 1 && layout.has(key) ? key : key + number);
  }

  private Scale scale(String letter, int number) {
    JsonNode axis = axis(letter, number);
    Scale scale = Scale.of(Markup.plain(axis.at("/title/text")));
    boolean log = axis.path("type").asText().equals("log");
    JsonNode from = axis.at("/range/0");
    JsonNode to = axis.at("/range/1");
    if (from.isNumber() && to.isNumber() && from.asDouble() != to.asDouble()) {
      scale =
          log
              ? scale.range(Math.pow(10, from.asDouble()), Math.pow(10, to.asDouble()))
              : scale.range(from.asDouble(), to.asDouble());
    }
    Map<Double, Label> ticks = new TreeMap<>();
    for (int i = 0; i < axis.path("tickvals").size(); i++) {
      JsonNode at = axis.path("tickvals").path(i);
      JsonNode text = axis.path("ticktext").path(i);
      if (at.isNumber()) {
        ticks.put(
            at.asDouble(),
            Label.of(
                text.isMissingNode()
                    ? Coordinates.rounded(at.asDouble(), 15)
                    : Markup.plain(text)));
      }
    }
    boolean reversed = axis.path("autorange").asText().equals("reversed");
    return (log ? scale.logarithmic() : scale)
        .marking(new Scale.Marking(ticks, axis.path("showgrid").asBoolean(true), reversed));
  }
}
