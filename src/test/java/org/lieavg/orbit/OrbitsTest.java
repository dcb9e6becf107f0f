package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.model.Model;

class OrbitsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static double[] numbers(JsonNode array) {
    return JSON.convertValue(array, double[].class);
  }

  private static void assertSays(
      Class<? extends Exception> type, Executable call, String... parts) {
    String message = assertThrows(type, call).getMessage();
    for (String part : parts) {
      assertTrue(message.contains(part), message);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"chemistry", "kapitza", "harvest", "reactor"})
  void matchesTheReferenceValues(String name) throws IOException {
    JsonNode entries =
        JSON.readTree(new File(Systems.REFERENCE + "values.json")).get(name).get("orbits");
    assertFalse(entries.isEmpty());
    for (JsonNode entry : entries) {
      Orbit orbit =
          Orbits.of(Systems.reference(name, entry.get("order").asInt()))
              .near(numbers(entry.get("guess")));
      assertArrayEquals(numbers(entry.get("fixedPoint")), orbit.fixedPoint(), 1e-8);
      assertArrayEquals(numbers(entry.get("seriesStart")), orbit.seriesStart(), 1e-8);
      assertArrayEquals(numbers(entry.get("start")), orbit.start(), 1e-8);
      for (int k = 0; k < orbit.start().length; k++) {
        Complex found = orbit.multipliers().get(k);
        assertArrayEquals(
            numbers(entry.get("multipliers").get(k)),
            new double[] {found.getReal(), found.getImaginary()},
            1e-6);
      }
      assertEquals(orbit.multipliers().get(0).abs() < 1, orbit.stability() == Stability.STABLE);
      assertArrayEquals(orbit.start(), orbit.trajectory().last(), 1e-10);
      assertEquals(0, orbit.residual(), 1e-12);
      assertEquals(List.of(), orbit.warnings());
      assertEquals(Map.of(), orbit.conserved());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "chemistry; -z1(t)*o3 + z1(t)*co - 1 - z1(t) - (z2+s2)/o3^2",
        "kapitza; -gamma",
        "harvest; r*(1+0.5*sin(2*pi*t))*(1-2*n)",
        "reactor; -1.1 - rate/c + 1.6*rate/(temp+amp*sin(w*t))^2"
      })
  void theMultipliersProductIsLiouvilles(String name, String divergence) {
    AveragedSystem system = Systems.reference(name, 3);
    Orbit orbit = Orbits.of(system).near();
    Model.Builder extended = system.model().toBuilder().equation("L", divergence).initial("L", 0);
    for (int i = 0; i < orbit.start().length; i++) {
      extended = extended.initial(system.states().get(i), orbit.start()[i]);
    }
    double[] end =
        Direct.of(extended.build()).until(orbit.period()).tolerance(1e-12).solve().last();
    Complex product = orbit.multipliers().stream().reduce(Complex.ONE, Complex::multiply);
    assertEquals(0, product.subtract(Math.exp(end[end.length - 1])).abs(), 1e-10);
  }

  @Test
  void aBoxHoldsBothHarvestOrbitsAndPastTheFoldNone() {
    AveragedSystem harvest = Systems.reference("harvest", 3);
    OrbitList both = Orbits.of(harvest).within(new double[] {0}, new double[] {1});
    assertEquals(List.of("unstable", "stable"), both.table().stringColumn("stability").asList());
    assertEquals(0.147436232083, both.get(0).start()[0], 1e-10);
    Orbits overfished = Orbits.of(harvest.with("h", 1));
    OrbitList none = overfished.within(new double[] {0}, new double[] {1});
    assertTrue(none.isEmpty() && none.warnings().get(0).contains("no fixed point"));
    assertSays(ComputationException.class, () -> overfished.near(0.8), "n = 0.8", "Newton", "fold");
  }

  @Test
  void aFixedPointWithoutAnOrbitIsReported() {
    // Between the true fold and that of the first average, h = r.
    Orbits orbits = Orbits.of(Systems.reference("harvest", 1).with("h", 0.7999));
    assertEquals(0.5 + Math.sqrt(0.25 - 0.7999 / 3.2), orbits.fixedPoint(0.6)[0], 1e-12);
    assertSays(ComputationException.class, () -> orbits.near(0.6), "no orbit of the forced system");
    assertEquals(2, orbits.within(new double[] {0}, new double[] {1}).warnings().size());
  }

  @Test
  void theShakenPendulumHasFourOrbitsAndOnlyOrderThreeKnowsTheirStability() {
    OrbitList orbits =
        Orbits.of(Systems.reference("kapitza", 3))
            .within(new double[] {-1, -1}, new double[] {5, 1});
    assertEquals(
        List.of(Stability.STABLE, Stability.UNSTABLE, Stability.STABLE, Stability.UNSTABLE),
        orbits.stream().map(Orbit::stability).toList());
    assertEquals(
        "kapitza: 4 orbits of period 0.1256637061",
        orbits.toString().lines().findFirst().orElseThrow());
    Orbit upright = Orbits.of(Systems.reference("kapitza", 1)).near(3, 0);
    assertEquals(Stability.STABLE, upright.stability());
    assertTrue(upright.warnings().get(0).contains("Trust the orbit"));
    Orbit frictionless = Orbits.of(Systems.reference("kapitza", 3).with("gamma", 0)).near(3, 0);
    assertEquals(Stability.NEUTRAL, frictionless.stability());
    assertEquals(List.of(), frictionless.warnings());
  }

  @Test
  void anOrbitThatRepelsByTenToTheThirteenIsFoundAndTraced() {
    AveragedSystem system =
        Systems.of(1, "u=x-0.1*sin(2*pi*t)", "x'=0.2*pi*cos(2*pi*t)+30*u*(1-u)");
    Orbit orbit = Orbits.of(system).near(0);
    assertEquals(30, orbit.exponents().get(0).getReal(), 1e-8);
    Trajectory path = orbit.trajectory();
    for (int k = 0; k < path.times().length; k++) {
      assertEquals(0.1 * Math.sin(2 * Math.PI * path.times()[k]), path.values("x")[k], 1e-10);
    }
  }

  @Test
  void aFastModeKeepsItsExponent() {
    Orbit orbit =
        Orbits.of(Systems.of(1, "x'=-x+0.1*cos(2*pi*t)", "y'=x^2-900*(1+0.5*sin(2*pi*t))*y"))
            .near(0, 0);
    assertEquals(-1, orbit.exponents().get(0).getReal(), 1e-8);
    assertEquals(-900, orbit.exponents().get(1).getReal(), 1e-6);
    assertEquals(0.1 / (1 + 4 * Math.PI * Math.PI), orbit.start()[0], 1e-12);
  }

  @Test
  void unitsDoNotMatter() {
    String equations = "x'=a*(1+0.5*sin(2*pi*t))-x^2/a\ny'=b*(1+c*cos(2*pi*t)*x/a)-y";
    AveragedSystem system = Systems.of(3, "par a=1, b=1, c=1", equations);
    for (double coupling : new double[] {0, 1}) {
      Orbit plain = Orbits.of(system.with("c", coupling)).near(2, 1);
      for (double[] units : new double[][] {{1e-9, 1e12}, {1e-12, 1}, {1e-9, 1e-9}, {1e9, 1e-6}}) {
        AveragedSystem scaled = system.with("a", units[0]).with("b", units[1]).with("c", coupling);
        Orbit orbit = Orbits.of(scaled).near(2 * units[0], units[1]);
        assertEquals(plain.start()[0], orbit.start()[0] / units[0], 1e-8);
        assertEquals(plain.start()[1], orbit.start()[1] / units[1], 1e-8);
        assertEquals(
            0, plain.multipliers().get(1).subtract(orbit.multipliers().get(1)).abs(), 1e-8);
      }
    }
  }

  @Test
  void aGuessWhereNewtonCannotStartFollowsTheFlow() {
    Orbit orbit = Orbits.of(Systems.of(1, "x'=min(1,300-x)+0.1*sin(2*pi*t)")).near(0);
    assertEquals(300, orbit.fixedPoint()[0], 1e-10);
  }

  @Test
  void aClosedReactionKeepsTheTotalsOfTheGuess() {
    AveragedSystem system =
        Systems.of(3, "net=(1+0.8*sin(2*pi*t))*a*b^2-0.5*c", "a'=-net", "b'=-2*net", "c'=net");
    for (double a : new double[] {0.4, 1}) {
      Orbit orbit = Orbits.of(system).near(a, 1, 0);
      double[] x = orbit.start();
      assertArrayEquals(new double[] {a, 1}, new double[] {x[0] + x[2], x[1] + 2 * x[2]}, 1e-11);
      assertEquals(Map.of("a - 0.5*b", a - 0.5, "a + c", a), orbit.conserved());
      assertEquals(List.of(Complex.ONE, Complex.ONE), orbit.multipliers().subList(0, 2));
      assertEquals(Stability.STABLE, orbit.stability());
      assertEquals(List.of(), orbit.warnings());
    }
  }

  @Test
  void aRingOfDiffusingCellsHasItsRepeatedExponents() {
    int n = 40;
    Model ring =
        Model.named("ring")
            .ring("u", n, "(20 + 10*sin(2*pi*t))*(u[i-1] - 2*u[i] + u[i+1])")
            .initial("u", "i")
            .build();
    Orbit orbit = Orbits.of(Averaging.of(ring).order(1).build()).near();
    assertEquals((n + 1) / 2.0, orbit.start()[0], 1e-9);
    for (int k = 0; k < n; k++) {
      int waves = (k + 1) / 2;
      assertEquals(
          -80 * Math.pow(Math.sin(Math.PI * waves / n), 2),
          orbit.exponents().get(k).getReal(),
          1e-7);
    }
  }

  @Test
  void aJumpThatMovesWithTheStateEntersTheMultiplier() {
    AveragedSystem system = Systems.of(1, "x'=1-x+sin(2*pi*t)-0.1*heav(x-0.8)");
    Orbit orbit = Orbits.of(system).near(0.9);
    Direct direct = Direct.of(system.model()).until(1).tolerance(1e-13);
    double x = orbit.start()[0];
    double rise = direct.from(x + 1e-5).solve().last()[0] - direct.from(x - 1e-5).solve().last()[0];
    assertEquals(rise / 2e-5, orbit.multipliers().get(0).getReal(), 1e-6);
    // The variational equation alone would give 1/e.
    assertTrue(orbit.multipliers().get(0).getReal() < 0.35);
  }

  @Test
  void aTotalThatSwingsWithTheForcingKeepsItsMean() {
    Orbit orbit = Orbits.of(Systems.of(2, "a'=b-a+sin(2*pi*t)", "b'=a-b")).near(1, 2);
    assertEquals(3 - 1 / (2 * Math.PI), orbit.start()[0] + orbit.start()[1], 1e-11);
  }

  @Test
  void quadraticAndLogarithmicQuantitiesAreFound() {
    AveragedSystem spin =
        Systems.of(
            3, "b=0.5*cos(2*pi*t)", "x'=y-0.2*x*z", "y'=b*z-x-0.2*y*z", "z'=0.2*(x^2+y^2)-b*y");
    Orbit orbit = Orbits.of(spin).near(0.5, 0, 1.2);
    assertEquals(1.3, Vectors.length(orbit.start()), 1e-11);
    assertEquals(Stability.STABLE, orbit.stability());
    AveragedSystem growth = Systems.of(3, "g=1+0.5*sin(2*pi*t)-x-y", "x'=x*g", "y'=2*y*g");
    double[] x = Orbits.of(growth).near(0.5, 0.1).start();
    assertEquals(0.4, x[1] / (x[0] * x[0]), 1e-11);
  }

  @Test
  void anyOtherQuantityIsKeptIfItIsAnOutputAndWarnedOfIfNot() {
    String equations = "g=1+0.5*sin(2*pi*t)-x\nx'=g\ny'=-exp(x)*g";
    Orbit family = Orbits.of(Systems.of(2, equations)).near(0.5, 1);
    assertTrue(family.warnings().get(0).contains("give that as an output"));
    double[] x = Orbits.of(Systems.of(2, equations, "aux h=y+exp(x)")).near(0.5, 1).start();
    assertEquals(1 + Math.exp(0.5), x[1] + Math.exp(x[0]), 1e-11);
  }

  @Test
  void aBriefLeakIsNotMistakenForConservation() {
    Orbit orbit =
        Orbits.of(Systems.of(2, "a'=b-a+100*heav(mod(t,1)-0.999)*(1-a)", "b'=a-b")).near(3, 3);
    assertArrayEquals(new double[] {1, 1}, orbit.start(), 1e-10);
  }

  @Test
  void aCentreIsFoundFromALevelThatHasNoFixedPoint() {
    Orbits orbits = Orbits.of(Systems.of(2, "s=1+0.5*sin(2*pi*t)", "x'=s*x*(1-y)", "y'=s*y*(x-2)"));
    assertThrows(ComputationException.class, () -> orbits.fixedPoint(1.5, 1.2));
    Orbit centre = orbits.near(1.5, 1.2);
    assertArrayEquals(new double[] {2, 1}, centre.start(), 1e-10);
    assertTrue(centre.warnings().get(0).contains("at another"));
  }

  @Test
  void refusalsSayWhatToDo() {
    Orbits seasons = Orbits.of(Systems.reference("chemistry-seasons", 2));
    assertSays(ComputationException.class, seasons::near, "day changes by the same amount");
    Model slow = Model.named("slow").period(1).equation("x", "sin(2*pi*t) + cos(t/50) - x").build();
    assertSays(
        InputException.class, () -> Orbits.of(Averaging.of(slow).order(1).build()), "slowly");
    Orbits chemistry = Orbits.of(Systems.reference("chemistry", 1));
    assertSays(InputException.class, () -> chemistry.near(1), "The guess has 1", "co, o3");
    assertSays(InputException.class, () -> chemistry.near(1, 0), "o3 = 0");
    double[] corner = {1, 1};
    assertSays(InputException.class, () -> chemistry.within(corner, corner), "co from 1.0 to 1.0");
    Orbits creeping = Orbits.of(Systems.of(1, "x'=exp(-x)+sin(2*pi*t)"));
    assertSays(ComputationException.class, () -> creeping.near(0), "No fixed point");
  }
}
