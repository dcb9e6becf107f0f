package org.lieavg.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
  @TempDir Path folder;

  private Run solve(String model, String options) throws IOException {
    Path file = Files.writeString(folder.resolve("model.ode"), model.replace(';', '\n'));
    return Run.of(("solve " + file + " " + options).split(" "));
  }

  private static double last(Run run) {
    assertEquals(0, run.status(), run.err());
    return Double.parseDouble(run.out().substring(run.out().lastIndexOf(',') + 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--direct", "--order 3", "--accuracy 1e-7 --method envelope"})
  void givesRowsAtTheListedTimes(String method) throws IOException {
    Run run = solve("x'=cos(2*pi*t)", method + " --times 1/8,3,41.25");
    assertEquals(
        List.of("t", "0.125", "3.0", "41.25"),
        run.out().lines().map(line -> line.split(",")[0]).toList());
    assertEquals(0.5 / Math.PI, last(run), 1e-7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--times 1,2 --to 3|alone",
        "--every 1|both --to",
        "--times 2,1|rising",
        "--times -1,1|before the start",
        "--times 0|--times ends",
        "--times 1,,2|--times"
      })
  void refusesTimesThatMakeNoRun(String options, String message) throws IOException {
    Run run = solve("x'=1", "--direct " + options);
    assertEquals(2, run.status());
    assertTrue(run.err().contains(message), run.err());
  }

  @Test
  void anAccuracyCoversTheOutputsThatArePrinted() throws IOException {
    String model = "n'=0.08*(1+0.5*sin(2*pi*t))*n*(1-n);aux lg=ln(1-n);init n=0.5";
    assertEquals(-16, last(solve(model, "--accuracy 1e-3 --aux --to 200 --every 100")), 0.016);
    assertEquals(3, solve(model, "--accuracy 1e-6 --aux --times 400").status());
    assertEquals(1, last(solve(model, "--accuracy 1e-6 --times 400")), 1e-6);
  }

  @Test
  void aMissedAccuracyLeavesAnEarlierFile() throws IOException {
    Path output = Files.writeString(folder.resolve("run.csv"), "earlier");
    Run run =
        solve(
            "x'=10*(y-x);y'=28*x-y-x*z;z'=x*y-8/3*z;init x=1",
            "--accuracy 1e-6 --times 60 --output " + output);
    assertEquals(3, run.status());
    assertTrue(
        run.err().contains("not assured") && run.err().contains("left as it was"), run.err());
    assertEquals("earlier", Files.readString(output));
  }
}
