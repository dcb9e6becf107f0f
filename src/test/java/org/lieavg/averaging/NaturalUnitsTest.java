package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.model;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.ComputationException;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** Small states, troughs, pulses and jumps, against values from an independent integrator. */
class NaturalUnitsTest {
  private static Model read(String name) {
    return OdeFile.read(FieldModel.FOLDER.resolve(name + ".ode"));
  }

  @ParameterizedTest
  @CsvSource({"diode", "bridge", "infusion", "nox", "chapman", "neurospora", "neuron"})
  void theDirectSolverIsRightByDefault(String name) throws IOException {
    FieldModel field = FieldModel.read(name);
    Trajectory run = Direct.of(field.model()).until(field.until()).every(field.every()).solve();
    field.assertShare(run, 1e-7);
    assertEquals(List.of(), run.warnings());
  }

  @Test
  void aCrackInMetresGrowsOnTime() {
    Direct fatigue = Direct.of(read("fatigue")).until(90_000).every(90_000);
    assertEquals(0.018602, fatigue.solve().last()[0], 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"1e-3", "1e-6", "1e-10"})
  void noConductionIsSteppedOver(double tolerance) {
    Trajectory diode = Direct.of(read("diode")).tolerance(tolerance).until(60).every(0.01).solve();
    Trajectory charged = diode.between(0.01, 60);
    assertTrue(charged.min("v") > 4.3 && charged.max("v") < 4.7, diode.toString());
    Trajectory bridge = Direct.of(read("bridge")).tolerance(tolerance).until(2).solve();
    assertEquals(15.55141, bridge.last()[0], Math.max(1e-5, 15 * tolerance));
  }

  @Test
  void aPopulationReturnsFromItsTrough() {
    assertEquals(0.5, Direct.of(read("trough")).until(1).solve().last()[0], 1e-8);
    Trajectory run = Pullback.of(read("trough")).accuracy(1e-4).until(1).solve();
    assertEquals(0.5, run.last()[0], 5e-5);
    assertEquals(List.of(), run.warnings());
  }

  @ParameterizedTest
  @CsvSource({
    "1.307691, 0.5, 0.076923, 3650, 0.0478508, 1.566e-13",
    "1.3076923, 0.3, 0.076923, 7300, 0.0641094, 1.77409e-5",
    "3.4, 0.25, 0.2, 3650, 0.0936624, 3.48135e-5"
  })
  void anEpidemicStaysPositiveAndOnTime(
      double b0, double b1, double g, double until, double s, double i) {
    Model measles = read("measles").with("b0", b0).with("b1", b1).with("g", g);
    Trajectory direct = Direct.of(measles).until(until).solve();
    assertEquals(s, direct.last()[0], 1e-7);
    assertEquals(i, direct.last()[1], 1e-3 * i);
    assertTrue(direct.min("i") > 0);
    Trajectory asked = Pullback.of(measles).accuracy(1e-4).until(until).solve();
    Fixtures.assertShare(direct, asked, 1e-4);
  }

  @Test
  void aStateReturnsFromBeyondTheRangeOfNumbers() {
    Model deep = read("trough").with("a", 4000);
    assertEquals(0.5, Direct.of(deep).until(1).solve().last()[0], 1e-6);
    assertEquals(0.5, Pullback.of(deep).accuracy(1e-6).until(1).solve().last()[0], 1e-6);
    // It falls to e^−1200 over a slow cycle.
    Model seasons = model("T = 1; x' = x*(sin(2*pi*t) - 2*sin(t/300)); x(0) = 1");
    assertEquals(
        Math.exp(600 * (Math.cos(1880.0 / 300) - 1)),
        Pullback.of(seasons).accuracy(1e-4).method("envelope").until(1880).solve().last()[0],
        1e-4);
    Model dying = model("x' = x*(sin(t) - 2 - x); x(0) = 1");
    assertEquals(List.of(), Direct.of(dying).until(1000).solve().warnings());
  }

  @Test
  void dosesAddUpAsTheClosedFormSays() {
    Trajectory run = Direct.of(read("bolus")).until(120).every(1.5).solve();
    double kept = Math.exp(-12 * 0.0866);
    double[] expected =
        Arrays.stream(run.times())
            .map(
                t ->
                    5
                        * (1 - Math.pow(kept, (int) t / 12 + 1))
                        / (1 - kept)
                        * Math.exp(-0.0866 * (t % 12)))
            .toArray();
    assertArrayEquals(expected, run.values("c"), 1e-8);
  }

  @Test
  void aNeuronFiresAtTheTimesOfTheClosedForm() {
    Model neuron = model("v' = 2 - v; n' = 0; when v > 1: v = 0 & n = n + 1; v(0) = 0; n(0) = 0");
    double[] last = Direct.of(neuron).until(100).solve().last();
    assertArrayEquals(new double[] {2 - 2 * Math.exp(144 * Math.log(2) - 100), 144}, last, 1e-7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "h' = v; v' = -1; when h < 0: v = -v/2; h(0) = 0.5; v(0) = 0 | 5 | pile up at t = 3",
      })
  void eventsThatPileUpEndInAnError(String text, double until, String words) {
    Direct run = Direct.of(model(text)).until(until);
    String message = assertThrows(ComputationException.class, run::solve).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void aStiffCellRecoversFromItsKick() {
    Trajectory run = Pullback.of(read("pulsed-cell")).accuracy(1e-4).until(20).solve();
    assertEquals(-83.543, run.last()[0], 1e-3);
  }
}
