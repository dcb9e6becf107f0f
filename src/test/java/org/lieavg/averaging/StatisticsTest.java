package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.lieavg.averaging.Fixtures.model;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.model.Model;
import org.lieavg.sweep.Sweep;
import tech.tablesaw.api.Table;

/** What is read off a run comes from the solution, whatever its rows. */
class StatisticsTest {

  private static final Model DAILY = model("x' = 5*max(0, -cos(2*pi*t)) - 5*x; x(0) = 0");

  /** Exactly x = 1 + 0.01 sin(2πt) + exp(-t/5000), which every method can follow. */
  private static final Model SLOW =
      model("x' = (1 + 0.01*sin(2*pi*t) - x)/5000 + 0.02*pi*cos(2*pi*t); x(0) = 2");

  private static Pullback by(String method, Model model) {
    return method.equals("order")
        ? Pullback.of(Fixtures.averaged(model, 3))
        : Pullback.of(model).accuracy(1e-7).method(method);
  }

  @Test
  void aLongRunShowsEveryPhaseAndItsTrueMaximum() {
    for (Trajectory run :
        List.of(Direct.of(DAILY).until(7300).solve(), Pullback.of(DAILY).until(7300).solve())) {
      assertEquals(0.7001, run.max("x"), 5e-5);
      assertEquals(0.7001, Doubles.max(run.between(7200, 7300).values("x")), 5e-3);
      assertEquals(7300, run.times()[run.times().length - 1]);
    }
  }

  @Test
  void rowsFollowTheDayBesideASeason() {
    Model seasons = model("x' = 5*max(0, -cos(2*pi*t)) - 5*x + 1e-6*sin(t/100); x(0) = 0");
    assertEquals(0.7001, Doubles.max(Direct.of(seasons).until(2000).solve().values("x")), 5e-3);
  }

  @Test
  void extremesLieAtJumps() {
    Model doses =
        Model.named("doses")
            .equation("c", "-5*c")
            .initial("c", 0)
            .jumpEvery("12", "0.2", "c = c + 5")
            .build();
    assertEquals(5, Direct.of(doses).until(120).solve().max("c"), 1e-12);
    Model neuron = model("v' = 0.7 + 0.5*sin(t) - v; when v > 1: v = 0; v(0) = 0.5");
    Trajectory run = Direct.of(neuron).until(100).every(50).solve();
    assertEquals(1, run.max("v"), 1e-9);
    assertEquals(0, run.min("v"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"order", "series", "envelope", "direct"})
  void everyMethodFindsExtremesAndMeansBetweenItsRows(String method) {
    Model model =
        SLOW.toBuilder()
            .reaction("-> y", "x*max(0, sin(2*pi*t))*1e-9")
            .output("blip", "x*exp(-((t - 3210.25)/3)^2)")
            .build();
    Trajectory run = by(method, model).until(6000).every(1000).solve();
    assertEquals(method.equals("direct"), run.name().equals("direct"));
    assertEquals(0.99 + Math.exp(-5999.75 / 5000), run.min("x"), 2e-7);
    assertEquals(1.01 + Math.exp(-2500.25 / 5000), run.between(2499.5, 4000).max("x"), 2e-7);
    assertEquals(1.01 + Math.exp(-3210.25 / 5000), run.max("blip"), 2e-7);
    double decay = Math.exp(-0.25 / 5000) * -Math.expm1(-1.2) / -Math.expm1(-1 / 5000.0) / 6000;
    double made = run.budget("y").doubleColumn("production").get(0);
    assertEquals((1 + decay) / Math.PI + 0.01 / 4, made * 1e9, 2e-7);
  }

  @Test
  void aNarrowWindowOfAStateIsFound() {
    Model model =
        model("x' = cos(t); x(0) = 0").toBuilder()
            .output("above", "heav(x - 0.999999)")
            .output("window", "exp(-((x - 0.3)/1e-5)^2)")
            .build();
    Trajectory run = Direct.of(model).tolerance(1e-13).until(2 * Math.PI).every(7).solve();
    assertEquals(1, run.max("window"), 1e-6);
    assertEquals(Math.acos(0.999999) / Math.PI, run.periodMean().values("above")[0], 1e-8);
  }

  @Test
  void aSweepMeasuresTheSolution() {
    Sweep sweep = Sweep.of(DAILY).vary("x", new double[] {0}).until(20).every(1);
    Table table = sweep.measure("top", m -> m.max("x", 19)).solve().table();
    assertEquals(0.7001, table.doubleColumn("top").get(0), 5e-5);
  }

  @Test
  void aDerivedCurveIsKnownAtItsRowsOnly() {
    Trajectory run = Direct.of(DAILY).until(3).solve();
    assertEquals(0, run.distanceFrom(run).max("x"));
    assertThrows(InputException.class, run.distanceFrom(run)::periodMax);
  }

  @ParameterizedTest
  @ValueSource(strings = {"order", "series", "envelope", "direct"})
  void rowsComeAtTheGivenTimes(String method) {
    for (double[] times : new double[][] {{0.5, 3, 3, 41.25, 2999.9}, {0, 0, 2000}, {1234.5}}) {
      Trajectory run = by(method, SLOW).at(times).solve();
      assertArrayEquals(times, run.times());
      assertEquals(method.equals("direct"), run.name().equals("direct"));
      double[] exact =
          Arrays.stream(times)
              .map(t -> 1 + 0.01 * Math.sin(2 * Math.PI * t) + Math.exp(-t / 5000))
              .toArray();
      assertArrayEquals(exact, run.values("x"), 2e-7);
    }
  }

  @Test
  void timesMustRiseFromTheStart() {
    assertThrows(InputException.class, () -> Direct.of(SLOW).at(2, 1));
    assertThrows(InputException.class, () -> Direct.of(SLOW).at());
    assertThrows(InputException.class, () -> Direct.of(SLOW).at(1, Double.NaN));
    assertThrows(InputException.class, () -> Direct.of(SLOW).at(-1, 1).solve());
  }
}
