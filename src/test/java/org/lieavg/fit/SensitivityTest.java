package org.lieavg.fit;

import static java.lang.Math.exp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.Direct;
import org.lieavg.forcing.Forcing;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

class SensitivityTest {
  private static Model.Builder decay() {
    return Model.named("decay").parameter("k", 0.3).parameter("d", 2).equation("c", "-k*c");
  }

  private static void assertIs(DoubleUnaryOperator exact, Sensitivity found, String of, String by) {
    double[] expected = Arrays.stream(found.times()).map(exact).toArray();
    double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertArrayEquals(expected, found.derivative(of, by), 1e-8 * size + 1e-300, of + " by " + by);
  }

  @ParameterizedTest
  @CsvSource({"end,sirs", "end,oral", "end,fishery", "regime,sirs", "regime,fishery"})
  void agreesWithSciPy(String kind, String name) throws IOException {
    JsonObject reference = Reference.values(kind, name);
    JsonObject slopes = reference.getAsJsonObject("sensitivity");
    for (String state : slopes.keySet()) {
      JsonObject row = slopes.getAsJsonObject(state);
      Sensitivity.Builder builder =
          Sensitivity.of(Reference.model(name)).parameters(row.keySet().toArray(String[]::new));
      Sensitivity found =
          kind.equals("end")
              ? builder.at(reference.get("t").getAsDouble()).solve()
              : builder.periodic().at(0).solve();
      double value = reference.getAsJsonObject("state").get(state).getAsDouble();
      assertEquals(value, found.values(state)[0], 1e-8 * value);
      for (String by : row.keySet()) {
        double slope = row.get(by).getAsDouble();
        assertEquals(
            slope,
            found.table().doubleColumn("d" + state + "/d" + by).getDouble(0),
            1e-7 * Math.abs(slope),
            state + " by " + by);
      }
    }
  }

  @Test
  void outputsAndInitialValuesFollowTheirFormulas() {
    Model model = decay().initial("c", "d^2").output("y", "k*log(c) + t").build();
    Sensitivity found = Sensitivity.of(model).parameters("k", "d").until(5).every(0.5).solve();
    assertEquals(List.of("t", "dc/dk", "dc/dd", "dy/dk", "dy/dd"), found.table().columnNames());
    assertIs(t -> 4 * exp(-0.3 * t), found, "c", "d");
    assertIs(t -> Math.log(4) - 0.6 * t, found, "y", "k");
    found = Sensitivity.of(model).parameters("c(0)", "d").at(0, 0, 3).solve();
    assertIs(t -> exp(-0.3 * t), found, "c", "c(0)");
    assertIs(t -> 0, found, "c", "d");
  }

  /** The value at a dose's time is the one after it, also at the start and at the end. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.25, 0.3})
  void rowsAtDoses(double end) {
    Model model =
        decay()
            .parameter("tau", 0.1)
            .parameter("lag", 0)
            .initial("c", 0)
            .jumpEvery("tau", "lag", "c = c + d")
            .build();
    double[] times =
        Arrays.stream(new double[] {0, 0.1, 0.25, 0.3}).filter(t -> t <= end).toArray();
    Sensitivity found = Sensitivity.of(model).parameters("d", "tau", "lag").at(times).solve();
    for (int row = 0; row < times.length; row++) {
      double[] expected = new double[3];
      for (int k = 0; k <= row; k++) {
        double left = exp(-0.3 * (times[row] - 0.1 * k));
        expected[0] += left;
        expected[1] += 0.6 * k * left;
        expected[2] += 0.6 * left;
      }
      assertEquals(2 * expected[0], found.values("c")[row], 1e-9);
      assertEquals(expected[0], found.derivative("c", "d")[row], 1e-9);
      assertEquals(expected[1], found.derivative("c", "tau")[row], 1e-9);
      assertEquals(expected[2], found.derivative("c", "lag")[row], 1e-9);
    }
  }

  @Test
  void aClocksInitialValueMovesItsDoses() {
    Model model =
        decay()
            .equation("clock", "1")
            .initial("c", 0)
            .initial("clock", 0)
            .jumpWhen("clock > 2", "clock = 0; c = c + d")
            .build();
    Sensitivity found = Sensitivity.of(model).parameters("clock(0)").at(1, 3, 5).solve();
    double[] expected = Arrays.stream(found.values("c")).map(c -> -0.3 * c).toArray();
    assertArrayEquals(expected, found.derivative("c", "clock(0)"), 1e-9);
    assertIs(t -> 1, found, "clock", "clock(0)");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1e-12, 0.1})
  void growthFromATinyStartKeepsItsDigits(double start) {
    Model model =
        Model.named("logistic")
            .parameter("r", 1)
            .equation("x", "r*x*(1 - x)")
            .initial("x", start)
            .output("y", "log(x)")
            .build();
    Sensitivity found = Sensitivity.of(model).parameters("r", "x(0)").until(200).every(1).solve();
    DoubleUnaryOperator room = t -> 1 / (1 + start / (1 - start) * exp(t));
    assertIs(t -> t * room.applyAsDouble(t), found, "y", "r");
    assertIs(t -> room.applyAsDouble(t) / start / (1 - start), found, "y", "x(0)");
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 40, 150})
  void aDeepTroughKeepsItsDigits(double depth) {
    Model model =
        OdeFile.parse("par a=" + depth + "\nx'=-a*sin(t)*x\naux y=log(x)\ninit x=1\ndone");
    Sensitivity found = Sensitivity.of(model).parameters("a", "x(0)").until(13).every(1).solve();
    assertIs(t -> Math.cos(t) - 1, found, "y", "a");
    assertIs(t -> 1, found, "y", "x(0)");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1, 1e12})
  void aStateAtRestHidesNoResponse(double size) {
    Model model = OdeFile.parse("par a=0,s=" + size + "\nx'=s-x+a*cos(t)\nx(0)=s\ndone");
    Sensitivity found = Sensitivity.of(model).parameters("a").until(50).every(1).solve();
    assertIs(t -> (Math.cos(t) + Math.sin(t) - exp(-t)) / 2, found, "x", "a");
  }

  @Test
  void aTroughBeyondDoublesIsRefused() {
    Model model = OdeFile.parse("par a=500\nx'=-a*sin(t)*x\ninit x=1\ndone");
    Sensitivity.Builder builder = Sensitivity.of(model).parameters("a").at(6);
    String message = assertThrows(ComputationException.class, builder::solve).getMessage();
    assertTrue(message.contains("logarithm"), message);
  }

  /** Each has the parameters p and q and the state x. */
  static Stream<String> periodicModels() {
    return Stream.of(
        // The period is a parameter.
        "x'=-q*x+sin(10*p*t)^2\ninit x=1",
        "x'=-q*x^2\nc'=1\nglobal 1 c-p {c=0;x=x+q}\ninit x=1",
        // Sliding, while the period moves.
        "x'=-sign(x-q)+1.5*sin(10*p*t)-(x-q)\ninit x=1",
        "x'=2+sin(2*pi*t)-q*x\nglobal 1 sin(2*pi*t)-0.1*x-p {x=x/2}\ninit x=1",
        "x'=-1e5*(x-y^2)\ny'=q*x-y+p*cos(2*pi*t)\ninit x=0,y=0",
        // A conserved sum whose weights and level depend on the parameters.
        "x'=(y-x*(2+sin(2*pi*t)))/p\ny'=(x*(2+sin(2*pi*t))-y)/q\nx(0)=q\ny(0)=1",
        // A state that only collects.
        "x'=p+cos(2*pi*t)-q*x\ntotal'=x\ninit x=1",
        // The period is doubled.
        "x'=-q*x\nglobal 1 sin(2*pi*t-1) {x=8.7*p*x*(1-x)}\ninit x=0.5");
  }

  private static double[] differences(Model model, String by, double[] times) {
    double value = model.parameters().get(by);
    double h = 1e-7;
    double[][] sides =
        Stream.of(value - h, value + h)
            .map(p -> Direct.of(model.with(by, p)).tolerance(1e-14).at(times).solve().values("x"))
            .toArray(double[][]::new);
    double[] slopes = new double[times.length];
    Arrays.setAll(slopes, k -> (sides[1][k] - sides[0][k]) / (2 * h));
    return slopes;
  }

  @ParameterizedTest
  @MethodSource("periodicModels")
  void runsAndRegimesAgreeWithDifferencesOfALongRun(String text) {
    Model model = OdeFile.parse("par p=0.5,q=0.3\n" + text + "\ndone");
    double[] times = {80.03, 80.31, 80.77, 81.2, 83.61};
    Sensitivity.Builder builder = Sensitivity.of(model).parameters("p", "q").at(times);
    for (String by : List.of("p", "q")) {
      double[] expected = differences(model, by, times);
      double error = 1e-5 * (1 + Arrays.stream(expected).map(Math::abs).max().orElseThrow());
      assertArrayEquals(expected, builder.solve().derivative("x", by), error, "run by " + by);
      assertArrayEquals(expected, builder.periodic().solve().derivative("x", by), error, by);
    }
  }

  @Test
  void aSwitchOnAClockMoves() {
    Model model = OdeFile.parse("par p=2\nc'=1\nx'=heav(c-p)+exp(-1e6*(c-3*p)^2)*t\ndone");
    Sensitivity found = Sensitivity.of(model).parameters("p").at(1, 4, 50).solve();
    assertIs(t -> t < 2 ? 0 : t < 6 ? -1 : 3e-3 * Math.sqrt(Math.PI) - 1, found, "x", "p");
  }

  @Test
  void aRegimeIsReadAfterItsDoseInAnyPeriod() {
    Model model = decay().initial("c", 0).jumpEvery("0.1", "0", "c = c + d").build();
    Sensitivity found =
        Sensitivity.of(model).parameters("d").periodic().at(-7.3, 0, 0.3, 1234.7).solve();
    assertIs(t -> 1 / (1 - exp(-0.03)), found, "c", "d");
  }

  @Test
  void aSlowRegimeNeedsNoRun() {
    Model model = OdeFile.parse("par k=1e-5\nx'=1+sin(2*pi*t)-k*x\ndone");
    Sensitivity found = Sensitivity.of(model).parameters("k").periodic().solve();
    assertEquals(1, found.times()[found.times().length - 1]);
    assertEquals(-1e10, found.derivative("x", "k")[0], 1e4);
  }

  @Test
  void chaosIsWarnedOf() {
    Model lorenz =
        OdeFile.parse("par r=28\nx'=10*(y-x)\ny'=x*(r-z)-y\nz'=x*y-8*z/3\ninit x=1\ndone");
    List<String> warnings = Sensitivity.of(lorenz).parameters("r").at(60).solve().warnings();
    assertTrue(warnings.get(0).contains("chaos"), warnings::toString);
  }

  @Test
  void aPeriodThatStretchesMeasurementsIsRefused() {
    Model model =
        decay()
            .period("d")
            .forcing("f", Forcing.of(new double[] {0, 1, 2, 3}, new double[] {1, 3, 2, 5}).span(4))
            .equation("c", "f - k*c")
            .initial("c", 0)
            .build();
    Sensitivity.Builder builder = Sensitivity.of(model).at(3);
    assertTrue(builder.parameters("k").solve().derivative("c", "k")[0] < 0);
    String message =
        assertThrows(InputException.class, builder.parameters("d")::solve).getMessage();
    assertTrue(message.contains("stretched"), message);
  }

  @ParameterizedTest
  @CsvSource({"c,c(0)", "kk,Did you mean 'k'", "d,twice"})
  void wrongNamesAreExplained(String name, String advice) {
    Sensitivity.Builder builder =
        Sensitivity.of(decay().initial("c", 1).build()).parameters("d", name).at(1);
    String message = assertThrows(InputException.class, builder::solve).getMessage();
    assertTrue(message.contains(advice), message);
  }
}
