package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.primitives.Doubles;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.traces.Trace;

/**
 * From a Tablesaw figure to strict JSON for Plotly 3: numbers as numbers, null for what is not
 * finite, titles as objects, and every text escaped to show as typed.
 */
final class TablesawJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final Set<String> DATA =
      Set.of("x", "y", "z", "values", "open", "high", "low", "close", "range", "tickvals");
  private static final Set<String> TEXT =
      Set.of("name", "title", "text", "labels", "ticktext", "tickprefix", "ticksuffix");
  private static final Set<String> SWITCHES = Set.of("visible", "autorange");
  private static final Set<String> MISSING = Set.of("", "null");

  private TablesawJson() {}

  /** An object with data and layout. */
  static ObjectNode of(Figure figure) {
    ObjectNode json = figure instanceof JsonFigure own ? own.rest() : NODES.objectNode();
    ArrayNode data = json.putArray("data");
    for (Trace trace : figure.getTraces()) {
      data.add(
          trace instanceof JsonFigure.JsonTrace own
              ? own.json().deepCopy()
              : read(trace.asJavascript(0)));
    }
    if (figure.getLayout() != null) {
      merge(json.withObjectProperty("layout"), read(figure.getLayout().asJavascript()));
    }
    return json;
  }

  /** Copies settings into a target, object by object, and returns the target. */
  static ObjectNode merge(ObjectNode target, JsonNode settings) {
    for (Map.Entry<String, JsonNode> entry : settings.properties()) {
      if (entry.getValue().isObject() && target.get(entry.getKey()) instanceof ObjectNode inner) {
        merge(inner, entry.getValue());
      } else {
        target.set(entry.getKey(), entry.getValue().deepCopy());
      }
    }
    return target;
  }

  private static ObjectNode read(String script) {
    return (ObjectNode) clean("", Literals.parse(script));
  }

  private static JsonNode clean(String key, JsonNode node) {
    if (node.isObject()) {
      return cleanObject(node);
    } else if (node.isArray()) {
      // One word among the entries makes them all categories, as "7" beside "bond" is.
      boolean numbers = DATA.contains(key) && node.valueStream().allMatch(TablesawJson::numeric);
      ArrayNode array = NODES.arrayNode(node.size());
      node.forEach(entry -> array.add(clean(key, numbers ? number(entry) : entry)));
      return array;
    } else if (node.isNumber()) {
      return Double.isFinite(node.doubleValue()) ? node : NODES.nullNode();
    } else if (!node.isTextual()) {
      return node;
    }
    String text = node.asText();
    if (SWITCHES.contains(key) && text.matches("(?i)true|false")) {
      return NODES.booleanNode(Boolean.parseBoolean(text.toLowerCase(Locale.ROOT)));
    } else if (DATA.contains(key) && MISSING.contains(text)) {
      return NODES.nullNode();
    }
    return TEXT.contains(key) || DATA.contains(key) ? NODES.textNode(Markup.escape(text)) : node;
  }

  private static ObjectNode cleanObject(JsonNode node) {
    ObjectNode object = NODES.objectNode();
    for (Map.Entry<String, JsonNode> entry : node.properties()) {
      if (!entry.getValue().isNull()) {
        object.set(entry.getKey(), clean(entry.getKey(), entry.getValue()));
      }
    }
    if (object.path("title").isTextual()) {
      JsonNode text = object.remove("title");
      object.putObject("title").set("text", text);
    }
    if (object.has("titlefont")) {
      object.withObjectProperty("title").set("font", object.remove("titlefont"));
    }
    for (String key : List.of("opacity", "dtick", "tick0", "nticks", "scaleratio")) {
      if (object.has(key) && numeric(object.path(key))) {
        object.set(key, number(object.path(key)));
      }
    }
    return object;
  }

  private static boolean numeric(JsonNode entry) {
    return !entry.isTextual() || MISSING.contains(entry.asText()) || number(entry).isNumber();
  }

  private static JsonNode number(JsonNode entry) {
    // Java would also read "1d" and "2f" as numbers, and the code "007" as 7.
    Double value =
        entry.isTextual() && !entry.asText().matches(".*[dDfF]|0\\d.*")
            ? Doubles.tryParse(entry.asText())
            : null;
    return value == null ? entry : NODES.numberNode(value);
  }
}
