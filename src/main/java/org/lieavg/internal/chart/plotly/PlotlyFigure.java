package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import java.awt.geom.Rectangle2D;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.draw.Annotations;
import org.lieavg.internal.chart.draw.Axis;
import org.lieavg.internal.chart.draw.Pane;
import org.lieavg.internal.chart.draw.Sheet;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.figure.Place;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.text.Label;

/**
 * A sheet as Plotly's JSON. A fixed figure has the sheet's own ranges, ticks and words, and so
 * looks as its still picture does. An open one leaves those to Plotly: it is for traces that only a
 * browser can draw, and for a caller who will change it.
 */
public final class PlotlyFigure {
  private static final int SLIDER_HEIGHT = 56;

  private final Sheet sheet;
  private final Frames frames;
  private final boolean fixed;
  private final boolean warns;
  private final int underSlider;

  private PlotlyFigure(Sheet sheet, boolean fixed, boolean warns) {
    this.sheet = sheet;
    this.fixed = fixed;
    this.warns = warns;
    frames = sheet.frames();
    underSlider = sheet.height() + sheet.captionHeight() + (frames.slides() ? SLIDER_HEIGHT : 0);
  }

  /** The figure to show: fixed, if it can be. */
  public static ObjectNode of(Sheet sheet, boolean warns) {
    boolean still = sheet.frames().pages().stream().allMatch(page -> page.obstacle().isEmpty());
    return new PlotlyFigure(sheet, still, warns).json();
  }

  static ObjectNode open(Sheet sheet) {
    return new PlotlyFigure(sheet, false, true).json();
  }

  private ObjectNode json() {
    List<ObjectNode> pages =
        IntStream.range(0, frames.pages().size()).mapToObj(this::frame).toList();
    ObjectNode figure = JsonNodeFactory.instance.objectNode();
    if (frames.slides()) {
      pad(pages, page -> page.withArrayProperty("data"));
      pad(pages, page -> page.withObjectProperty("layout").withArrayProperty("annotations"));
      pad(pages, page -> page.withObjectProperty("layout").withArrayProperty("shapes"));
    }
    figure.set("data", pages.get(0).get("data"));
    figure.set("layout", TablesawJson.merge(layout(), pages.get(0).path("layout")));
    if (frames.slides()) {
      for (String key : List.of("annotations", "shapes", "images")) {
        if (pages.stream().map(page -> page.path("layout").path(key)).distinct().count() == 1) {
          pages.forEach(page -> page.withObjectProperty("layout").remove(key));
        }
      }
      figure.putArray("frames").addAll(pages);
    }
    return figure;
  }

  /** A frame can only change items that exist, so all frames get as many as the fullest. */
  private static void pad(List<ObjectNode> pages, Function<ObjectNode, ArrayNode> items) {
    int most = pages.stream().map(items).mapToInt(ArrayNode::size).max().orElse(0);
    for (ArrayNode own : Lists.transform(pages, items::apply)) {
      while (own.size() < most) {
        own.addObject().put("visible", false);
      }
    }
  }

  private List<Pane> panes(int frame) {
    return sheet.panes(frame).stream().flatMap(List::stream).toList();
  }

  /** All that may differ from frame to frame. */
  private ObjectNode frame(int frame) {
    Interrupts.check();
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("name", "frame " + frame);
    ArrayNode data = json.putArray("data");
    ObjectNode layout = json.putObject("layout");
    PlotlyCanvas canvas = new PlotlyCanvas(layout, sheet.area());
    List<Pane> panes = panes(frame);
    Set<Label> listed = new HashSet<>();
    for (int p = 0; p < panes.size(); p++) {
      Pane pane = panes.get(p);
      String x = PlotlyAxes.ref("x", panes, p);
      String y = PlotlyAxes.ref("y", panes, p);
      if (pane.hasCells()) {
        canvas.ground(x, y, Look.UNDER_CELLS);
      }
      for (Layer layer : pane.panel().layers()) {
        ObjectNode trace = new PlotlyTraces(pane, fixed).of(layer).orElse(null);
        if (trace == null) {
          annotate(canvas, pane, layer, x, y);
        } else if (layer.form() instanceof Form.Foreign) {
          data.add(trace);
        } else {
          data.add(
              trace
                  .put("xaxis", x)
                  .put("yaxis", y)
                  .put("showlegend", layer.listed() && listed.add(layer.name())));
        }
      }
    }
    if (fixed) {
      sheet.decorate(canvas, frame);
    } else {
      layout.putObject("title").put("text", Markup.of(frames.pages().get(frame).title()));
    }
    sheet.caption(canvas, frame);
    if (warns) {
      sheet.warn(canvas, frame, underSlider);
    }
    return json;
  }

  /** Words keep their size under a zoom, and move with the place that they speak of. */
  private static void annotate(PlotlyCanvas canvas, Pane pane, Layer layer, String x, String y) {
    if (layer.form() instanceof Form.Span) {
      boolean upright = layer.x().size() > 0;
      Axis axis = upright ? pane.across() : pane.up();
      double[] ends = Annotations.ends(pane, layer);
      DoubleFunction<PlotlyCanvas.Anchor> at =
          number -> PlotlyCanvas.Anchor.on(upright ? x : y, axis, number);
      canvas.span(
          at.apply(ends[0]),
          at.apply(ends[ends.length - 1]),
          upright ? y : x,
          layer,
          pane.hasCells());
      PlotlyCanvas.Anchor middle = at.apply(Annotations.middle(pane, layer));
      Annotations.write(upright ? canvas.across(middle) : canvas.up(middle), pane, layer);
    } else if (Annotations.shows(pane, layer)) {
      IntFunction<PlotlyCanvas> at =
          i ->
              canvas
                  .across(PlotlyCanvas.Anchor.on(x, pane.across(), layer.x().numbers()[i]))
                  .up(PlotlyCanvas.Anchor.on(y, pane.up(), layer.y().numbers()[i]));
      if (layer.x().size() == 2) {
        at.apply(1).arrow(at.apply(0), layer.style().color());
      }
      Annotations.write(at.apply(0), pane, layer);
    }
  }

  private ObjectNode layout() {
    Rectangle2D paper = sheet.area();
    int height =
        underSlider
            + IntStream.range(0, warns ? frames.pages().size() : 0)
                .map(sheet::warningsHeight)
                .max()
                .orElse(0);
    ObjectNode layout =
        JsonNodeFactory.instance
            .objectNode()
            .put("hovermode", "closest")
            .put("autotypenumbers", "strict");
    layout
        .putObject("font")
        .put("family", Pages.FONT + ", " + Look.FONT)
        .put("size", Look.TEXT_SIZE)
        .put("color", Look.INK);
    layout.put("paper_bgcolor", "#ffffff").put("plot_bgcolor", "#ffffff");
    // In their usual row, Plotly's buttons would cover the title or the legend.
    layout.putObject("modebar").put("orientation", "v");
    ObjectNode margin = layout.putObject("margin").put("autoexpand", !fixed);
    margin.put("l", paper.getX()).put("r", sheet.width() - paper.getMaxX());
    margin.put("t", paper.getY()).put("b", height - paper.getMaxY());
    if (frames.first().obstacle().isPresent()) {
      foreign(layout);
    } else {
      PlotlyAxes.write(
          layout.put("barmode", "overlay").put("showlegend", false), panes(0), paper, fixed);
    }
    if (!fixed) {
      label(layout);
    }
    if (frames.slides()) {
      slider(
          layout.putArray("sliders").addObject(),
          sheet.height() + sheet.captionHeight() - paper.getMaxY());
    }
    return layout.put("width", sheet.width()).put("height", height);
  }

  /** The default look, then the user's own layout, then the chart's settings. */
  private void foreign(ObjectNode layout) {
    Look.COLORS.forEach(layout.putArray("colorway")::add);
    Plot plot = frames.first().plots().get(0);
    Map<String, Scale> scales = new TreeMap<>(Map.of("x", plot.x(), "y", plot.panels().get(0).y()));
    scales
        .keySet()
        .forEach(ref -> PlotlyAxes.look(PlotlyAxes.in(layout, ref)).put("automargin", true));
    TablesawJson.merge(layout, frames.first().foreign().path("layout"));
    scales.forEach(
        (ref, scale) -> {
          ObjectNode axis = PlotlyAxes.in(layout, ref);
          if (scale.log()) {
            axis.put("type", "log");
          }
          if (scale.bounded()) {
            axis.put("autorange", false)
                .putArray("range")
                .add(scale.measure(scale.from()))
                .add(scale.measure(scale.to()));
          }
        });
  }

  /** Plotly's own labels and legend, for an open figure. */
  private void label(ObjectNode layout) {
    List<Pane> panes = panes(0);
    int p = 0;
    for (int cell = 0; cell < frames.first().plots().size(); cell++) {
      Plot plot = frames.first().plots().get(cell);
      for (Pane pane : sheet.panes(0).get(cell)) {
        title(layout, PlotlyAxes.ref("y", panes, p), pane.panel().y().label());
        if (pane.across().numbered()) {
          title(layout, PlotlyAxes.ref("x", panes, p), plot.x().label());
        }
        p++;
      }
      if (plot.legend() == Place.NONE) {
        layout.put("showlegend", false);
      } else if (!plot.explainsItself() && frames.first().obstacle().isEmpty()) {
        layout
            .put("showlegend", true)
            .putObject("legend")
            .put("orientation", "h")
            .put("x", 0)
            .put("y", 1.005)
            .put("yanchor", "bottom");
      }
    }
    ObjectNode title =
        layout
            .withObjectProperty("title")
            .put("yref", "container")
            .put("y", 1)
            .put("yanchor", "top");
    title.putObject("pad").put("t", 12);
  }

  private static void title(ObjectNode layout, String ref, Label label) {
    PlotlyAxes.in(layout, ref)
        .withObjectProperty("title")
        .put("text", Markup.of(label))
        .put("standoff", 8);
  }

  private void slider(ObjectNode slider, double below) {
    slider.put("active", 0).putObject("currentvalue").put("visible", false);
    slider.putObject("pad").put("t", below);
    for (int i = 0; i < frames.values().size(); i++) {
      ObjectNode step = slider.withArrayProperty("steps").addObject();
      ArrayNode args = step.put("label", frames.value(i)).put("method", "animate").putArray("args");
      args.addArray().add("frame " + i);
      ObjectNode timing = args.addObject().put("mode", "immediate");
      timing.putObject("frame").put("duration", 0).put("redraw", true);
      timing.putObject("transition").put("duration", 0);
    }
  }
}
