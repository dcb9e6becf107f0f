package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.assertClose;
import static org.lieavg.averaging.Fixtures.averaged;
import static org.lieavg.averaging.Fixtures.model;
import static org.lieavg.averaging.Fixtures.supError;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.model.Model;

class AnyFieldTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sin(x)",
        "cos(2*x - a)",
        "tan(x)",
        "asin(x)",
        "acos(x)",
        "atan(x)",
        "atan2(x, a + x^2)",
        "sinh(x)",
        "cosh(x)",
        "tanh(x)",
        "asinh(x)",
        "acosh(2 + x)",
        "atanh(x)",
        "exp(-a/x)",
        "log(x)",
        "log10(1 + x)",
        "sqrt(x)",
        "1/sqrt(1 + x^2)",
        "cbrt(x)",
        "erf(x)",
        "erfc(x)",
        "x^a",
        "a^x",
        "x^x",
        "x^-2.5",
        "x^a/(a + x^a)",
        "(x - 5)^2/25",
        "sin(x + a*sin(40*t))",
        "1/(2 + x*cos(40*t))",
        "exp(x*cos(40*t))*abs(sin(20*t))"
      })
  void everyElementaryFunctionAveragesToHighOrder(String f) {
    Model model =
        model("a = 1.7; x' = (0.3 + cos(40*t))*" + f + " - x + 0.5*sin(80*t); x(0) = 0.4");
    Model slow = model.with("a", 1.2);
    Trajectory truth = Direct.of(slow).until(0.2).every(0.01).tolerance(1e-13).solve();
    double[] errors = new double[2];
    for (int i = 0; i < 2; i++) {
      AveragedSystem system = averaged(model, 1 + 4 * i).with("a", 1.2);
      errors[i] =
          supError(Pullback.of(system).until(0.2).every(0.01).estimate(false).solve(), truth);
    }
    // Only x^-2.5 is steep enough to gain less than a factor of ten for every two orders.
    assertTrue(
        errors[1] < errors[0] / (f.equals("x^-2.5") ? 2 : 100), errors[0] + " to " + errors[1]);
  }

  @Test
  void taylorPolynomialsGiveWhatTheSeparatedFieldGives() {
    Model model = Fixtures.reference("chemistry");
    double[] z = {1.2, 0.7};
    for (Gauge gauge : Gauge.values()) {
      AveragedSystem system = Averaging.of(model).order(3).correctors(5).gauge(gauge).build();
      Expansion.Bound taylor =
          Averaged.pointwise(Internals.of(model), Internals.of(system).truncation());
      double[] out = new double[2];
      taylor.rates(0, z, out);
      assertClose(system.rates(z), out, 1e-13);
      taylor.pullback(2.37).apply(2.37, z, out);
      assertClose(system.pullback(2.37, z), out, 1e-13);
      assertClose(system.jacobian(z)[1], Jacobian.dense(taylor, 0, z)[1], 1e-12);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 3, 40})
  void theGridFollowsAStateThatSetsTheBandwidth(double x) {
    assertEquals(BesselJ.value(0, x), averaged(model("x' = cos(x*sin(t))"), 1).rates(x)[0], 1e-13);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "max(0, -cos(2*pi*t)) | 1/pi",
        "min(mod(t, 1), 0.25) | 7/32",
        "t - flr(t) | 0.5",
        "heav(mod(t, 1) - 0.5)*heav(0.500001 - mod(t, 1)) | 1e-6",
        "heav(sin(2*pi*t) - 0.9999) | acos(0.9999)/pi",
        "exp(-((mod(t, 1) - 0.37)/0.0005)^2) | 0.0005*sqrt(pi)",
        "if(mod(t, 1) < 0.2 & sin(8*pi*t) > 0)then(3)else(1) | 1.25",
        "sqrt(abs(1 - 2*mod(t, 1))) | 2/3",
        "sin(200*pi*t)^2 | 0.5"
      })
  void meansAreRightToRounding(String forcing, String mean) {
    assertEquals(0, averaged(model("T = 1; x' = " + forcing + " - " + mean), 1).rates(0)[0], 2e-14);
  }

  @Test
  void slowTimeInTGivesWhatASlowStateGives() {
    String rate =
        "x' = (1 + 0.5*sin(2*pi*%s/365))*(1 + cos(2*pi*t)) - x^2*abs(sin(pi*t)); x(0) = 1";
    AveragedSystem written = averaged(model("T = 1;" + rate.formatted("t")), 4);
    AveragedSystem state = averaged(model(rate.formatted("d") + "; d' = 1; d(0) = 0"), 4);
    assertEquals(List.of("x", "t_slow"), written.states());
    Trajectory run = Pullback.of(written).until(400).every(0.7).solve();
    assertEquals(List.of("x"), run.columns());
    assertEquals(0, supError(run, Pullback.of(state).until(400).every(0.7).solve()), 1e-9);
    assertTrue(run.max("x") - run.between(5, 400).min("x") > 0.6);
  }

  @Test
  void aStateInAKinkAllowsTheFirstAverageAndNamesTheTermOtherwise() {
    Model model = model("x' = heav(sin(20*t) - x)");
    assertEquals(Math.acos(0.3) / Math.PI, averaged(model, 1).rates(0.3)[0], 1e-14);
    assertEquals(-1 / Math.PI / Math.sqrt(0.91), averaged(model, 1).jacobian(0.3)[0][0], 1e-6);
    assertTrue(
        assertThrows(InputException.class, () -> averaged(model, 2))
            .getMessage()
            .contains("heav(sin(20*t) - x)"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"(k - 290)^3", "(k - 290)*(k - 291)*(k - 289)", "(k - c)^3"})
  void aLargeOffsetCostsNoDigits(String cubic) {
    AveragedSystem far =
        averaged(model("c = 1; k' = -0.02*" + cubic + " + cos(2*pi*t)"), 6).with("c", 290);
    AveragedSystem near =
        averaged(
            model("c = 290; k' = -0.02*" + cubic.replace("k", "(k + 290)") + " + cos(2*pi*t)"), 6);
    assertEquals(near.rates(3)[0], far.rates(293)[0], 1e-11);
    assertEquals(near.pullback(0.3, 3)[0] + 290, far.pullback(0.3, 293)[0], 1e-11);
  }

  @ParameterizedTest
  @CsvSource({"1e-12, 1", "1e-12, cos(2*pi*t)", "1, cos(2*pi*t)", "1e12, 1"})
  void norDoesItInAnyUnit(double unit, String forcing) {
    String rate = "k' = -0.02*%s*(k/%s - %s)^2*(k - %3$s*%2$s) + 1e-3*%2$s*cos(2*pi*t)";
    double allowed = 1e-11 * 293;
    AveragedSystem far = averaged(model(rate.formatted(forcing, unit, 290)), 4);
    AveragedSystem near = averaged(model(rate.formatted(forcing, 1, 0)), 4);
    assertEquals(near.rates(3)[0], far.rates(293 * unit)[0] / unit, allowed);
    assertEquals(near.pullback(0.3, 3)[0] + 290, far.pullback(0.3, 293 * unit)[0] / unit, allowed);
  }

  @ParameterizedTest
  @CsvSource({"w, 7", "a, 0", "duty, 0.6", "p, 2"})
  void changingAParameterGivesWhatDerivingAgainGives(String name, double value) {
    Model model =
        model(
            "w = 9; a = 1; duty = 0.2; p = 2.5; x' = a*x*sin(w*t) - x^p + heav(cos(2*w*t) - duty)");
    AveragedSystem changed = averaged(model, 2).with(name, value + 0.5).with(name, value);
    AveragedSystem fresh = averaged(model.with(name, value), 2);
    for (double x : new double[] {0, 0.8}) {
      assertClose(fresh.rates(x), changed.rates(x), 1e-13);
      assertClose(fresh.pullback(0.3, x), changed.pullback(0.3, x), 1e-13);
    }
  }

  @Test
  void aRingOfAThousandCellsIsAFewLines() {
    Model ring =
        Model.named("ring")
            .ring("u", 1000, "u[i-1] - 2*u[i] + u[i+1] + u[i]*(1 - u[i])*(1 + sin(60*t))")
            .initial("u", "0.5 + 0.3*sin(i)")
            .build();
    Trajectory run =
        Pullback.of(averaged(ring, 3))
            .until(0.3)
            .every(0.07)
            .tolerance(1e-8)
            .estimate(false)
            .solve();
    assertEquals(0, supError(run, Direct.of(ring).until(0.3).every(0.07).solve()), 1e-6);
  }

  @Test
  void limitsAndInterruptsEndADerivation() {
    Model model = Fixtures.reference("chemistry");
    assertThrows(InputException.class, () -> Averaging.of(model).order(25));
    assertThrows(InputException.class, () -> averaged(model("x' = tan(t)"), 1));
    Thread.currentThread().interrupt();
    assertThrows(CancellationException.class, () -> averaged(model, 20));
    assertTrue(Thread.interrupted());
  }
}
