package org.lieavg.internal.kernel.display;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;
import java.util.function.Consumer;
import org.lieavg.chart.Chart;
import org.lieavg.internal.chart.ChartDisplay;
import org.lieavg.io.Tables;
import tech.tablesaw.plotly.components.Figure;

/** Saves each chart that a notebook shows, with its data, as NN-title.svg, .pdf and .csv. */
public final class FigureFiles implements Consumer<Object> {
  private static final int MAX_NAME = 60;

  private final Path folder;
  private final Consumer<String> log;
  private int count;

  public FigureFiles(Path folder, Consumer<String> log) {
    this.folder = folder;
    this.log = log;
  }

  @Override
  public synchronized void accept(Object shown) {
    Chart chart = shown instanceof Figure figure ? Chart.of(figure) : (Chart) shown;
    String name = String.format(Locale.ROOT, "%02d-%s", ++count, slug(ChartDisplay.title(chart)));
    chart.save(folder.resolve(name + ".svg")).save(folder.resolve(name + ".pdf"));
    Tables.save(chart.table(), folder.resolve(name + ".csv"));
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
