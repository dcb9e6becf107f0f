package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Exact.assertSame;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.internal.cli.Run;
import org.lieavg.io.Export;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import org.lieavg.sweep.Sweep;
import tech.tablesaw.api.Table;

class SeveralFrequenciesTest {
  private static final double ROOT = Math.sqrt(2);

  private static Model kapitza(double ratio) {
    return Model.named("two-tone Kapitza")
        .parameter("g", 0.002)
        .parameter("a", 0.012)
        .parameter("b", 0.008)
        .parameter("w", 100)
        .parameter("u", 100 * ratio)
        .equation("x", "v")
        .equation("v", "-g*v - (1 + a*w^2*cos(w*t) + b*u^2*cos(u*t))*sin(x)")
        .initial("x", 3)
        .initial("v", 0)
        .build();
  }

  private static Model mixer(double w, double u) {
    return Model.named("sum and difference")
        .parameter("w", w)
        .parameter("u", u)
        .parameter("e", 1)
        .equation("x", "e*(y + y*cos(w*t) + x*sin(u*t))")
        .equation("y", "e*(-x + x^2*sin(w*t) + y*cos(w*t)*cos(u*t))")
        .initial("x", 0.5)
        .initial("y", 0.25)
        .build();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.4142135623730951, 1.7320508075688772, Math.E, Math.PI})
  void eachToneAddsHalfItsSquare(double ratio) {
    Averaging third = Averaging.of(kapitza(ratio)).order(3);
    Formulas formulas = third.formulas();
    assertEquals(0, formulas.term(2).size());
    assertSame("-(a^2*w^2 + b^2*u^2)/2*sin(x)*cos(x)", formulas.term(3).component("v"));
    assertEquals(List.of(), formulas.warnings());
    assertArrayEquals(formulas.term(3).value(0, 1, 2), third.build().term(3, 1, 2), 1e-14);
  }

  @Test
  void sumAndDifferenceTonesDivide() {
    Formulas formulas = Averaging.of(mixer(20, 20 * ROOT)).order(3).formulas();
    assertSame("-e^2*x^2/(2*w)", formulas.term(2).component("x"));
    double[] third = {0.000625, -0.00115847086912};
    assertArrayEquals(third, formulas.term(3).value(0, 0.5, 0.25), 1e-14);
    assertArrayEquals(third, formulas.symbolic().decimal().term(3).value(0, 0.5, 0.25), 1e-14);
    assertArrayEquals(
        Averaging.of(mixer(35, 55)).order(3).build().term(3, 0.5, 0.25),
        formulas.term(3).with("w", 35).with("u", 55).value(0, 0.5, 0.25),
        1e-15);
    assertThrows(InputException.class, () -> formulas.brackets(2));
    assertThrows(
        InputException.class, () -> Averaging.of(mixer(20, 20 * ROOT)).correctors(2).build());
  }

  @ParameterizedTest
  @CsvSource({"7.07, 1", "7.07, 2", "7.07, 3", "7.07, 4", "7.51, 4", "7.51, 3"})
  void theDefectFallsOneOrderBeyondTheFormulas(double u, int order) {
    for (Gauge gauge : Gauge.values()) {
      Model model = mixer(5, u).with("e", 0.1);
      Formulas formulas = Averaging.of(model).order(order).gauge(gauge).formulas();
      assertEquals(order + 1, Defects.order(model, formulas, 0.04, 0.5, 0.25), 0.15);
    }
  }

  @Test
  void theInverseUndoesThePullback() {
    double[] gaps = new double[2];
    for (int k = 0; k < 2; k++) {
      AveragedSystem system =
          Averaging.of(mixer(20, 20 * ROOT)).order(3).build().with("e", 1.0 / (1 + k));
      gaps[k] = system.inverse(0.7, system.pullback(0.7, 0.5, 0.25))[1] - 0.25;
    }
    assertEquals(16, gaps[0] / gaps[1], 2);
  }

  @Test
  void aSmallDivisorIsNamedAndItsHarmonicStays() {
    Model model = mixer(20, 30.3);
    Formulas formulas = Averaging.of(model).order(4).formulas();
    assertTrue(
        formulas.warnings().get(0).contains("2*u - 3*w = 0.6"), formulas.warnings().toString());
    AveragedSystem system = Averaging.of(model).order(4).build();
    assertEquals(List.of("x", "y", "t_slow"), system.states());
    assertEquals(formulas.field().value(1.3, 0.5, 0.25)[1], system.rates(0.5, 0.25, 1.3)[1], 1e-14);
    assertEstimated(model, 4, 50);
    assertTrue(
        Averaging.of(mixer(20, 20.3)).formulas().warnings().get(0).contains("divisor, 0.3,"));
  }

  private static void assertEstimated(Model model, int order, double until) {
    Trajectory truth = Direct.of(model).tolerance(1e-12).until(until).every(0.0137).solve();
    Trajectory run =
        Pullback.of(Averaging.of(model).order(order).build()).until(until).every(0.0137).solve();
    double ratio = run.report().errorEstimate().orElseThrow() / Fixtures.supError(run, truth);
    assertTrue(ratio > 1 && ratio < 3, "order " + order + ": " + ratio);
  }

  @Test
  void runsKnowTheirError() {
    for (int order = 1; order <= 5; order++) {
      assertEstimated(mixer(50, 50 * ROOT), order, 40);
    }
    assertEstimated(kapitza(Math.sqrt(3)), 3, 10);
    assertEstimated(kapitza(ROOT), 3, 100);
    assertEstimated(kapitza(ROOT), 7, 100);
    // Here the series diverges, and the error is measured.
    assertEstimated(mixer(1.5, 1.5 * ROOT), 2, 3);
  }

  @Test
  void aLongRunOfADivergentSeriesSaysThatItsErrorIsUnknown() {
    Model fast =
        Model.named("fast").equation("x", "-5*x + cos(t) + sin(sqrt(2)*t)").initial("x", 0).build();
    Report report = Pullback.of(Averaging.of(fast).order(2).build()).at(1e5).solve().report();
    assertTrue(report.toString().contains("The error is unknown"), report.toString());
  }

  @Test
  void runsReachTheReferenceValues() {
    Trajectory run =
        Pullback.of(mixer(50, 50 * ROOT)).accuracy(1e-6).method("series").at(500).solve();
    assertArrayEquals(new double[] {-0.550969876, 0.105971288}, run.last(), 1e-6);
    run =
        Pullback.of(Averaging.of(kapitza(ROOT)).order(11).build()).estimate(false).at(500).solve();
    assertArrayEquals(new double[] {3.1700566, 0.0051022}, run.last(), 1e-6);
  }

  @Test
  void anAccuracyTakesTheSeriesForALongRun() {
    Trajectory run = Pullback.of(mixer(500, 500 * ROOT)).accuracy(1e-5).at(1000).solve();
    assertTrue(run.report().order().isPresent(), run.report().toString());
    assertFalse(run.report().missedAccuracy());
  }

  @Test
  void aSweepPassesFromAPeriodThroughTonesToABeat() {
    double[] tones = {100, 50 * ROOT, 50 * Math.sqrt(3), 75.2, 50.4};
    for (double first : new double[] {100, 50 * ROOT}) {
      Sweep sweep = Sweep.of(Averaging.of(mixer(50, first)).order(4).build());
      Table table =
          sweep
              .vary("u", tones)
              .measure("end", member -> member.trajectory().last()[0])
              .until(3)
              .solve()
              .table();
      for (int k = 0; k < tones.length; k++) {
        assertEquals(
            Direct.of(mixer(50, tones[k])).at(3).solve().last()[0],
            table.doubleColumn("end").get(k),
            1e-5);
      }
    }
  }

  @Test
  void aFrameAndAThirdToneAreTaken() {
    Model model =
        Model.named("framed")
            .parameter("e", 0.02)
            .equation("x", "v")
            .equation("v", "-x + e*(cos(sqrt(2)*t + 1) + x*cos(pi*t) - x^3)")
            .initial("x", 1)
            .initial("v", 0)
            .frame(Frame.cartesian("x", "v", "1"))
            .build();
    assertEstimated(model, 2, 100);
    Formulas formulas = Averaging.of(model).through("e", 2).formulas();
    assertArrayEquals(
        Averaging.of(model).order(2).build().rates(1, 0.5),
        formulas.field().value(0, 1, 0.5),
        1e-14);
  }

  @Test
  void aFrequencyThatScalesAllTheTonesHasPowers() {
    Model model =
        Model.named("scaled")
            .parameter("w", 40)
            .equation("x", "v")
            .equation("v", "-(1 + w*cos(w*t) + w*cos(sqrt(2)*w*t))*sin(x)")
            .build();
    assertSame(
        "-sin(x) - 3/4*sin(x)*cos(x)",
        Averaging.of(model).through("w", 0).formulas().field().component("v"));
    assertThrows(InputException.class, () -> Averaging.of(kapitza(ROOT)).through("w", 0));
  }

  @Test
  void theCommandLineAndTheExportsTakeThem(@TempDir Path folder) throws IOException {
    Model model = mixer(20, 20 * ROOT);
    Formulas formulas = Averaging.of(model).order(3).formulas();
    Path averaged = Files.writeString(folder.resolve("averaged.ode"), Export.ode(formulas));
    assertArrayEquals(
        formulas.field().value(0, 1, 2), OdeFile.read(averaged).rates(0, 1, 2), 1e-14);
    String file =
        Files.writeString(
                folder.resolve("m.ode"), "x'=-x+x*cos(30*t)^2+sin(30*sqrt(2)*t)\ninit x=1\ndone\n")
            .toString();
    assertTrue(Run.of("average", file, "--order", "2").out().contains("x' = -0.5*x"));
    assertTrue(
        Run.of("average", file, "--order", "2", "--at", "1").out().contains("\"period\":null"));
    Run run = Run.of("solve", file, "--order", "2", "--to", "3", "--every", "1");
    assertEquals(0, run.status(), run.err());
  }
}
