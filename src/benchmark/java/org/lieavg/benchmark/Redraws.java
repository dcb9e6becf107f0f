package org.lieavg.benchmark;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.math.Quantiles;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.lieavg.support.Browser;
import org.lieavg.support.LabPage;
import org.lieavg.support.LabServer;

/** Times the lessons' explorers in JupyterLab, from a changed value to the redrawn chart. */
public final class Redraws {
  private static final int MOVES = 30;
  private static final double GOAL_MILLIS = 100;
  private static final List<String> LESSONS =
      List.of(
          "0-enough-java",
          "1-first-average",
          "2-upside-down-pendulum",
          "3-resonance",
          "5-periodic-orbits",
          "6-when-averaging-fails");

  /** JupyterLab draws only the cells that are in view, so each is brought there by its index. */
  private static final String CELLS =
      """
      jupyterapp.shell.currentWidget.content.widgets.flatMap((cell, i) =>
        cell.model.type == 'code' && cell.model.sharedModel.source.includes('Explorer') ? [i] : [])""";

  /** Steps the cell's first value up, each time once the last chart has been drawn. */
  private static final String TIMES =
      """
      (async (cell, moves) => {
        const field = cell.querySelector('.widget-text input'), times = [];
        for (let i = 0; i < moves; i++) {
          const plot = cell.querySelector('.js-plotly-plot');
          const drawn = new Promise(done => plot.once('plotly_react', done));
          const start = performance.now();
          field.value = +field.value + +field.step;
          field.dispatchEvent(new Event('change', {bubbles: true}));
          await drawn;
          await new Promise(requestAnimationFrame);
          times.push(performance.now() - start);
          await new Promise(done => setTimeout(done, 50));
        }
        return times;
      })(%s, %s)""";

  private Redraws() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("redraws");
    System.out.printf(
        "| lesson | cell | first move | median | nine in ten within | goal |%n|%s%n",
        "---|".repeat(6));
    try (var server = LabServer.jupyterLab(folder);
        var browser = new Browser()) {
      for (String lesson : LESSONS) {
        new LabPage(browser, server, lesson + ".ipynb").command("notebook:run-all-cells");
        for (JsonElement index : browser.evaluate(CELLS).getAsJsonArray()) {
          System.out.println(row(lesson, browser, index.getAsInt()));
        }
      }
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static String row(String lesson, Browser browser, int index) {
    String notebook = "jupyterapp.shell.currentWidget.content";
    String cell = notebook + ".widgets[" + index + "]";
    browser.evaluate(notebook + ".scrollToItem(" + index + ", 'start')");
    browser.waitUntil(
        cell
            + ".node.querySelector('.widget-text input') && "
            + cell
            + ".node.querySelector('.scatterlayer .trace')");
    double[] millis =
        new Gson()
            .fromJson(browser.evaluate(TIMES.formatted(cell + ".node", MOVES)), double[].class);
    double median = Quantiles.median().compute(millis);
    return String.format(
        Locale.ROOT,
        "| %s | %s | %.0f ms | %.0f ms | %.0f ms | %.0f ms, %s |",
        lesson,
        browser.evaluate(cell + ".model.id").getAsString(),
        millis[0],
        median,
        Quantiles.percentiles().index(90).compute(millis),
        GOAL_MILLIS,
        median <= GOAL_MILLIS ? "met" : "MISSED");
  }
}
