package org.lieavg.internal.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.chart.draw.Picture;
import org.lieavg.internal.files.WholeFile;

/** Saves a chart in the format that its file's extension names. */
public final class ChartFiles {
  /** 384 dots per inch at the chart's natural size, above the 300 that journals ask for. */
  private static final int PRINT_SCALE = 4;

  private ChartFiles() {}

  /** Refuses a name of no known format, which a caller may want to learn before a long run. */
  public static void check(Path file) {
    if (!List.of("svg", "pdf", "png", "html", "htm").contains(WholeFile.extension(file))) {
      throw new InputException(
          "Cannot save a chart as " + file + ". End the name in .svg, .pdf, .png or .html.");
    }
  }

  public static void save(Frames chart, Path file) {
    check(file);
    JsonNode figure = PlotlyJson.of(Figures.figure(chart));
    byte[] bytes =
        switch (WholeFile.extension(file)) {
          case "svg" -> new Picture(figure).svg();
          case "pdf" -> new Picture(figure).pdf();
          case "png" -> new Picture(figure).png(PRINT_SCALE);
          default -> {
            String element = Pages.chart(figure, Still.of(chart, figure).html(), true);
            yield Pages.page(chart.first().title(), element).getBytes(UTF_8);
          }
        };
    WholeFile.bytes(file, out -> out.write(bytes));
  }
}
