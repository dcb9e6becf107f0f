package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/**
 * Small states, deep troughs and narrow pulses, against the values of an independent integrator.
 */
class FieldModelsTest {
  private static final String FOLDER = "src/test/resources/field/models/";

  private static Model model(String name) {
    return OdeFile.read(FOLDER + name + ".ode");
  }

  @ParameterizedTest
  @ValueSource(strings = {"diode", "bridge", "infusion", "nox"})
  void theDirectSolverIsRightInEachStatesOwnUnit(String name) {
    Table truth = Table.read().csv(FOLDER + name + ".csv");
    double[] times = truth.numberColumn(0).asDoubleArray();
    Trajectory run = Direct.of(model(name)).until(times[times.length - 1]).every(times[1]).solve();
    assertEquals(List.of(), run.warnings());
    for (String state : run.model().states()) {
      Fixtures.assertShare(
          truth.numberColumn(state).asDoubleArray(), run.values(state), 3e-7, state);
    }
  }

  /**
   * The direct solver needs many seconds for the whole life of the crack, and is given its start.
   */
  @Test
  void aCrackInMetresGrowsByNanometres() {
    Table truth = Table.read().csv(FOLDER + "fatigue.csv");
    double[] times = truth.numberColumn(0).asDoubleArray();
    double[] a = truth.numberColumn("a").asDoubleArray();
    double early = Direct.of(model("fatigue")).until(times[5]).solve().last()[0];
    assertEquals(1, (early - a[0]) / (a[5] - a[0]), 1e-4);
    Pullback life = Pullback.of(model("fatigue")).accuracy(1e-5).until(times[times.length - 1]);
    Fixtures.assertShare(a, life.every(times[1]).solve().values("a"), 1e-5, "a");
  }

  @Test
  void aRectifierIsNeverWildBetweenSteps() {
    Trajectory run = Direct.of(model("diode")).until(60).every(0.01).solve().between(1, 60);
    String state = run.columns().get(0);
    assertTrue(run.min(state) > 4 && run.max(state) < 5, run.min(state) + " to " + run.max(state));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e-6, 1e-8, 1e-12})
  void noChargingPulseIsSteppedOver(double tolerance) {
    double end = Direct.of(model("bridge")).until(2).tolerance(tolerance).solve().last()[0];
    assertEquals(15.55141, end, Math.max(1e-5, 50 * tolerance));
  }

  @Test
  void aDrugInMolesPerLitreWashesOutToItsOwnDigits() {
    Trajectory run = Pullback.of(model("infusion")).accuracy(1e-4).until(240).every(1).solve();
    assertTrue(run.min("c") >= 0);
    assertEquals(8.74e-12, run.values("c")[58], 1e-4 * run.max("c"));
  }

  @Test
  void aPopulationComesBackFromItsTroughOnTime() {
    assertEquals(0.5, Direct.of(model("trough")).until(1).solve().last()[0], 1e-7);
    Trajectory chosen = Pullback.of(model("trough")).accuracy(1e-4).until(1).solve();
    assertEquals(0.5, chosen.last()[0], 1e-4);
    assertEquals(List.of(), chosen.warnings());
  }

  @ParameterizedTest
  @CsvSource({"1.307691, , 0.5, 0.0478508, 1.566e-13", "3.4, 0.2, 0.25, 0.0936624, 3.48135e-5"})
  void anEpidemicStaysPositive(double b0, Double g, double b1, double s, double i) {
    Model model = model("measles").with("b0", b0).with("b1", b1);
    Trajectory run = Direct.of(g == null ? model : model.with("g", g)).until(3650).solve();
    int last = run.times().length - 1;
    assertTrue(run.min("i") > 0);
    assertEquals(s, run.values("s")[last], 1e-7);
    assertEquals(1, run.values("i")[last] / i, 1e-3);
  }

  @Test
  void anEpidemicDoesNotBlowUpUnderAnAccuracy() {
    Trajectory run = Pullback.of(model("measles")).accuracy(1e-4).until(7300).every(10).solve();
    assertEquals(0.0641094, run.values("s")[730], 1e-4 * run.max("s"));
    assertEquals(1.77409e-5, run.values("i")[730], 1e-4 * run.max("i"));
  }
}
