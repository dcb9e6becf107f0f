package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.orbit.BifurcationCurveTest.model;

import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.lieavg.InputException;
import org.lieavg.model.Model;

class LyapunovTest {
  private static final Model ROSSLER =
      model("x'=-y-z", "y'=x+0.2*y", "z'=0.2+z*(x-5.7)", "init x=1,y=1");

  private static final Model DUFFING =
      model("par F=0.4", "x'=v", "v'=x-x^3-0.25*v+F*cos(t)", "init x=1");

  @Test
  void finiteTimeSpectraMatchIndependentOnes() {
    assertArrayEquals(
        new double[] {0.0674049583, 0.0126194027, -5.5092140248},
        Lyapunov.of(ROSSLER).until(50).solve().exponents(),
        1e-7);
    assertArrayEquals(
        new double[] {0.19145540, -0.44145540},
        Lyapunov.of(DUFFING).until(20 * Math.PI).tolerance(1e-12).solve().exponents(),
        1e-7);
  }

  @Test
  void theErrorBarsCoverTheLongTimeValues() {
    Lyapunov.Exponents found = Lyapunov.of(ROSSLER).skip(100).until(5000).tolerance(1e-8).solve();
    double[] known = {0.0714, 0, -5.3942};
    for (int k = 0; k < 3; k++) {
      assertEquals(known[k], found.exponents()[k], 4 * found.errors()[k]);
      assertEquals(0, found.errors()[k], 0.02);
    }
    assertEquals(
        0.1575,
        Lyapunov.of(DUFFING)
            .largest(1)
            .skip(100)
            .until(10000)
            .tolerance(1e-8)
            .solve()
            .exponents()[0],
        0.015);
  }

  /** The logistic map at r = 4 has ln 2, and a mode that is reset has no memory. */
  @Test
  void jumpsCount() {
    Model kicked =
        Model.named("kicked")
            .equation("y", "1 - y")
            .equation("x", "0")
            .equation("z", "-3*z")
            .initial("x", 0.3)
            .initial("y", 0)
            .initial("z", 1)
            .jumpEvery("1", "x = 4*x*(1 - x); y = 0")
            .build();
    assertArrayEquals(
        new double[] {Math.log(2), -3, Double.NEGATIVE_INFINITY},
        Lyapunov.of(kicked).until(2000).solve().exponents(),
        0.01);
  }

  @Test
  void anOrbitHasItsFloquetExponentsInAnyUnits() {
    Model neuron = model("v'=1e-9*(0.7+0.5*sin(t))-v", "w'=1e15*v-50*w", "global 1 v-1e-9 {v=0}");
    double[] floquet =
        Orbits.of(neuron).near().exponents().stream().mapToDouble(Complex::getReal).toArray();
    assertArrayEquals(
        floquet,
        Lyapunov.of(neuron).skip(40 * Math.PI).until(80 * Math.PI).solve().exponents(),
        1e-6);
  }

  @Test
  void badInputIsNamed() {
    assertTrue(
        assertThrows(InputException.class, () -> Lyapunov.of(ROSSLER).skip(10).until(5).solve())
            .getMessage()
            .contains("End it later"));
    assertThrows(InputException.class, () -> Lyapunov.of(ROSSLER).largest(4));
    assertThrows(InputException.class, () -> Lyapunov.of(ROSSLER).solve());
  }
}
