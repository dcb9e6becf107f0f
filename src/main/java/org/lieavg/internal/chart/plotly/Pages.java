package org.lieavg.internal.chart.plotly;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Suppliers;
import com.google.common.io.Resources;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Properties;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.lieavg.internal.chart.text.Typeface;
import org.lieavg.internal.files.WholeFile;
import org.unbescape.html.HtmlEscape;

/** The scripts and pages in which Plotly draws a chart. */
public final class Pages {
  /** The name under which a page has the font that the layout was measured in. */
  static final String FONT = "lieavg";

  private static final Supplier<String> PACKED = Suppliers.memoize(Pages::pack);

  /** Without its comments and indents, since every chart in a notebook has a copy. */
  private static final String DRAW =
      new String(resource("charts.js"), UTF_8).replaceAll("(?m)^\\s*(//.*\\R)?", "");

  private Pages() {}

  /**
   * A script that draws a figure in the variable {@code element}.
   *
   * @param still a PNG in Base64, shown until Plotly has drawn; or empty
   * @param key under which a later script takes over the drawing; or empty
   */
  public static String drawing(JsonNode figure, String description, String still, String key) {
    ObjectNode chart = JsonNodeFactory.instance.objectNode().put("description", description);
    chart.put("key", key).put("still", still).set("figure", figure);
    return DRAW.strip() + "(element, " + script(chart) + ");";
  }

  /** A whole page that needs no other file. Where no script runs it shows the still picture. */
  public static String page(String title, JsonNode figure, String description, String still) {
    String picture =
        still.isEmpty()
            ? "<p>" + escape(description) + "</p>"
            : "<img width=\"%s\" style=\"max-width:100%%\" alt=\"%s\" src=\"data:image/png;base64,%s\">"
                .formatted(figure.at("/layout/width").asInt(), escape(description), still);
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s</title><link rel="icon" href="data:,"></head>
        <body>
        <div id="chart">%s</div>
        %s
        <script>const element = document.getElementById("chart");
        %s</script>
        </body>
        </html>
        """
        .formatted(
            escape(title.isEmpty() ? "Chart" : title),
            picture,
            library(),
            drawing(figure, description, "", ""));
  }

  /** The element that brings Plotly's library to a page with no server. */
  public static String library() {
    return "<script type=\"text/plain\" class=\"lieavg-plotly\">" + PACKED.get() + "</script>";
  }

  /** Puts what a live notebook needs into a kernelspec's folder, whose files Jupyter serves. */
  public static void install(Path kernelspec) {
    WholeFile.bytes(kernelspec.resolve("plotly.js"), Pages::writeLibrary);
    WholeFile.bytes(kernelspec.resolve("kernel.js"), out -> out.write(resource("kernel.js")));
  }

  /** JSON that is safe inside a script element, which ends at the first closing tag it meets. */
  static String script(JsonNode json) {
    return json.toString().replace("<", "\\u003c");
  }

  /** Plotly, and the font: in a wider one, words would run into each other and off the page. */
  private static void writeLibrary(OutputStream out) throws IOException {
    out.write(plotly());
    try (InputStream font = Typeface.open()) {
      out.write(
          "\n;document.fonts.add(new FontFace('%s', Uint8Array.from(atob('%s'), c => c.charCodeAt(0))));\n"
              .formatted(FONT, Base64.getEncoder().encodeToString(font.readAllBytes()))
              .getBytes(UTF_8));
    }
  }

  private static byte[] plotly() {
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
      writeLibrary(out);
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

  private static String escape(String text) {
    return HtmlEscape.escapeHtml5Xml(text);
  }
}
