package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.assertClose;
import static org.lieavg.averaging.Fixtures.model;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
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
  void theAveragedSolutionIsNamedForTheMethodThatRan() {
    Pullback pullback =
        Pullback.of(Fixtures.reference("chemistry")).accuracy(1e-3).until(15).every(0.5);
    assertTrue(pullback.method("series").solve().averaged().name().endsWith(", averaged"));
    Trajectory direct = pullback.solve();
    assertEquals("direct, envelope", direct.averaged().name());
    double[] co = direct.values("co");
    assertEquals((co[2] + co[4]) / 2, direct.averaged().values("co")[3], 1e-14);
    // Here it is the value -1000*2*pi/(1000^2 + 4*pi^2) at phase 0.
    Model stiff = model("x' = -1000*(x - sin(2*pi*t)); x(0) = 1");
    assertEquals(-6.28294e-3, Pullback.of(stiff).until(5.3).solve().averaged().last()[0], 1e-7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"series", "envelope", "direct"})
  void coversAnOutputThatMagnifiesErrors(String method) {
    Model model =
        model(
                "n' = 0.08*(1 + 0.5*sin(2*pi*t))*n*(1 - n); m' = -0.08*(1 + 0.5*sin(2*pi*t))*n*(1 - n); n(0) = 0.5; m(0) = 0.5")
            .toBuilder()
            .output("lg", "ln(1 - n)")
            .output("balance", "1e20*(n + m - 1)")
            .build();
    Trajectory run = Pullback.of(model).accuracy(1e-3).method(method).until(200).every(100).solve();
    assertEquals(-Math.log1p(Math.exp(16)), run.values("lg")[2], 1e-3 * 16);
    assertEquals(List.of(), run.warnings());
  }

  @Test
  void anOutputThatIsZeroButForErrorsMissesNothing() {
    Model pendulum =
        model("x' = v; v' = -sin(x); x(0) = 1; v(0) = 0").toBuilder()
            .output("drift", "v^2/2 - cos(x) + cos(1)")
            .build();
    Trajectory run = Pullback.of(pendulum).until(2000).solve();
    assertEquals(List.of(), run.warnings());
    assertEquals(0, run.min("drift"), 1e-8);
  }

  @Test
  void namesAnOutputThatNoMethodKeeps() {
    Model model = model("n' = n*(1 - n); n(0) = 0.5").toBuilder().output("lg", "ln(1 - n)").build();
    Report report = Pullback.of(model).until(30).solve().report();
    assertTrue(
        report.missedAccuracy() && report.warnings().get(0).contains("output lg"),
        report.toString());
  }

  /** The resets come at multiples of ln 2, and each row is a little before or after one. */
  @ParameterizedTest
  @ValueSource(strings = {"envelope", "direct"})
  void showsTheRightSideOfAReset(String method) {
    Model neuron = model("T = 1; v' = 2 - v; when v > 1: v = 0; v(0) = 0");
    double[] times =
        IntStream.rangeClosed(1, 40)
            .mapToDouble(k -> k * Math.log(2) + (k % 2 - 0.5) * 1e-9)
            .toArray();
    double[] v = Pullback.of(neuron).accuracy(1e-3).method(method).at(times).solve().values("v");
    assertClose(IntStream.range(0, 40).mapToDouble(k -> k % 2).toArray(), v, 1e-3);
  }

  /** The level reaches 1 at t = 100,000, and an error of 1e-3 in it is worth 100 periods. */
  @Test
  void showsTheRightSideOfAResetThatLongStepsLeadTo() {
    Model tank =
        model("x' = 2*log(2)*1e-5*(1 - x/2)*(1 + sin(2*pi*t)); when x > 1: x = 0; x(0) = 0");
    Trajectory run = Pullback.of(tank).accuracy(1e-3).at(99_999.99, 200_000.01).solve();
    assertClose(new double[] {1, 0}, run.values("x"), 1e-3);
  }

  @Test
  void laterRunsEarnTheSeriesThatOneCannotPayFor() {
    Model model = Fixtures.reference("chemistry-seasons");
    Function<Double, Trajectory> run =
        s2 -> Pullback.of(model.with("s2", s2)).accuracy(1e-3).until(7300).every(73.1).solve();
    for (int k = 0; k < 12; k++) {
      assertEquals("envelope", run.apply(0.12).report().method());
    }
    IntStream.range(1, 30).forEach(k -> run.apply(0.12 + 1e-4 * k));
    Trajectory last = run.apply(0.11);
    assertTrue(last.report().order().isPresent(), last.toString());
    Fixtures.assertShare(
        Direct.of(model.with("s2", 0.11)).until(7300).every(73.1).solve(), last, 1e-3);
  }

  @Test
  void aDerivationIsKeptWithTheModel() {
    Definition model = Internals.of(Fixtures.reference("chemistry"));
    Truncation order = new Truncation(3, 3, false);
    Averaged.kept(model, order);
    Averaged.kept(model.with(Map.of("s2", 0.2)), order);
    Averaged third = new Work(0).attempt(() -> Averaged.kept(model.with(Map.of("s2", 0.3)), order));
    assertEquals(0.3, third.model().parameters().get("s2"));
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
