package org.lieavg.internal.kernel.display;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.lieavg.internal.chart.ChartFiles;
import org.lieavg.internal.chart.PlotTable;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.io.Tables;

/**
 * Saves each chart that a notebook shows, with its data, as NN-title.svg, .pdf and .csv. One that
 * only a browser can draw is saved as .html in place of the pictures.
 */
public final class FigureFiles implements Consumer<Frames> {
  private static final int MAX_NAME = 60;

  private final Path folder;
  private final Consumer<String> log;
  private int count;

  public FigureFiles(Path folder, Consumer<String> log) {
    this.folder = folder;
    this.log = log;
  }

  @Override
  public synchronized void accept(Frames chart) {
    String name =
        String.format(Locale.ROOT, "%02d-%s", ++count, slug(chart.first().title().toString()));
    for (String format :
        chart.first().obstacle().isEmpty() ? List.of(".svg", ".pdf") : List.of(".html")) {
      ChartFiles.save(chart, folder.resolve(name + format));
    }
    Tables.save(PlotTable.of(chart), folder.resolve(name + ".csv"));
    log.accept("Drew " + name);
  }

  private static String slug(String title) {
    String words =
        Normalizer.normalize(title, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", " ");
    String slug = words.substring(0, Math.min(words.length(), MAX_NAME)).strip().replace(' ', '-');
    return slug.isEmpty() ? "figure" : slug;
  }
}
