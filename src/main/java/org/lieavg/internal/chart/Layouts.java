package org.lieavg.internal.chart;

import static org.lieavg.internal.chart.PlotlyJson.NODES;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lieavg.internal.chart.Layer.Cells;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.internal.chart.draw.Look;
import org.lieavg.internal.chart.draw.Markup;

/** Plotly's layout for a plot: the default look, then a user's own layout, then their settings. */
final class Layouts {
  private static final int MAX_LEGEND = 24;
  private static final int LEFT = 75;
  private static final int RIGHT = 36;
  private static final int BELOW = 56;
  private static final String WARNING = "#a63603";

  private Layouts() {}

  /** What Plotly adds to an axis's name for a panel. */
  static String suffix(int panel) {
    return panel == 0 ? "" : String.valueOf(panel + 1);
  }

  /** Every frame leaves room for the same number of lines of notes, so that the panels stay put. */
  static ObjectNode of(Plot plot, int noteLines, boolean slider) {
    int n = plot.panels().size();
    int below = Look.LINE_HEIGHT * noteLines + (slider ? Look.SLIDER_HEIGHT : 0);
    int height = plot.height() > 0 ? plot.height() : n == 1 ? Look.HEIGHT : 170 + 170 * n;
    ObjectNode layout = NODES.objectNode().put("hovermode", "closest");
    layout
        .putObject("font")
        .put("family", Look.FONT)
        .put("size", Look.TEXT_SIZE)
        .put("color", "#1a1a1a");
    Look.COLORS.forEach(layout.putArray("colorway")::add);
    boolean cells = plot.layers().anyMatch(Cells.class::isInstance);
    // Cells without a value are left clear, so this is their colour.
    layout.put("plot_bgcolor", cells ? "#d9d9d9" : "#ffffff");
    List<String> title =
        Markup.wrap(Markup.escape(plot.title()), Look.TITLE_SIZE, width(plot) - 20);
    ObjectNode heading = layout.putObject("title").put("yref", "container").put("yanchor", "top");
    heading.put("y", 1).putObject("pad").put("t", title.size() > 1 ? 24 : 12);
    heading.putObject("font").put("size", Look.TITLE_SIZE);
    // In their usual row, Plotly's buttons would cover the title or the legend.
    layout.putObject("modebar").put("orientation", "v");
    int above = 24 + 22 * title.size() + 20 * legend(plot, layout);
    layout
        .putObject("margin")
        .put("l", LEFT)
        .put("r", RIGHT)
        .put("t", above)
        .put("b", BELOW + below);
    ObjectNode across = axis(layout, "xaxis", cells).put("anchor", "y" + suffix(n - 1));
    if (n > 1) {
      across.put("mirror", "all");
    }
    if (countable(plot)) {
      across.put("dtick", 1);
    }
    double gap = 16.0 / (height - 120);
    for (int p = 0; p < n; p++) {
      ArrayNode domain = axis(layout, "yaxis" + suffix(p), cells).putArray("domain");
      double step = (1 + gap) / n;
      domain.add(p == n - 1 ? 0 : 1 + gap - (p + 1) * step).add(1 - p * step);
    }
    PlotlyJson.merge(layout, plot.base().path("layout"));
    layout.put("width", width(plot)).put("height", height + below);
    heading.put("text", String.join("<br>", title));
    plot.x().writeTo(across);
    for (int p = 0; p < n; p++) {
      plot.panels().get(p).y().writeTo(layout.withObjectProperty("yaxis" + suffix(p)));
    }
    annotate(layout.withArrayProperty("annotations"), notes(plot));
    return layout;
  }

  /** What the reader must be told under the panels, as lines of markup. */
  static List<String> notes(Plot plot) {
    List<String> notes = new ArrayList<>(plot.warnings());
    if (plot.legend().size() > MAX_LEGEND) {
      notes.add("The legend is left out: there are " + plot.legend().size() + " series.");
    }
    return notes.stream()
        .flatMap(
            note -> Markup.wrap(Markup.escape(note), Look.TEXT_SIZE, width(plot) - 30).stream())
        .toList();
  }

  static ObjectNode slider(Frames frames, int noteLines) {
    ObjectNode slider = NODES.objectNode().put("active", 0);
    slider.putObject("currentvalue").put("prefix", Markup.escape(frames.name()) + " = ");
    slider.putObject("pad").put("t", BELOW - 10 + Look.LINE_HEIGHT * noteLines);
    for (int i = 0; i < frames.values().size(); i++) {
      ObjectNode step = slider.withArrayProperty("steps").addObject();
      ArrayNode args = step.put("label", frames.label(i)).put("method", "animate").putArray("args");
      args.addArray().add("frame " + i);
      ObjectNode timing = args.addObject().put("mode", "immediate");
      timing.putObject("frame").put("duration", 0).put("redraw", true);
      timing.putObject("transition").put("duration", 0);
    }
    return slider;
  }

  private static int width(Plot plot) {
    return plot.width() > 0 ? plot.width() : Look.WIDTH;
  }

  private static ObjectNode axis(ObjectNode layout, String key, boolean cells) {
    ObjectNode axis = layout.putObject(key).put("showline", true).put("mirror", true);
    axis.put("linecolor", "#1a1a1a").put("ticks", "outside").put("zeroline", false);
    axis.put("showgrid", !cells).put("gridcolor", Look.GRID).put("exponentformat", "power");
    // Plain digits below a million, as in the still picture.
    axis.put("minexponent", 5);
    ObjectNode title = axis.put("automargin", true).putObject("title").put("standoff", 10);
    title.putObject("font").put("size", Look.LABEL_SIZE);
    return axis;
  }

  /** Places the legend, and gives the rows that Plotly will break it into. */
  private static int legend(Plot plot, ObjectNode layout) {
    List<String> names = plot.legend();
    // A name that only repeats the axis's label says nothing.
    boolean repeats =
        plot.panels().stream()
            .allMatch(p -> p.layers().size() == 1 && p.layers().get(0).name().equals(p.name()));
    boolean alone = names.size() <= 1 && plot.layers().noneMatch(Series.class::isInstance);
    boolean shown = !names.isEmpty() && !repeats && !alone && names.size() <= MAX_LEGEND;
    ObjectNode legend = layout.put("showlegend", shown).putObject("legend");
    legend.put("orientation", "h").put("traceorder", "normal");
    legend.put("x", 0).put("y", 1.005).put("yanchor", "bottom");
    var widths =
        names.stream()
            .mapToDouble(name -> 50 + Markup.width(Markup.escape(name), Look.TEXT_SIZE))
            .summaryStatistics();
    double room = width(plot) - LEFT - RIGHT;
    double columns = widths.getSum() < room ? names.size() : Math.floor(room / widths.getMax());
    return shown ? (int) Math.ceil(names.size() / Math.max(1, columns)) : 0;
  }

  /** Whether x is a few whole numbers, such as orders, with no meaning between them. */
  private static boolean countable(Plot plot) {
    return !plot.x().log()
        && !plot.x().bounded()
        && plot.layers()
            .allMatch(
                layer ->
                    layer instanceof Series series
                        && series.xText().isEmpty()
                        && Arrays.stream(series.x())
                            .allMatch(x -> x >= 0 && x <= 12 && x % 1 == 0));
  }

  private static void annotate(ArrayNode annotations, List<String> lines) {
    if (!lines.isEmpty()) {
      ObjectNode note = annotations.addObject().put("text", String.join("<br>", lines));
      note.put("xref", "paper").put("x", 0).put("xanchor", "left").put("xshift", 10 - LEFT);
      note.put("yref", "paper").put("y", 0).put("yanchor", "top").put("yshift", 4 - BELOW);
      note.put("showarrow", false).put("align", "left").putObject("font").put("color", WARNING);
    }
  }
}
