package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.averaging.Fixtures.model;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** Filippov's motion along a switch, against closed forms and solutions by events. */
class SlidingTest {
  static Model read(String name) {
    return OdeFile.read(Path.of("src/test/resources/field/runs/" + name + ".ode"));
  }

  private static void assertPath(
      Model model, String state, double until, DoubleUnaryOperator exact) {
    for (Integrator method : List.of(Integrator.adaptive(), Integrator.stiff())) {
      Trajectory run = Direct.of(model).integrator(method).until(until).every(until / 97).solve();
      assertArrayEquals(Arrays.stream(run.times()).map(exact).toArray(), run.values(state), 1e-8);
      assertEquals(List.of(), run.warnings());
    }
  }

  @Test
  void aBlockSticksAndSlips() {
    assertArrayEquals(
        new double[] {1.281591, 0.207300}, Direct.of(read("block")).until(50).solve().last(), 1e-6);
    Trajectory mass =
        Pullback.of(read("sticking-mass")).accuracy(1e-4).until(50).every(0.05).solve();
    // It rests wherever the spring and the push together are weaker than the friction.
    assertEquals(0, mass.values("v")[14], 1e-9);
    assertEquals(List.of(), mass.warnings());
  }

  /**
   * The greatest speed of a block that a force a·sin 2πt pushes forward against a friction of 1.
   */
  private static double fastest(double a) {
    double slips = Math.asin(1 / a);
    return (2 * a * Math.cos(slips) - (Math.PI - 2 * slips)) / (2 * Math.PI);
  }

  /** While nothing moves, one step covers any number of periods. */
  @Test
  void aBlockAtRestSlipsInARunOfAnyLength() {
    Random random = new Random(1);
    for (int k = 0; k < 12; k++) {
      double a = 1 + Math.pow(10, random.nextDouble(-2, 0));
      double peak = 100 * random.nextInt(1, 20) + 0.5 - Math.asin(1 / a) / (2 * Math.PI);
      String force =
          k % 2 == 0 ? "v' = a*sin(2*pi*t)" : "T = 1; h' = 2*pi + 1e-30*v; h(0) = 0; v' = a*sin(h)";
      Model block = model("a = " + a + "; " + force + " - heav(v) + 3*heav(-v); v(0) = 0");
      assertEquals(fastest(a), Direct.of(block).at(peak, 2000).solve().values("v")[0], 1e-8);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.01*sin(pi*t/2500)", "1.01*s*(2 - s)"})
  void longStepsFindTheFewPeriodsInWhichABlockSlips(String amplitude) {
    Model block =
        model(
            "s' = 1e-3*(1 - s/3); s(0) = 0; x' = v; x(0) = 0; v(0) = 0; v' = %s*sin(2*pi*t) - heav(v) + 3*heav(-v)"
                .formatted(amplitude));
    Trajectory run =
        Pullback.of(block).accuracy(1e-3).method("envelope").until(2000).every(100).solve();
    assertEquals("envelope", run.report().method());
    assertEquals(fastest(1.01), run.max("v"), 1e-3 * fastest(1.01));
  }

  /** From rest it sticks until the force reaches 1, at t = π/6. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sign(v)",
        "heav(v) - heav(-v)",
        "2*heav(3*v) - 1",
        "if(v > 0)then(1)else(-1)",
        "(v > 0) - (0 > v)",
        "sign(v)^3"
      })
  void theSpellingOfFrictionDoesNotMatter(String sign) {
    double slip = Math.PI / 6;
    assertPath(
        model("v' = 2*sin(t) - (" + sign + "); v(0) = 0"),
        "v",
        3.7,
        t -> t < slip ? 0 : 2 * (Math.cos(slip) - Math.cos(t)) - (t - slip));
  }

  @Test
  void aThermostatHoldsItsSetPointWhileItsHeaterCan() {
    // It reaches 19 at t1, and the heater fails at t = 3.
    double t1 = 10 * Math.log(7.0 / 6);
    assertPath(
        model("x' = (5 - x)/10 + 2*heav(19 - x)*heav(3 - t); x(0) = 18"),
        "x",
        6,
        t -> t < t1 ? 25 - 7 * Math.exp(-t / 10) : t < 3 ? 19 : 5 + 14 * Math.exp((3 - t) / 10));
    assertPath(model("x' = -3*sign(x - sin(t)); x(0) = 0"), "x", 20, Math::sin);
  }

  @Test
  void aSetPointDoesNotDriftInManySlides() {
    Model room = model("u' = 2*(10 + 8*sin(2*pi*t) - u) + 30*heav(20 - u); u(0) = 15");
    assertEquals(20, Direct.of(room).at(3000.25).solve().last()[0], 1e-10);
  }

  @Test
  void aKickTakesASolutionOffItsSurface() {
    assertPath(
        model("x' = -sign(x); x(0) = 0.5; every 2: x = x + 1"),
        "x",
        9.1,
        t -> Math.max(0, (t < 2 ? 0.5 : 1) - t % 2));
  }

  @Test
  void aSolutionSlidesAlongACurveAndBetweenWholeNumbers() {
    assertPath(
        model(
            "x' = -y - x*sign(x^2 + y^2 - 1); y' = x - y*sign(x^2 + y^2 - 1); x(0) = 0.5; y(0) = 0"),
        "x",
        10,
        t -> Math.min(1, 0.5 * Math.exp(t)) * Math.cos(t));
    assertPath(model("x' = 1.5 - floor(x); x(0) = 1"), "x", 5, t -> Math.min(2, 1 + t / 2));
  }

  @Test
  void twoBlocksStickAtOnceAndSlipInTurn() {
    // The upper block rubs on the lower, and that on the ground: they move off together at t = 1.
    Model blocks =
        model("u' = t - 2*sign(u - w); w' = 2*sign(u - w) - sign(w); u(0) = 0; w(0) = 0");
    assertPath(blocks, "w", 5, t -> t < 1 ? 0 : t < 3 ? (t - 1) * (t - 1) / 4 : t - 2);
    assertPath(
        blocks,
        "u",
        5,
        t -> t < 1 ? 0 : t < 3 ? (t - 1) * (t - 1) / 4 : 1 + (t * t - 9) / 2 - 2 * (t - 3));
  }

  @Test
  void aStiffRodIsHeldAtOneEnd() {
    Model rod =
        Model.named("rod")
            .chain("u", 30, "1e5*(u[i-1] - 2*u[i] + u[i+1])")
            .define("u0", "u1 + heav(1 - u1)")
            .define("u31", "0")
            .initial("u", "0")
            .build();
    assertEquals(1 / 30.0, Direct.of(rod).until(1000).every(1000).solve().last()[29], 1e-9);
  }
}
