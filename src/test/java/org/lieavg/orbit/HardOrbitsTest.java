package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** Orbits across events, of large models, and at the end of long transients. */
class HardOrbitsTest {
  private static Model read(String name) {
    return OdeFile.read(Path.of("src/test/resources/field/orbits/" + name + ".ode"));
  }

  private static Model model(String... lines) {
    return OdeFile.parse(String.join("\n", lines) + "\ndone\n");
  }

  private static double[] marks(Branch branch, Bifurcation kind) {
    return branch.points(kind).stream().mapToDouble(Branch.Point::parameter).toArray();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.95, 2, 2.2, 4})
  void theDiseaseFreeOrbitHasTheExponentOfItsMean(double interval) {
    double e = Math.exp(-0.02 * interval);
    double mean = 1 - (1 - (1 - e) / (2 - e)) * (1 - e) / (0.02 * interval);
    double exponent = 1800 * mean - 100.02;
    Orbit orbit = Orbits.of(read("pulse-vaccination").with("tv", interval)).near();
    assertEquals(exponent > 0 ? Stability.UNSTABLE : Stability.STABLE, orbit.stability());
    assertEquals(exponent, orbit.exponents().get(0).getReal(), 1e-7);
  }

  @Test
  void itsBranchGoesThroughTheThresholdToTheEnd() {
    Branch branch = Continuation.of(read("pulse-vaccination")).parameter("tv", 1.5, 4).solve();
    assertArrayEquals(new double[] {1.95694}, marks(branch, Bifurcation.BRANCH_POINT), 1e-5);
    assertEquals(4, branch.refined().get(branch.refined().size() - 1).parameter());
  }

  @Test
  void largeModelsGetTheVerdictOfTheirMultipliers() {
    Orbit rod = Orbits.of(read("singing-rod")).near(new double[34]);
    assertEquals(Stability.UNSTABLE, rod.stability());
    assertEquals(Math.exp(0.2 * Math.PI), rod.multipliers().get(0).abs(), 2e-6);
    Orbit lattice = Orbits.of(read("shaken-lattice")).near(new double[36]);
    assertEquals(Stability.NEUTRAL, lattice.stability());
    assertEquals(36, lattice.multipliers().size());
    lattice.multipliers().forEach(mu -> assertEquals(1, mu.abs(), 1e-9));
  }

  @Test
  void aSwitchThatNeverActsChangesNoExponent() {
    Model sir =
        model(
            "b=95*(1+0.3*cos(2*pi*t))*(1-heav(i-0.01)/2)",
            "s'=0.02-0.02*s-b*s*max(i,0)",
            "i'=b*s*max(i,0)-100.02*i");
    assertEquals(-5.02, Orbits.of(sir).near(1, 0).exponents().get(1).getReal(), 1e-9);
  }

  @Test
  void aBranchHasTheExtremesOnBothSidesOfAJump() {
    Model bolus =
        Model.named("bolus")
            .parameter("dose", 5)
            .equation("c", "-0.1*c")
            .initial("c", 0)
            .jumpEvery("12", "c = c + dose")
            .build();
    for (Branch.Point point : Continuation.of(bolus).parameter("dose", 5, 8).solve().refined()) {
      assertEquals(point.parameter() / Math.expm1(1.2), point.min()[0], 1e-9);
      assertEquals(point.min()[0] + point.parameter(), point.max()[0], 1e-9);
    }
    Model neuron = model("par a=0.7", "v'=a+0.5*sin(t)-v", "global 1 v-1 {v=0}");
    for (Branch.Point point : Continuation.of(neuron).parameter("a", 0.7, 0.75).solve().refined()) {
      assertEquals(1, point.max()[0], 1e-9);
    }
  }

  @Test
  void aConverterIsFollowedWhileItsSwitchingPassesEveryPhase() {
    Model boost =
        Model.named("current mode")
            .parameter("I", 1.2)
            .equation("i", "(10 - (1 - q)*v)/1e-3")
            .equation("v", "((1 - q)*i - v/20)/12e-6")
            .equation("q", "0")
            .initial("i", 1)
            .initial("v", 14)
            .initial("q", 1)
            .jumpEvery("1e-4", "q = 1")
            .jumpWhen("i > I", "q = 0")
            .build();
    Branch branch = Continuation.of(boost).parameter("I", 1.2, 2).solve();
    assertArrayEquals(new double[] {1.7059825}, marks(branch, Bifurcation.PERIOD_DOUBLING), 1e-7);
    assertEquals(List.of(), branch.warnings());
  }

  @Test
  void aBranchGoesOnWhereABlockBeginsToStick() {
    // At w = 1/2 the free oscillation fits the period, and the orbits are not isolated.
    Model block = OdeFile.read(Path.of("src/test/resources/field/runs/block.ode")).with("w", 0.4);
    Branch branch = Continuation.of(block).parameter("mu", 0.1, 0.6).solve();
    Orbit last = branch.refined().get(branch.refined().size() - 1).orbit();
    assertArrayEquals(
        Direct.of(block.with("mu", 0.6)).until(100 * Math.PI).solve().last(), last.start(), 1e-8);
    // Sticking wipes out any difference in the velocity.
    assertEquals(0, last.multipliers().get(1).abs());
  }

  @Test
  void aNarrowTongueIsFoundAtTheDefaultStep() {
    Model mathieu = model("par a=0.5,c=0.02,q=0.1", "x'=v", "v'=-c*v-(a-q*cos(2*t))*x-x^3");
    Branch damped = Continuation.of(mathieu).parameter("a", 0.5, 10).from(0, 0).solve();
    assertArrayEquals(
        new double[] {0.9538646, 1.0455104}, marks(damped, Bifurcation.PERIOD_DOUBLING), 1e-7);
    // Without friction its edges are 1 ± q/2 − q²/32.
    Branch narrow =
        Continuation.of(mathieu.with("c", 0).with("q", 0.002))
            .parameter("a", 0.5, 3)
            .from(0, 0)
            .solve();
    assertArrayEquals(
        new double[] {0.998999875, 1.000999875}, marks(narrow, Bifurcation.PERIOD_DOUBLING), 1e-8);
  }

  @Test
  void anAveragedBranchSaysWhenItIsWrong() {
    Model seir = model("par b=80", "e'=b*(1+0.8*cos(2*pi*t))*i-35.86*e", "i'=35.84*e-100.02*i");
    Continuation zero =
        Continuation.of(Averaging.of(seir).order(3).build()).parameter("b", 80, 140).from(0, 0);
    assertTrue(zero.refine(false).solve().warnings().get(0).contains("diverges"));
    assertTrue(zero.solve().warnings().get(1).startsWith("From b = 107.514"));
  }

  /** Each start's well is that of a direct run. */
  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void aRingingTransientKeepsItsBasin(int followers) {
    Model.Builder well = read("double-well").toBuilder();
    well = followers == 0 ? well : well.chain("u", followers, "x - u[i]").initial("u", "0");
    for (double start = 1.5; start < 2.05; start += followers == 0 ? 0.05 : 0.2) {
      Model model = well.initial("x", start).build();
      assertEquals(
          Direct.of(model).until(400).every(400).solve().last()[0],
          Orbits.of(model).near().start()[0],
          1e-4,
          "from " + start);
    }
  }

  @Test
  void aSlowRelaxationIsNotTakenForGrowth() {
    Orbit leak = Orbits.of(read("slow-leak")).near();
    assertEquals(1, leak.start()[0], 1e-6);
    assertEquals(-0.01, leak.exponents().get(0).getReal(), 1e-7);
    assertEquals(Stability.STABLE, leak.stability());
    Orbit rod = Orbits.of(read("lossy-rod")).near();
    assertEquals(0.82434, rod.start()[0], 1e-5);
    assertEquals(2.517e-6, rod.start()[499], 1e-9);
    assertEquals(-1.755e-4, rod.exponents().get(0).getReal(), 1e-7);
  }

  @Test
  void aStateThatOnlyCollectsDoesNotStopTheSearch() {
    Orbit area = Orbits.of(read("area")).near();
    assertArrayEquals(new double[] {46.544510, 0}, area.start(), 1e-6);
    assertTrue(area.warnings().get(0).contains("area gains 800"), area.warnings().toString());
    assertEquals(Stability.STABLE, area.stability());
    // One that ends with nothing more to collect has the value that a run gives it.
    Model box = model("a'=-(1+sin(2*pi*t))*a", "b'=(1+sin(2*pi*t))*a", "init a=2");
    assertArrayEquals(new double[] {0, 2}, Orbits.of(box).near().start(), 1e-9);
  }
}
