package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.chart.draw.Markup;
import tech.tablesaw.plotly.components.HoverLabel;
import tech.tablesaw.plotly.traces.Trace;

/** A Tablesaw trace, and as JSON the settings that Tablesaw has no setter for. */
record RichTrace(@Nullable Trace base, ObjectNode extras) implements Trace {
  @Override
  public String asJavascript(int i) {
    return "var trace" + i + " = " + PlotlyJson.script(PlotlyJson.of(this)) + ";";
  }

  @Override
  public String name() {
    return base == null ? Markup.plain(extras.path("name").asText()) : base.name();
  }

  @Override
  public @Nullable HoverLabel hoverLabel() {
    return base == null ? null : base.hoverLabel();
  }

  @Override
  public boolean showLegend() {
    return extras.path("showlegend").asBoolean(true);
  }
}
