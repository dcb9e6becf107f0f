package org.lieavg.release;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.Gson;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.lieavg.internal.cli.Run;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import org.lieavg.support.Tools;

/** An {@code .ode} file that the released version wrote opens whole, with the same meaning. */
class ReleasedModelFilesTest {
  private static final Path FOLDER = Path.of("src/test/resources/released/models");

  record Point(double t, double[] x, double[] rates) {}

  /** What the released version read, and what its {@code solve --direct --aux} printed. */
  record Meaning(
      String name,
      List<String> states,
      Map<String, Double> parameters,
      double period,
      double[] initial,
      List<Point> points,
      String solved) {}

  static Stream<Arguments> files() {
    return JsonParser.parseString(Tools.read(FOLDER.resolve("values.json")))
        .getAsJsonObject()
        .entrySet()
        .stream()
        .map(e -> Arguments.of(e.getKey(), new Gson().fromJson(e.getValue(), Meaning.class)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  void keepsItsMeaningAlsoWhenWrittenAgain(String name, Meaning released, @TempDir Path folder) {
    assertMeans(released, FOLDER.resolve(name));
    OdeFile.write(OdeFile.read(FOLDER.resolve(name)), folder.resolve(name));
    assertMeans(released, folder.resolve(name));
  }

  private static void assertMeans(Meaning released, Path file) {
    Model model = OdeFile.read(file);
    assertEquals(released.name(), model.name());
    assertEquals(released.states(), model.states());
    assertEquals(released.parameters(), model.parameters());
    assertEquals(released.period(), model.period(), 1e-14);
    assertArrayEquals(released.initial(), model.initial(), 1e-14);
    for (Point point : released.points()) {
      assertArrayEquals(point.rates(), model.rates(point.t(), point.x()), 1e-11, "" + point.t());
    }
    Run run = Run.of("solve", "" + file, "--direct", "--aux", "--to", "0.37", "--every", "0.37");
    assertEquals(0, run.status(), run.err());
    ReleasedText.assertSameLayoutAndValues(released.solved(), run.out());
  }
}
