package org.lieavg.internal.chart;

import static org.lieavg.internal.chart.PlotlyJson.NODES;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lieavg.internal.chart.Layer.Foreign;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.internal.chart.draw.Markup;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.traces.Trace;

/** Crosses between a chart's contents and a Tablesaw figure. */
public final class Figures {
  private static final int MAX_PANELS = 6;

  private Figures() {}

  /** A user's figure as it is now; later changes to it do not follow. */
  public static Plot plot(Figure figure) {
    ObjectNode json = PlotlyJson.of(figure);
    List<Layer> layers = new ArrayList<>();
    for (JsonNode trace : json.remove("data")) {
      layers.add(new Foreign(Markup.plain(trace.path("name").asText()), (ObjectNode) trace));
    }
    JsonNode layout = json.path("layout");
    Scale y = scale(layout.path("yaxis"));
    return new Plot(
        Markup.plain(layout.at("/title/text").asText()),
        scale(layout.path("xaxis")),
        List.of(new Panel(y.label(), y, layers)),
        List.of(),
        layout.path("width").asInt(0),
        layout.path("height").asInt(0),
        json);
  }

  private static Scale scale(JsonNode axis) {
    Scale scale = Scale.of(Markup.plain(axis.at("/title/text").asText()));
    JsonNode from = axis.at("/range/0");
    JsonNode to = axis.at("/range/1");
    boolean ranged = from.isNumber() && to.isNumber() && from.asDouble() != to.asDouble();
    if (axis.path("type").asText().equals("log")) {
      scale = scale.logarithmic();
      return ranged
          ? scale.range(Math.pow(10, from.asDouble()), Math.pow(10, to.asDouble()))
          : scale;
    }
    return ranged ? scale.range(from.asDouble(), to.asDouble()) : scale;
  }

  public static Figure figure(Frames chart) {
    Frames frames = chart.map(Figures::drawable);
    frames = frames.slides() ? Extents.steady(frames) : frames;
    int noteLines = frames.plots().stream().mapToInt(p -> Layouts.notes(p).size()).max().orElse(0);
    Traces traces = new Traces(Extents.shades(frames));
    ObjectNode layout = Layouts.of(frames.first(), noteLines, frames.slides());
    ObjectNode extras = NODES.objectNode().set("layout", layout);
    List<Trace> first = new ArrayList<>(traces.of(frames.first()));
    if (frames.slides()) {
      layout.putArray("sliders").add(Layouts.slider(frames, noteLines));
      // A frame can only change traces that exist, so all frames get as many as the fullest.
      long most = frames.plots().stream().mapToLong(p -> p.layers().count()).max().orElse(0);
      for (Plot plot : frames.plots()) {
        ArrayNode list = extras.withArrayProperty("frames");
        ObjectNode frame = NODES.objectNode().put("name", "frame " + list.size());
        ArrayNode data = frame.putArray("data");
        traces.of(plot).forEach(trace -> data.add(PlotlyJson.of(trace).put("visible", true)));
        while (data.size() < most) {
          data.addObject().put("visible", false);
        }
        frame.set("layout", Layouts.of(plot, noteLines, true).retain("title", "annotations"));
        list.add(frame);
      }
      while (first.size() < most) {
        first.add(new RichTrace(null, NODES.objectNode().put("visible", false)));
      }
    } else if (frames.first().base().has("frames")) {
      extras.set("frames", frames.first().base().path("frames"));
    }
    Layout.LayoutBuilder own =
        Layout.builder().title(Markup.plain(layout.at("/title/text").asText()));
    own.width(layout.path("width").asInt()).height(layout.path("height").asInt());
    return new RichFigure(own.build(), first, extras);
  }

  /** The plot as far as it can be shown, saying what cannot. */
  private static Plot drawable(Plot plot) {
    List<String> notes = new ArrayList<>(plot.warnings());
    List<Panel> panels = plot.panels();
    if (panels.size() > MAX_PANELS) {
      notes.add(
          "The first %s of %s components are shown. Choose others with components(...)."
              .formatted(MAX_PANELS, panels.size()));
      panels = panels.subList(0, MAX_PANELS);
    }
    for (Panel panel : panels) {
      for (Layer layer : panel.layers()) {
        if (layer instanceof Series series && series.y().length > 0) {
          if (Arrays.stream(series.y()).map(panel.y()::measure).noneMatch(Double::isFinite)) {
            String sign = panel.y().log() ? "positive" : "finite";
            notes.add("'" + series.name() + "' has no " + sign + " value of " + panel.name() + ".");
          } else if (hides(plot.x(), series.x()) || hides(panel.y(), series.y())) {
            notes.add("The logarithmic axis hides the negative values of '" + series.name() + "'.");
          }
        }
      }
    }
    return new Plot(
        plot.title(), plot.x(), panels, notes, plot.width(), plot.height(), plot.base());
  }

  private static boolean hides(Scale scale, double[] values) {
    return scale.log() && Arrays.stream(values).anyMatch(value -> value < 0);
  }
}
