package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.AWKWARD;
import static org.lieavg.chart.Samples.column;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Browser;
import org.lieavg.support.LabServer;
import org.lieavg.support.Tools;
import tech.tablesaw.api.Table;

class ChartBrowserIT {
  private static final String TRACES = ".lieavg-chart .scatterlayer .trace";
  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void open() throws IOException {
    browser = new Browser();
  }

  @AfterAll
  static void close() {
    browser.close();
  }

  @Test
  void aSavedPageShowsItsTextAsTypedAndItsSliderMoves() {
    Path page = folder.resolve("chart.html");
    Chart.slider(
            "k",
            new double[] {1, 2},
            k -> {
              Table table = Table.create(column("t", 3, i -> i), column(AWKWARD, 3, i -> k * i));
              return Chart.of(table.addColumns(column("y", 3, i -> 1)), "t").title(AWKWARD);
            })
        .save(page);
    browser.visit(page.toUri());
    waitFor(2);
    for (String label : List.of(".gtitle", ".legendtext")) {
      assertEquals(AWKWARD, browser.evaluate(first(label) + ".textContent").getAsString());
    }
    browser.evaluate(
        first(".slider-rail-touch-rect")
            + ".dispatchEvent(new MouseEvent('mousedown', {clientX: 650, bubbles: true}))");
    browser.waitUntil(first(".js-plotly-plot") + ".data[0].y[2] == 4");
    assertEquals(List.of(), browser.errors());
  }

  @Test
  void chartsOutliveTheCellThatBroughtTheLibrary() throws Exception {
    Path notebook = folder.resolve("notebooks/charts.ipynb");
    String table =
        "Table.create(DoubleColumn.create(\"t\", 0, 1), DoubleColumn.create(\"x\", 2, 3))";
    Tools.write(notebook, notebook("Chart.of(" + table + ", \"t\")"));
    try (LabServer server = new LabServer(folder)) {
      browser.visit(server.address("/notebooks/charts.ipynb"));
      browser.waitUntil("Jupyter.notebook.kernel.info_reply.status == 'ok'");
      browser.evaluate("Jupyter.notebook.execute_all_cells()");
      waitFor(2);
      browser.evaluate("Jupyter.notebook.get_cell(0).clear_output()");
      browser.evaluate("void Jupyter.notebook.save_notebook().then(() => window.saved = true)");
      browser.waitUntil("window.saved");
      assertTrue(Files.size(notebook) < 500_000);
      browser.visit(server.address("/notebooks/charts.ipynb"));
      waitFor(1);

      // Any edit from outside breaks the signature that made the notebook trusted.
      Tools.write(notebook, Tools.read(notebook).replace("second", "edited"));
      browser.visit(server.address("/notebooks/charts.ipynb"));
      browser.waitUntil(first(".output img") + ".naturalWidth > 0");
      assertEquals(720, browser.evaluate(first(".output img") + ".width").getAsInt());
      assertFalse(browser.evaluate("Jupyter.notebook.trusted").getAsBoolean());
      assertEquals(0, browser.count(TRACES));
      assertEquals("", browser.evaluate(first(".output_html") + ".innerText.trim()").getAsString());
      browser.visit("about:blank");
      browser.errors();
    }
  }

  private static String notebook(String chart) throws IOException {
    List<?> cells =
        Stream.of("first", "second")
            .map(title -> chart + ".title(\"" + title + "\")")
            .map(
                code ->
                    Map.of(
                        "cell_type",
                        "code",
                        "source",
                        code,
                        "metadata",
                        Map.of(),
                        "outputs",
                        List.of(),
                        "execution_count",
                        0))
            .toList();
    Map<String, ?> kernel =
        Map.of("kernelspec", Map.of("name", "lieavg", "display_name", "lieavg"));
    return new ObjectMapper()
        .writeValueAsString(
            Map.of("nbformat", 4, "nbformat_minor", 4, "metadata", kernel, "cells", cells));
  }

  private static void waitFor(int traces) {
    browser.waitUntil("document.querySelectorAll('" + TRACES + "').length == " + traces);
  }

  private static String first(String selector) {
    return "document.querySelector('" + selector + "')";
  }
}
