package org.lieavg.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.InputException;

class ModelTest {
  private static final Model.Builder BASE = Model.named("m").parameter("w", 4).parameter("z2", 1);

  private static void assertMessage(String part, Runnable action) {
    String message = assertThrows(InputException.class, action::run).getMessage();
    assertTrue(message.contains(part), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sin(w*t) + x*cos(3*w*t) | 2 | 1", "sin(2*w*t) + cos(3*w*t) | 2 | 1",
            "abs(cos(w*t)) + sin(w*t) | 2 | 1",
        "abs(cos(w*t)) | 1 | 1", "x*cos(w*t)*sin(w*t) | 1 | 1", "sin(x - w*t) | 2 | 1",
        "sin(w*t + sin(2*w*t)) | 2 | 1", "heav(mod(t, pi*w) - 1) | 1 | -1",
            "w*t/pi - flr(w*t/pi) | 1 | 1"
      })
  void thePeriodIsFoundAndFollowsAParameter(String rate, double multipleOfPi, double power) {
    Model model = BASE.equation("x", rate).build();
    assertEquals(multipleOfPi * Math.PI / Math.pow(4, power), model.period(), 1e-14);
    assertEquals(multipleOfPi * Math.PI / Math.pow(5, power), model.with("w", 5).period(), 1e-14);
  }

  @Test
  void aRoundedPeriodStandsForTheExactOne() {
    assertEquals(Math.PI, BASE.equation("x", "sin(w*t)").period(3.1416).build().period(), 1e-15);
  }

  @Test
  void anAmbiguousPeriodIsAskedFor() {
    Model.Builder seasons = BASE.equation("x", "sin(2*pi*t)*cos(2*pi*t/365)");
    assertMessage("1 in sin(2*pi*t); 365 in cos(2*pi*t/365)", seasons.build()::period);
    assertEquals(1, seasons.period(1).build().period());
    assertMessage("does not fit", seasons.period(0.9).build()::period);
    assertMessage(
        "no single evident period", BASE.equation("x", "sin(t)*heav(t - 1000)").build()::period);
    assertMessage("do not depend on t", BASE.equation("x", "-x").build()::period);
  }

  @Test
  void namesResolveInAnyOrderAndBuildersDoNotChange() {
    Model.Builder builder =
        BASE.equation("x", "a + f(x, 2) + S(t - 1)")
            .define("a", "2*b")
            .define("b", "w*x")
            .function("f", List.of("w", "x"), "w^x + b")
            .forcing("S", "t^2");
    builder.define("a", "0");
    assertArrayEquals(new double[] {24 + 9 + 12 + 16}, builder.build().rates(5, 3));
    assertArrayEquals(
        new double[] {0 + 9 + 3 + 16},
        builder.build().with("w", 1).toBuilder().define("a", "0").build().rates(5, 3));
  }

  @Test
  void chainsHaveEndsAndRingsDoNot() {
    Model.Builder chain = BASE.chain("u", 3, "u[i+1] - u[i-1] + i");
    assertMessage("Unknown name 'u0'", chain::build);
    assertArrayEquals(
        new double[] {14, 22, -17},
        chain.define("u0", "7").define("u4", "0").build().rates(0, 10, 20, 30));
    Model ring = BASE.ring("u", 3, "u[i+1] - u[i-1]").initial("u", "10*i").build();
    assertArrayEquals(new double[] {-10, 20, -10}, ring.rates(0, ring.initial()));
  }

  @Test
  void mistakesAreNamed() {
    assertMessage(
        "Unknown name 'z3' in the equation for x. Did you mean 'z2'?",
        BASE.equation("x", "z3")::build);
    assertMessage("Did you mean 'sin'?", BASE.equation("x", "sinn(x)")::build);
    assertMessage(
        "a uses b uses a", BASE.equation("x", "a").define("a", "b").define("b", "1 + a")::build);
    assertMessage("names both", BASE.equation("w", "1")::build);
    assertMessage("w is not a function", BASE.equation("x", "w(1 - x)")::build);
    assertMessage("reserved", BASE.equation("t", "1")::build);
    assertMessage("In the equation for x: expected ')'", () -> BASE.equation("x", "(1 + x"));
    assertMessage("no 'y'", BASE.equation("x", "1").initial("y", 1)::build);
    assertMessage("finite", BASE.equation("x", "1").parameter("k", Double.NaN)::build);
    assertMessage("Did you mean 'w'?", () -> BASE.equation("x", "1").build().with("W", 1));
  }

  @Test
  void definitionsThatDoubleAreRefusedBeforeTheyFillTheMemory() {
    Model.Builder builder = BASE.equation("x", "a60").define("a0", "x");
    for (int i = 1; i <= 60; i++) {
      builder = builder.define("a" + i, "a" + (i - 1) + "*a" + (i - 1));
    }
    assertMessage("operations once its definitions are written out", builder::build);
  }
}
