package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import org.lieavg.InputException;
import org.unbescape.html.HtmlEscape;

/**
 * Reads the JavaScript that Tablesaw writes for a trace or a layout. Its double-quoted strings are
 * JSON. Its single-quoted ones are HTML-escaped instead, with backslashes and newlines left raw.
 */
final class Literals {
  private static final JsonMapper LENIENT =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private Literals() {}

  /** The object in a statement such as {@code var trace0 = {...};}. */
  static ObjectNode parse(String script) {
    StringBuilder json = new StringBuilder();
    int end = script.lastIndexOf('}') + 1;
    for (int i = Math.max(0, script.indexOf('{')); i < end; i++) {
      char c = script.charAt(i);
      if (c == '\'' || c == '"') {
        int start = i++;
        while (i < end - 1 && script.charAt(i) != c) {
          i += c == '"' && script.charAt(i) == '\\' ? 2 : 1;
        }
        if (c == '"') {
          json.append(script, start, Math.min(end, i + 1));
        } else {
          json.append(new TextNode(HtmlEscape.unescapeHtml(script.substring(start + 1, i))));
        }
      } else if (script.startsWith("&quot;", i)) {
        // Tick values go through the HTML escape outside any string.
        json.append('"');
        i += "&quot;".length() - 1;
      } else {
        // A colour bar's outline width comes out as no value at all.
        json.append(script.startsWith(": ,", i) ? ": null" : c);
      }
    }
    try {
      return LENIENT.readValue(json.toString(), ObjectNode.class);
    } catch (JsonProcessingException e) {
      throw new InputException(
          "This figure's traces and layout must be plain data: " + e.getOriginalMessage(), e);
    }
  }
}
