package org.lieavg.internal.kernel.setup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import com.google.common.hash.Hashing;
import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Browser;
import org.lieavg.support.Tools;

/** {@code reproduce}, through real Jupyter and then in a browser with no network. */
class ReproduceIT {
  private static final String CHART =
      "Chart.of(Table.create(DoubleColumn.create(\"x\", 1, 2), DoubleColumn.create(\"y\", 3, 4)),"
          + " \"x\", \"y\").title(\"../Été: $1\")";

  @TempDir Path folder;

  @Test
  void theJarAloneWritesAPaperThatDrawsOffline() throws IOException {
    Path empty = Files.createDirectory(folder.resolve("an [empty] folder"));
    assertEquals("out/paper.html\n", Tools.run(Tools.lieavg(empty, "reproduce")).succeeded().out());
    try (var browser = new Browser()) {
      browser.visit(empty.resolve("out/paper.html").toUri());
      int charts = browser.count(".lieavg-chart");
      assertTrue(charts >= 8, "The paper has eight figures, and the page " + charts);
      browser.waitUntil(
          "[...document.querySelectorAll('.lieavg-chart')]"
              + ".every(chart => chart.querySelector('.scatterlayer .trace path[d]'))");
      browser.waitUntil("document.querySelector('.jp-RenderedLatex mjx-container svg')");
      assertEquals(0, browser.count(".jp-RenderedLatex:not(:has(mjx-container))"));
      assertEquals(0, browser.count("[data-mjx-error]"));
      assertEquals(List.of(), browser.errors());
      PaperClaims.check(browser);
      browser.narrow(390);
      browser.waitUntil(
          "innerWidth == 390 && document.documentElement.scrollWidth == 390 && [...document.querySelectorAll('.js-plotly-plot')]"
              + ".map(plot => plot.getBoundingClientRect()).every(box => box.right <= 390 && box.width > 340)");
      for (String extension : List.of(".svg", ".pdf", ".csv")) {
        assertEquals(
            charts, outputs(empty).keySet().stream().filter(f -> f.endsWith(extension)).count());
      }
    }
  }

  @Test
  void twoRunsGiveTheSameFilesAndAFailedOneKeepsThem() throws IOException {
    notebook(
        "for (int i = 0; i < 9; i++) { printf(\"%d%n\", i); Thread.sleep((int) (60 * random())); }",
        "display(" + CHART + ");", "%%ode\nx' = -x + cos(2*pi*t)");
    Tools.run(Tools.lieavg(folder, "reproduce")).succeeded();
    Map<String, String> first = outputs(folder);
    assertEquals(
        "[01-ete-1.csv, 01-ete-1.pdf, 01-ete-1.svg, paper.html]", first.keySet().toString());
    Tools.run(Tools.lieavg(folder, "reproduce")).succeeded();
    assertEquals(first, outputs(folder));

    notebook(CHART + ".logY()", "int none = 0;\n1 / none");
    Tools.Result failed = Tools.run(Tools.lieavg(folder, "reproduce"));
    assertEquals(3, failed.status());
    assertHas(failed.err(), "/ by zero", "In [2], line 2:");
    assertLacks(failed.err(), "Traceback", ".py");
    assertEquals(first, outputs(folder));
  }

  @Test
  void anyNotebookRunsEvenWithAChartThatOnlyABrowserDraws() throws IOException {
    notebook(
        "var t = Table.create(StringColumn.create(\"k\", \"p\", \"q\"), DoubleColumn.create(\"v\", 1, 2));",
        "tech.tablesaw.plotly.api.BoxPlot.create(\"boxes\", t, \"k\", \"v\")",
        "tech.tablesaw.plotly.api.PiePlot.create(\"pie\", t, \"k\", \"v\")");
    Files.move(folder.resolve("notebooks/paper.ipynb"), folder.resolve("notebooks/my [1].ipynb"));
    Tools.Result result =
        Tools.run(Tools.lieavg(folder, "reproduce", "notebooks/my [1].ipynb")).succeeded();
    assertEquals("out/my [1].html\n", result.out());
    assertEquals(
        "[01-boxes.csv, 01-boxes.pdf, 01-boxes.svg, 02-pie.csv, 02-pie.html, my [1].html]",
        outputs(folder).keySet().toString());
    assertTrue(Files.isDirectory(folder.resolve("out/my [1]-figures")));
    assertEquals(2, Tools.run(Tools.lieavg(folder, "reproduce", "missing.ipynb")).status());
  }

  private void notebook(String... cells) {
    List<?> content =
        Arrays.stream(cells)
            .map(
                code ->
                    Map.of(
                        "cell_type",
                        "code",
                        "id",
                        "c" + code.length(),
                        "metadata",
                        Map.of(),
                        "execution_count",
                        0,
                        "outputs",
                        List.of(),
                        "source",
                        code))
            .toList();
    var notebook =
        Map.of("nbformat", 4, "nbformat_minor", 5, "metadata", Map.of(), "cells", content);
    Tools.write(folder.resolve("notebooks/paper.ipynb"), new Gson().toJson(notebook));
  }

  /** The hash of each file under out, by name. */
  private static Map<String, String> outputs(Path folder) throws IOException {
    Map<String, String> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String hash = Hashing.sha256().hashBytes(Files.readAllBytes(file)).toString();
        hashes.put(file.getFileName().toString(), hash);
      }
    }
    return hashes;
  }
}
