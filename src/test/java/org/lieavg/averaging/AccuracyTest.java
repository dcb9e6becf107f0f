package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.assertClose;
import static org.lieavg.averaging.Fixtures.model;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.model.Model;

class AccuracyTest {
  @ParameterizedTest
  @MethodSource("org.lieavg.averaging.Corpus#all")
  void keepsItsPromise(Corpus entry) {
    Trajectory truth = entry.truth(1);
    for (double bound : new double[] {1e-3, 1e-5}) {
      Trajectory run =
          Pullback.of(entry.model())
              .accuracy(bound)
              .method("series")
              .until(entry.until())
              .every(entry.every())
              .solve();
      Fixtures.assertShare(truth, run, bound);
      assertTrue(run.report().order().isPresent(), run.toString());
      run.columns().forEach(state -> assertClose(truth.values(state), run.values(state), bound));
      assertEquals(List.of(), run.warnings());
    }
  }

  @Test
  void averagesWhereAveragingWorks() {
    Pullback pullback = Pullback.of(Fixtures.reference("chemistry")).method("series").until(15);
    assertEquals(4, pullback.accuracy(1e-3).solve().report().order().orElseThrow());
    assertEquals(List.of(), pullback.accuracy(1e-5).solve().warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "x' = -1000*(x - sin(2*pi*t)); x(0) = 1 | 5 | direct solver | too short",
        "x' = -1000*(x - sin(2*pi*t)); x(0) = 1 | 2000 | envelope | to cover 2000",
        "x' = -x + sin(t) + sin(sqrt(2)*t); x(0) = 0 | 900 | direct solver | no single evident period",
        "x' = 1 - abs(x) + sin(9*t); x(0) = -0.5 | 900 | envelope | to cover",
        "x' = y; y' = -9.87*(1 + 0.4*cos(2*pi*t))*x - 0.2*y - x^3; x(0) = 0.1; y(0) = 0 | 400 | direct solver | changes too much",
        "x' = y; y' = -sin(x)*(1 + 4000*cos(4000*t)); x(0) = 1; y(0) = 0 | 300 | pullback | less work",
        "x' = 0.1*(sin(t/300) - x*max(0, sin(2*pi*t))); x(0) = 0 | 3000 | envelope | to cover 3000",
        "x' = 0.1*(t/1000 - x*abs(x)*(1 + sin(2*pi*t))); x(0) = 1 | 3000 | envelope | to cover 3000"
      })
  void choosesTheCheapestMethodAndSaysWhy(String text, double until, String method, String reason) {
    Model model = model(text);
    Trajectory run = Pullback.of(model).accuracy(1e-4).until(until).every(until / 97).solve();
    assertTrue(run.report().method().startsWith(method), run.toString());
    assertTrue(run.report().reason().contains(reason), run.toString());
    assertEquals(List.of(), run.warnings());
    Trajectory truth = Direct.of(model).until(until).every(until / 97).solve();
    assertClose(truth.values("x"), run.values("x"), 1e-4);
  }

  @ParameterizedTest
  @CsvSource({"neuron", "neurospora", "nox", "chapman", "infusion", "diode", "bridge"})
  void keepsItsPromiseOnRealModels(String name) throws IOException {
    FieldModel field = FieldModel.read(name);
    Pullback pullback = Pullback.of(field.model()).until(field.until()).every(field.every());
    field.assertShare(pullback.accuracy(1e-4).solve(), 1e-4);
  }

  /** Its trial outlasts the first allowance, while the seasons hold the envelope to short steps. */
  @Test
  void letsTheSeriesFinishWhereItForeseesLessWork() throws IOException {
    FieldModel soil = FieldModel.read("soil");
    Trajectory run =
        Pullback.of(soil.model()).accuracy(1e-4).until(soil.until()).every(soil.every()).solve();
    assertEquals("pullback of order 2", run.report().method());
    soil.assertShare(run, 1e-4);
  }

  @Test
  void theAveragedSolutionDoesNotDependOnWhatWasCheapest() {
    Pullback pullback = Pullback.of(Fixtures.reference("chemistry")).accuracy(1e-3).until(15);
    Trajectory cheapest = pullback.solve();
    assertEquals("direct solver", cheapest.report().method());
    assertClose(
        pullback.method("series").solve().averaged().values("co"),
        cheapest.averaged().values("co"),
        0);
    // Without a series it is the envelope, here the value -1000*2*pi/(1000^2 + 4*pi^2) at phase 0.
    Model stiff = model("x' = -1000*(x - sin(2*pi*t)); x(0) = 1");
    assertEquals(-6.28294e-3, Pullback.of(stiff).until(5.3).solve().averaged().last()[0], 1e-7);
  }

  @Test
  void saysWhyANamedSeriesFails() {
    Pullback stiff = Pullback.of(model("x' = -1000*(x - sin(2*pi*t)); x(0) = 1")).until(5);
    String message =
        assertThrows(ComputationException.class, stiff.method("series")::solve).getMessage();
    assertTrue(message.contains("rate 1000"), message);
    assertThrows(InputException.class, () -> stiff.method("fast"));
  }

  @Test
  void noticesChaosWhereKinksSetEveryStep() {
    Model stepped =
        model(
            "x' = 10*(y - x); y' = 28*x - y - x*z + mod(t, 0.002); z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 20");
    Report report = Pullback.of(stepped).method("direct").until(50).every(1).solve().report();
    assertTrue(report.missedAccuracy(), report.toString());
  }

  @Test
  void admitsWhenNothingCanKeepThePromise() {
    Model lorenz =
        model(
            "x' = 10*(y - x); y' = 28*x - y - x*z; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 20");
    assertTrue(Pullback.of(lorenz).until(60).solve().warnings().get(0).contains("not assured"));
    assertThrows(
        InputException.class,
        () -> Pullback.of(lorenz).integrator(Integrator.euler(0.1)).until(1).solve());
  }
}
