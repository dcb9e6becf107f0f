package org.lieavg.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.InputException;
import org.lieavg.io.OdeFile;

/** Every command on a mechanism in which c' = 2e-5 SUN − 1e-7 TEMP c, in the file's unit. */
class KppCommandsTest {
  private static final String EQUATIONS =
      "#EQUATIONS F + hv = Ox : 1e-5*SUN; Ox = PROD : 1e-7*TEMP;";

  @TempDir Path folder;

  @BeforeEach
  void write() throws IOException {
    Files.writeString(folder.resolve("box.eqn"), EQUATIONS);
    Files.writeString(
        folder.resolve("box.def"),
        """
        #DEFVAR Ox = IGNORE; #DEFFIX F = IGNORE;
        #INCLUDE box.eqn
        #INITVALUES CFACTOR = 2e10; Ox = 3; F = 2;
        #INLINE F90_INIT
          TEMP = 200
        #ENDINLINE
        """);
  }

  private Run run(String command, String options, String... more) {
    Stream<String> head = Stream.of(command, folder.resolve("box.def").toString());
    return Run.of(
        Stream.of(head, Stream.of(options.split(" ")), Stream.of(more))
            .flatMap(words -> words)
            .toArray(String[]::new));
  }

  private static double[] lastRow(Run run) {
    assertEquals(0, run.status(), run.err());
    List<String> lines = run.out().lines().toList();
    assertEquals("t,Ox", lines.get(0));
    return Arrays.stream(lines.get(lines.size() - 1).split(","))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @Test
  void solveTakesNumbersFormulasAndMeasurements() throws IOException {
    String night = "--direct --to 10000 --every 5000";
    assertArrayEquals(new double[] {1e4, 3 * Math.exp(-0.2)}, lastRow(run("solve", night)), 1e-9);
    assertEquals(3 * Math.exp(-0.285), lastRow(run("solve", night + " --set temp=285"))[1], 1e-9);
    assertEquals(3 * Math.exp(-0.05), lastRow(run("solve", night + " --set TEMP=t/100"))[1], 1e-9);
    Path sun = Files.writeString(folder.resolve("sun.csv"), "hour,SUN\n0,1\n12,1\n");
    Run lit = run("solve", night + " --span 24 --forcing", "SUN=" + sun);
    assertEquals(1 + 2 * Math.exp(-0.2), lastRow(lit)[1], 1e-9);
  }

  @Test
  void averageAndOrbitReadItToo() {
    String sun = " --format json --set SUN=1+cos(2*pi*t/86400)";
    String averaged = run("average", "--order 1 --at 3" + sun).out();
    assertEquals(
        -4e-5,
        JsonParser.parseString(averaged).getAsJsonObject().get("averaged").getAsDouble(),
        1e-15);
    var orbits = JsonParser.parseString(run("orbit", sun.strip()).out()).getAsJsonObject();
    double start =
        orbits.getAsJsonArray("orbits").get(0).getAsJsonObject().get("start").getAsDouble();
    assertEquals(1 + 1 / (1 + Math.pow(2 * Math.PI / 86400 / 2e-5, 2)), start, 1e-8);
  }

  @Test
  void anIncludedFileIsNotOverwritten() throws IOException {
    Path included = folder.resolve("box.eqn");
    Run run = run("solve", "--direct --to 1 --every 1 --output", included.toString());
    assertEquals(2, run.status());
    assertTrue(run.err().contains("is an input of this run"), run.err());
    assertEquals(EQUATIONS, Files.readString(included));
  }

  @Test
  void theOtherReaderNamesTheRightOne() {
    String message =
        assertThrows(InputException.class, () -> OdeFile.read(folder.resolve("box.def")))
            .getMessage();
    assertTrue(message.contains("KppFile.read"), message);
  }
}
