package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.chart.draw.Sheet;
import org.lieavg.internal.chart.figure.Frames;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.components.HoverLabel;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.traces.Trace;

/** A chart as a Tablesaw figure, with as JSON all that Tablesaw has no setter for. */
public final class JsonFigure extends Figure {
  /** A trace that is Plotly's JSON already. */
  record JsonTrace(ObjectNode json) implements Trace {
    @Override
    public String asJavascript(int i) {
      return "var trace" + i + " = " + Pages.script(json) + ";";
    }

    @Override
    public String name() {
      return Markup.plain(json.path("name"));
    }

    @Override
    public @Nullable HoverLabel hoverLabel() {
      return null;
    }

    @Override
    public boolean showLegend() {
      return json.path("showlegend").asBoolean(true);
    }
  }

  private final Frames origin;
  private final ObjectNode rest;
  private final List<Trace> traces;
  private final Layout layout;

  private JsonFigure(Frames origin, ObjectNode rest, Layout layout, List<Trace> traces) {
    super(layout, traces.toArray(Trace[]::new));
    this.origin = origin;
    this.rest = rest;
    this.layout = layout;
    this.traces = traces;
  }

  public static Figure of(Frames chart) {
    ObjectNode json = PlotlyFigure.open(new Sheet(chart));
    List<Trace> traces =
        json.remove("data")
            .valueStream()
            .<Trace>map(trace -> new JsonTrace((ObjectNode) trace))
            .toList();
    Layout.LayoutBuilder layout = Layout.builder().title(chart.first().title().toString());
    layout.width(json.at("/layout/width").asInt()).height(json.at("/layout/height").asInt());
    return new JsonFigure(chart, json, layout.build(), traces);
  }

  /** The chart that this came from, unless the caller has changed it since. */
  Optional<Frames> origin() {
    return Optional.of(origin)
        .filter(chart -> getLayout() == layout && traces.equals(List.of(getTraces())));
  }

  /** A copy of the layout, and of the frames if there is a slider. */
  ObjectNode rest() {
    return rest.deepCopy();
  }

  /** So that Tablesaw's own pages show the whole figure too. */
  @Override
  protected void buildContext(String divName) {
    super.buildContext(divName);
    getContext().put("figure", "var figure = " + Pages.script(TablesawJson.of(this)) + ";");
  }

  @Override
  protected String plotFunction(String target) {
    return "Plotly.newPlot(" + target + ", figure);";
  }
}
