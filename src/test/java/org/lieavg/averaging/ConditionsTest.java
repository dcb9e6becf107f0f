package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.model;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.ComputationException;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** Every method acts on a condition just when it becomes true, against closed forms. */
class ConditionsTest {
  private static Pullback envelope(Model model, double accuracy) {
    return Pullback.of(model).accuracy(accuracy).method("envelope");
  }

  /** The level after so many unit doses, one unit of time apart, that decay at the rate 0.01. */
  private static double accumulated(int doses) {
    return Math.expm1(-0.01 * doses) / Math.expm1(-0.01);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t - floor(t) < 0.5",
        "heav(sin(2*pi*t)) > 0.5",
        "min(sin(2*pi*t), 500 - c) > 0",
        "sin(2*pi*t) + 0.3*sin(4*pi*t) > 0"
      })
  void aDoseAtTheEndOfAPeriodIsGivenOnce(String condition) {
    Model model = model("T = 1; c' = -0.01*c; when " + condition + ": c = c + 1; c(0) = 0");
    Trajectory first = Direct.of(model).until(3).every(1).solve();
    double[] expected = {0, 1, accumulated(2), accumulated(3)};
    assertArrayEquals(expected, first.values("c"), 1e-9);
    assertArrayEquals(new double[] {0, 1, accumulated(2)}, first.periodMax().values("c"), 1e-9);
    Trajectory run = envelope(model, 1e-5).until(400).every(100).solve();
    assertEquals(accumulated(400), run.last()[0], 1e-3);
    assertTrue(EnvelopeTest.solved(run.report()) < 100, run.toString());
  }

  @ParameterizedTest
  @CsvSource({"n > 3, 3", "n >= 3, 4", "n == 3, 4", "-n < -3, 3"})
  void aCountThatEqualsItsBoundHasNotPassedIt(String condition, int rounds, @TempDir Path folder) {
    Model model =
        model(
            "n' = 0; k' = 0; every 1: n = n + 1; when %s: n = 0 & k = k + 1; n(0) = 0; k(0) = 0"
                .formatted(condition));
    assertEquals(rounds, Direct.of(model).until(12.5).solve().last()[1]);
    OdeFile.write(model, folder.resolve("count.ode"));
    Model read = OdeFile.read(folder.resolve("count.ode"));
    assertEquals(rounds, Direct.of(read).until(12.5).solve().last()[1]);
  }

  @Test
  void leavingTheBoundMakesAStrictComparisonTrue() {
    Model rising = model("x' = heav(t - 1); k' = 0; when x > 0: k = k + 1; x(0) = 0; k(0) = 0");
    assertEquals(1, Direct.of(rising).until(3).solve().last()[1]);
    Model clamped = model("x' = 1; when x > 1: x = 1; x(0) = 0");
    String message =
        assertThrows(ComputationException.class, () -> Direct.of(clamped).until(3).solve())
            .getMessage();
    assertTrue(message.startsWith("Jumps pile up at t = 1"), message);
  }

  @Test
  void aResetIsMetThoughAPeriodMovesLessThanTheTolerance() {
    Model tank = model("x' = 1.1e-5*(1 + sin(2*pi*t)); when x > 1: x = 0; x(0) = 0");
    Trajectory run = envelope(tank, 1e-3).until(200_000).every(50_000).solve();
    assertArrayEquals(new double[] {0, 0.55, 0.1, 0.65, 0.2}, run.values("x"), 1e-3);
    assertTrue(EnvelopeTest.solved(run.report()) < 3000, run.toString());
  }

  @Test
  void anErrorThatMovesAResetIsCounted() {
    Model model =
        model("c' = -0.004*c*(1 + sin(2*pi*t))*(1 + 1/(1 + 30*c)); when c < 3e-4: c = 1; c(0) = 1");
    double every = 5000 / 97.3;
    Trajectory run = envelope(model, 1e-5).until(5000).every(every).solve();
    assertArrayEquals(
        Direct.of(model).until(5000).every(every).solve().values("c"), run.values("c"), 1e-5);
    assertEquals("envelope", run.report().method());
  }

  @Test
  void aStepOfManyTurnsOfAnAngleHidesNoCrossing() {
    Model crank =
        model(
            "a' = w; w' = -1e-4*w; k' = 0; when sin(a) > 0.9: k = k + 1; a(0) = 0; w(0) = 6.3; k(0) = 0");
    for (int n = 50; n < 250; n += 8) {
      double angle = -6.3e4 * Math.expm1(-1e-4 * n);
      double turns = Math.floor((angle - Math.asin(0.9)) / (2 * Math.PI)) + 1;
      assertEquals(turns, Direct.of(crank).until(n).every(n).solve().last()[2]);
    }
  }

  @Test
  void aRunMayStartLongBeforeTheFirstDose() {
    Model model = model("c' = -0.01*c; every 1: c = c + 1; c(0) = 0");
    Trajectory run = envelope(model, 1e-5).start(-900).until(500).every(50).solve();
    assertEquals(accumulated(51), run.values("c")[19], 1e-3);
    assertEquals(accumulated(501), run.last()[0], 1e-3);
    assertEquals("envelope", run.report().method());
  }

  @Test
  void theEnvelopeOfAPositiveStateEndsAtZeroOrAbove() {
    Model model = model("c' = -3*c*(1 + sin(2*pi*t)); c(0) = 1");
    assertEquals(0, envelope(model, 1e-4).until(2.9).solve().averaged().min("c"));
  }

  @Test
  void aSaturatingLossIsNoTroughToGrowBackFrom() {
    Model model = model("c' = -(2*c/(1e-3 + c))/0.5; every 1: c = c + 1; c(0) = 1");
    Trajectory run = envelope(model, 1e-4).until(500).every(0.1).solve();
    assertEquals("envelope", run.report().method());
    // c + K ln c falls at the rate 4.
    double c = run.values("c")[4991];
    assertEquals(0.6, c + 1e-3 * Math.log(c), 1e-4);
  }

  @Test
  void aStepOfManyPeriodsHidesNoCrossing() {
    Model clipped = model("y' = max(0, sin(2*pi*t) - x); x' = 0; x(0) = 0.9; y(0) = 0");
    Model counted =
        model("c' = -0.01*c; k' = 0; when sin(2*pi*t) > c/2: k = k + 1; c(0) = 1; k(0) = 0");
    double area = (Math.sqrt(0.19) - 0.9 * Math.acos(0.9)) / Math.PI;
    for (int n = 50; n < 250; n += 8) {
      assertEquals(n * area, Direct.of(clipped).until(n).every(n).solve().last()[0], 1e-7);
      assertEquals(n, Direct.of(counted).until(n).every(n).solve().last()[1]);
    }
  }
}
