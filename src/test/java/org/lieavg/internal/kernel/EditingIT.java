package org.lieavg.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.lieavg.support.KernelClient.cell;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lieavg.support.Answer;
import org.lieavg.support.Tools;

/** The protocol, and what an editor asks of it. */
class EditingIT extends KernelTestBase {
  @Test
  void jupyterKernelTestPasses() {
    ProcessBuilder suite = Tools.python(folder, "jupyter_kernel_test", "conformance.py");
    suite.environment().put("JUPYTER_PATH", folder.resolve("share/jupyter").toString());
    // It skips paging and clear_output, which a Java cell cannot ask for.
    assertHas(Tools.run(suite).succeeded().err(), "OK (skipped=2)");
  }

  @Test
  void itRunsOnTheJdkThatInstalledIt() {
    assertEquals("" + Tools.version(jdk), kernel.run("Runtime.version().feature()").text());
  }

  @Test
  void anErrorShowsItsMessageAndTheCellsLine() {
    kernel.run("int tenOver(int n) {\n  // a comment\n  return 10 / n;\n}").ok();
    for (String newName : List.of("int one = 1;", "int two = 2;")) {
      // A new name moves the lines in JShell's classes.
      kernel.run(newName).ok();
      assertHas(
          kernel.run("int zero = 0;\n\nint sum = tenOver(1)\n  + tenOver(zero); // why").error(),
          "ArithmeticException: / by zero",
          "line 3:\n      return 10 / n;",
          "line 4:\n      + tenOver(zero);");
    }
    assertHas(
        kernel.run("int fine = 1;\nint bad = 1 +\n  typo;").error(),
        "cannot find symbol",
        "line 3:\n      typo;\n      ^^^^");
    assertHas(kernel.run("void early() { later(); }\nearly()").error(), "later()", "line 2:");
    String ours = kernel.run("Model.named(\"m\").equation(\"x\", \"1 + y\").build()").error();
    assertHas(ours, "InputException", "'y'", "line 1:");
    assertLacks(ours, "at org.lieavg");
  }

  @Test
  void anErrorStopsTheCellsWaitingBehindIt() {
    kernel.run("int ran = 0;").ok();
    List<Answer> answers = kernel.runAll("Thread.sleep(300); 1 / 0", "ran++", "ran++");
    assertEquals(
        List.of("error", "aborted", "aborted"), answers.stream().map(Answer::status).toList());
    assertEquals(
        answers.get(0).reply().get("execution_count"),
        answers.get(2).reply().get("execution_count"));
    var lenient = List.of(cell("1 / 0", Map.of("stop_on_error", false)), cell("ran", Map.of()));
    assertEquals("0", kernel.requests("execute_request", lenient).get(1).text());
  }

  @Test
  void aSilentCellRunsUnseenAndUncounted() {
    int before = kernel.run("int quiet = 0;").reply().get("execution_count").getAsInt();
    var silent = cell("printf(\"x\"); ++quiet", Map.of("silent", true));
    assertEquals(List.of(), kernel.request("execute_request", silent).ok().outputs());
    Answer after = kernel.run("quiet");
    assertEquals("1", after.text());
    assertEquals(before + 1, after.reply().get("execution_count").getAsInt());
  }

  @Test
  void aCellCanReadALine() {
    String cell = "printf(\"Name? \"); new Scanner(System.in, \"UTF-8\").nextLine()";
    assertEquals("Émilie", kernel.type(cell, "Émilie").text());
  }

  @Test
  void completion() {
    assertEquals("[\"parameter(\"]", matches("Model.named(\"m\")\n  .parame"));
    assertEquals("[\"length()\"]", matches("import java.text.*;\nvar text = \"\";\ntext.len"));
    assertEquals("[\"%%time\"]", matches("%%t"));
    // Positions count code points, and this letter is two chars.
    JsonObject reply = ask("complete_request", "\"𝜋\".len|gth");
    assertEquals(4, reply.get("cursor_start").getAsInt());
    assertEquals(7, reply.get("cursor_end").getAsInt());
  }

  @Test
  void helpShowsOurJavadoc() {
    assertHas(help("OdeFi|le"), "org.lieavg.io.OdeFile", "XPPAUT");
    assertHas(help("OdeFile.re|ad(\"m.ode\")"), "read(Path file)", "read(String file)", "a file");
    assertHas(
        help("%%time\nModel.named(\"m\").parameter(\"a\", |"), "Builder.parameter(", "\n    ");
    assertHas(help("display(|"), "Shows a value");
    assertLacks(help("OdeFile.parse|"), "{@");
    assertFalse(ask("inspect_request", "noSuchName|").get("found").getAsBoolean());
  }

  private String matches(String code) {
    return ask("complete_request", code + "|").get("matches").toString();
  }

  private String help(String code) {
    return ask("inspect_request", code).getAsJsonObject("data").get("text/plain").getAsString();
  }

  /** A request about code in which a bar marks the cursor. */
  private JsonObject ask(String type, String marked) {
    int cursor = marked.codePointCount(0, marked.indexOf('|'));
    var content = Map.of("code", marked.replace("|", ""), "cursor_pos", cursor, "detail_level", 0);
    return kernel.request(type, content).ok().reply();
  }
}
