package org.lieavg.internal.kernel.setup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.lieavg.internal.chart.plotly.Pages;

/** The page that nbconvert makes of a notebook, with Plotly and MathJax inside it. */
final class ExportPage {
  private static final String MATHJAX =
      "META-INF/resources/webjars/mathjax/3.2.2/es5/tex-svg-full.js";

  private ExportPage() {}

  /** Writes the page's template in a folder, and gives the options that make Jupyter use it. */
  static List<String> options(Path folder) throws IOException {
    String template =
        Bundle.text("kernel/export.html.j2")
            .replace("@MATHJAX@", Base64.getEncoder().encodeToString(Bundle.resource(MATHJAX)))
            .replace("@PLOTLY@", Pages.library());
    Path file = Files.writeString(folder.resolve("export.html.j2"), template);
    // Slides are a kind of HTML to nbconvert, and must keep their own template.
    return List.of(
        "--HTMLExporter.template_file=" + file, "--SlidesExporter.template_file=index.html.j2");
  }
}
