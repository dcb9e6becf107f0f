package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.internal.Internals;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import org.lieavg.support.Mechanisms;

/** Lifetimes from nanoseconds to days, with most species at 0 at the start. */
class StiffChemistryTest {
  private static final double DAY = 86_400;
  private static final Model MECHANISM = Mechanisms.model(40, 3);

  private static Trajectory twoDays(double start, double tolerance) {
    return Direct.of(MECHANISM)
        .start(start)
        .until(start + 2 * DAY)
        .every(1800)
        .tolerance(tolerance)
        .solve();
  }

  private static void assertAgree(Trajectory exact, Trajectory run, double share) {
    for (String species : MECHANISM.states()) {
      double[] x = exact.values(species);
      double[] y = run.values(species);
      for (int k = 0; k < x.length; k++) {
        assertEquals(x[k], y[k], share * exact.max(species), species);
      }
    }
  }

  /** Moves x on, and fails as soon as that takes more steps than are allowed. */
  private static void advance(
      Model model, double t0, double[] x, double t1, double tolerance, int most) {
    int[] steps = {0};
    double reached =
        ForcedFlow.of(Internals.of(model))
            .stepper(ode -> Steppers.automatic(ode, tolerance))
            .advance(t0, x, t1, step -> ++steps[0] < most);
    assertEquals(t1, reached);
  }

  @Test
  void everySpeciesKeepsTheTolerance() {
    Trajectory exact = twoDays(DAY / 2, 1e-11);
    for (double tolerance : new double[] {1e-2, 1e-3, 1e-5, 1e-8}) {
      assertAgree(exact, twoDays(DAY / 2, tolerance), 2 * tolerance);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 180, 20_000})
  void anyDayIsLikeTheFirst(double day) {
    assertAgree(twoDays(DAY / 2, 1e-10), twoDays((day + 0.5) * DAY, 1e-10), 1e-8);
  }

  @Test
  void speciesThatRiseFromZeroAreNotFollowedDigitByDigit() {
    advance(MECHANISM, DAY / 2, MECHANISM.initial(), DAY / 2 + 3600, 1e-4, 140);
  }

  @Test
  void aFirstSunriseIsNotFollowedThroughItsRoundingErrors() {
    Model cancelling =
        MECHANISM.toBuilder()
            .forcing("SUN", "(1 + cos(pi*min(1, ((mod(t, 86400) - 43200)/27000)^2)))/2")
            .build();
    double[] x = cancelling.initial();
    advance(cancelling, 0, x, 4 * DAY, 1e-7, 2000);
    advance(cancelling, 0, x, DAY, 1e-10, 2000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1e-13, 1e-14})
  void aSlavedStateIsNotAskedForDigitsThatTimeLacks(double tolerance) {
    Model model = OdeFile.read("src/test/resources/field/models/stratosphere.ode");
    double[] x = model.initial();
    advance(model, 0, x, 25, tolerance, 25_000);
    assertTrue(Arrays.stream(x).allMatch(Double::isFinite));
    assertEquals(1.0965e9, x[3] + x[4], 1e-2);
  }
}
