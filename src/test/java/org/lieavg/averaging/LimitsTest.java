package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.lieavg.InputException;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import org.lieavg.sweep.Sweep;

/** What is inside a limit works, and the rest is refused before the work begins. */
class LimitsTest {

  private static void assertRefused(String words, Executable call) {
    String message = assertThrows(InputException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void theKnotsOfATableAreNotCountedAsSwitches() {
    Model model = OdeFile.parse("table f % 250000 0 1 sin(t)\nx'=f(t)");
    assertEquals(1 - Math.cos(1), Direct.of(model).at(1).solve().last()[0], 1e-10);
  }

  @Test
  void tablesHaveALimitInAll() {
    String tables =
        IntStream.range(0, 9000)
            .mapToObj(k -> "table f" + k + " % 1000000 0 1 t\n")
            .collect(Collectors.joining());
    assertRefused("points in all", () -> OdeFile.parse(tables + "x'=f0(t)"));
  }

  @Test
  void aSweepWhoseResultsCannotBeKeptDoesNotBegin() {
    Sweep sweep =
        Sweep.of(Fixtures.model("a = 1; x' = -a*x; x(0) = 1"))
            .vary("a", 0, 1, 3000)
            .vary("x", 0, 1, 3000);
    for (int k = 0; k < 2000; k++) {
      sweep = sweep.measure("m" + k, member -> 0);
    }
    assertRefused("9000000 members take", sweep::solve);
  }

  @Test
  void theEnvelopeNamesTheStatesThatItCanTake() {
    int states = 1 + (int) Math.sqrt(Runtime.getRuntime().maxMemory() / 3000.0);
    Model model = OdeFile.parse("x[1..%s]'=sin(t)-x[j]".formatted(states));
    assertRefused("takes at most", Pullback.of(model).method("envelope").at(1e6)::solve);
  }
}
