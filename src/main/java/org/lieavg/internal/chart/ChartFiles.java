package org.lieavg.internal.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.chart.draw.Picture;
import org.lieavg.internal.chart.draw.Sheet;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Page;
import org.lieavg.internal.chart.plotly.Pages;
import org.lieavg.internal.chart.plotly.PlotlyFigure;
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
    Sheet sheet = new Sheet(chart);
    boolean warns = chart.first().format().savesWarnings();
    byte[] bytes =
        switch (WholeFile.extension(file)) {
          case "svg" -> new Picture(sheet, warns).svg();
          case "pdf" -> new Picture(sheet, warns).pdf();
          case "png" -> new Picture(sheet, warns).png(PRINT_SCALE);
          default -> page(sheet, warns).getBytes(UTF_8);
        };
    WholeFile.bytes(file, out -> out.write(bytes));
  }

  private static String page(Sheet sheet, boolean warns) {
    Page first = sheet.frames().first();
    String still =
        first.obstacle().isPresent()
            ? ""
            : new Picture(sheet, warns).preview(ChartDisplay.SCREEN_SCALE);
    return Pages.page(
        first.title().toString(), PlotlyFigure.of(sheet, warns), sheet.frames().toString(), still);
  }
}
