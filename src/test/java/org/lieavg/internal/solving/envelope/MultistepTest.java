package org.lieavg.internal.solving.envelope;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.internal.numerics.linear.Vectors;

class MultistepTest {
  /** A fast mode, and one that rings. */
  private static final double[][] MATRIX = {{0, 0.3, 0}, {0, 0.95, -0.3}, {0, 0.3, 0.95}};

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 7, 100, 1365})
  void powerSumsEqualTheRecurrence(int count) {
    Random random = new Random(count);
    double[][] coefficients = new double[PowerSums.TERMS][];
    for (int m = 0; m < coefficients.length; m++) {
      coefficients[m] = random.doubles(3, -1, 1).toArray();
    }
    double[] y = new double[3];
    double[] moved = coefficients[0];
    for (int k = 0; k < count; k++) {
      y = Vectors.times(MATRIX, y);
      moved = Vectors.times(MATRIX, moved);
      for (int m = 0; m < coefficients.length; m++) {
        y = Vectors.plus(y, Math.pow(k / 1400.0, m), coefficients[m]);
      }
    }
    PowerSums sums = new PowerSums(MATRIX);
    assertArrayEquals(y, sums.solve(coefficients, 1400, count), 1e-12);
    assertArrayEquals(moved, sums.power(count, coefficients[0]), 1e-12);
  }

  /**
   * On x(k + 1) = x(k) + a·exp(a·k), a step through q old nodes errs as its length to the q + 2.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5})
  void theCorrectorHasItsOrder(int order) {
    assertEquals(order + 2, Math.log(error(order, 512) / error(order, 256)) / Math.log(2), 0.15);
  }

  private static double error(int order, long length) {
    double a = 1e-4;
    double[][] one = {{1}};
    List<SolvedPeriod> nodes = new ArrayList<>();
    for (int j = -1; j < order; j++) {
      long k = -j * length;
      nodes.add(new SolvedPeriod(k, new double[1], new double[] {a * Math.exp(a * k)}));
    }
    RemainderPolynomial remainder =
        new RemainderPolynomial(one, nodes.subList(1, order + 1), 0, new double[1], length);
    remainder.extend(nodes.get(0));
    double step = new PowerSums(one).solve(remainder.corrector(order), length, length)[0];
    return Math.abs(step - a * Math.expm1(a * length) / Math.expm1(a));
  }
}
