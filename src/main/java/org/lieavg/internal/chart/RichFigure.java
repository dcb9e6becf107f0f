package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.traces.Trace;

/** A Tablesaw figure, and as JSON what its layout cannot say: panels, notes, slider and frames. */
final class RichFigure extends Figure {
  private final ObjectNode extras;

  RichFigure(Layout layout, List<Trace> traces, ObjectNode extras) {
    super(layout, traces.toArray(Trace[]::new));
    this.extras = extras;
  }

  ObjectNode extras() {
    return extras;
  }

  /** So that Tablesaw's own pages show the whole figure too. */
  @Override
  protected void buildContext(String divName) {
    super.buildContext(divName);
    getContext().put("figure", "var figure = " + PlotlyJson.script(PlotlyJson.of(this)) + ";");
  }

  @Override
  protected String plotFunction(String target) {
    return "Plotly.newPlot(" + target + ", figure);";
  }
}
