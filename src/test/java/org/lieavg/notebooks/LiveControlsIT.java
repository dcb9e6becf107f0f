package org.lieavg.notebooks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Browser;
import org.lieavg.support.LabPage;
import org.lieavg.support.LabServer;
import org.lieavg.support.Tools;

/** A teacher's use of an explorer, in a real browser. */
class LiveControlsIT {
  private static final String CELL =
      """
      var fishery = Model.named("fishery").period(1).parameter("h", 0.5)
          .equation("n", "0.8*n*(1 - n) - h*heav(mod(t, 1) - 0.75)").initial("n", 0.7).build();
      Explorer.of(fishery).until(30)""";
  private static final String HANDLE = ".noUi-handle";
  private static final String FIELD = ".widget-text input";
  private static final String PLOTS =
      "[...document.querySelectorAll('.js-plotly-plot')].filter(p => p.offsetParent)";
  private static final String PLOT = PLOTS + "[0]";

  /** Counts the frames that the browser paints without this plot's lines. */
  private static final String WATCH =
      """
      (plot => { window.blanks = 0; (function look() {
        blanks += !(plot.offsetParent && plot.querySelector('.scatterlayer .trace path[d]'));
        requestAnimationFrame(look);
      })(); })(%s)"""
          .formatted(PLOT);

  @TempDir Path folder;

  @Test
  void inJupyterLabASliderIsDraggedAValueFailsAndThePageIsReloaded() throws Exception {
    Path file = LabPage.write(folder.resolve("notebooks/live.ipynb"), CELL);
    try (var server = LabServer.jupyterLab(folder);
        var browser = new Browser()) {
      var page = new LabPage(browser, server, "live.ipynb");
      page.command("notebook:run-all-cells");
      dragZoomedAndFail(browser);
      // The still picture follows once the controls rest.
      browser.waitUntil(
          "'image/png' in jupyterapp.shell.currentWidget.model.cells.get(0).outputs.get(2).data");
      page.command("docmanager:save");
      assertHas(Tools.read(file), "h = 0.25,", "image/png");

      new LabPage(browser, server, "live.ipynb");
      moveAfterReload(browser);
    }
  }

  @Test
  void likewiseInTheClassicNotebook() throws Exception {
    LabPage.write(folder.resolve("notebooks/live.ipynb"), CELL);
    try (var server = LabServer.classicWithWidgets(folder);
        var browser = new Browser()) {
      browser.visit(server.address("/notebooks/live.ipynb"));
      browser.waitUntil(
          "Jupyter.notebook.kernel.info_reply.status && Jupyter.notebook.kernel.widget_manager");
      browser.evaluate("Jupyter.notebook.execute_all_cells()");
      dragZoomedAndFail(browser);
      browser.evaluate("Jupyter.notebook.save_notebook().then(() => true)");

      browser.visit(server.address("/notebooks/live.ipynb"));
      moveAfterReload(browser);
    }
  }

  private static void dragZoomedAndFail(Browser browser) {
    browser.waitUntil("document.querySelector('" + HANDLE + "') && " + PLOT + "._fullLayout");
    browser.drag(".js-plotly-plot .ewdrag", 0, 100);
    String range = PLOT + "._fullLayout.xaxis.range.join()";
    String moved = browser.evaluate(range).getAsString();
    assertTrue(moved.startsWith("-"), moved);
    browser.evaluate(WATCH);
    browser.drag(HANDLE, 0, 50);
    waitForText(browser, "h = 0.6");
    assertEquals(moved, browser.evaluate(range).getAsString());

    browser.type(FIELD, 0, "1.5");
    waitForText(browser, "blows up");
    assertHas(
        browser.evaluate(PLOT + ".data.map(line => line.name).join()").getAsString(), "direct");
    browser.type(FIELD, 0, "0.25");
    waitForText(browser, "h = 0.25,");
    browser.waitUntil("!document.body.innerText.includes('blows up')");
    assertEquals(0, browser.evaluate("blanks").getAsInt());
  }

  private static void moveAfterReload(Browser browser) {
    browser.waitUntil("document.querySelector('" + FIELD + "').value == 0.25");
    browser.type(FIELD, 0, "1.5");
    waitForText(browser, "blows up");
    assertLacks(browser.evaluate("document.body.innerText").getAsString(), "h = 0.25");
    assertEquals(1, browser.evaluate(PLOTS + ".length").getAsInt());
  }

  private static void waitForText(Browser browser, String text) {
    browser.waitUntil("document.body.innerText.includes('" + text + "')");
  }
}
