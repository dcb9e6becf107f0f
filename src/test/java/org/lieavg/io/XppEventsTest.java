package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.averaging.Direct;
import org.lieavg.model.Model;
import org.lieavg.orbit.Orbits;

/** The events of one moment. The values are XPPAUT 6.11's, and XppautIT tries random files. */
class XppEventsTest {
  @ParameterizedTest
  @CsvSource({
    "period-doubling, 5, x, 2.204, 5e-4",
    "flag-from-zero, 1, n, 1, 0",
    "cascade-order, 1, x, 20, 0",
    "fixed-two-events, 1, y, 2, 0",
    "refire, 1, x, 1, 0",
    "refire, 1, c, 1.15, 1e-9"
  })
  void eventsRunAsInXppautAlsoWhenWrittenAgain(
      String name, double end, String state, double value, double tolerance, @TempDir Path folder) {
    Model model = OdeFile.read("src/test/resources/field/xppaut/" + name + ".ode");
    OdeFile.write(model, folder.resolve("again.ode"));
    for (Model each : new Model[] {model, OdeFile.read(folder.resolve("again.ode"))}) {
      assertEquals(
          value, Direct.of(each).until(end).every(end).solve().values(state)[1], tolerance);
    }
  }

  /** Over a period x goes to (0.2 + 2·0.3) x/e + 1, where 0.3 acts on x from before the events. */
  @Test
  void multipliersFollowTheValuesThatAreHeld() {
    Model model =
        OdeFile.parse(
            """
            q=2*x
            x'=-x
            global 1 sin(2*pi*t-1) {x=0.2*x}
            global 1 sin(2*pi*t-1) {x=x+0.3*q+1}
            """);
    assertEquals(0.8 / Math.E, Orbits.of(model).near().multipliers().get(0).getReal(), 1e-8);
  }
}
