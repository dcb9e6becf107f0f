package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.averaged;
import static org.lieavg.averaging.Fixtures.model;
import static org.lieavg.averaging.Fixtures.supError;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

class ErrorEstimateTest {
  /** Prints the figures quoted in docs/accuracy.md. */
  @Test
  void isAtLeastHalfTheErrorAndMostlyWithinTenTimes() throws IOException {
    List<Double> ratios = new ArrayList<>();
    for (Corpus entry : Corpus.all()) {
      List<AveragedSystem> systems =
          List.of(1, 2, 3, 5).stream().map(n -> averaged(entry.model(), n)).toList();
      for (double strength : new double[] {0.3, 1}) {
        Trajectory truth = entry.truth(strength);
        for (AveragedSystem system : systems) {
          Trajectory run =
              Pullback.of(strength == 1 ? system : system.with("s", strength))
                  .until(entry.until())
                  .every(entry.every())
                  .solve();
          double ratio = run.report().errorEstimate().orElseThrow() / supError(run, truth);
          assertTrue(
              ratio >= 0.5,
              entry + ", s = " + strength + ", order " + system.order() + ": " + ratio);
          ratios.add(ratio);
        }
      }
    }
    Collections.sort(ratios);
    long within = ratios.stream().filter(ratio -> ratio <= 10).count();
    System.out.printf(
        "estimate/error over %d runs: least %.2f, median %.2f, greatest %.1f; %d within 10%n",
        ratios.size(),
        ratios.get(0),
        ratios.get(ratios.size() / 2),
        ratios.get(ratios.size() - 1),
        within);
    assertTrue(within >= 0.9 * ratios.size());
  }

  @Test
  void includesTheIntegratorsError() {
    Model chemistry = Fixtures.reference("chemistry");
    Trajectory truth = Direct.of(chemistry).until(15).every(0.01).solve();
    Trajectory run =
        Pullback.of(averaged(chemistry, 5))
            .integrator(Integrator.euler(0.1))
            .until(15)
            .every(0.01)
            .solve();
    double ratio = run.report().errorEstimate().orElseThrow() / supError(run, truth);
    assertTrue(ratio > 1 && ratio < 3, "ratio " + ratio);
  }

  /** Thousands of periods, over which the kicks oscillate and nearly cancel. */
  @ParameterizedTest
  @CsvSource({
    "x' = v; v' = -0.02*v - 3000*cos(2000*t)*(x + 0.1*x^2), 4",
    "x' = v; v' = (1 - x^2)*v - x + 400*cos(500*t), 3",
    "x' = x*(1 + sin(300*t))*(1 - x/4) - x*v/(1 + x); v' = v*(x/(1 + x) - 0.4 + cos(300*t)), 2"
  })
  void holdsUnderFastForcing(String text, int order) {
    Model model = model(text + "; x(0) = 1; v(0) = 0.5");
    Trajectory run = Pullback.of(averaged(model, order)).until(40).every(0.01).solve();
    double error = supError(run, Direct.of(model).until(40).every(0.01).solve());
    assertEquals(1.5, run.report().errorEstimate().orElseThrow() / error, 0.4);
  }

  @Test
  void aClockAddsNoErrorOfItsOwn() {
    Trajectory run =
        Pullback.of(averaged(Fixtures.reference("chemistry-seasons"), 4))
            .until(3650)
            .every(1)
            .tolerance(1e-5)
            .solve();
    assertTrue(run.report().errorEstimate().orElseThrow() < 3e-4, run.toString());
  }

  @Test
  void wakesWhenASettledRunMeetsSomethingNew() {
    Model model =
        model(
            "T = 1; x' = 0.5 - 0.4*x^2 + (0.3 + 0.1*sin(t/8) + 1 + tanh((t - 2600)/30))*x*cos(2*pi*t); x(0) = 1");
    Trajectory run = Pullback.of(averaged(model, 3)).until(3000).every(0.37).solve();
    double error = supError(run, Direct.of(model).until(3000).every(0.37).solve());
    double ratio = run.report().errorEstimate().orElseThrow() / error;
    assertTrue(ratio > 0.8 && ratio < 5, "ratio " + ratio);
  }

  @Test
  void seesTheKickOfASingleSwitch() {
    Model model = model("T = 1; x' = 1 - 0.05*x + (1 + heav(t - 333.25))*cos(2*pi*t); x(0) = 20");
    Trajectory run = Pullback.of(averaged(model, 1)).until(1000).every(0.37).solve();
    double error = supError(run, Direct.of(model).until(1000).every(0.37).solve());
    double ratio = run.report().errorEstimate().orElseThrow() / error;
    assertTrue(error > 0.1 && ratio > 0.8 && ratio < 5, error + ", ratio " + ratio);
  }

  @Test
  void seesADivergentInverseThatDampingHidesAtOnce() {
    Table orders =
        Pullback.of(model("x' = -x^3 + 4*cos(5*t); x(0) = 0.8")).until(10).convergence(11).table();
    assertTrue(
        orders.doubleColumn("estimate").divide(orders.doubleColumn("error")).min() > 0.9,
        orders.toString());
  }

  @Test
  void canBeTurnedOffWithoutChangingTheResult() {
    Pullback pullback = Pullback.of(averaged(Fixtures.reference("harvest"), 3)).until(9);
    Trajectory without = pullback.estimate(false).solve();
    assertTrue(without.report().errorEstimate().isEmpty());
    assertEquals(0, supError(without, pullback.solve()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "x' = v; v' = -x + 0.1*cos(t); x(0) = 0; v(0) = 0 | 3 | frequency 1, | rotating frame",
        "x' = v; v' = -(1 - 0.2*cos(2*t))*x; x(0) = 1; v(0) = 0 | 2 | frequency 1, | rotating frame",
        "x' = -50*x + sin(2*pi*t); x(0) = 1 | 1 | rate 50 | an accuracy",
        "x' = -50*x + sin(2*pi*t); x(0) = 1 | 7 | rate 50 | an accuracy",
        "x' = 0.02/x - 0.04 + 2.9*cos(2*pi*t); x(0) = 0.5 | 12 | singularity | an accuracy"
      })
  void aDivergentSeriesIsNamedWithCauseAndRemedy(
      String text, int order, String cause, String remedy) {
    Model model = model(text);
    Trajectory run = Pullback.of(averaged(model, order)).until(50).solve();
    String warning = String.join(" ", run.warnings());
    assertTrue(
        warning.contains("diverges") && warning.contains(cause) && warning.contains(remedy),
        run.toString());
    assertTrue(
        run.report().errorEstimate().orElseThrow()
            > supError(run, Direct.of(model).until(50).solve()) / 2);
  }

  @Test
  void aLowOrderThatIsMerelyWrongIsNotCalledDivergent() {
    Model kapitza = Fixtures.reference("kapitza");
    String warning =
        String.join(" ", Pullback.of(averaged(kapitza, 2)).until(6).solve().warnings());
    assertTrue(warning.contains("not reliable") && warning.contains("Raise the order"), warning);
    assertFalse(warning.contains("diverges"), warning);
    assertEquals(List.of(), Pullback.of(averaged(kapitza, 3)).until(6).solve().warnings());
  }

  @Test
  void convergenceFindsTheBestOrderOfAnAsymptoticSeries() {
    Model model = model("x' = -x^2 + 1 + 8*cos(2*pi*t)*heav(sin(2*pi*t)); x(0) = 1.5");
    Convergence convergence = Pullback.of(model).until(4).convergence(8);
    Table table = convergence.table();
    assertEquals(
        table.doubleColumn("error").min(),
        table.doubleColumn("error").get(convergence.bestOrder() - 1));
    assertEquals(
        convergence.bestOrder(),
        table.where(table.booleanColumn("best").isTrue()).intColumn("order").get(0));
    Table linear =
        Pullback.of(model("x' = -x + cos(10*t); x(0) = 0")).until(2).convergence(4).table();
    for (int k = 0; k < 4; k++) {
      // The k-th corrector of this system has the amplitude 10^-k.
      assertEquals(1, linear.doubleColumn("term size").get(k) * Math.pow(10, k + 1), 0.05);
    }
  }

  @Test
  void theTimeTMapsAreConjugateToTheOrder() {
    Model model = model("x' = -x + cos(10*t)");
    Conjugacy maps = Conjugacy.of(averaged(model, 2));
    double decay = Math.exp(-Math.PI / 5);
    assertEquals(decay, maps.averagedMap(1)[0], 1e-12);
    assertEquals(decay + (1 - decay) / 101, maps.forcedMap(1)[0], 1e-12);
    assertEquals((1 - decay) * (1 / 101.0 - 0.01), maps.defect(1)[0], 1e-12);
  }
}
