package org.lieavg.internal.kernel.setup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;

import com.google.gson.Gson;
import java.util.List;
import java.util.regex.Pattern;
import org.lieavg.support.Browser;

/** What a reader must find on the paper's page. */
final class PaperClaims {
  private static final Pattern NUMBER = Pattern.compile("\\d+([.,]\\d+)?(e-\\d+)?");

  private final Browser browser;

  private PaperClaims(Browser browser) {
    this.browser = browser;
  }

  /** Checks the page that the browser shows, once its charts are drawn. */
  static void check(Browser browser) {
    assertHas(
        browser.evaluate("document.body.innerText").getAsString(),
        "The forcing is a reconstruction");
    assertEquals(
        0, browser.count(".lieavg-warning, [data-mime-type='application/vnd.jupyter.stderr']"));
    // The model and both averaged systems.
    assertEquals(3, browser.count(".jp-RenderedLatex"));
    var page = new PaperClaims(browser);
    page.figures();
    page.claims();
    page.orders();
  }

  private void figures() {
    String solutions = "full solution: solid, first pullback: dot, second pullback: dash";
    String errors = "first pullback: dot, second pullback: dash";
    figure(1, "S1, Z1 (per day)", "S1: solid, Z1: dot");
    figure(2, "O3 (model units)", solutions.replace("pullback", "averaged"));
    figure(3, "CO (model units)", solutions);
    figure(4, "O3 (model units)", solutions);
    figure(5, "CO (model units)", solutions);
    figure(6, "O3 (model units)", solutions);
    figure(7, "absolute error (model units)", errors);
    figure(8, "absolute error (model units)", errors);
  }

  private void figure(int number, String y, String lines) {
    String words = ".layout.annotations.map(note => note.text).join('|')";
    assertHas(
        browser.evaluate(plot(number) + words).getAsString(),
        "Figure " + number + ".",
        "|t (days)|" + y,
        "|" + lines.substring(0, lines.indexOf(':')) + "|");
    String traces = "._fullData.map(trace => trace.name + ': ' + trace.line.dash).join(', ')";
    String drawn = browser.evaluate(plot(number) + traces).getAsString();
    assertEquals(lines, drawn.replace("2px,2.8px", "dot").replace("6.75px,4.2px", "dash"));
  }

  /** The values are an independent implementation's, to half of their last digit. */
  private void claims() {
    claim("fixed point of the first", 1.584, 0, 0.431, 0);
    // CO is least at 5:00, between two rows; over the rows alone it swings by 0.087.
    claim("daily swing", 0.088, 0, 0.029, 0);
    claim("sup error of the first", 1.36e-2, 5e-5, 5.8e-3, 5e-5);
    // The page rounds 5.05e-3 itself, so that one may be half of its own last digit further.
    claim("sup error of the second", 6.3e-3, 5e-5, 5.0e-3, 5.5e-5);
    // A timing, so only its presence is checked.
    assertEquals(1, measured("CPU time").size());
  }

  private void claim(String row, double co, double coSlack, double ozone, double ozoneSlack) {
    assertEquals(co, measured(row).get(0), coSlack, row);
    assertEquals(ozone, measured(row).get(1), ozoneSlack, row);
  }

  private void orders() {
    String trace = "._fullData.find(trace => trace.name == 'error').y";
    double[] errors =
        new Gson().fromJson(browser.evaluate("[..." + plot(9) + trace + "]"), double[].class);
    assertEquals(8, errors.length);
    for (int k = 1; k < errors.length; k++) {
      assertTrue(errors[k] < errors[k - 1], "The error rises at order " + (k + 1));
    }
    assertTrue(errors[7] < 1e-6, "The error at order 8 is " + errors[7]);
  }

  private List<Double> measured(String row) {
    String cell =
        "[...document.querySelectorAll('tr')].find(row => row.innerText.startsWith('%s')).cells[2]";
    return NUMBER
        .matcher(browser.evaluate(cell.formatted(row) + ".innerText").getAsString())
        .results()
        .map(match -> Double.valueOf(match.group().replace(',', '.')))
        .toList();
  }

  private static String plot(int figure) {
    return "document.querySelectorAll('.js-plotly-plot')[" + (figure - 1) + "]";
  }
}
