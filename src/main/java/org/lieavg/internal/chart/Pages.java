package org.lieavg.internal.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Suppliers;
import com.google.common.io.Resources;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Properties;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.unbescape.html.HtmlEscape;

/** HTML that shows a chart's still picture, and swaps in Plotly's where scripts run. */
final class Pages {
  private static final Supplier<String> PACKED = Suppliers.memoize(Pages::pack);

  private Pages() {}

  /** A whole page that needs no other file. */
  static String page(String title, String chart) {
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head><meta charset="utf-8"><title>%s</title><link rel="icon" href="data:,"></head>
        <body>
        %s
        </body>
        </html>
        """
        .formatted(escape(title.isEmpty() ? "Chart" : title), chart);
  }

  /** The chart's element and its script. It has no id: the script finds those not yet drawn. */
  static String chart(JsonNode figure, String still, boolean withLibrary) {
    // MathJax must not take dollar signs in labels for formulas.
    return "<div class=\"lieavg-chart tex2jax_ignore mathjax_ignore\">"
        + still
        + "<script type=\"application/json\">"
        + PlotlyJson.script(figure)
        + "</script></div>\n"
        + (withLibrary
            ? "<script type=\"text/plain\" class=\"lieavg-plotly\">" + PACKED.get() + "</script>\n"
            : "")
        + "<script>\n"
        + new String(resource("charts.js"), UTF_8)
        + "</script>";
  }

  static byte[] plotly() {
    Properties webjar = new Properties();
    try {
      webjar.load(
          new ByteArrayInputStream(
              resource("/META-INF/maven/org.webjars.npm/plotly.js-dist/pom.properties")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String version = webjar.getProperty("version");
    return resource("/META-INF/resources/webjars/plotly.js-dist/" + version + "/plotly.js");
  }

  private static String pack() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(plotly());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  private static byte[] resource(String name) {
    try {
      return Resources.toByteArray(Resources.getResource(Pages.class, name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String escape(String text) {
    return HtmlEscape.escapeHtml5Xml(text);
  }
}
