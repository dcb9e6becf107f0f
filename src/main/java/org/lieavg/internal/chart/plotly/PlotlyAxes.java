package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.primitives.Doubles;
import java.awt.geom.Rectangle2D;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.lieavg.internal.chart.draw.Axis;
import org.lieavg.internal.chart.draw.Pane;
import org.lieavg.internal.chart.draw.Ruler;
import org.lieavg.internal.chart.draw.Ticks;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Look;

/** A sheet's axes in Plotly's layout. Each panel has a pair, numbered in the sheet's order. */
final class PlotlyAxes {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Milliseconds from 1970 that keep within the years of four digits, which Plotly reads. */
  private static final double FIRST_DATE = -6e13;

  private static final double LAST_DATE = 2.5e14;

  private PlotlyAxes() {}

  /** Plotly's name for one of a panel's axes, "x" or "y". A twin has no level axis of its own. */
  static String ref(String letter, List<Pane> panes, int p) {
    if (letter.equals("x") && panes.get(p).panel().twin()) {
      return ref(letter, panes, p - 1);
    }
    return p == 0 ? letter : letter + (p + 1);
  }

  static ObjectNode in(ObjectNode layout, String ref) {
    return layout.withObjectProperty(ref.charAt(0) + "axis" + ref.substring(1));
  }

  /** Lays the axes where the sheet has them, and ties those that share a ruler. */
  static void write(ObjectNode layout, List<Pane> panes, Rectangle2D paper, boolean fixed) {
    Map<Ruler, String> firsts = new HashMap<>();
    for (int p = 0; p < panes.size(); p++) {
      Pane pane = panes.get(p);
      String x = ref("x", panes, p);
      String y = ref("y", panes, p);
      Rectangle2D box = pane.box();
      ObjectNode up =
          axis(layout, y, pane, pane.up(), firsts, fixed)
              .put("anchor", x)
              .put("ticklabelstandoff", 2);
      if (pane.panel().twin()) {
        up.put("overlaying", "y" + x.substring(1)).put("side", "right");
        continue;
      }
      domain(up, paper.getMaxY() - box.getMaxY(), box.getHeight(), paper.getHeight());
      ObjectNode across = axis(layout, x, pane, pane.across(), firsts, fixed).put("anchor", y);
      domain(across, box.getX() - paper.getX(), box.getWidth(), paper.getWidth());
    }
  }

  private static void domain(ObjectNode axis, double start, double length, double whole) {
    axis.putArray("domain").add(start / whole).add(Math.min(1, (start + length) / whole));
  }

  private static ObjectNode axis(
      ObjectNode layout,
      String ref,
      Pane pane,
      Axis axis,
      Map<Ruler, String> firsts,
      boolean fixed) {
    Ruler ruler = axis.ruler();
    ObjectNode json =
        look(in(layout, ref))
            .put("showgrid", pane.hasGrid(axis))
            .put("showticklabels", axis.numbered());
    String first = firsts.putIfAbsent(ruler, ref);
    if (first != null) {
      json.put("matches", first);
    }
    switch (ruler.kind()) {
      case NUMBERS -> json.put("type", ruler.scale().log() ? "log" : "linear");
      case DATES -> json.put("type", "date");
      case TEXTS -> {
        ArrayNode order =
            json.put("type", "category").put("categoryorder", "array").putArray("categoryarray");
        ruler.texts().forEach(text -> order.add(Markup.escape(text)));
      }
    }
    if (fixed || ruler.scale().bounded()) {
      json.putArray("range").add(inRange(ruler, ruler.start())).add(inRange(ruler, ruler.end()));
    } else if (ruler.scale().marking().reversed()) {
      json.put("autorange", "reversed");
    }
    if (fixed || !ruler.scale().marking().ticks().isEmpty()) {
      ticks(json, axis);
    }
    return json.put("automargin", !fixed);
  }

  static ObjectNode look(ObjectNode axis) {
    axis.put("showline", true)
        .put("mirror", true)
        .put("linecolor", Look.INK)
        .put("zeroline", false);
    axis.put("ticks", "outside")
        .put("ticklen", Axis.TICK)
        .put("tickcolor", Look.INK)
        .put("gridcolor", Look.GRID);
    // After a zoom: plain digits below a million, as the sheet has them.
    return axis.put("exponentformat", "power").put("minexponent", 5);
  }

  private static void ticks(ObjectNode json, Axis axis) {
    json.put("tickmode", "array")
        .put("tickangle", axis.turned() ? -90 : 0)
        .put("ticklabeloverflow", "allow");
    ArrayNode major = json.putArray("tickvals");
    ArrayNode labels = json.putArray("ticktext");
    List<String> texts = axis.ruler().texts();
    for (Ticks.Tick tick : axis.ticks()) {
      JsonNode value = value(axis.ruler(), texts, axis.ruler().number(tick.at()));
      if (tick.label().isEmpty()) {
        ObjectNode minor =
            json.withObjectProperty("minor").put("tickmode", "array").put("showgrid", false);
        minor.put("ticks", "outside").put("ticklen", Axis.TICK / 2.0).put("tickcolor", Look.INK);
        minor.withArrayProperty("tickvals").add(value);
      } else {
        major.add(value);
        labels.add(Markup.of(tick.label()).replace("<br>", " "));
      }
    }
  }

  /** A measure as the end of a range, or the place of an annotation. */
  static JsonNode inRange(Ruler ruler, double measure) {
    return ruler.kind() == Coordinates.Kind.DATES ? date(measure) : DoubleNode.valueOf(measure);
  }

  /** A number as an entry of a trace. The texts are the ruler's. */
  static JsonNode value(Ruler ruler, List<String> texts, double number) {
    if (!Double.isFinite(number)) {
      return JsonNodeFactory.instance.nullNode();
    }
    return switch (ruler.kind()) {
      case NUMBERS -> DoubleNode.valueOf(number);
      case DATES -> date(number);
      case TEXTS ->
          number % 1 == 0 && number >= 0 && number < texts.size()
              ? TextNode.valueOf(Markup.escape(texts.get((int) number)))
              : DoubleNode.valueOf(number);
    };
  }

  private static JsonNode date(double millis) {
    return TextNode.valueOf(
        DATE.format(
            Instant.ofEpochMilli((long) Doubles.constrainToRange(millis, FIRST_DATE, LAST_DATE))));
  }
}
