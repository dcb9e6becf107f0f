package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.AWKWARD;
import static org.lieavg.chart.Samples.column;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import com.google.gson.Gson;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Browser;
import org.lieavg.support.LabPage;
import org.lieavg.support.LabServer;
import org.lieavg.support.Tools;
import tech.tablesaw.api.Table;

class ChartBrowserIT {
  private static final String PLOT = "document.querySelector('.js-plotly-plot')";

  /** A narrow figure with typeset labels, texts along x, a legend of three rows and a warning. */
  private static final String FIGURE =
      """
      var model = Model.named("pair").equation("u", "-0.1*(u - 1) + cos(2*pi*t)")
          .equation("v", "u - v").initial("u", 1).initial("v", 0).build();
      var run = Direct.of(model).until(10).solve();
      var doses = Table.create("doses", StringColumn.create("dose", "10", "200", "control"),
          DoubleColumn.create("gain", 3, -40, 7000));
      var figure = Chart.grid(1,
          Chart.of(run).components("u").yLabel("mean $\\\\bar u$").arrow(6, 0.9, 4, 1, "peak"),
          Chart.portrait(Averaging.of(model).build(), run).yLine(0.5, "half"),
          Chart.of(doses, "dose").markers().logY()).size(330, 640).save("figure.svg");
      display(doses);
      figure""";

  /**
   * Each word of a drawing, with where its middle lies. Plotly sets an exponent within its base.
   */
  private static final String WORDS =
      """
      (svg => [...svg.querySelectorAll('text')]
        .filter(text => text.textContent.trim() && !text.closest('.hoverlayer'))
        .map(text => {
          const [box, origin] = [text, svg].map(part => part.getBoundingClientRect());
          return {text: text.textContent.replaceAll('\\u200b', ''), left: box.left - origin.left,
                  right: box.right - origin.left, x: (box.left + box.right) / 2 - origin.left,
                  y: (box.top + box.bottom) / 2 - origin.top};
        }))(%s)""";

  private record Word(String text, double left, double right, double x, double y) {}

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
  void aSavedPageSlidesZoomsHidesSeriesAndFitsAPhone() {
    Path page = folder.resolve("chart.html");
    Chart.slider(
            "k",
            new double[] {1, 2},
            k -> {
              Table table = Table.create(column("t", 3, i -> i), column(AWKWARD, 3, i -> k * i));
              return Chart.of(table.addColumns(column("y", 3, i -> 1)), "t");
            })
        .save(page);
    browser.visit(page.toUri());
    waitForTraces(2);
    assertTrue(words(PLOT).stream().anyMatch(word -> word.text.equals(AWKWARD)));
    browser.drag(".slider-grip-rect", 0, 500);
    browser.waitUntil(PLOT + ".data[0].y[2] == 4 && " + PLOT + ".textContent.includes('k = 2')");

    browser.evaluate("void Plotly.relayout(" + PLOT + ", {'xaxis.range': [0.1, 0.2]})");
    browser.waitUntil(PLOT + ".querySelectorAll('.xtick').length > 3");
    browser.evaluate("void Plotly.relayout(" + PLOT + ", {'xaxis.autorange': true})");
    browser.waitUntil(PLOT + "._fullLayout.xaxis.tickmode == 'array'");
    browser.drag(".annotation-text-g .cursor-pointer", 0, 0);
    waitForTraces(1);

    browser.evaluate("document.body.style.width = '374px'");
    browser.waitUntil(PLOT + ".getBoundingClientRect().right < 390");
    assertEquals(List.of(), browser.errors());
  }

  @Test
  void jupyterLabShowsWhatIsSavedFollowsItsThemeAndExportsIt() throws Exception {
    LabPage.write(
        folder.resolve("notebooks/figure.ipynb"),
        FIGURE
            + ";\ndisplay(model);\ndisplay(\"# Head\\nText\\n\\n|a|\\n|-|\\n|1|\", \"text/markdown\");\nfigure");
    try (LabServer server = LabServer.jupyterLab(folder)) {
      LabPage page = new LabPage(browser, server, "figure.ipynb");
      page.command("notebook:run-all-cells");
      assertShowsWhatIsSaved();
      browser.evaluate(
          "void jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})");
      browser.waitUntil(PLOT + "._fullLayout.paper_bgcolor == '#111111'");
      page.command("docmanager:save");

      URI export = server.address("/nbconvert/html/figure.ipynb");
      browser.visit("about:blank");
      browser.errors();
      // The dialog's default.
      browser.visit(export + "&sanitize_html=true");
      browser.waitUntil("document.querySelector('.jp-RenderedImage img').naturalWidth == 660");
      browser.waitUntil("document.querySelector('.jp-RenderedLatex mjx-container svg')");
      assertEquals(4 + 2, browser.count(".lieavg-table tr, .jp-RenderedMarkdown tr"));
      assertLacks(
          browser.evaluate("document.querySelector('.jp-OutputArea').innerText").getAsString(),
          "<");
      assertEquals(List.of(), browser.errors());
      browser.visit(export + "&sanitize_html=false");
      assertShowsWhatIsSaved();
    }
  }

  @Test
  void theClassicNotebookShowsWhatIsSavedAndOnlyAPictureOnceUntrusted() throws Exception {
    Path notebook = LabPage.write(folder.resolve("notebooks/figure.ipynb"), FIGURE);
    try (LabServer server = new LabServer(folder)) {
      browser.visit(server.address("/notebooks/figure.ipynb"));
      browser.waitUntil("Jupyter.notebook.kernel.info_reply.status == 'ok'");
      browser.evaluate("Jupyter.notebook.execute_all_cells()");
      assertShowsWhatIsSaved();
      browser.evaluate("Jupyter.notebook.save_notebook().then(() => true)");
      assertTrue(Files.size(notebook) < 600_000);

      browser.visit(server.address("/notebooks/figure.ipynb"));
      assertShowsWhatIsSaved();

      // Any edit from outside breaks the signature that made the notebook trusted.
      Tools.write(notebook, Tools.read(notebook).replace("peak", "edited"));
      browser.visit(server.address("/notebooks/figure.ipynb"));
      browser.waitUntil("document.querySelector('.output img').naturalWidth > 0");
      assertEquals(330, browser.evaluate("document.querySelector('.output img').width").getAsInt());
      assertFalse(browser.evaluate("Jupyter.notebook.trusted").getAsBoolean());
      assertEquals(0, browser.count(".lieavg-chart"));
      browser.visit("about:blank");
      browser.errors();
    }
  }

  /**
   * The page's chart and the saved SVG have the same words, ticks among them, in the same places.
   */
  private void assertShowsWhatIsSaved() {
    browser.waitUntil(
        PLOT
            + ".querySelector('.scatterlayer .trace') && !document.querySelector('.lieavg-chart > img')");
    String svg =
        Tools.read(folder.resolve("notebooks/figure.svg")).replace("Liberation Sans,", "lieavg,");
    browser.evaluate(
        "document.body.insertAdjacentHTML('beforeend', '<div id=saved>' + "
            + new Gson().toJson(svg)
            + " + '</div>')");
    List<Word> saved = new ArrayList<>();
    for (Word word : words("document.querySelector('#saved svg')")) {
      Word base = saved.isEmpty() ? word : saved.get(saved.size() - 1);
      if (base.text.equals("10") && Math.abs(word.left - base.right) < 1 && word.y < base.y) {
        saved.set(
            saved.size() - 1,
            new Word(
                "10" + word.text, base.left, word.right, (base.left + word.right) / 2, base.y));
      } else {
        saved.add(word);
      }
    }
    browser.evaluate("document.getElementById('saved').remove()");
    List<Word> shown = words(PLOT);
    assertEquals(texts(saved), texts(shown));
    assertHas(texts(shown).toString(), "0.9, 1.0", "200", "control", "peak", "half", "hides");
    for (Word word : shown) {
      assertTrue(word.left >= 0 && word.right <= 330, word + " is cut off");
      assertTrue(
          saved.stream()
              .anyMatch(
                  own ->
                      own.text.equals(word.text) && Math.hypot(own.x - word.x, own.y - word.y) < 4),
          word + " among " + saved);
    }
    assertEquals(
        2, browser.evaluate(PLOT + "._fullData.at(-1).y.filter(y => y > 0).length").getAsInt());
  }

  private static List<Word> words(String drawing) {
    return List.of(new Gson().fromJson(browser.evaluate(WORDS.formatted(drawing)), Word[].class));
  }

  private static List<String> texts(List<Word> words) {
    return words.stream().map(Word::text).sorted().toList();
  }

  private static void waitForTraces(int traces) {
    browser.waitUntil(PLOT + ".querySelectorAll('.scatterlayer .trace').length == " + traces);
  }
}
