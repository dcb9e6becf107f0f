package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.averaging.Averaging;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.model.Model;

/** No orbit, multiplier or bifurcation depends on the unit of a state or of time. */
class OrbitUnitsTest {
  private static final List<String> STATES = List.of("x", "y", "z");

  /** A model in x, y and z with the parameter p, written with a unit for each state and for t. */
  private static Model inUnits(String rates, double[] initial, double[] units, double second) {
    Model.Builder builder =
        Model.named("units")
            .parameter("p", 1)
            .period(second)
            .define("s", "sin(2*pi*t/%s)".formatted(second));
    String[] each = rates.split(";", -1);
    for (int i = 0; i < each.length; i++) {
      String state = STATES.get(i) + "u";
      builder =
          builder
              .define(STATES.get(i), state + "/" + units[i])
              .equation(state, "%s*(%s)".formatted(units[i] / second, each[i]))
              .initial(state, initial[i] * units[i]);
    }
    return builder.build();
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private static double powerOfTen(Random random) {
    return Math.pow(10, random.nextInt(-20, 21));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a chain that starts empty | p*(1+s)-x^2; x-y; y^2-3*z | 0.5 0 0",
        "a closed reaction | 0.5*z-(p+0.8*s)*x*y^2; z-2*(p+0.8*s)*x*y^2; (p+0.8*s)*x*y^2-0.5*z | 0.4 1 0",
        "a pendulum at rest | y; -(p+0.5*s)*sin(x)-0.3*y; x-z | 6 0 0",
        "a species that dies out | x*(p+s-x-y); y*(0.5-x-y); 1+y-z | 0.7 0.1 1",
        "a slow tank | 1e-3*(p-x*y); 5*(x*(1+0.5*s)-y); s-z | 3 1 0"
      })
  void orbitsKeepTheirDigits(String name, String rates, String start) {
    double[] initial = numbers(start);
    Model plain = inUnits(rates, initial, new double[] {1, 1, 1}, 1);
    Orbit expected = Orbits.of(plain).near();
    List<String> doubts = Orbits.of(Averaging.of(plain).order(2).build()).near().warnings();
    Random random = new Random(name.hashCode());
    for (int trial = 0; trial < 4; trial++) {
      double[] units = DoubleStream.generate(() -> powerOfTen(random)).limit(3).toArray();
      Model model = inUnits(rates, initial, units, powerOfTen(random));
      double[] guess = Vectors.times(units, Vectors.times(1.05, expected.start()));
      List<Orbit> found =
          new ArrayList<>(
              List.of(
                  Orbits.of(model).near(), Orbits.of(Averaging.of(model).order(2).build()).near()));
      if (expected.conserved().isEmpty()) {
        found.add(Orbits.of(model).near(guess));
      }
      for (Orbit orbit : found) {
        String label = Arrays.toString(units) + " " + orbit;
        assertArrayEquals(expected.start(), Vectors.over(orbit.start(), units), 1e-8, label);
        assertEquals(expected.conserved().size(), orbit.conserved().size(), label);
        assertEquals(orbit.hasFixedPoint() ? doubts : List.of(), orbit.warnings(), label);
        for (int k = 0; k < 3; k++) {
          assertEquals(
              0,
              expected.multipliers().get(k).subtract(orbit.multipliers().get(k)).abs(),
              1e-7,
              label);
        }
      }
    }
  }

  @Test
  void aBranchKeepsItsFoldsAndItsNumberOfPoints() {
    String rates = "p-0.6+x-x^3+0.3*s; x^2-y; 0*x-z";
    double[] initial = {-1, 0, 0};
    Random random = new Random(11);
    Branch expected =
        Continuation.of(inUnits(rates, initial, new double[] {1, 1, 1}, 1))
            .parameter("p", 0, 1.2)
            .step(0.05)
            .solve();
    assertEquals(2, expected.points(Bifurcation.FOLD).size());
    for (int trial = 0; trial < 3; trial++) {
      double[] units = DoubleStream.generate(() -> powerOfTen(random)).limit(3).toArray();
      Branch branch =
          Continuation.of(inUnits(rates, initial, units, powerOfTen(random)))
              .parameter("p", 0, 1.2)
              .step(0.05)
              .solve();
      assertEquals(expected.refined().size(), branch.refined().size(), 3);
      assertArrayEquals(folds(expected), folds(branch), 1e-8);
    }
  }

  private static double[] folds(Branch branch) {
    return branch.points(Bifurcation.FOLD).stream().mapToDouble(Branch.Point::parameter).toArray();
  }
}
