package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.model;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.model.Model;

/** The direct solver on terms that change over a range far below the size of their state. */
class SteepTermsTest {
  /** The state runs out at about t = 2, and then stays where the term is 1/2. */
  @ParameterizedTest
  @CsvSource({
    "s/(1e-15 + s), 1e-10, 1e-15",
    "s/(1e-9 + s), 1e-4, 1e-9",
    "s^2/(1e-20 + s^2), 1e-6, 1e-10",
    "tanh(s/1e-12), 1e-6, 5.4930614e-13",
    "(1 - exp(-s/1e-9)), 1e-4, 6.9314718e-10"
  })
  void aSaturationMayBeNarrowerThanTheTolerance(String term, double tolerance, double rest) {
    Model uptake = model("s' = 0.5 - " + term + "; s(0) = 1");
    double last = Direct.of(uptake).until(10).tolerance(tolerance).solve().last()[0];
    assertEquals(rest, last, 10 * Math.max(tolerance, 1e-8) * rest);
  }

  /** Beyond its pole the term is near 1 again, and the state would rise without end. */
  @ParameterizedTest
  @CsvSource({"K + 1 - s, 1e-3, 1e-3", "K + (1 - s), 1e-7, 1e-10", "1.00001 - s, 1e-5, 1e-6"})
  void aStateStopsWhereNoRoomIsLeft(String divisor, double width, double tolerance) {
    Model filling = model("K = " + width + "; s' = 2*(1 - s)/(" + divisor + ") - 1; s(0) = 0");
    double last = Direct.of(filling).until(10).tolerance(tolerance).solve().last()[0];
    assertEquals(1 - width, last, 0.01 * width);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(1 - K/(K + 1 - s))",
        "(1 - s)*(1 + K - s)^(-1)",
        "1/(1 + K/(1 - s))",
        "(s - 1)/(s - 1 - K)",
        "(3 - 3*s)/(3*(K + 1) - 3*s)",
        "exp(-b)*(1 - s)/(K + 1 - s)/exp(-b)"
      })
  void theSpellingOfASaturationDoesNotMatter(String term) {
    Model filling = model("K = 1e-5; s' = 2*" + term + " - 1; b' = 0.1; s(0) = 0; b(0) = 0");
    assertEquals(1 - 1e-5, Direct.of(filling).until(10).tolerance(1e-4).solve().last()[0], 1e-7);
  }

  /** Neither divisor has a pole at its zero. */
  @ParameterizedTest
  @ValueSource(strings = {"sin(300*(s - 1))/(s - 1)/300", "(1 - exp(1 - s))/(s - 1)/10"})
  void aRemovableSingularityIsCrossed(String term) {
    assertTrue(Direct.of(model("s' = 1 + " + term + "; s(0) = 0")).until(2).solve().last()[0] > 2);
  }

  /** Goldbeter and Koshland's switch, whose kinase saturates in each period. */
  @Test
  void anAccuracyHoldsOnAZeroOrderSwitch() {
    Model cycle =
        model(
            "r' = 0.3*(1 + 0.9*sin(t))*(1 - r)/(1e-3 + 1 - r) - 0.2*e*r/(1e-3 + r); e' = 0.002*(0.5 + r - e); r(0) = 0; e(0) = 1");
    Direct radau = Direct.of(cycle).integrator(Integrator.stiff()).tolerance(1e-8);
    assertArrayEquals(
        radau.until(6000).every(3.7).solve().values("r"),
        Pullback.of(cycle).accuracy(1e-3).until(6000).every(3.7).solve().values("r"),
        1e-3);
  }

  /** All that was pumped in has passed the outlet, which it fouls, by the end of each cycle. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-10, 1e-11, 1e-12, 1e-13})
  void aTankInAFeedbackLoopRunsDry(double tolerance) {
    Model tank =
        model(
            "h' = 4e-3*heav(200 - mod(t, 600)) - 9e-3*(1 - f)*sqrt(h); f' = 9e-6*(1 - f)*sqrt(h); h(0) = 0; f(0) = 0");
    double[] last = Direct.of(tank).until(12000).tolerance(tolerance).solve().last();
    assertArrayEquals(new double[] {0, 20 * 0.8e-3}, last, 100 * tolerance);
  }

  /** A look ahead that lands far up a diode's flank must not be taken for the size of a state. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1e-9, 1e-10, 1e-13})
  void aVoltageDoublerCharges(double tolerance) {
    Model doubler =
        model(
            "a' = (D1 - D2)/1e-6; v' = (D2 - v/1e5)/220e-6; a(0) = 0; v(0) = 0"
                .replace("D1", "2.5e-9*(exp(-(10*sin(2*pi*1000*t) + a)/0.045) - 1)")
                .replace("D2", "2.5e-9*(exp((10*sin(2*pi*1000*t) + a - v)/0.045) - 1)"));
    double[] last = Direct.of(doubler).until(0.04807).tolerance(tolerance).solve().last();
    // By CVODE at 1e-12.
    assertArrayEquals(new double[] {0.1842946551, 3.6799027370}, last, 1e-8 + 100 * tolerance);
  }

  /** Each period has a step up the diode's flank, and in a few of them e5 happens to vanish. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 1e-6, 1e-7})
  void aPeakDetectorKeepsItsTolerance(double tolerance) {
    Model detector =
        model(
            "T = 1e-3; v(0) = 0; v' = 1e-8*(exp(((2 + 0.5*sin(4*pi*t))*sin(2000*pi*t) - v)/0.02585) - 1) - 10*v");
    Direct run = Direct.of(detector).until(1).every(0.00137);
    double[] radau = run.integrator(Integrator.stiff()).tolerance(1e-10).solve().values("v");
    double size = 1.9;
    assertArrayEquals(radau, run.tolerance(tolerance).solve().values("v"), 20 * tolerance * size);
  }

  /** The loose steps' dense output is noisy, which the search for the exponent's peak must bear. */
  @Test
  void aWallMeltsAndFreezesAtALooseTolerance() {
    Model wall =
        model(
            "u' = (10*(296 + 8*sin(2*pi*t/86400) + 6*sin(2*pi*t/31536000) - u) + 5*(w - u))/2e4;"
                + "w' = (5*(u - w) + 3*(295 - w))/(3e4 + 2e6*exp(-((w - 296)/0.5)^2)); u(0) = 293; w(0) = 293");
    Direct years = Direct.of(wall).until(126144000).every(143711);
    assertArrayEquals(
        years.tolerance(1e-7).solve().values("w"), years.tolerance(1e-3).solve().values("w"), 0.1);
  }
}
