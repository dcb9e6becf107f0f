package org.lieavg.internal.numerics.integrate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.internal.numerics.integrate.Breakdown.Kind;

class SteppersTest {
  @ParameterizedTest
  @CsvSource({"euler, 1, 400", "rungeKutta, 4, 40"})
  void fixedStepsConvergeAtTheirOrder(String name, int order, int fewest) {
    SimpleRegression fit = new SimpleRegression();
    for (int steps = fewest; steps <= 8 * fewest; steps *= 2) {
      Stepper stepper = Problem.stepper(name, Problem.circle(), 4.0 / steps);
      double error = Problem.supError(stepper, new double[] {1, 0}, 4, Math::cos);
      fit.addData(Math.log(steps), Math.log(error));
    }
    assertEquals(-order, fit.getSlope(), 0.1);
  }

  @ParameterizedTest
  @CsvSource({"explicit, 8", "stiff, 9"})
  void adaptiveMethodsConvergeAtTheirOrder(String name, int order) {
    Problem rotation =
        new Problem(
            2,
            (t, x, out) -> {
              out[0] = -x[1];
              out[1] = x[0];
            });
    SimpleRegression fit = new SimpleRegression();
    for (int steps = 32; steps <= 128; steps *= 2) {
      Stepper stepper = Problem.stepper(name, rotation, 1e-2);
      // Once the step has grown, each short interval is one step.
      stepper.advance(0, new double[] {1, 0}, 50, StepSink.NONE);
      double[] x = {1, 0};
      for (int k = 0; k < steps; k++) {
        stepper.advance(32.0 * k / steps, x, 32.0 * (k + 1) / steps, StepSink.NONE);
      }
      fit.addData(Math.log(steps), Math.log(Math.hypot(x[0] - Math.cos(32), x[1] - Math.sin(32))));
    }
    assertEquals(-order, fit.getSlope(), 0.2);
  }

  @ParameterizedTest
  @CsvSource({
    "explicit, 1",
    "explicit, 30",
    "explicit, 300",
    "stiff, 1",
    "stiff, 30",
    "stiff, 1e9",
    "automatic, 1",
    "automatic, 30",
    "automatic, 1e9"
  })
  void denseOutputMeetsTheToleranceAtAnyStiffness(String name, double rate) {
    for (double tolerance : new double[] {1e-3, 1e-5, 1e-8, 1e-11}) {
      Stepper stepper = Problem.stepper(name, Problem.tracking(rate), tolerance);
      double error =
          Problem.supError(stepper, new double[] {1}, 30, t -> Math.sin(t) + Math.exp(-rate * t));
      assertTrue(error < 5 * tolerance, error + " at " + tolerance);
    }
  }

  @Test
  void denseOutputIsAsGoodAsTheEndsOfItsSteps() {
    for (int k = 1; k <= 20; k++) {
      double odds = k * k;
      Problem logistic = new Problem(1, (t, x, out) -> out[0] = x[0] * (1 - x[0]));
      double error =
          Problem.supError(
              Steppers.explicit(logistic, 1e-10),
              new double[] {1 / (1 + odds)},
              12,
              t -> 1 / (1 + odds * Math.exp(-t)));
      assertTrue(error < 1e-10, error + " from " + odds);
    }
  }

  @Test
  void fixedStepsNeitherDriftNorLeaveASliver() {
    List<Double> ends = new ArrayList<>();
    Stepper euler = Steppers.euler(Problem.tracking(1), 0.1);
    euler.advance(0, new double[1], 1000, step -> ends.add(step.end()));
    assertEquals(10_000, ends.size());
    assertEquals(900, ends.get(8999), Math.ulp(900.0));
    ends.clear();
    euler.advance(0, new double[1], 0.1 + 0.2, step -> ends.add(step.end()));
    assertEquals(3, ends.size());
    ends.clear();
    euler.advance(0, new double[1], 0.25, step -> ends.add(step.end()));
    assertEquals(List.of(0.1, 0.2, 0.25), ends);
  }

  @ParameterizedTest
  @CsvSource({"euler, 0.01", "rungeKutta, 0.3", "explicit, 1e-9", "stiff, 1e-9", "automatic, 1e-9"})
  void staysInsideIntervalsOfAnyLength(String name, double setting) {
    double[] cuts = {0, 1e-300, 0.7, 0.7, Math.nextUp(0.7), 0.7 + 1e-13, 3.1, 50};
    int[] piece = {0};
    Problem problem =
        new Problem(
            1,
            (t, x, out) -> {
              assertTrue(t >= cuts[piece[0]] && t <= cuts[piece[0] + 1], "evaluated at " + t);
              out[0] = 2;
            });
    Stepper stepper = Problem.stepper(name, problem, setting);
    double[] x = {0};
    for (; piece[0] + 1 < cuts.length; piece[0]++) {
      double to = cuts[piece[0] + 1];
      assertEquals(to, stepper.advance(cuts[piece[0]], x, to, StepSink.NONE));
      assertEquals(2 * to, x[0], 1e-12 * to);
    }
  }

  @ParameterizedTest
  @CsvSource({"rungeKutta, 0.01", "explicit, 1e-9", "stiff, 1e-9", "automatic, 1e-9"})
  void stopsWhenToldAndResumesFromAChangedState(String name, double setting) {
    Stepper stepper = Problem.stepper(name, Problem.circle(), setting);
    double[] x = {1, 0};
    double t = stepper.advance(0, x, 10, step -> step.end() < 2);
    assertTrue(t >= 2 && t < 3);
    assertArrayEquals(new double[] {Math.cos(t), Math.sin(t)}, x, 1e-8);
    x = new double[] {-x[0], -x[1]};
    stepper.advance(t, x, 10, StepSink.NONE);
    assertArrayEquals(new double[] {-Math.cos(10), -Math.sin(10)}, x, 1e-8);
  }

  @Test
  void keepsItsStepSizeAcrossRestarts() {
    Problem circle = Problem.circle();
    Stepper stepper = Steppers.automatic(circle, 1e-8);
    double[] x = {1, 0};
    for (int k = 0; k < 1000; k++) {
      stepper.advance(0.1 * k, x, 0.1 * (k + 1), StepSink.NONE);
    }
    assertEquals(13 * 1000, circle.evaluations, 100);
    assertEquals(0, circle.jacobianRequests);
  }

  @ParameterizedTest
  @ValueSource(strings = {"explicit", "stiff", "automatic"})
  void aTrialOutsideTheDomainOnlyShortensTheStep(String name) {
    Problem decay = new Problem(1, (t, x, out) -> out[0] = -x[0] + 0 * Math.sqrt(x[0]));
    Stepper stepper = Problem.stepper(name, decay, 1e-6);
    assertEquals(0, Problem.supError(stepper, new double[] {1}, 200, t -> Math.exp(-t)), 5e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"explicit", "stiff", "automatic"})
  void namesEachBreakdownAndItsTime(String name) {
    breaks(name, Kind.BLOW_UP, 1, (t, x, out) -> out[0] = x[0] * x[0]);
    breaks(name, Kind.BLOW_UP, Math.exp(-1), (t, x, out) -> out[0] = Math.exp(x[0]));
    breaks(name, Kind.STEP_UNDERFLOW, 0.5, (t, x, out) -> out[0] = -1 / x[0]);
    breaks(name, Kind.NOT_FINITE, 0, (t, x, out) -> out[0] = 1 / (x[0] - 1));
    Breakdown edge =
        breaks(name, Kind.NOT_FINITE, 1, (t, x, out) -> out[0] = 0 * Math.sqrt(x[0]) - 1);
    assertTrue(edge.state()[0] >= 0 && edge.trial()[0] < 0);
  }

  private static Breakdown breaks(String name, Kind kind, double time, Problem.Rates rates) {
    Problem problem = new Problem(1, rates);
    Stepper stepper = Problem.stepper(name, problem, 1e-10);
    Breakdown breakdown =
        assertThrows(Breakdown.class, () -> stepper.advance(0, new double[] {1}, 5, StepSink.NONE));
    assertEquals(kind, breakdown.kind());
    assertEquals(time, breakdown.time(), 1e-6);
    assertTrue(problem.evaluations < 100_000, problem.evaluations + " evaluations");
    return breakdown;
  }

  @Test
  void fixedStepsBreakDownToo() {
    Stepper square = Steppers.euler(new Problem(1, (t, x, out) -> out[0] = x[0] * x[0]), 0.1);
    Stepper root = Steppers.rungeKutta(new Problem(1, (t, x, out) -> out[0] = Math.log(1 - t)), .3);
    double[] x = {1};
    assertEquals(
        Kind.BLOW_UP,
        assertThrows(Breakdown.class, () -> square.advance(0, x, 9, StepSink.NONE)).kind());
    Breakdown edge = assertThrows(Breakdown.class, () -> root.advance(0, x, 9, StepSink.NONE));
    assertEquals(Kind.NOT_FINITE, edge.kind());
    assertEquals(0.9, edge.time(), 1e-12);
  }

  @Test
  void aRunThatWouldNotEndIsGivenUp() {
    Stepper stiff = Steppers.explicit(Problem.tracking(1e10), 1e-6);
    Stepper chatter =
        Steppers.automatic(new Problem(1, (t, x, out) -> out[0] = x[0] > 0 ? -1 : 1), 1e-10);
    for (Stepper stepper : List.of(stiff, chatter)) {
      Breakdown breakdown =
          assertThrows(
              Breakdown.class, () -> stepper.advance(0, new double[] {1}, 100, StepSink.NONE));
      assertTrue(List.of(Kind.TOO_MANY_STEPS, Kind.STEP_UNDERFLOW).contains(breakdown.kind()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"euler", "explicit", "stiff"})
  void anInterruptEndsTheRun(String name) {
    Stepper stepper = Problem.stepper(name, Problem.circle(), 1e-4);
    Thread.currentThread().interrupt();
    try {
      assertThrows(
          CancellationException.class,
          () -> stepper.advance(0, new double[] {1, 0}, 1e3, StepSink.NONE));
    } finally {
      Thread.interrupted();
    }
  }
}
