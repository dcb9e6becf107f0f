package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Internals;
import org.lieavg.internal.numerics.linear.Floquet;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.model.Model;
import org.lieavg.support.Mechanisms;

/** Orbits of models that are too large for their monodromy matrix to be formed. */
class LargeOrbitsTest {
  private static final int CELLS = 40;

  @Test
  void aMechanismReachesItsDailyCycle() {
    Model model = Mechanisms.model(40, 3).toBuilder().start(0).build();
    Orbit orbit = Orbits.of(model).near();
    Trajectory days = Direct.of(model).until(40 * 86400).every(86400).tolerance(1e-8).solve();
    Trajectory cycle = orbit.trajectory();
    for (int i = 0; i < orbit.start().length; i++) {
      double size = Vectors.largest(cycle.values(model.states().get(i)));
      assertEquals(days.last()[i], orbit.start()[i], 1e-5 * size, model.states().get(i));
      assertEquals(cycle.last()[i], orbit.start()[i], 1e-8 * size, model.states().get(i));
      assertTrue(orbit.start()[i] >= 0);
    }
    double[][] matrix =
        ForcedFlow.of(Internals.of(model)).monodromy(0, orbit.start(), 86400, 1e-6).matrix();
    List<Complex> all = Floquet.of(List.<double[][]>of(matrix)).values();
    assertTrue(orbit.multipliers().size() >= 6 && orbit.multipliers().size() < all.size());
    for (int k = 0; k < orbit.multipliers().size(); k++) {
      assertEquals(0, all.get(k).subtract(orbit.multipliers().get(k)).abs(), 1e-6);
    }
  }

  @Test
  void aMechanismThatNeedsYearsToSettleIsNotWaitedFor() {
    Model model = Mechanisms.withMethane(40, 8);
    Orbit orbit = Orbits.of(model).near();
    assertEquals(Stability.STABLE, orbit.stability());
    assertTrue(orbit.multipliers().get(0).abs() > 0.99);
    Trajectory days =
        Direct.of(model)
            .from(orbit.start())
            .until(model.start() + 10 * 86400)
            .tolerance(1e-8)
            .solve();
    for (int i = 0; i < orbit.start().length; i++) {
      String state = model.states().get(i);
      assertEquals(orbit.start()[i], days.last()[i], 1e-8 * days.max(state), state);
    }
  }

  @Test
  void aRingOfOscillatorsHasItsUnstableOrbitNearAGuess() {
    Model ring =
        Model.named("ring")
            .ring("u", CELLS / 2, "v[i]")
            .ring(
                "v",
                CELLS / 2,
                "0.05*v[i]*(1 - u[i]^2) - u[i] + 0.2*(u[i-1] - 2*u[i] + u[i+1]) + 0.3*cos(3*t)")
            .build();
    Orbit one = Orbits.of(Systems.model("u'=v", "v'=0.05*v*(1-u^2)-u+0.3*cos(3*t)")).near(0, 0);
    Orbit all = Orbits.of(ring).near(new double[CELLS]);
    assertEquals(Stability.UNSTABLE, all.stability());
    assertEquals(one.start()[0], all.start()[7], 1e-9);
    assertEquals(one.multipliers().get(0).abs(), all.multipliers().get(0).abs(), 1e-5);
  }

  @Test
  void aLargeModelTakesDoses() {
    Model organs =
        Model.named("organs")
            .chain("c", CELLS, "3*(c[i-1] - c[i])")
            .define("c0", "0")
            .initial("c", "0")
            .jumpEvery("1", "c1 = c1 + 2")
            .build();
    double[] x = Orbits.of(organs).near().start();
    assertEquals(2 / (1 - Math.exp(-3)), x[0], 1e-8);
    // Far down the chain the doses have merged into a steady flow.
    assertEquals(2 / 3.0, x[CELLS - 1], 1e-8);
  }

  @Test
  void aClosedRodKeepsItsHeatAndHasTheSlowModesOfDiffusion() {
    Model rod =
        Model.named("rod")
            .chain("u", CELLS, "(0.5 + 0.25*sin(2*pi*t))*(u[i-1] - 2*u[i] + u[i+1])")
            .define("u0", "u1")
            .define("u41", "u40")
            .initial("u", "i")
            .build();
    Orbit orbit = Orbits.of(rod).near();
    for (double u : orbit.start()) {
      assertEquals((CELLS + 1) / 2.0, u, 1e-6);
    }
    assertEquals(1, orbit.conserved().size());
    assertEquals(Stability.STABLE, orbit.stability());
    for (int k = 0; k <= 6; k++) {
      double rate = 2 * Math.pow(Math.sin(Math.PI * k / (2 * CELLS)), 2);
      assertEquals(-rate, orbit.exponents().get(k).getReal(), 1e-6);
    }
  }

  @Test
  void aBranchOfALargeModelFoldsWhereThatOfOneCellDoes() {
    String growth = "(1 + 0.5*sin(2*pi*t))*%1$s*(1 - %1$s) - h";
    Model cell =
        Model.named("cell")
            .parameter("h", 0.1)
            .equation("u", growth.formatted("u"))
            .initial("u", 1)
            .build();
    Model rod =
        Model.named("rod")
            .parameter("h", 0.1)
            .chain("u", CELLS, growth.formatted("u[i]") + " + 500*(u[i-1] - 2*u[i] + u[i+1])")
            .define("u0", "u1")
            .define("u41", "u40")
            .initial("u", "0.5 + i/100")
            .build();
    List<Branch> branches =
        Stream.of(cell, rod)
            .map(m -> Continuation.of(m).parameter("h", 0.2, 0.3).step(0.2).solve())
            .toList();
    assertEquals(
        branches.get(0).points(Bifurcation.FOLD).get(0).parameter(),
        branches.get(1).points(Bifurcation.FOLD).get(0).parameter(),
        1e-7);
    assertEquals(List.of(), branches.get(1).warnings());
  }
}
