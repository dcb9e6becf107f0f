package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Arrays;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** What the tests of this package share. */
final class Fixtures {
  static final Path REFERENCE = Path.of("src/test/resources/reference");

  private Fixtures() {}

  static Model reference(String name) {
    return OdeFile.read(REFERENCE.resolve("models/" + name + ".ode"));
  }

  /**
   * From lines such as "x' = -x", "x(0) = 1", "T = 2" for the period, "a = 3", and jumps such as
   * "every 12: c = c + 5" and "when v > 1: v = 0 & u = 2".
   */
  static Model model(String lines) {
    Model.Builder builder = Model.named("test");
    for (String line : lines.split(";")) {
      String[] jump = line.strip().split(":", 2);
      if (jump.length == 2) {
        String occasion = jump[0].split(" ", 2)[1];
        String changes = jump[1].replace('&', ';');
        builder =
            jump[0].startsWith("when")
                ? builder.jumpWhen(occasion, changes)
                : builder.jumpEvery(occasion, changes);
        continue;
      }
      String[] sides = line.split("=", 2);
      String name = sides[0].strip();
      if (name.endsWith("'")) {
        builder = builder.equation(name.replace("'", ""), sides[1]);
      } else if (name.endsWith("(0)")) {
        builder = builder.initial(name.replace("(0)", ""), sides[1]);
      } else {
        builder =
            name.equals("T")
                ? builder.period(sides[1])
                : builder.parameter(name, Double.parseDouble(sides[1]));
      }
    }
    return builder.build();
  }

  static AveragedSystem averaged(Model model, int order) {
    return Averaging.of(model).order(order).build();
  }

  /** Absolute below 1, relative above. */
  static void assertClose(double[] expected, double[] actual, double tolerance) {
    assertEquals(expected.length, actual.length);
    for (int i = 0; i < expected.length; i++) {
      assertEquals(
          expected[i], actual[i], tolerance * Math.max(1, Math.abs(expected[i])), "entry " + i);
    }
  }

  /** Fails unless each state is within the bound times its largest size in the truth. */
  static void assertShare(Trajectory truth, Trajectory run, double bound) {
    for (String state : run.model().states()) {
      assertShare(truth.values(state), run.values(state), bound, state + " in " + run);
    }
  }

  static void assertShare(double[] expected, double[] actual, double bound, String message) {
    double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertArrayEquals(expected, actual, bound * size, message);
  }

  static double supError(Trajectory run, Trajectory reference) {
    return Arrays.stream(run.errorAgainst(reference).doubleColumn("sup error").asDoubleArray())
        .max()
        .orElseThrow();
  }
}
