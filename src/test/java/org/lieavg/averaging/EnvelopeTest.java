package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.assertClose;
import static org.lieavg.averaging.Fixtures.assertShare;
import static org.lieavg.averaging.Fixtures.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import tech.tablesaw.api.Row;

class EnvelopeTest {
  private static final double ACCURACY = 1e-4;
  private static final Pattern COUNT = Pattern.compile("solved (\\d+) periods");

  record Case(String name, double until, double share, Model model) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Case> cases() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/envelopes.txt")).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" \\| "))
        .map(f -> new Case(f[0], Double.parseDouble(f[1]), Double.parseDouble(f[2]), model(f[3])))
        .toList();
  }

  static long solved(Report report) {
    Matcher count = COUNT.matcher(report.reason());
    assertTrue(report.method().equals("envelope") && count.find(), report.toString());
    return Long.parseLong(count.group(1));
  }

  private static Pullback envelope(Model model) {
    return Pullback.of(model).accuracy(ACCURACY).method("envelope");
  }

  /** Both promises, at phases that do not repeat. */
  private static Trajectory assertPromise(Model model, double until) {
    double every = (until - model.start()) / 997.618034;
    Trajectory run = envelope(model).until(until).every(every).solve();
    Trajectory truth = Direct.of(model).until(until).every(every).tolerance(1e-12).solve();
    assertShare(truth, run, ACCURACY);
    model.states().forEach(state -> assertClose(truth.values(state), run.values(state), ACCURACY));
    assertEquals(List.of(), run.warnings());
    assertEquals("envelope", run.report().method());
    // The truth itself is no better than 1e-9 of a size.
    assertShare(truth, run, run.report().table().doubleColumn("share").get(0) + 1e-9);
    return run;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void keepsItsPromiseForFewPeriods(Case c) {
    Report report = assertPromise(c.model, c.until).report();
    assertTrue(solved(report) <= c.share * c.until / c.model.period(), report.toString());
  }

  @ParameterizedTest
  @CsvSource({"supercap, 300", "boost, 1000", "fatigue, 600", "lake, 1200", "stratosphere, 3000"})
  void followsRealModels(String name, int periods) throws IOException {
    FieldModel field = FieldModel.read(name);
    Trajectory run = envelope(field.model()).until(field.until()).every(field.every()).solve();
    field.assertShare(run, ACCURACY);
    for (Row row : run.report().table()) {
      // The solver's steps need not end on a peak.
      assertTrue(row.getDouble("size") > 0.98 * run.max(row.getString("state")), run.toString());
    }
    assertTrue(solved(run.report()) <= periods, run.toString());
  }

  /**
   * A limit cycle, a stiff solver's bias, a tipping point, a shallow trough, a kink in a slow
   * state, and one that drifts into the next period.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "5343 | x' = (0.189*x*(1 - x^2 - y^2) - 0.54*y + 0.0226*sin(2*pi*(t + 0.991)))/30; y' = (0.184*y*(1 - x^2 - y^2) + 0.692*x*(1 + 0.859*sin(2*pi*(t + 0.376))))/30; x(0) = 1.006; y(0) = 1.149",
        "4000 | x' = x*(0.175*(1 + 0.445*sin(2*pi*(t + 0.09)) - 1.187*x - 0.465*y) - 0.02*u)/200; y' = 0.115*y*(1 + 0.873*sin(2*pi*(t + 0.794)) - 1.133*y - 0.347*x)/200; u' = 300*(max(0, x*sin(2*pi*(t - 0.04)) + 0.1) - u); x(0) = 0.829; y(0) = 0.958; u(0) = 0",
        "1626 | T = 1; x' = 0.02*(x - x^3 - 0.1992 + 0.8*t/1626 + 0.0768*heav(0.46 - mod(t + 0.778, 1))); y' = 0.02*(x - y*(1 + 0.671*heav(0.338 - mod(t + 0.142, 1)))); x(0) = -1; y(0) = 0",
        "4172 | T = 1; x' = 0.00425*x*(1 + 0.542*sin(2*pi*(t + 0.65)) - x/3 - y/(0.5 + x)); y' = 0.00425*y*(0.999*x/(0.5 + x) - 0.45 + sin(t/222.5)/20); x(0) = 1; y(0) = 0.4",
        "1523 | w' = 25.36*(30*max(0, sin(2*pi*t) - 0.2) - w + g); g' = 0.00482*(w - g - 3*max(0, g - 12)); w(0) = 5; g(0) = 5",
        "1720 | T = 1; w' = 42.8*(30*max(0, sin(2*pi*t) + sin(t/478.5)/2 - 0.2) - w + g); g' = 0.00281*(w - g - 3*max(0, g - 12)); w(0) = 5; g(0) = 5"
      })
  void estimatesErrorsThatLastOrGrow(double until, String text) {
    Model model = model(text);
    // Whole periods, at which a fast state is only interpolated, and phases in between.
    double every = 4.25;
    Trajectory truth = Direct.of(model).until(until).every(every).solve();
    for (double accuracy : new double[] {1e-3, 1e-4, 1e-5}) {
      Trajectory run = envelope(model).accuracy(accuracy).until(until).every(every).solve();
      double estimate = run.report().table().doubleColumn("share").get(0);
      assertShare(truth, run, Math.min(accuracy, estimate));
      assertEquals("envelope", run.report().method());
    }
  }

  @Test
  void followsAConverterInClosedLoop() {
    Model buck = OdeFile.read(Path.of("src/test/resources/models/buck.ode"));
    assertPromise(buck, 0.2);
    Report whole = envelope(buck).until(6).every(0.1).solve().report();
    assertTrue(solved(whole) < 2000, whole.toString());
  }

  static List<GeneratedModel> generated() {
    return GeneratedModel.draw(31, 14);
  }

  /** The rates are made a thirtieth, and the run as much longer. */
  @ParameterizedTest
  @MethodSource("generated")
  void keepsItsPromiseInAnyUnits(GeneratedModel drawn) {
    List<String> rates = drawn.rates().stream().map(rate -> "(" + rate + ")/30").toList();
    GeneratedModel slow =
        new GeneratedModel(drawn.name(), rates, drawn.initial(), drawn.start(), 30 * drawn.span());
    Random random = new Random(drawn.name().hashCode());
    double[] units = Arrays.stream(slow.units(random, 20)).map(u -> Math.min(u, 1 / u)).toArray();
    double period = Math.pow(10, random.nextInt(-6, 7));
    assertPromise(slow.model(units, period), slow.until() * period);
  }

  @Test
  void takesAFrame() {
    Model duffing =
        Model.named("Duffing")
            .equation("x", "v")
            .equation("v", "-x - 0.001*(v + x^3 - cos(t))")
            .initial("x", 0.2)
            .initial("v", 0)
            .frame(Frame.amplitudePhase("x", "v", "1"))
            .build();
    Report report = assertPromise(duffing, 40_000).report();
    assertTrue(solved(report) < 1000, report.toString());
  }

  @Test
  void givesRowsAtTheVeryTimesOfDoses() {
    Model bolus = OdeFile.read(FieldModel.FOLDER.resolve("bolus.ode")).with("k", 1e-4);
    Trajectory run = envelope(bolus).until(120_000).every(600).solve();
    double kept = Math.exp(-12e-4);
    double[] expected =
        Arrays.stream(run.times())
            .map(t -> 5 * (1 - Math.pow(kept, t / 12 + 1)) / (1 - kept))
            .toArray();
    assertClose(expected, run.values("c"), ACCURACY);
    assertTrue(solved(run.report()) < 200, run.toString());
  }

  @Test
  void streamsMoreRowsThanItKeeps() {
    Model model = model("x' = 1e-6*(1 - x) + cos(2*pi*t); x(0) = 0");
    double[] worst = {0};
    long[] rows = {0};
    Report report =
        envelope(model).until(2e6).every(1).stream(
            (t, x) -> {
              assertEquals(rows[0]++, t);
              worst[0] = Math.max(worst[0], Math.abs(x[0] + Math.expm1(-1e-6 * t)));
            });
    assertEquals(2_000_001, rows[0]);
    assertEquals(0, worst[0], ACCURACY);
    assertTrue(solved(report) < 200, report.toString());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1, 3000.4, 3001, 3002, 3003, 3004})
  void drawsTheLineThroughTheStartsOfThePeriods(double until) {
    Model model = model("x' = -0.001*x + cos(2*pi*t); x(0) = 1");
    Trajectory run = envelope(model).until(until).every(7.3).solve();
    double[] expected =
        Arrays.stream(run.times())
            .map(t -> 2.533e-5 + (1 - 2.533e-5) * Math.exp(-0.001 * t))
            .toArray();
    assertArrayEquals(expected, run.averaged().values("x"), ACCURACY);
    assertArrayEquals(run.times(), run.averaged().times());
  }

  @ParameterizedTest
  @CsvSource({"envelope, 12", "envelope, 1200", "direct, 1"})
  void givesEachPeriodsMeanAndExtremes(String method, double every) {
    Model doses =
        Model.named("doses")
            .equation("c", "-0.001*c")
            .equation("w", "cos(pi*t/6 + 1)")
            .output("square", "c^2")
            .jumpEvery("12", "c = c + 5")
            .initial("c", 5)
            .initial("w", "6/pi*sin(1)")
            .build();
    Trajectory run = Pullback.of(doses).method(method).until(12_005).every(every).solve();
    Trajectory mean = run.periodMean();
    assertEquals(every < 1200 ? 1000 : 10, mean.times().length);
    double kept = Math.exp(-0.012);
    for (int row = 0; row < mean.times().length; row++) {
      double peak = 5 * (1 - Math.pow(kept, (mean.times()[row] + 6) / 12)) / (1 - kept);
      assertEquals(peak, run.periodMax().values("c")[row], 1e-6 * peak);
      assertEquals(peak * kept, run.periodMin().values("c")[row], 1e-6 * peak);
      assertEquals(peak * (1 - kept) / 0.012, mean.values("c")[row], 1e-6 * peak);
      assertEquals(
          peak * peak * (1 - kept * kept) / 0.024, mean.values("square")[row], 2e-6 * peak * peak);
      assertEquals(6 / Math.PI, run.periodMax().values("w")[row], 2e-6);
    }
    assertTrue(run.between(5000, 9000).periodMean().times()[0] >= 5006);
    assertThrows(InputException.class, () -> run.between(12_000, 12_005).periodMean());
  }

  @Test
  void saysWhenChaosDefeatsIt() {
    Model duffing = model("x' = y; y' = x - x^3 - 0.25*y + 0.4*cos(t); x(0) = 1; y(0) = 0");
    Report report = envelope(duffing).until(800).every(10).solve().report();
    assertTrue(report.missedAccuracy(), report.toString());
    assertFalse(envelope(duffing).until(30).solve().report().missedAccuracy());
  }

  @Test
  void needsAPeriod() {
    Model model = model("x' = -x; x(0) = 1");
    String message =
        assertThrows(InputException.class, () -> envelope(model).until(5).solve()).getMessage();
    assertTrue(message.contains("no period"), message);
  }

  @Test
  void followsAnOutputThatTheStatesDoNotShow() {
    Model model =
        model("c' = -0.1*c; every 12: c = 1; c(0) = 1").toBuilder()
            .output("above", "heav(c - 0.5)")
            .output("fast", "sin(20*pi*t)^2")
            .output("noise", "(c + 1) - c - 1")
            .build();
    Trajectory mean = Direct.of(model).until(24).solve().periodMean();
    assertEquals(Math.log(2) / 1.2, mean.values("above")[1], 1e-8);
    assertEquals(0.5, mean.values("fast")[1], 1e-8);
    Model partial = model.toBuilder().output("root", "sqrt(c - 0.5)").build();
    Trajectory undefined = Direct.of(partial).until(24).solve().periodMean();
    assertEquals(-Math.expm1(-1.2) / 1.2, undefined.values("c")[1], 1e-8);
  }
}
