package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.assertClose;
import static org.lieavg.averaging.Fixtures.model;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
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
    Pullback pullback = Pullback.of(Fixtures.reference("chemistry")).until(15);
    assertEquals(4, pullback.accuracy(1e-3).solve().report().order().orElseThrow());
    assertEquals(List.of(), pullback.accuracy(1e-5).solve().warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "x' = -1000*(x - sin(2*pi*t)); x(0) = 1 | rate 1000",
        "x' = -x + sin(t) + sin(sqrt(2)*t); x(0) = 0 | no single evident period",
        "x' = 1 - abs(x) + sin(9*t); x(0) = -1 | kink"
      })
  void fallsBackToTheDirectSolverAndSaysWhy(String text, String reason) {
    Model model = model(text);
    Trajectory run = Pullback.of(model).accuracy(1e-7).until(5).solve();
    assertEquals("direct solver", run.report().method());
    assertTrue(run.warnings().get(0).contains(reason), run.toString());
    assertClose(
        Direct.of(model).until(5).tolerance(1e-13).solve().values("x"), run.values("x"), 1e-7);
  }

  @Test
  void admitsWhenNothingCanKeepThePromise() {
    Model lorenz =
        model(
            "x' = 10*(y - x); y' = 28*x - y - x*z; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 20");
    assertTrue(Pullback.of(lorenz).until(60).solve().warnings().get(1).contains("not assured"));
    assertThrows(
        InputException.class,
        () -> Pullback.of(lorenz).integrator(Integrator.euler(0.1)).until(1).solve());
  }
}
