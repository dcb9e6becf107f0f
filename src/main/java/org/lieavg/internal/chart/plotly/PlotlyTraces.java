package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lieavg.internal.chart.draw.Bars;
import org.lieavg.internal.chart.draw.ColorBar;
import org.lieavg.internal.chart.draw.Pane;
import org.lieavg.internal.chart.draw.Ruler;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Style;

/** A panel's layers as Plotly's traces. */
final class PlotlyTraces {
  /** Shorter arrays are written out as numbers. */
  private static final int PACKED = 100;

  /** The share of an axis by which packing may move a point: a pixel, after a zoom of 1,000. */
  private static final double SLACK = 1e-6;

  private static final int SCALE_STEPS = 8;

  private final Pane pane;
  private final boolean fixed;

  /** The traces of a fixed figure are packed, and their legend and keys are drawn by the sheet. */
  PlotlyTraces(Pane pane, boolean fixed) {
    this.pane = pane;
    this.fixed = fixed;
  }

  /** Empty for an annotation, which is no trace. */
  Optional<ObjectNode> of(Layer layer) {
    Form form = layer.form();
    Style style = layer.style();
    ObjectNode trace =
        form instanceof Form.Foreign own
            ? own.trace().deepCopy()
            : JsonNodeFactory.instance.objectNode().put("visible", true);
    trace.put("name", Markup.of(layer.name()));
    if (form instanceof Form.Note || form instanceof Form.Span) {
      return Optional.empty();
    } else if (form instanceof Form.Foreign) {
      if (trace.has("mode")) {
        trace
            .put("mode", style.mode())
            .withObjectProperty("line")
            .put("color", style.color())
            .put("dash", style.dash());
      }
      return Optional.of(trace);
    }
    trace.put("legendgroup", layer.name().toString()).put("showlegend", false);
    double[] x = layer.x().numbers();
    if (form instanceof Form.Points && packs(pane.across().ruler(), x) && even(x)) {
      trace.put("x0", x[0]).put("dx", (x[x.length - 1] - x[0]) / (x.length - 1)).putNull("x");
    } else {
      trace.set("x", array(pane.across().ruler(), x));
    }
    trace.set("y", array(pane.up().ruler(), layer.y().numbers()));
    ObjectNode marker = trace.putObject("marker").put("color", style.color());
    if (form instanceof Form.Cells cells) {
      trace.put("type", "heatmap").put("hoverongaps", false).remove("marker");
      shades(trace, "z", layer).set("z", cells(cells.z()));
    } else if (form instanceof Form.Bars bars) {
      trace
          .put("type", "bar")
          .put("orientation", bars.level() ? "h" : "v")
          .put("offset", bars.offset())
          .put("width", bars.width());
      if (Arrays.stream(bars.feet()).anyMatch(foot -> foot != 0)) {
        numbers(trace.putArray("base"), bars.feet());
      }
      each(marker, "color", bars.colors()).putObject("line").put("width", 0);
    } else {
      marker.put("symbol", style.symbol()).put("size", style.size());
      ObjectNode line =
          trace.putObject("line").put("color", style.color()).put("width", style.width());
      if (form instanceof Form.Points points) {
        line.put("dash", fixed ? PlotlyCanvas.dash(style.dashes()) : style.dash())
            .put("simplify", false);
        points(trace, layer, points);
      } else {
        trace.put("type", "box").put("width", Bars.boxWidth(layer));
      }
    }
    return Optional.of(trace);
  }

  private void points(ObjectNode trace, Layer layer, Form.Points points) {
    trace
        .put("type", "scatter")
        .put("mode", layer.style().mode())
        .put("textposition", "top center");
    trace
        .withObjectProperty("line")
        .put("shape", points.steps().isEmpty() ? "linear" : points.steps());
    trace.put("fill", points.fill().isEmpty() ? "none" : points.fill());
    if (!points.fill().isEmpty()) {
      trace.put("fillcolor", points.fillColor());
    }
    each(trace, "text", Lists.transform(points.texts(), Markup::escape));
    ObjectNode marker =
        each(trace.withObjectProperty("marker"), "color", points.colors()).put("opacity", 1);
    marker.putObject("line").put("width", layer.style().symbol().endsWith("-open") ? 1.5 : 0);
    if (!points.sizes().isEmpty()) {
      numbers(marker.putArray("size"), Doubles.toArray(points.sizes()));
    }
    if (!points.shades().isEmpty()) {
      numbers(shades(marker, "c", layer).putArray("color"), Doubles.toArray(points.shades()));
    }
  }

  /** Gives the owner the panel's colour scale. Its settings for the ends start with the prefix. */
  private ObjectNode shades(ObjectNode owner, String prefix, Layer layer) {
    ColorBar key = Objects.requireNonNull(pane.shades());
    owner
        .put(prefix + "min", key.ruler().start())
        .put(prefix + "max", key.ruler().end())
        .put("showscale", !fixed);
    ArrayNode scale = owner.putArray("colorscale");
    double steps = key.levels() > 0 ? key.levels() : SCALE_STEPS;
    for (int i = 0; i < steps; i++) {
      for (int end = i; end <= i + 1; end++) {
        scale
            .addArray()
            .add(end / steps)
            .add(Colors.css(key.shade((key.levels() > 0 ? i + 0.5 : end) / steps)));
      }
    }
    if (!fixed && layer.form() instanceof Form.Cells cells) {
      ObjectNode bar = owner.putObject("colorbar").put("thickness", 14);
      bar.putObject("title").put("text", Markup.of(layer.name())).put("side", "right");
      each(bar, "ticktext", Lists.transform(cells.levels(), Markup::escape));
      IntStream.range(0, key.levels()).forEach(i -> bar.withArrayProperty("tickvals").add(i));
    }
    return owner;
  }

  private static ObjectNode each(ObjectNode owner, String key, List<String> entries) {
    if (!entries.isEmpty()) {
      entries.forEach(owner.putArray(key)::add);
    }
    return owner;
  }

  private static void numbers(ArrayNode array, double[] values) {
    for (double value : values) {
      array.add(Double.isFinite(value) ? (Double) value : null);
    }
  }

  private boolean packs(Ruler ruler, double[] numbers) {
    return fixed && numbers.length >= PACKED && ruler.kind() == Coordinates.Kind.NUMBERS;
  }

  /** Whether the places are evenly spaced, as a run's times are, and so need no array. */
  private boolean even(double[] x) {
    double step = (x[x.length - 1] - x[0]) / (x.length - 1);
    return step != 0
        && IntStream.range(0, x.length)
            .allMatch(i -> near(pane.across().ruler(), x[0] + i * step, x[i]));
  }

  private static boolean near(Ruler ruler, double a, double b) {
    return Math.abs(ruler.measure(a) - ruler.measure(b))
        <= SLACK * Math.abs(ruler.end() - ruler.start());
  }

  private JsonNode array(Ruler ruler, double[] numbers) {
    if (packs(ruler, numbers)) {
      return packed(ruler, numbers);
    }
    ArrayNode array = JsonNodeFactory.instance.arrayNode(numbers.length);
    List<String> texts = ruler.texts();
    Arrays.stream(numbers).forEach(number -> array.add(PlotlyAxes.value(ruler, texts, number)));
    return array;
  }

  private JsonNode cells(double[][] z) {
    Ruler ruler = Objects.requireNonNull(pane.shades()).ruler();
    double[] all =
        Arrays.stream(z)
            .flatMapToDouble(Arrays::stream)
            .map(v -> Double.isFinite(v) ? v : Double.NaN)
            .toArray();
    if (packs(ruler, all)) {
      return packed(ruler, all).put("shape", z.length + "," + z[0].length);
    }
    ArrayNode rows = JsonNodeFactory.instance.arrayNode();
    Arrays.stream(z).forEach(row -> numbers(rows.addArray(), row));
    return rows;
  }

  /** Plotly's typed array: of floats, if they are as good. */
  private static ObjectNode packed(Ruler ruler, double[] numbers) {
    boolean floats =
        Arrays.stream(numbers).allMatch(v -> Double.isNaN(v) || near(ruler, (float) v, v));
    ByteBuffer bytes =
        ByteBuffer.allocate((floats ? 4 : 8) * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
    for (double number : numbers) {
      if (floats) {
        bytes.putFloat((float) number);
      } else {
        bytes.putDouble(number);
      }
    }
    ObjectNode typed = JsonNodeFactory.instance.objectNode().put("dtype", floats ? "f4" : "f8");
    return typed.put("bdata", Base64.getEncoder().encodeToString(bytes.array()));
  }
}
