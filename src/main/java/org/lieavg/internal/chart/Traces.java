package org.lieavg.internal.chart;

import static org.lieavg.internal.chart.PlotlyJson.NODES;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.Layer.Cells;
import org.lieavg.internal.chart.Layer.Foreign;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.internal.chart.draw.Colors;
import org.lieavg.internal.chart.draw.Look;
import org.lieavg.internal.chart.draw.Markup;
import org.lieavg.internal.chart.draw.Values;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;
import tech.tablesaw.plotly.traces.HeatmapTrace;
import tech.tablesaw.plotly.traces.ScatterTrace;
import tech.tablesaw.plotly.traces.Trace;

/** Makes the traces of one chart, thinned. A family keeps its look in every panel and frame. */
final class Traces {
  private static final int SCALE_STEPS = 8;

  private final Map<String, Integer> turns = new HashMap<>();
  private final Set<Integer> taken = new HashSet<>();
  private final double[] shades;

  /** Heatmaps share these two ends of the colour scale. */
  Traces(double[] shades) {
    this.shades = shades;
  }

  List<Trace> of(Plot plot) {
    List<Trace> traces = new ArrayList<>();
    plot.layers()
        .filter(Series.class::isInstance)
        .forEach(series -> taken.add(((Series) series).style().turn()));
    Set<String> listed = new HashSet<>();
    for (int p = 0; p < plot.panels().size(); p++) {
      Panel panel = plot.panels().get(p);
      for (Layer layer : panel.layers()) {
        Interrupts.check();
        ObjectNode extras = NODES.objectNode().put("yaxis", "y" + Layouts.suffix(p));
        if (layer instanceof Series series) {
          extras.put("legendgroup", series.name()).put("showlegend", listed.add(series.name()));
          traces.add(new RichTrace(scatter(series, plot.x(), panel, extras), extras));
        } else if (layer instanceof Cells cells) {
          traces.add(new RichTrace(heatmap(cells, extras), extras));
        } else if (layer instanceof Foreign foreign) {
          turn("trace " + traces.size());
          ObjectNode own = thinned(foreign.trace(), plot.x(), panel.y());
          traces.add(new RichTrace(null, p == 0 ? own : PlotlyJson.merge(own, extras)));
        }
      }
    }
    return traces;
  }

  /** The family's turn in the cycles: the first that was free when it came. */
  private int turn(String family) {
    return turns.computeIfAbsent(
        family, f -> IntStream.iterate(0, i -> i + 1).filter(taken::add).findFirst().orElseThrow());
  }

  private Trace scatter(Series series, Scale across, Panel panel, ObjectNode extras) {
    Scale up = panel.y();
    boolean onCells = panel.layers().stream().anyMatch(Cells.class::isInstance);
    List<String> colors = onCells ? Look.COLORS_ON_CELLS : Look.COLORS;
    Style style = series.style();
    String family = style.family().isEmpty() ? series.name() : style.family();
    int turn = style.turn();
    if (turn < 0) {
      turn = style.color().isEmpty() ? turn(family) : 0;
    }
    String color = style.color().isEmpty() ? Look.nth(colors, turn) : style.color();
    String dash = style.dash().isEmpty() ? Look.nth(Look.DASHES, turn) : style.dash();
    String symbol = style.symbol().isEmpty() ? Look.nth(Look.SYMBOLS, turn) : style.symbol();
    int[] kept = Thinning.indices(series.x(), series.y(), across, up, style.mode());
    // Dots need more width than a solid line to carry as much ink.
    double width = style.weight() * (dash.equals("dot") ? 2 : 1.5);
    double size = style.weight() * (kept.length > 500 ? 3 : 7);
    extras.put("mode", kept.length == 1 ? "markers" : style.mode());
    extras
        .putObject("line")
        .put("color", color)
        .put("dash", dash)
        .put("width", width)
        .put("simplify", false);
    extras.putObject("marker").put("color", color).put("symbol", symbol).put("size", size);
    Column<?> x =
        series.xText().isEmpty()
            ? column(series.x(), kept, across)
            : StringColumn.create("", Arrays.stream(kept).mapToObj(series.xText()::get));
    return ScatterTrace.builder(x, column(series.y(), kept, up)).name(series.name()).build();
  }

  /** On a logarithmic axis Plotly would draw a plunge to each value that is not positive. */
  private static DoubleColumn column(double[] values, int[] kept, Scale scale) {
    return DoubleColumn.create(
        "",
        Arrays.stream(kept)
            .mapToDouble(i -> scale.log() && values[i] <= 0 ? Double.NaN : values[i]));
  }

  private Trace heatmap(Cells cells, ObjectNode extras) {
    extras.put("name", Markup.escape(cells.name())).put("hoverongaps", false);
    ObjectNode bar = extras.putObject("colorbar").put("thickness", 14).put("ypad", 0);
    bar.put("exponentformat", "power");
    bar.putObject("title").put("text", Markup.escape(cells.name())).put("side", "right");
    ArrayNode scale = extras.putArray("colorscale");
    int levels = cells.levels().size();
    for (int i = 0; i < levels; i++) {
      String color = Colors.css(levels == 1 ? 0.5 : i / (levels - 1.0));
      scale.addArray().add((double) i / levels).add(color);
      scale.addArray().add((i + 1.0) / levels).add(color);
      bar.withArrayProperty("tickvals").add(i);
      bar.withArrayProperty("ticktext").add(Markup.escape(cells.levels().get(i)));
    }
    for (double i = 0; levels == 0 && i <= SCALE_STEPS; i++) {
      scale.addArray().add(i / SCALE_STEPS).add(Colors.css(i / SCALE_STEPS));
    }
    if (levels > 0) {
      extras.put("zmin", -0.5).put("zmax", levels - 0.5);
    } else if (shades[0] < shades[1]) {
      extras.put("zmin", shades[0]).put("zmax", shades[1]);
    }
    Object[] x = Arrays.stream(cells.x()).boxed().toArray();
    Object[] y = Arrays.stream(cells.y()).boxed().toArray();
    return HeatmapTrace.builder(x, y, cells.z()).build();
  }

  /** A copy of a user's trace; thinned, with all that it has for each point, if it is a scatter. */
  private static ObjectNode thinned(ObjectNode trace, Scale across, Scale up) {
    ObjectNode copy = trace.deepCopy();
    double[] x = Values.numbers(trace.path("x"));
    double[] y = Values.numbers(trace.path("y"));
    String mode = trace.path("mode").asText("lines");
    boolean plain =
        trace.path("type").asText().equals("scatter")
            && !mode.contains("text")
            && !trace.at("/marker/size").isArray()
            && x.length == y.length
            && Arrays.stream(x).anyMatch(Double::isFinite)
            && Arrays.stream(y).anyMatch(Double::isFinite);
    if (plain) {
      Scale own = trace.path("yaxis").asText("y").equals("y") ? up : Scale.of("");
      select(copy, x.length, Thinning.indices(x, y, across, own, mode));
    }
    return copy;
  }

  private static void select(JsonNode node, int size, int[] kept) {
    if (node instanceof ArrayNode array && array.size() == size) {
      List<JsonNode> entries = Arrays.stream(kept).mapToObj(array::get).toList();
      array.removeAll().addAll(entries);
    } else if (node.isObject()) {
      node.forEach(child -> select(child, size, kept));
    }
  }
}
