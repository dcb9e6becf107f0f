package org.lieavg.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lieavg.support.Answer;

/** How values look. */
class DisplayIT extends KernelTestBase {
  @Test
  void aTableIsEscapedAndCut() {
    Answer answer =
        kernel.run(
            """
            Table.create("<b>name</b>",
                DoubleColumn.create("<x>", IntStream.range(0, 1000).mapToDouble(i -> 1.5e-40 * i)),
                StringColumn.create("s", Collections.nCopies(1000, "<script>")))""");
    String html = answer.value("text/html");
    assertHas(html, "&lt;b&gt;", "&lt;x&gt;", ">1.5e-40<", ">1.4985e-37<", "1,000 rows × 2");
    assertLacks(html, "<script>", "<b>", ">7.5e-38<");
    // Neither SLF4J nor the JDK has anything to say in red.
    assertEquals("", answer.stream("stderr"));
  }

  @Test
  void warningsReachTheUserWhetherOrNotTheResultIsShown() {
    kernel
        .run(
            """
            record Doubt() implements Tabular {
              public Table table() { return Table.create(IntColumn.create("n", 1, 2)); }
              public List<String> warnings() { return List.of("a < b"); }
              public String toString() { return "Caption\\nDetail"; }
            }""")
        .ok();
    assertEquals("Warning (d): a < b\n", kernel.run("var d = new Doubt();").stream("stderr"));
    assertEquals("Warning (d): a < b\n", kernel.run("d = new Doubt();").stream("stderr"));
    assertHas(kernel.run("var many = List.of(d, d);").stream("stderr"), "(many): a < b");
    assertHas(kernel.run("new Doubt(); 1").stream("stderr"), "a < b");
    String html = kernel.run("d").value("text/html");
    assertHas(html, "Warning:</strong> a &lt; b</div>", ">Caption</div><table");
    assertLacks(html, "Detail");
  }

  @Test
  void aCheckStopsTheCellUnlessTheNumbersAgree() {
    assertEquals(
        "Check passed: pi is 3.141592654; expected 3.14 to within 0.01.\n",
        kernel.run("check(\"pi\", PI, 3.14, 0.01);").ok().stream("stdout"));
    assertHas(kernel.run("check(\"pi\", PI, 3.15, 0.001);").error(), "off by 0.00841");
    assertHas(
        kernel.run("check(\"root\", sqrt(-1), 0, 1e9);").error(), "Check failed: root is NaN");
  }

  @Test
  void formulasArraysAndChartsHaveTheirForms() {
    assertEquals("$$x^2$$", kernel.run("(Typeset) () -> \"x^2\"").value("text/latex"));
    assertEquals("[[1.0, NaN]]", kernel.run("new double[][] {{1, 0.0 / 0}}").text());
    String chart =
        "Chart.of(Table.create(DoubleColumn.create(\"x\", 1, 2, 3),"
            + " DoubleColumn.create(\"y\", 1, 0.0 / 0, 2)), \"x\", \"y\")";
    var forms =
        Set.of("text/plain", "text/javascript", "image/png", "application/vnd.plotly.v1+json");
    assertEquals(forms, kernel.run(chart).value().keySet());
    assertEquals(forms, kernel.run(chart + ".figure()").value().keySet());
  }

  @Test
  void displayUpdateAndRenderWorkAsInIJava() {
    Answer shown = kernel.run("var id = display(\"*a*\", \"text/markdown\"); display(2)").ok();
    assertEquals(List.of(), shown.all("execute_result"));
    JsonObject first = shown.all("display_data").get(0);
    assertEquals("*a*", first.getAsJsonObject("data").get("text/markdown").getAsString());
    JsonObject update = kernel.run("updateDisplay(id, 3);").all("update_display_data").get(0);
    assertEquals(first.get("transient"), update.get("transient"));
    assertEquals("{\"text/plain\":\"3\"}", update.get("data").toString());
    assertEquals("<hr>", kernel.run("render(\"<hr>\", \"text/html\")").value("text/html"));
    Answer json = kernel.run("render(List.of(1.5, 0.0 / 0), \"application/json\")");
    assertEquals("[1.5,null]", json.value().get("application/json").toString());
  }

  @Test
  void progressShowsAndThenClears() {
    Answer answer =
        kernel.run(
            """
            try (var task = org.lieavg.internal.Progress.start("Deriving")) {
              Thread.sleep(1050);
              task.advance(0.5);
            }""");
    assertHas(answer.all("display_data").toString(), "Deriving: 50%", "<progress");
    assertHas(answer.all("update_display_data").toString(), "{\"text/plain\":\"\"}");
  }

  @Test
  void odeBindsAModelAndTimeTimesACell() {
    kernel.run("%%ode decay\npar a=0.25\nx' = -a*x + cos(2*pi*t)\n").value();
    Answer timed = kernel.run("%%time\nvar at = 10\n  % 4;\ndecay.rates(0, at)");
    assertEquals("[0.5]", timed.text());
    assertTrue(timed.stream("stdout").matches("Wall time: \\d+\\.\\d{3} s.*\n"));
    assertHas(kernel.run("%%ode decay\npar a=1\nx' = -b*x").error(), "'b'", "3:");
    assertEquals("[0.5]", kernel.run("decay.rates(0, 2)").text());
    String warned = kernel.run("%%ode other\nx'=1\ncoupled tanks").stream("stderr");
    assertEquals(1, warned.lines().filter(line -> line.contains("passed over")).count(), warned);
    assertHas(kernel.run("%time\n1 + 1").error(), "nothing to time");
    assertHas(kernel.run("%%ode class\nx'=1").error(), "name of a variable");
    assertHas(kernel.run("1;\n%nope").error(), "no %nope", "%maven", "line 2:");
  }
}
