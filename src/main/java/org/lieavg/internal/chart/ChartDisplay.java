package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.files.WholeFile;
import tech.tablesaw.plotly.components.Figure;

/**
 * Charts as a notebook's output, for one kernel. Plotly's library is 2.6 MB, so only the first
 * chart carries it, for exports. Once that output is gone, a live notebook loads the copy that
 * {@link #install} put beside the kernelspec.
 */
public final class ChartDisplay {
  public static final String PLOTLY = "application/vnd.plotly.v1+json";

  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final String PNG = "image/png";

  private String cell = "";
  private @Nullable String carrier;

  /** Whether the value is a chart or a Tablesaw figure. */
  public static boolean accepts(@Nullable Object value) {
    return value instanceof Figure
        || value instanceof Facade<?> facade && Internals.of(facade) instanceof Frames;
  }

  /** The title, as plain text, of a value that this accepts; empty if it has none. */
  public static String title(Object value) {
    return frames(value).first().title();
  }

  private static Frames frames(Object value) {
    return value instanceof Figure own
        ? Frames.of(Figures.plot(own))
        : (Frames) Internals.of((Facade<?>) value);
  }

  /** Puts the library in a kernelspec's folder, whose files Jupyter serves. */
  public static void install(Path kernelspec) {
    WholeFile.bytes(kernelspec.resolve("plotly.js"), out -> out.write(Pages.plotly()));
  }

  /** Running the carrying cell again replaces its output, so its chart must carry again. */
  public synchronized void beginCell(String code) {
    cell = code;
    if (code.equals(carrier)) {
      carrier = null;
    }
  }

  /** The output for a value that this accepts, by MIME type: strings, or plain maps and lists. */
  public synchronized Map<String, Object> bundle(Object value) {
    Frames chart = frames(value);
    JsonNode figure = PlotlyJson.of(Figures.figure(chart));
    Still still = Still.of(chart, figure);
    Map<String, Object> bundle = new LinkedHashMap<>();
    bundle.put("text/plain", chart.toString());
    if (!still.png().isEmpty()) {
      bundle.put(PNG, still.png());
    }
    bundle.put(PLOTLY, MAPPER.convertValue(figure, Map.class));
    bundle.put("text/html", Pages.chart(figure, still.html(), carrier == null));
    carrier = carrier == null ? cell : carrier;
    return bundle;
  }

  /** The metadata of a bundle, which shows its dense PNG at the chart's own width. */
  public static Map<String, Object> metadata(Map<String, Object> bundle) {
    if (!(bundle.get(PNG) instanceof String png)) {
      return Map.of();
    }
    // The width follows the PNG's signature and its first chunk's length and name.
    int dots = ByteBuffer.wrap(Base64.getDecoder().decode(png.substring(0, 32))).getInt(16);
    return Map.of(PNG, Map.of("width", dots / Still.SCALE));
  }
}
