package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.model;
import static org.lieavg.averaging.SlidingTest.read;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.ComputationException;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import org.lieavg.orbit.Orbits;

/** Runs that are unstable for a while, or pass below the range of doubles. */
class HardRunsTest {
  @Test
  void theEnvelopeLeavesACycleThatHasBecomeUnstable() {
    Trajectory roll = Pullback.of(read("ship-roll")).accuracy(1e-4).until(30000).every(500).solve();
    assertArrayEquals(new double[] {0.3435671, -0.06164579}, roll.last(), 1e-5);
    Trajectory spring =
        Pullback.of(read("detuned-spring")).accuracy(1e-4).until(800).every(0.8).solve();
    assertEquals(3.544459e-4, spring.values("v")[857], 1e-5);
  }

  @ParameterizedTest
  @CsvSource({"buck, 1.2", "competition, 3000", "measles, 1400", "lorenz-counter, 40"})
  void aRunThatNoToleranceCanKeepSaysSo(String name, double until) {
    Model model = read(name);
    assertTrue(
        Direct.of(model)
            .until(until)
            .every(until / 12)
            .solve()
            .warnings()
            .get(0)
            .contains("amplifies"));
    assertTrue(
        Pullback.of(model)
            .accuracy(1e-4)
            .until(until)
            .every(until / 12)
            .solve()
            .report()
            .missedAccuracy());
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e6*(x - u[i])", "x - u[i]"})
  void chaosIsSeenAmongManyStates(String follower) {
    Model lorenz =
        read("lorenz-counter").toBuilder().chain("u", 60, follower).initial("u", "0").build();
    assertTrue(
        Direct.of(lorenz).until(40).every(40).solve().warnings().get(0).contains("amplifies"));
  }

  /** Implicit steps could follow the unstable equilibrium to the end. */
  @Test
  void aSlowPassageThroughAHopfPointIsNotDampedInSilence() {
    Model ramp =
        model(
            "v' = v - v^3/3 - w + 1e-4*t; w' = 0.08*(v + 0.7 - 0.8*w); v(0) = -1.2; w(0) = -0.62");
    Trajectory run = Direct.of(ramp).until(10000).every(1).solve();
    assertTrue(run.warnings().get(0).contains("amplifies"), run.toString());
  }

  @Test
  void theSeriesSaysSoToo() {
    Model ramp =
        model(
            "T = 0.01; x' = G*x - y + 0.3*cos(200*pi*t) + 0.01; y' = G*y + x; x(0) = 0.3; y(0) = 0"
                .replace("G", "(t/1000 - 0.5 - x^2 - y^2)"));
    assertTrue(
        Pullback.of(Averaging.of(ramp).order(3).build())
            .until(1300)
            .every(10)
            .solve()
            .warnings()
            .get(0)
            .contains("unstable"));
  }

  @Test
  void anAveragedPopulationReturnsToo() {
    Model fast = model("T = 0.01; n' = n*(7*cos(2*pi*t/365) + 0.1 - n + sin(200*pi*t)); n(0) = 1");
    assertEquals(
        0.3429948,
        Pullback.of(Averaging.of(fast).order(3).build()).until(456.25).every(10).solve().last()[0],
        1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "x' = v; v' = -2*sign(x) - sign(v); x(0) = 1; v(0) = 0 | 10 | switches ever faster",
        "x' = sin(t) - abs(x)*x - x; x(0) = 1 | 5e9 | which is the limit"
      })
  void endlessSwitchingIsNamed(String text, double until, String words) {
    Direct run = Direct.of(model(text)).until(until).every(until);
    assertTrue(assertThrows(ComputationException.class, run::solve).getMessage().contains(words));
  }

  @Test
  void aPopulationReturnsFromAnyDepth() {
    assertEquals(0.3435413, Direct.of(read("trough")).until(456.25).solve().last()[0], 1e-7);
    // Both fall to e^−20000, and keep their ratio; each jump halves them.
    Model pair =
        model(
            "a' = -1e4*sin(t)*a + b - a; b' = -1e4*sin(t)*b + a - b; a(0) = 1; b(0) = 1; every 2.5: a = a/2 & b = b/2");
    assertArrayEquals(
        new double[] {0.25, 0.25}, Direct.of(pair).until(2 * Math.PI).solve().last(), 1e-5);
  }

  @Test
  void aStateThatIsSpentHoldsUpNothing() {
    // What is left of q − r is the rounding of rates that cancel, at 1e-10 of their sizes.
    assertArrayEquals(
        new double[4], Direct.of(read("burnt-out")).until(1e13).every(1e13).solve().last(), 1e-19);
    Trajectory dying =
        Direct.of(model("x' = x*(y - 1e6); y' = -y; x(0) = 1; y(0) = 1"))
            .until(1e9)
            .every(1e9)
            .solve();
    assertEquals(0, dying.last()[0]);
    Trajectory rod = Pullback.of(read("cold-rod")).accuracy(1e-4).until(1).every(1).solve();
    assertEquals(0.46965458, rod.last()[0], 1e-5);
    assertEquals(List.of(), rod.warnings());
  }

  @Test
  void aDoseIsGivenAtTheStartOnlyIfThatTimeIsNamed(@TempDir Path folder) {
    Model.Builder drug = Model.named("drug").equation("c", "-0.1*c").initial("c", 0);
    Model named = drug.jumpEvery("12", "0", "c = c + 5").build();
    OdeFile.write(named, folder.resolve("drug.ode"));
    for (Model model : List.of(named, OdeFile.read(folder.resolve("drug.ode")))) {
      assertArrayEquals(
          new double[] {5, 2.7440582},
          Direct.of(model).until(6).every(6).solve().values("c"),
          1e-7);
      assertEquals(2.7440582, Pullback.of(model).accuracy(1e-6).until(6).solve().last()[0], 1e-5);
      assertEquals(1, Direct.of(model).start(12).from(1).until(13).solve().values("c")[0]);
      assertEquals(
          5 / (1 - Math.exp(-1.2)), Orbits.of(model).near().trajectory().values("c")[0], 1e-9);
    }
    assertEquals(
        0, Direct.of(drug.jumpEvery("12", "c = c + 5").build()).until(6).solve().last()[0]);
  }
}
