package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.assertClose;
import static org.lieavg.averaging.Fixtures.assertShare;
import static org.lieavg.averaging.Fixtures.averaged;
import static org.lieavg.averaging.Fixtures.model;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.internal.Internals;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** Time is parted from the states, and fast time from slow, however the formula is written. */
class SplittingTest {
  private static Model field(String name) {
    return OdeFile.read(Path.of("src/test/resources/field/models", name + ".ode"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3 | a^((x + 5*cos(9*t) - 9.3)/10)",
        "3 | 0.5^(x - sin(9*t))",
        "3 | exp(a*(x + cos(9*t)))",
        "3 | exp(800*cos(9*t) - 800*x - 480)",
        "3 | sin(2*(x + sin(9*t)))",
        "3 | sinh(x + cos(9*t)) + cosh(x - 4*sin(9*t))/9",
        "3 | 1/(2*x + x*cos(9*t))",
        "3 | (2 + x + (1 + x/2)*sin(9*t))^-1.5",
        "3 | sqrt(x*(2 + cos(9*t))) + log(3*x + x*sin(9*t))",
        "3 | sqrt((cos(9*t) - 2)*(x - 3))",
        "3 | cbrt(x*(2 + cos(9*t)))",
        "3 | if(sin(9*t) > 0.3, x^2*sin(9*t), -x)",
        "1 | abs((x - 1)*cos(9*t)) + max(0, (x - 1)*(0.3 + sin(9*t)))",
        "1 | min(x*(0.2 + cos(9*t)), 0) + sign(x*(0.5 + cos(9*t)))"
      })
  void whatSeparatesAfterAllGivesWhatTaylorPolynomialsGive(int order, String rate) {
    Model model = model("a = 2; x' = " + rate + " - x");
    assertTrue(Averaged.separates(Internals.of(model)));
    AveragedSystem system = averaged(model, order).with("a", 1.5);
    Expansion.Bound taylor =
        Averaged.pointwise(Internals.of(model.with("a", 1.5)), Internals.of(system).truncation());
    double[] z = {0.4};
    double[] out = new double[1];
    taylor.rates(0, z, out);
    assertClose(out, system.rates(z), 1e-11);
    taylor.pullback(0.37).apply(0.37, z, out);
    assertClose(out, system.pullback(0.37, z), 1e-11);
  }

  /** Each identity would here be false, or undefined where the formula is not. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sqrt(x*cos(t))",
        "log(x*sin(t))",
        "(x*cos(t))^1.5",
        "1/(1 + x + cos(t))",
        "x^cos(t)",
        "(-2)^(x + cos(t))",
        "max(1, x*cos(t))"
      })
  void whatDoesNotSeparateIsLeftWhole(String rate) {
    assertFalse(Averaged.separates(Internals.of(model("x' = " + rate))));
  }

  @Test
  void aPowerOfYearlyAndDailyTemperatureSeparates() {
    Model soil = field("soil");
    assertTrue(Averaged.separates(Internals.of(soil)));
    Trajectory run = Pullback.of(averaged(soil, 3)).until(2).every(0.0137).solve();
    assertShare(Direct.of(soil).until(2).every(0.0137).solve(), run, 1e-7);
  }

  @Test
  void aChoiceInTimeAloneIsNoKinkInTheStates() {
    Model model =
        model("x' = if(mod(t, 1) < 0.3, 0.4*(1 - x^2)*sqrt(0.4 - mod(t, 1)), -0.2*x); x(0) = 0.1");
    Trajectory run = Pullback.of(averaged(model, 5)).until(40).every(0.137).solve();
    assertShare(Direct.of(model).until(40).every(0.137).solve(), run, 1e-7);
    Pullback chosen = Pullback.of(model).accuracy(1e-6).method("series").until(40);
    assertTrue(chosen.solve().report().order().orElseThrow() > 1);
  }

  @Test
  void closeTonesAreACarrierWithSlowBeats() {
    AveragedSystem system = averaged(field("two-tones"), 6);
    assertEquals(List.of("x", "t_slow"), system.states());
    assertEquals(0.00921975, Pullback.of(system).until(5).solve().last()[0], 1e-8);
  }

  /** M2 and S2; with K1, which is near half their frequency; and a tone that is not a sine. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "12 | cos(2*pi*t/12.4206) + 0.46*cos(2*pi*t/12 - 1)",
        "24 | cos(2*pi*t/12.4206) + 0.46*cos(2*pi*t/12) + 0.3*sin(2*pi*t/23.9345)",
        "12 | cos(2*pi*t/12.4206)^3 + exp(sin(2*pi*t/12))"
      })
  void tidesAreAveragedOverAboutADay(double period, String tide) {
    Model model = model("x' = 0.01*((" + tide + ")^2 - x - x*(" + tide + ")); x(0) = 1");
    assertEquals(1, model.period() / period, 0.04);
    Trajectory truth = Direct.of(model).start(100).until(1500).every(1.37).solve();
    Trajectory run = Pullback.of(averaged(model, 4)).start(100).until(1500).every(1.37).solve();
    assertShare(truth, run, 2e-5);
    double ratio = run.report().errorEstimate().orElseThrow() / Fixtures.supError(run, truth);
    assertTrue(ratio > 1 && ratio < 3, "" + ratio);
  }

  @Test
  void tonesFollowTheirFrequenciesAndLoseTheirBeatWhenFarApart() {
    Model model = model("w = 99.31; x' = -0.1*x + cos(100.7*t) + cos(w*t); x(0) = 0");
    Trajectory run = Pullback.of(averaged(model, 5).with("w", 101.9)).until(9).solve();
    Model changed = model.with("w", 101.9);
    assertEquals(Direct.of(changed).until(9).solve().last()[0], run.last()[0], 1e-9);
    assertEquals(List.of("x"), averaged(model, 2).with("w", 100.7 / Math.sqrt(2)).states());
  }

  @Test
  void aStaircaseThatCountsHoursIsNoSecondTimeScale() {
    Model model = model("x' = 0.01*(heav(mod(flr(t), 24) - 7.5) - x); x(0) = 0");
    assertEquals(24, model.period(), 1e-12);
    Trajectory run = Pullback.of(averaged(model, 4)).until(200).every(0.7).solve();
    assertShare(Direct.of(model).until(200).every(0.7).solve(), run, 1e-6);
  }

  @ParameterizedTest
  @ValueSource(ints = {19, 40, -25})
  void anExactFractionTooLongForDoublesKeepsItsValue(int n) {
    double k = 0.12345678901234566;
    Model model = model("k = " + k + "; x' = k^" + n + "*x*(1 + cos(t))");
    Formulas formulas = Averaging.of(model).order(1).formulas().symbolic();
    assertEquals(1, formulas.field().value(0, 1)[0] / Math.pow(k, n), 1e-13);
  }
}
