package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.draw.Picture;
import org.lieavg.internal.chart.draw.Sheet;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.plotly.Pages;
import org.lieavg.internal.chart.plotly.PlotlyFigure;
import org.lieavg.internal.chart.plotly.TablesawPages;
import tech.tablesaw.plotly.components.Figure;

/**
 * A chart as a notebook's output, by MIME type: strings, or plain maps and lists. JupyterLab runs
 * its script, whose type nbconvert does not know. So an export takes the picture, which no
 * sanitizer harms, as do previews and untrusted notebooks.
 */
public record ChartDisplay(Map<String, Object> data, Map<String, Object> metadata) {
  /** Sharp on a dense screen. */
  static final int SCREEN_SCALE = 2;

  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** The contents of a chart or a Tablesaw figure; empty for any other value. */
  public static Optional<Frames> frames(@Nullable Object value) {
    if (value instanceof Figure figure) {
      return Optional.of(TablesawPages.of(figure));
    }
    return value instanceof Facade<?> facade && Internals.of(facade) instanceof Frames frames
        ? Optional.of(frames)
        : Optional.empty();
  }

  /**
   * @param key if not empty, the chart takes the place of the last one with this key, and its zoom
   * @param withStill false for a chart that will be replaced at once, which then has only its
   *     script
   */
  public static ChartDisplay of(Frames chart, String key, boolean withStill) {
    Sheet sheet = new Sheet(chart);
    JsonNode figure = PlotlyFigure.of(sheet, true);
    String description = chart.toString();
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("text/plain", description);
    String placeholder = "";
    if (withStill) {
      data.put("application/vnd.plotly.v1+json", MAPPER.convertValue(figure, Map.class));
      Optional<String> obstacle = chart.first().obstacle();
      if (obstacle.isPresent()) {
        data.put(
            "text/plain",
            description
                + "\nOnly a browser can draw "
                + obstacle.get()
                + ". Save this chart as .html to pass it on.");
      } else {
        Picture picture = new Picture(sheet, true);
        data.put("image/png", picture.preview(SCREEN_SCALE));
        placeholder = picture.preview(1);
      }
    }
    data.put("text/javascript", Pages.drawing(figure, description, placeholder, key));
    return new ChartDisplay(
        data,
        placeholder.isEmpty() ? Map.of() : Map.of("image/png", Map.of("width", sheet.width())));
  }

  /** Draws a small chart, so that the user's first one need not wait for the classes to load. */
  public static void rehearse() {
    Layer line = Layer.series("a", new double[] {0, 1}, new double[] {0, 1}, Style.LINE);
    Plot plot =
        Plot.of(Scale.of("t"), List.of(new Panel("x", Scale.of("x"), List.of(line))), List.of());
    of(Frames.of(plot), "", true);
  }
}
