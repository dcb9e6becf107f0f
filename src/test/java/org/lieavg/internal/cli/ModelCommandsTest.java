package org.lieavg.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Formulas;
import org.lieavg.io.Export;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

class ModelCommandsTest {
  private static final String CHEMISTRY = "src/test/resources/reference/models/chemistry.ode";

  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    write(
        "box.ode",
        "par E=1,k=2,w=6.283185307179586\nnumber c=0\n!r=2*k\nX'=E+c-k*x+sin(w*t)\naux y=2*x");
    write("plain.ode", "par e=1\nx'=e-x");
    write("phase.ode", "f(u)=cos(u)\nx'=f(2*t)+sin(2*t)");
    write("nested.ode", "f(u)=cos(u)\ng(a,u)=a*f(u+1)\nx'=g(2,t)\ny'=g(t,2*t)");
    write("twice.ode", "f(u)=cos(u)\nx'=f(t+t)");
    write("slow.ode", "x'=sin(2*pi*t)+cos(2*pi*t/365)");
    write("burst.ode", "x'=x^2+sin(2*pi*t)/9\ninit x=1");
    write("pole.ode", "x'=1/x+sin(t)");
    write("e.csv", "time;E;other\n0:00;0;7\n6:00;4;7\n");
    write("hours.csv", "0,0\n6,4\n12,0\n18,0\n");
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  /** The words of a command, in which ~ is the test's folder. */
  private String[] words(String command) {
    return Arrays.stream(command.split(" "))
        .map(w -> w.replace("~", folder.toString()))
        .toArray(String[]::new);
  }

  private Run succeeds(String command) {
    Run run = Run.of(words(command));
    assertEquals(0, run.status(), run.err());
    return run;
  }

  private static double[] numbers(String csv) {
    return csv.lines()
        .skip(1)
        .flatMap(line -> Arrays.stream(line.split(",")))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "box.ode|1|3",
        "box.ode --set e=5 --set K=1/2,c=1,w=pi|2|6.5",
        "box.ode --period 4*pi/W|2|3",
        "box.ode --period 4*PI/w|2|3",
        "box.ode --forcing e=~/e.csv|1|4",
        "box.ode --forcing e=~/e.csv --interpolation step|1|5",
        "box.ode --forcing e=~/e.csv:other --forcing c=~/e.csv:2 --interpolation C=step|1|12",
        "box.ode --forcing e=~/hours.csv --span 24|1|3",
        "plain.ode --forcing e=~/hours.csv|24|2",
        "plain.ode --forcing e=~/e.csv --period 8 --forcing-period 8|8|3",
        "phase.ode --forcing f=~/e.csv:E --forcing-period 2*pi|3.141592653589793|2",
        "slow.ode --period 1 --time 182.5|1|-1"
      })
  void optionsChangeTheModelBeforeItsPeriodIsFound(String options, double period, double mean)
      throws IOException {
    JsonNode json =
        new ObjectMapper().readTree(succeeds("average ~/" + options + " --order 1 --at -1").out());
    assertEquals(period, json.get("period").asDouble(), 1e-14);
    assertEquals(1, json.get("averaged").size());
    assertEquals(mean, json.get("averaged").get(0).asDouble(), 1e-13);
  }

  @Test
  void measuredStepsInPlaceOfAFunctionGiveTheSameTrajectory() throws IOException {
    write("s1.csv", "5:00,0.7747\n15:00,0.1747\n");
    for (String method : List.of("--direct", "--order 4")) {
      String command = "solve " + CHEMISTRY + " --to 3 --every 1/8 " + method;
      String measured = succeeds(command + " --forcing S1=~/s1.csv --interpolation step").out();
      assertArrayEquals(numbers(succeeds(command).out()), numbers(measured), 1e-9);
    }
  }

  @Test
  void anAccuracyNamesItsMethodAndItsReason() {
    String command = "solve " + CHEMISTRY + " --to 5 --every 0.1 --accuracy 1e-4";
    Run cheapest = succeeds(command);
    Run envelope = succeeds(command + " --method envelope");
    assertTrue(cheapest.err().matches("(?s)chemistry: direct solver.*too short.*"), cheapest.err());
    assertTrue(envelope.err().startsWith("chemistry: envelope"), envelope.err());
    assertArrayEquals(numbers(cheapest.out()), numbers(envelope.out()), 1e-4);
  }

  @Test
  void anAccuracyIsKeptAndTheEstimateGoesToStandardError() {
    String command = "solve " + CHEMISTRY + " --to 5 --every 0.1 ";
    Run run = succeeds(command + "--accuracy 1e-4 --method series");
    assertArrayEquals(numbers(succeeds(command + "--direct").out()), numbers(run.out()), 1e-4);
    assertTrue(
        run.err()
            .matches(
                "chemistry: pullback of order \\d+, worst share \\S+ \\((\\w+)\\), estimated error \\S+\\R"
                    + "  \\1: error \\S+, size \\S+, share \\S+\\R  \\w+: error \\S+, size \\S+, share \\S+\\R"),
        run.err());
    assertTrue(
        succeeds("solve ~/box.ode --set k=20 --order 6 --to 1 --every 1")
            .err()
            .contains("diverges"));
  }

  @Test
  void outputsAreColumnsOnlyOnRequest() {
    String command = "solve ~/box.ode --direct --set x=3 --to 1 --every 1";
    assertTrue(succeeds(command).out().startsWith("t,X\n0.0,3.0\n1.0,"));
    assertTrue(succeeds(command + " --aux").out().startsWith("t,X,y\n0.0,3.0,6.0\n"));
  }

  @Test
  void filesAreWrittenWholeOrNotAtAll() throws IOException {
    String command = "solve ~/box.ode --order 2 --to 2 --every 0.01";
    assertEquals("", succeeds(command + " --output ~/run.csv --chart ~/run.svg").out());
    String whole = Files.readString(folder.resolve("run.csv"));
    assertEquals(succeeds(command).out(), whole);
    assertTrue(Files.readString(folder.resolve("run.svg")).contains("pullback of order 2"));
    Run failed =
        Run.of(
            words(
                "solve ~/burst.ode --direct --to 9 --every 0.001 --output ~/run.csv --chart ~/no.svg"));
    assertEquals(3, failed.status());
    assertTrue(failed.err().contains("t = 0.9"), failed.err());
    assertEquals(whole, Files.readString(folder.resolve("run.csv")));
    assertFalse(Files.exists(folder.resolve("no.svg")));
  }

  @Test
  void anEndlessRunStreamsAndStopsWithItsReader() throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    String[] command = words("solve ~/box.ode --direct --to 1e9 --every 0.01");
    assertEquals(
        3, Main.run(command, new PrintWriter(closed), new PrintWriter(Writer.nullWriter())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "average ~/none.ode --order 1 --at 1|no file",
        "average ~/box.ode --order 1 --at 1,2|2 value(s)",
        "average ~/box.ode --order 1 --at one|not a finite number",
        "average ~/box.ode --order 1 --at 1 --format latex|For formulas",
        "average ~/box.ode --order 0 --at 1|order",
        "average ~/box.ode --order 1000000 --at 1|24",
        "average ~/box.ode --order 1 --format json|--at",
        "average ~/box.ode --order 1 --at 1 --set kk=1|Did you mean 'k'",
        "average ~/box.ode --order 1 --at 1 --set r=1|given by a formula, at box.ode:3",
        "average ~/box.ode --order 1 --at 1 --set k|equals sign",
        "average ~/box.ode --order 1 --at 1 --period -1|not positive",
        "average ~/box.ode --order 1 --at 1 --gauge none|zero-mean or stroboscopic",
        "average ~/box.ode --order 1 --at 1 --forcing x=~/e.csv|no parameter or one-argument",
        "average ~/box.ode --order 1 --at 1 --forcing k=~/e.csv|several columns",
        "average ~/box.ode --order 1 --at 1 --forcing e=~/hours.csv|--span",
        "average ~/box.ode --order 1 --at 1 --span 24|there is none",
        "average ~/phase.ode --order 1 --at 1 --forcing f=~/e.csv:E|phase.ode:2: f is called as f(2*t)",
        "average ~/nested.ode --order 1 --forcing f=~/e.csv:E|nested.ode:4: f is called through g(t",
        "average ~/twice.ode --order 1 --forcing f=~/e.csv:E|twice.ode:2: f is called as",
        "average ~/slow.ode --order 1 --at 1|365",
        "average ~/pole.ode --order 1 --at 0|1/x",
        "solve ~/pole.ode --direct --to 1 --every 1|1/x",
        "solve ~/box.ode --to 1 --every 1|exactly one",
        "solve ~/box.ode --direct=false --to=1 --every=1|--direct is a switch",
        "solve --direct --every 1|Missing MODEL",
        "solve ~/box.ode --direct --to --every 1|--to needs a value",
        "solve ~/box.ode --direct --to 1 --every|--every needs a value",
        "solve ~/box.ode --direct --to 1 --to 2 --every 1|given twice",
        "solve ~/box.ode --direct --to 1 --evry 1|Did you mean '--every'",
        "solve ~/box.ode --direct --to 1 --every 1 2|'2' belongs to no option",
        "solve ~/box.ode --order 1.5 --to 1 --every 1|whole number",
        "solve --direct --to 1 --every 1 -- --help|no file --help",
        "solve ~/box.ode --direct --order 1 --to 1 --every 1|exactly one",
        "solve ~/box.ode --method envelope --to 1 --every 1|such as --accuracy 1e-4",
        "solve ~/box.ode --direct --correctors 1 --to 1 --every 1|--order",
        "solve ~/box.ode --direct --to 1 --every 0|--every",
        "solve ~/box.ode --direct --to 1 --every 1 --tol NaN|tolerance",
        "solve ~/box.ode --direct --to 1 --every 1 --chart ~/a.doc|svg",
        "solve ~/box.ode --direct --to 1 --every 1 --output ~/box.ode|is an input"
      })
  void badInputPrintsOnlyAMessage(String command, String expected) {
    Run run = Run.of(words(command));
    assertEquals(2, run.status(), run.err());
    assertEquals("", run.out());
    assertTrue(run.err().contains(expected) && !run.err().contains("Exception"), run.err());
  }

  @Test
  void theAveragedSystemIsPrintedInEachFormat() {
    String command = "average src/test/resources/reference/models/kapitza.ode --order 3";
    Formulas formulas = Averaging.of(OdeFile.read(command.split(" ")[1])).order(3).formulas();
    assertEquals(Export.text(formulas), succeeds(command + " --symbolic").out());
    assertEquals(Export.latex(formulas), succeeds(command + " --symbolic --format latex").out());
    assertEquals(Export.java(formulas), succeeds(command + " --symbolic --format java").out());
    assertEquals(Export.python(formulas), succeeds(command + " --symbolic --format python").out());
    Model slow = OdeFile.parse(succeeds(command + " --format ode --set gamma=0").out());
    assertTrue(slow.parameters().isEmpty());
    // Kapitza's a^2 w^2 / 2 is 2.
    assertEquals(-Math.sin(1) - 2 * Math.sin(1) * Math.cos(1), slow.rates(0, 1, 0)[1], 1e-13);
  }

  @Test
  void helpShowsExamples() {
    for (String command : List.of("average", "solve")) {
      assertTrue(
          succeeds(command + " --help").out().contains("lieavg " + command + " chemistry.ode"));
    }
  }
}
