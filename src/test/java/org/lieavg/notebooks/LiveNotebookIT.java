package org.lieavg.notebooks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.support.Texts.assertHas;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Browser;
import org.lieavg.support.LabServer;

/** A student's first lesson in the classic Notebook. ChartBrowserIT clears, saves and reopens. */
class LiveNotebookIT {
  private static final NotebookFile LESSON = new NotebookFile("1-first-average.ipynb");
  private static final String DRAWN = ".lieavg-chart:has(.scatterlayer .trace path[d])";
  private static final String IDLE =
      "!Jupyter.notebook.get_cells().some(c => c.input_prompt_number == '*')";

  @TempDir Path folder;

  @Test
  void runAllShowsChartsFormulasAndFoldedSolutions() throws Exception {
    NotebookFile.copyInto(folder);
    try (var server = new LabServer(folder);
        var browser = new Browser()) {
      browser.visit(server.address("/notebooks/" + LESSON));
      browser.waitUntil("Jupyter.notebook.kernel.info_reply.status == 'ok'");
      browser.evaluate("Jupyter.notebook.execute_all_cells()");
      browser.waitUntil(IDLE);
      assertEquals(0, browser.count(".output_error, .output_stderr"));
      waitFor(browser, DRAWN, 4);
      // The model, the averaged field and the corrector.
      waitFor(browser, ".output_latex:has(.MathJax .math)", 3);
      browser.waitUntil("document.querySelector('.text_cell_render .MathJax .math')");
      assertEquals(0, browser.count(".merror, .noError, .MathJax_Error"));
      assertEquals(LESSON.solutions().size(), browser.count("details:not([open]) pre"));

      browser.evaluate(
          "(document.querySelector('.lieavg-chart').classList.add('old'),"
              + " Jupyter.notebook.get_cells().find(cell => cell.id == 'pullback').execute())");
      browser.waitUntil(IDLE);
      waitFor(browser, DRAWN + ":not(.old)", 4);
      // Debian's extension for widgets is too old.
      assertHas(
          browser.evaluate("document.body.innerText").getAsString(), "pip install", "month = 0");
      // Jupyter's own MathJax 2 loads a dummy font from about:blank, which Chromium refuses.
      assertEquals(
          List.of(), browser.errors().stream().filter(e -> !e.contains("about:blank")).toList());
    }
  }

  private static void waitFor(Browser browser, String selector, int count) {
    browser.waitUntil("document.querySelectorAll('" + selector + "').length == " + count);
  }
}
