package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.assertShare;
import static org.lieavg.averaging.Fixtures.averaged;
import static org.lieavg.averaging.Fixtures.model;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import org.lieavg.sweep.Sweep;

/** Neither the units nor the time at which a run is started may change its result. */
class InvarianceTest {
  private static final long SEED = Long.getLong("seed", 2);
  private static final double ACCURACY = 1e-4;
  private static final double SPAN = 100;
  private static final List<String> METHODS = List.of("series", "envelope", "direct");
  private static final double EVERY = 0.37;

  static List<GeneratedModel> models() {
    return GeneratedModel.draw(SEED, Integer.getInteger("models", 7));
  }

  private static Trajectory truth(GeneratedModel drawn) {
    return Direct.of(drawn.model())
        .until(drawn.start() + SPAN)
        .every(EVERY)
        .tolerance(1e-12)
        .solve();
  }

  @ParameterizedTest
  @MethodSource("models")
  void unitsOfStatesAndOfTimeChangeNothing(GeneratedModel drawn) {
    Random random = new Random(SEED + drawn.name().hashCode());
    Trajectory truth = truth(drawn);
    for (double period : new double[] {1, Math.pow(10, random.nextInt(-20, 21))}) {
      double[] units = drawn.units(random, 20);
      Model model = drawn.model(units, period);
      double until = (drawn.start() + SPAN) * period;
      for (String method : METHODS) {
        // Where a huge state changes sign the accuracy is absolute too, beyond any series.
        double[] taken =
            Arrays.stream(units)
                .map(u -> method.equals("series") ? Math.min(u, 1 / u) : u)
                .toArray();
        Pullback pullback =
            Pullback.of(drawn.model(taken, period)).accuracy(ACCURACY).method(method);
        Trajectory run = pullback.until(until).every(EVERY * period).solve();
        assertFalse(run.report().missedAccuracy(), run.toString());
        assertEquals(method.equals("series"), run.report().order().isPresent(), run.toString());
        assertSameBut(taken, truth, run, ACCURACY);
      }
      assertSameBut(
          units, truth, Direct.of(model).until(until).every(EVERY * period).solve(), 1e-7);
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void unitsChangeNeitherAFixedOrderNorItsEstimatedShare(GeneratedModel drawn) {
    double[] units = drawn.units(new Random(SEED + drawn.name().hashCode()), 20);
    Function<Model, Trajectory> solve =
        m -> Pullback.of(averaged(m, 2)).until(drawn.start() + SPAN).every(EVERY).solve();
    Trajectory plain = solve.apply(drawn.model());
    Trajectory scaled = solve.apply(drawn.model(units, 1));
    assertSameBut(units, plain, scaled, 1e-7);
    assertEquals(1, worstShare(scaled) / worstShare(plain), 0.1);
    assertEquals(plain.warnings().size(), scaled.warnings().size());
  }

  private static double worstShare(Trajectory run) {
    return run.report().table().doubleColumn("share").get(0);
  }

  private static void assertSameBut(
      double[] units, Trajectory plain, Trajectory run, double bound) {
    for (int i = 0; i < units.length; i++) {
      double unit = units[i];
      double[] values = Arrays.stream(run.values("x" + i)).map(x -> x / unit).toArray();
      assertShare(plain.values("x" + i), values, bound, "x" + i + " in " + unit + ": " + run);
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void aRunSplitAnywhereAgreesWithTheWhole(GeneratedModel drawn) {
    Trajectory truth = truth(drawn);
    double split = truth.times()[new Random(SEED + drawn.name().hashCode()).nextInt(1, 250)];
    double until = drawn.start() + SPAN;
    Direct direct = Direct.of(drawn.model()).every(EVERY);
    Trajectory rest =
        direct.start(split).from(direct.until(split).solve().last()).until(until).solve();
    assertShare(truth.between(split, until), rest, 1e-7);
    // The second part inherits the first one's error, so that is asked to be smaller.
    for (String method : METHODS) {
      Pullback pullback = Pullback.of(drawn.model()).every(EVERY).method(method);
      double[] reached = pullback.accuracy(ACCURACY / 100).until(split).solve().last();
      rest = pullback.accuracy(ACCURACY).start(split).from(reached).until(until).solve();
      assertShare(truth.between(split, until), rest, ACCURACY);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-7.3, 0.41, 1e6 + 0.77})
  void theSeriesStartsAtAnyPhaseInEitherGauge(double t0) {
    Model model = model("x' = -0.2*x + cos(2*pi*t); x(0) = 3");
    double w = 2 * Math.PI;
    DoubleUnaryOperator cycle = t -> (0.2 * Math.cos(w * t) + w * Math.sin(w * t)) / (0.04 + w * w);
    for (Gauge gauge : Gauge.values()) {
      Trajectory run =
          Pullback.of(Averaging.of(model).order(6).gauge(gauge).build())
              .start(t0)
              .until(t0 + 9)
              .every(0.25)
              .solve();
      assertEquals(t0, run.times()[0]);
      double[] exact =
          Arrays.stream(run.times())
              .map(
                  t ->
                      cycle.applyAsDouble(t)
                          + (3 - cycle.applyAsDouble(t0)) * Math.exp(-0.2 * (t - t0)))
              .toArray();
      assertArrayEquals(exact, run.values("x"), 1e-8);
      assertTrue(run.report().errorEstimate().orElseThrow() < 1e-7, run.toString());
      assertEquals(t0, run.averaged().times()[0]);
    }
  }

  @Test
  void secularCorrectorsGrowFromThePeriodInWhichTheRunStarts() {
    Pullback run =
        Pullback.of(
            Averaging.of(model("x' = -0.3*x^2*(1 + cos(2*pi*t)); x(0) = 1")).correctors(3).build());
    assertArrayEquals(
        run.start(0.25).until(2).solve().last(),
        run.start(500.25).until(502).solve().last(),
        1e-10);
  }

  @Test
  void aFrameAndSlowTimeStartAnywhere() {
    Model model =
        model(
            "T = 2*pi; x' = v; v' = -x - 0.02*x^3 + 0.01*(1 + sin(t/37))*cos(t); x(0) = 1; v(0) = 0");
    Trajectory truth = Direct.of(model).start(100.4).until(300).every(1.3).solve();
    Trajectory run =
        Pullback.of(averaged(model.toBuilder().frame(Frame.cartesian("x", "v", "1")).build(), 4))
            .start(100.4)
            .until(300)
            .every(1.3)
            .solve();
    assertShare(truth, run, 1e-5);
    assertEquals(
        1.7, run.report().errorEstimate().orElseThrow() / Fixtures.supError(run, truth), 0.8);
  }

  @Test
  void sweepsConvergenceAndTheTimeTMapsTakeAStart() {
    Model model = model("k = 1; x' = -k*x + cos(10*t); x(0) = 1");
    Direct direct = Direct.of(model).start(-1.2);
    double end = direct.until(0).solve().last()[0];
    for (Sweep sweep : List.of(Sweep.of(model), Sweep.of(averaged(model, 8)))) {
      assertEquals(
          end,
          sweep
              .vary("k", new double[] {1})
              .start(-1.2)
              .until(0)
              .solve()
              .table()
              .doubleColumn("last x")
              .get(0),
          1e-7);
    }
    assertTrue(
        Pullback.of(model).start(-1.2).until(0).convergence(5).table().doubleColumn("error").get(4)
            < 1e-5);
    Conjugacy maps = Conjugacy.of(averaged(model, 6)).start(-1.2);
    assertEquals(direct.until(-1.2 + model.period()).solve().last()[0], maps.forcedMap(1)[0], 1e-9);
    assertEquals(0, maps.defect(1)[0], 1e-6);
  }

  @Test
  void rowsKeepToDecimalsFromAnyStartAndAnEmptySpanIsRefused() {
    Direct direct = Direct.of(model("x' = -x; x(0) = 1"));
    assertArrayEquals(
        new double[] {-0.15, -0.05, 0.05, 0.15, 0.2},
        direct.start(-0.15).until(0.2).every(0.1).solve().times());
    assertArrayEquals(
        new double[] {1000.1, 1000.2, 1000.3},
        direct.start(1000.1).until(1000.3).every(0.1).solve().times());
    assertArrayEquals(
        new double[] {0.1, 2.1, 4.1}, direct.start(0.1).until(4.1).every(2).solve().times());
    assertThrows(InputException.class, () -> direct.start(3).until(3).solve());
    assertThrows(InputException.class, () -> direct.start(Double.NaN));
    assertThrows(
        InputException.class, () -> direct.start(1e15).until(1e15 + 1).every(0.01).solve());
  }
}
