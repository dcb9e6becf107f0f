package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.assertClose;
import static org.lieavg.averaging.Fixtures.averaged;
import static org.lieavg.averaging.Fixtures.model;
import static org.lieavg.averaging.Fixtures.reference;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;

/** Where a step holds many rows, Φ is interpolated along slow time; the rows must not show it. */
class LongRunTest {
  private static final double TOLERANCE = 1e-5;

  /** The largest difference from Φ evaluated in full at each row. */
  private static double interpolationError(AveragedSystem system, double until, double every) {
    Trajectory x =
        Pullback.of(system).until(until).every(every).tolerance(TOLERANCE).estimate(false).solve();
    double[] times = x.times();
    double[][] actual = columns(x);
    double[][] slow = columns(x.averaged());
    double largest = 0;
    for (int k = 0; k < times.length; k++) {
      int row = k;
      double[] expected =
          system.pullback(times[k], Arrays.stream(slow).mapToDouble(c -> c[row]).toArray());
      for (int i = 0; i < expected.length; i++) {
        largest =
            Math.max(largest, Math.abs(expected[i] - actual[i][k]) / (1 + Math.abs(expected[i])));
      }
    }
    return largest;
  }

  private static double[][] columns(Trajectory run) {
    return run.columns().stream().map(run::values).toArray(double[][]::new);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.25, 1.5})
  void theSeasonsAreInterpolatedWithinTheTolerance(double every) {
    double error = interpolationError(averaged(reference("chemistry-seasons"), 3), 730.1, every);
    assertTrue(error < TOLERANCE / 4, "" + error);
    assertTrue(error > 1e-13, "nothing was interpolated");
  }

  @Test
  void aFrameTurnsTheInterpolatedRows() {
    Model model =
        model("x' = v; v' = -x - 0.002*v - 0.001*x^3 + 0.001*cos(t); x(0) = 1; v(0) = 0")
            .toBuilder()
            .frame(Frame.cartesian("x", "v", "1"))
            .build();
    double error = interpolationError(averaged(model, 2), 5000, Math.PI / 2);
    assertTrue(error < TOLERANCE / 4, "" + error);
    // Phases that do not repeat leave every row to Φ itself.
    double rounding = interpolationError(averaged(model, 2), 5000, 1.5);
    assertTrue(error > 100 * (rounding + Math.ulp(1.0)), "nothing was interpolated");
  }

  /** The first pullback of x is below 0 at the phase 3/4, by its error of the second order. */
  @Test
  void interpolatedRowsKeepTheirSignsTimesAndOutputs() {
    Model model = OdeFile.parse("x'=0.002+8*x*cos(2*pi*t)-0.001*x\naux u=x+t\ninit x=1\ndone\n");
    Pullback run = Pullback.of(averaged(model, 1)).until(900).tolerance(1e-6).estimate(false);
    Trajectory many = run.every(0.25).solve();
    for (int row = 0; row <= 3600; row++) {
      double x = many.values("x")[row];
      assertEquals(row / 4.0, many.times()[row]);
      assertEquals(row % 4 == 3, x == 0, "row " + row + ": " + x);
      assertEquals(x + row / 4.0, many.values("u")[row]);
    }
  }

  /** Phases that repeat, and phases that do not. */
  @ParameterizedTest
  @ValueSource(doubles = {Math.PI / 48, 0.1})
  void aFieldThatDoesNotSeparateIsInterpolatedAtAnyPhases(double every) {
    AveragedSystem system = averaged(reference("reactor"), 3);
    double error = interpolationError(system, 60, every);
    assertTrue(error < TOLERANCE / 4, "" + error);
    // The same steps with few rows, which are left to Φ itself.
    Pullback run = Pullback.of(system).until(60).tolerance(TOLERANCE).estimate(false);
    double[] many = run.every(every).solve().values("c");
    double[] few = run.every(20 * every).solve().values("c");
    assertTrue(
        IntStream.range(0, few.length - 1).anyMatch(k -> Math.abs(few[k] - many[20 * k]) > 1e-13),
        "nothing was interpolated");
  }

  /** The averaged field is constant, so its steps say nothing of how fast Φ changes. */
  @ParameterizedTest
  @ValueSource(strings = {"sin(s)", "exp(-(s - 700)^2)", "1/(1 + (s - 700)^2)"})
  void aCorrectorFasterThanTheAveragedFieldIsNotSmoothedAway(String envelope) {
    Model model = model("x' = " + envelope + "*sin(2*pi*t); s' = 1; x(0) = 1; s(0) = 0");
    assertEquals(0, interpolationError(averaged(model, 1), 1000, 1), TOLERANCE);
  }

  /** Z is odd, but its quadrature rounds, and no step could follow that to ten digits of z. */
  @Test
  void aMeanThatDecaysBeneathItsSwingNeedsNoShortSteps() {
    Model model =
        model("x' = 0.3*(tanh(y + cos(2*pi*t)) - x); y' = 0.3*(cos(2*pi*t) - y) - 0.4*tanh(2*x)");
    Pullback run = Pullback.of(averaged(model, 1)).from(1, 1).until(300).every(1).estimate(false);
    Trajectory mean = assertTimeoutPreemptively(Duration.ofMinutes(1), run::solve).averaged();
    assertClose(new double[2], mean.last(), 1e-12);
  }

  @Test
  void tabulatedPhasesServeOtherParameters() {
    Model model = reference("chemistry");
    AveragedSystem open = averaged(model, 3).with("s2", 0.1);
    AveragedSystem fresh = averaged(model.with("s2", 0.14), 3);
    for (int k = 0; k < 600; k++) {
      open.pullback(k / 601.0, 1.3, 0.45);
      assertClose(
          fresh.pullback(k / 601.0, 1.3, 0.45),
          open.with("s2", 0.14).pullback(k / 601.0, 1.3, 0.45),
          1e-13);
    }
  }
}
