package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.refuses;
import static org.lieavg.chart.Samples.shown;
import static org.lieavg.chart.Samples.waves;
import static org.lieavg.chart.Samples.words;

import java.awt.geom.Rectangle2D;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lieavg.internal.chart.text.Label;
import org.lieavg.internal.chart.text.Typeface;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class LabelsTest {
  private static final Chart CHART = Chart.of(waves(), "t", "a");

  @Test
  void aUsersDollarsAreTypesetAndThoseOfDataAreNot() {
    Chart chart = CHART.title("mean $\\bar{x}$ in \\$");
    assertEquals(List.of("mean ", " in $", "t", "a"), words(chart));
    assertEquals(1, shown(chart).at("/layout/shapes").size());
    Table table =
        Table.create(DoubleColumn.create("$\\frac{1$", 1, 2), DoubleColumn.create("$y$", 1, 2));
    assertEquals(List.of("$\\frac{1$", "$y$"), words(Chart.of(table, "$\\frac{1$")));
  }

  @Test
  void pricesStayText() {
    for (String text :
        List.of("cost ($)", "from $5 to $10", "$5-$10", "cost ($) in $/kg", "US$ or A$")) {
      assertEquals(text, words(CHART.title(text)).get(0));
    }
  }

  @Test
  void badTexIsRefusedWithItsLabel() {
    for (String tex :
        List.of(
            "$\\frac{1$",
            "$\\frac{1}$",
            "${\\sqrt}x$",
            "$x}$",
            "$x^$",
            "$\\nosuch$",
            "$\\ce{O3}$",
            "$\\left(x$",
            "$5%$",
            "$ж$",
            "$\\bar{x}",
            "$\beta$",
            "$\\includegraphics{a.png}$",
            "$\\newcommand{\\x}{\\x}\\x$")) {
      refuses("label \"rate " + tex + "\"", () -> CHART.yLabel("rate " + tex));
    }
  }

  @Test
  void usualTexIsAccepted() {
    for (String tex :
        List.of(
            "\\sqrt[3]{x}",
            "\\frac12",
            "\\mathrm{O_3}",
            "\\left\\|x\\right\\|_\\infty",
            "\\text{if } x",
            "{\\rm d}x",
            "f'(x)",
            "\\{a\\}\\,5\\%",
            "\\overline{uv}",
            "\\operatorname{Re}\\lambda",
            "\\big(x\\big)",
            "\\sum\\limits_{k=1}^n",
            "\\mathbb{R}^2",
            "\\boldsymbol\\mu",
            "\\langle x\\rangle",
            "20^\\circ",
            "x_1^2",
            "\\displaystyle\\int_0^T",
            "\\begin{pmatrix}a&b\\\\c&d\\end{pmatrix}")) {
      assertTrue(outline("$" + tex + "$").getWidth() > 0.3, tex);
    }
  }

  @Test
  void charactersInAFormulaAreSetAsTheirCommands() {
    Map.of(
            "µ",
            "\\mu",
            "x̄",
            "\\bar{x}",
            "ẋ",
            "\\dot{x}",
            "a≤Ω",
            "a\\le\\Omega",
            "⅗",
            "\\frac{3}{5}")
        .forEach(
            (typed, tex) ->
                assertEquals(outline("$" + tex + "$"), outline("$" + typed + "$"), typed));
  }

  @Test
  void marksSitOnTheirLetterAndFractionsStayFractions() {
    for (String letter : List.of("x̄", "ẋ", "θ̇", "T̄", "ω̂")) {
      String base = Normalizer.normalize(letter, Normalizer.Form.NFD).substring(0, 1);
      Rectangle2D bare = Typeface.outline(base).getBounds2D();
      Rectangle2D marked = Typeface.outline(letter).getBounds2D();
      assertEquals(Typeface.width(base), Typeface.width(letter), letter);
      assertEquals(bare.getCenterX(), marked.getCenterX(), 0.03, letter);
      assertTrue(marked.getMinY() < bare.getMinY() - 0.08, letter);
    }
    assertEquals(Typeface.width("½"), Typeface.width("⅗"), 0.05);
    assertEquals("⅗ x̄", words(CHART.title("⅗ x̄")).get(0));
  }

  @Test
  void longLabelsBreakAtSpacesButNeverInAFormula() {
    List<Label> lines = Label.typeset("one two $a + b + c$ three\n\nfour").wrap(5);
    assertEquals("[one two, $a + b + c$, three, , four]", lines.toString());
  }

  private static Rectangle2D outline(String label) {
    return ((Label.Formula) Label.typeset(label).pieces().get(0)).outline().getBounds2D();
  }
}
