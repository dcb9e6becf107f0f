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
import org.lieavg.io.KppFile;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import org.lieavg.support.Tools;

/** A model file that was stored with a release opens whole, with the same meaning. */
class ReleasedModelFilesTest {
  private static final Path FOLDER = Path.of("src/test/resources/released");

  record Point(double t, double[] x, double[] rates) {}

  /** What the released version read, and what its {@code solve --direct --aux} printed. */
  record Meaning(
      String name,
      List<String> states,
      Map<String, Double> parameters,
      Double period,
      double start,
      double[] initial,
      List<Point> points,
      String solved) {}

  static Stream<Arguments> files() {
    return Stream.of("format-1", "format-2").map(FOLDER::resolve).flatMap(f -> filesIn(f));
  }

  private static Stream<Arguments> filesIn(Path format) {
    return JsonParser.parseString(Tools.read(format.resolve("values.json")))
        .getAsJsonObject()
        .entrySet()
        .stream()
        .map(
            e ->
                Arguments.of(
                    format.resolve(e.getKey()), new Gson().fromJson(e.getValue(), Meaning.class)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  void keepsItsMeaningAlsoWhenWrittenAgain(Path file, Meaning released, @TempDir Path folder) {
    assertMeans(released, file);
    OdeFile.write(read(file), folder.resolve("again.ode"));
    assertMeans(released, folder.resolve("again.ode"));
  }

  private static Model read(Path file) {
    return file.toString().endsWith(".def") ? KppFile.read(file) : OdeFile.read(file);
  }

  private static void assertMeans(Meaning released, Path file) {
    Model model = read(file);
    assertEquals(released.name(), model.name());
    assertEquals(released.states(), model.states());
    assertEquals(released.parameters(), model.parameters());
    if (released.period() != null) {
      assertEquals(released.period(), model.period(), 1e-14);
    }
    assertEquals(released.start(), model.start());
    assertArrayEquals(released.initial(), model.initial(), 1e-14);
    for (Point point : released.points()) {
      assertArrayEquals(point.rates(), model.rates(point.t(), point.x()), 1e-11, "" + point.t());
    }
    String end = released.solved().lines().toList().get(2).split(",")[0];
    Run run = Run.of("solve", "" + file, "--direct", "--aux", "--to", end, "--every", "1e5");
    assertEquals(0, run.status(), run.err());
    ReleasedText.assertSameLayoutAndValues(released.solved(), run.out());
  }
}
