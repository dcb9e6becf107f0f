package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.model;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

class DirectTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "x' = heav(mod(t, 1) - 0.5)*heav(0.501 - mod(t, 1)) | 0.1",
        "x' = heav(t - 50)*heav(50.001 - t) | 0.001",
        "x' = exp(-((t - 50)/0.01)^2)/sqrt(pi) | 0.01",
        "x' = exp(-((mod(t, 1) - 0.5)/0.001)^2)/sqrt(pi) | 0.1",
        "x' = exp(-((d - 50)/0.01)^2)/sqrt(pi); d' = 1; d(0) = 0 | 0.01",
        "x' = heav(y - 50)*heav(50.001 - y); y' = 1 + 0*x; y(0) = 0 | 0.001",
        "x' = if(t < 1)then(0)else(1/t/log(100)) | 1"
      })
  void noPulseIsSteppedOver(String text, double area) {
    assertEquals(
        area,
        Direct.of(model("x(0) = 0;" + text)).until(100).tolerance(1e-12).solve().last()[0],
        1e-9);
  }

  @Test
  void fixedStepsStopAtJumpsAndReadTheRightSide() {
    Direct direct =
        Direct.of(model("x' = heav(mod(t, 1) - 1/3); x(0) = 0")).until(3000).every(1000);
    for (Integrator method : List.of(Integrator.euler(0.4), Integrator.rungeKutta(0.4))) {
      assertEquals(2000, direct.integrator(method).solve().last()[0], 1e-9);
    }
  }

  @Test
  void aStepDoesNotPassBecauseItsEstimateChancesToVanish() {
    Direct epidemic =
        Direct.of(
                model(
                    "x' = 0.05*(0.0048*(1 - x) - 0.648*F*x*y); y' = 0.05*(0.648*F*x*y - 0.169*y); x(0) = 0.9; y(0) = 0.1"
                        .replace("F", "(1 + 0.467*max(0, sin(2*pi*(t + 0.049))))")))
            .until(5000)
            .every(10);
    double[] radau = epidemic.integrator(Integrator.stiff()).tolerance(1e-13).solve().values("y");
    assertArrayEquals(radau, epidemic.tolerance(1e-13).solve().values("y"), 1e-12);
  }

  /** While cos is positive x² is slaved to 70 y cos, so the mean of y'/y is 70/(2π) − 1. */
  @Test
  void stiffnessMayGrowPastTheDigitsOfTime() {
    String text =
        "x' = 0.7*max(0, cos(60*t))*x*y - 0.01*x^3; y' = abs(sin(60*t))*x^2 - y; x(0) = 1; y(0) = 2";
    double[] y = Direct.of(model(text)).until(4 * Math.PI).every(Math.PI).solve().values("y");
    assertEquals(35 - Math.PI, Math.log(y[4] / y[3]), 1e-6);
  }

  /**
   * The fast state keeps the first steps short, where the soft start is a staircase of roundings.
   */
  @ParameterizedTest
  @CsvSource({
    "1 - exp(-t), 0.36787944117144233",
    "1 - cos(t), 0.1585290151921035",
    "1 - exp(-s), 0.36787944117144233"
  })
  void aStateMayRiseFromZeroAtARateThatIsAllRounding(String rate, double exact) {
    String text =
        "x' = " + rate + "; s' = 1; y' = -y*1e11*heav(1e-10 - t); x(0) = 0; s(0) = 0; y(0) = 1";
    for (double tolerance : new double[] {1e-10, 1e-13}) {
      assertEquals(
          exact, Direct.of(model(text)).until(1).tolerance(tolerance).solve().last()[0], tolerance);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-11, 1e-12, 1e-13, 1e-14})
  void aConverterStartsSoftlyAtAnyTolerance(double tolerance) {
    Direct buck = Direct.of(OdeFile.read("src/test/resources/models/buck.ode")).until(1e-3);
    assertArrayEquals(buck.solve().last(), buck.tolerance(tolerance).solve().last(), 1e-10);
  }

  /** A trial that reaches into the pulse sees a slope e^60 times that where the step then ends. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 1e-7, 1e-10})
  void theStiffMethodIsNotBlindedByTheFlankOfADiode(double tolerance) {
    Direct rectifier =
        Direct.of(model("v' = 1e-9*(exp((5*sin(2*pi*t) - v)/0.026) - 1) - v; v(0) = 0"))
            .until(60)
            .every(0.003);
    assertArrayEquals(
        rectifier.integrator(Integrator.explicit()).tolerance(1e-12).solve().values("v"),
        rectifier.integrator(Integrator.stiff()).tolerance(tolerance).solve().values("v"),
        5 * 5 * tolerance);
  }

  /** Newton's iteration can overshoot to where the diode is off, and seem to have converged. */
  @Test
  void norByOvershootingIt() {
    Random random = new Random(77);
    for (int trial = 0; trial < 8; trial++) {
      double peak = random.nextDouble(1, 20);
      String text =
          "v' = 1e-9*exp((%s*sin(2*pi*t) - v)/%s) - %s*v; f' = 1e8*(v - f); v(0) = 0; f(0) = 0"
              .formatted(peak, random.nextDouble(0.02, 0.1), random.nextDouble(0.01, 2));
      Direct rectifier = Direct.of(model(text)).until(60).every(0.0037);
      double[] exact = rectifier.solve().values("v");
      for (double tolerance : new double[] {1e-3, 1e-4, 1e-5}) {
        double[] found = rectifier.tolerance(tolerance).solve().values("v");
        assertArrayEquals(exact, found, 20 * peak * tolerance, text);
      }
    }
  }

  @Test
  void stiffChemistryHasAnAnswer() {
    Trajectory run = Direct.of(model("x' = -1e7*(x - abs(sin(t))); x(0) = 1")).until(1000).solve();
    assertEquals(Math.abs(Math.sin(1000)), run.last()[0], 2e-7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "x' = x^2 | blows up at t = 1,",
        "x' = -1/x | domain at t = 0.5: 1/x with x =",
        "x' = -sqrt(x) - 1 | domain at t = 0.613706: sqrt(x)",
        "x' = log(1 - t) | domain at t = 1: log(1 - t)",
        "x' = 1e9*y; y' = -1e9*x; y(0) = 0 | too many steps"
      })
  void aFailureSaysWhatAndWhen(String text, String message) {
    Direct direct = Direct.of(model("x(0) = 1;" + text)).until(20);
    String actual = assertThrows(ComputationException.class, direct::solve).getMessage();
    assertTrue(actual.contains(message), actual);
  }

  @Test
  void badOptionsAreRefused() {
    Direct direct = Direct.of(model("x' = 1/x; y' = x"));
    assertMessage("1 value(s), but there are 2 states", () -> direct.from(1));
    assertMessage("1/x with x = 0", () -> direct.from(0, 1).until(1).solve());
    assertMessage("No initial value for x, y", () -> direct.until(1).solve());
    assertMessage("until(...)", () -> direct.from(1, 1).solve());
    assertMessage("positive", () -> direct.every(0));
    assertMessage("stream(...)", () -> direct.from(1, 1).until(1e5).every(1e-6).solve());
  }

  private static void assertMessage(String part, Runnable action) {
    String message = assertThrows(InputException.class, action::run).getMessage();
    assertTrue(message.contains(part), message);
  }

  @Test
  void trajectoriesHaveExactTimesOutputsAndTables() {
    Model model =
        Model.named("m").equation("T", "1").initial("T", 0).output("twice", "2*T").build();
    Trajectory run = Direct.of(model).until(0.75).every(0.1).solve();
    assertArrayEquals(new double[] {0.3, 0.4, 0.5, 0.6, 0.7, 0.75}, run.between(0.3, 1).times());
    assertEquals(1.5, run.max("twice"), 1e-14);
    assertEquals(List.of("t", "T_", "twice"), run.table().columnNames());
    assertMessage("Did you mean 'twice'?", () -> run.values("twic"));
    assertMessage(
        "no output at t = 0.1",
        () -> run.errorAgainst(Direct.of(model).until(1).every(0.25).solve()));
  }

  @Test
  void theAveragedSolutionIsTheOneThatWasPulledBack() {
    AveragedSystem system = Fixtures.averaged(Fixtures.reference("harvest"), 3);
    Trajectory run = Pullback.of(system).until(5.3).solve().between(2, 5.3);
    assertArrayEquals(run.times(), run.averaged().times());
    assertArrayEquals(run.last(), system.pullback(5.3, run.averaged().last()), 1e-14);
  }

  @Test
  void findsStiffnessAgainInEveryPeriod() {
    Model model =
        Fixtures.model(
            "s' = -2*s/(1e-8 + s); p' = 2*s/(1e-8 + s); every 1: s = s + 1; s(0) = 1; p(0) = 0");
    assertEquals(40, Direct.of(model).until(40).solve().last()[1], 1e-7);
  }

  @Test
  void aPositiveStateStopsAtZeroBeforeAPoleOrARoot() {
    for (double feed : new double[] {0, 0.5}) {
      Model uptake =
          Fixtures.model(
              "s' = " + feed + " - s/(1e-12 + s); p' = s/(1e-12 + s); s(0) = 1; p(0) = 0");
      assertEquals(1 + 4 * feed, Direct.of(uptake).until(4).solve().last()[1], 1e-8);
    }
    Model tank = Fixtures.model("h' = -sqrt(h); h(0) = 1");
    double[] expected = {1, 0.25, 0, 0, 0};
    assertArrayEquals(expected, Direct.of(tank).until(4).every(1).solve().values("h"), 1e-9);
  }
}
