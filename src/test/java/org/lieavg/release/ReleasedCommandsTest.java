package org.lieavg.release;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.release.ReleasedText.assertSameLayoutAndValues;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lieavg.internal.cli.Run;
import org.lieavg.io.OdeFile;
import org.lieavg.support.Tools;

/** A script that reads the released command line's CSV, JSON and status keeps working. */
class ReleasedCommandsTest {
  private static final String FOLDER = "src/test/resources/released/commands/";

  static Stream<Arguments> transcript() {
    return Arrays.stream(Tools.read(Path.of(FOLDER, "transcript.txt")).split("(?m)^\\$ lieavg "))
        .skip(1)
        .map(entry -> Arguments.of((Object[]) entry.split("\n", 2)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("transcript")
  void printsWhatItPrinted(String command, String released) {
    Run run = run(command);
    assertEquals(0, run.status(), run.err());
    if (command.endsWith("json")) {
      assertEquals(1, run.out().lines().count(), run.out());
      assertKept(JsonParser.parseString(released), JsonParser.parseString(run.out()));
    } else {
      assertSameLayoutAndValues(released, run.out());
      assertEquals(times(released), times(run.out()));
      assertTrue(run.out().matches("(?s).*,0\\.\\d{12}.*"), "Not at full precision: " + run.out());
    }
  }

  @Test
  void anAveragedModelGoesToTheFileNamed(@TempDir Path folder) {
    Path file = folder.resolve("slow.ode");
    String model = FOLDER + "logistic.ode";
    Run run = Run.of("average", model, "--order", "2", "--format", "ode", "--output", "" + file);
    assertEquals(new Run(0, "", ""), run);
    assertArrayEquals(new double[] {0.1}, OdeFile.read(file).rates(0, 0.5), 1e-14);
  }

  @ParameterizedTest
  @CsvSource({
    "2, solve absent.ode --direct --to 1 --every 1",
    "2, solve logistic.ode --direct --set absent=1 --to 1 --every 1",
    "2, average logistic.ode --order 25",
    "3, solve blow-up.ode --direct --to 2 --every 0.5",
    "3, orbit logistic.ode --order 2 --set h=1 --box 0:1",
  })
  void failsWithTheStatusItHad(int status, String command) {
    Run run = run(command);
    assertEquals(status, run.status(), run.err());
    assertFalse(run.err().isBlank());
  }

  private static Run run(String command) {
    return Run.of(command.replaceAll("[\\w-]+\\.(ode|csv)", FOLDER + "$0").split(" "));
  }

  private static List<String> times(String csv) {
    return csv.lines().map(row -> row.split(",")[0]).toList();
  }

  /** An object may gain keys. */
  private static void assertKept(JsonElement released, JsonElement now) {
    if (released.isJsonObject()) {
      for (var entry : released.getAsJsonObject().entrySet()) {
        JsonElement value = now.getAsJsonObject().get(entry.getKey());
        assertNotNull(value, entry.getKey());
        assertKept(entry.getValue(), value);
      }
    } else if (released.isJsonArray()) {
      assertEquals(released.getAsJsonArray().size(), now.getAsJsonArray().size(), now::toString);
      for (int i = 0; i < released.getAsJsonArray().size(); i++) {
        assertKept(released.getAsJsonArray().get(i), now.getAsJsonArray().get(i));
      }
    } else if (released.getAsJsonPrimitive().isNumber()) {
      assertTrue(now.getAsJsonPrimitive().isNumber(), now::toString);
      assertEquals(released.getAsDouble(), now.getAsDouble(), 1e-8);
    } else {
      assertEquals(released, now);
    }
  }
}
