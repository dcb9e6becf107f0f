package org.lieavg.internal.numerics.integrate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StiffTest {
  @Test
  void theComputedNodesAreThoseOfRadau() {
    double root = Math.sqrt(6);
    assertArrayEquals(
        new double[] {(4 - root) / 10, (4 + root) / 10, 1}, new RadauCoefficients(3).nodes, 1e-15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"stiff", "automatic"})
  void robertsonsReactionsAtEveryTolerance(String name) {
    Problem robertson =
        new Problem(
            3,
            (t, x, out) -> {
              out[0] = -0.04 * x[0] + 1e4 * x[1] * x[2];
              out[2] = 3e7 * x[1] * x[1];
              out[1] = -out[0] - out[2];
            });
    double[] reference = {1, 0, 0};
    Steppers.explicit(robertson, 1e-13).advance(0, reference, 40, StepSink.NONE);
    long explicitCost = robertson.evaluations;
    for (double tolerance = 1e-3; tolerance > 1e-12; tolerance /= 10) {
      robertson.evaluations = 0;
      Stepper stepper = Problem.stepper(name, robertson, tolerance);
      double[] x = {1, 0, 0};
      stepper.advance(0, x, 40, StepSink.NONE);
      assertArrayEquals(reference, x, tolerance);
      stepper.advance(40, x, 1e6, StepSink.NONE);
      assertEquals(1, x[0] + x[1] + x[2], 1e-10);
      assertTrue(robertson.evaluations < explicitCost / 20, robertson.evaluations + " evaluations");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"stiff", "automatic"})
  void vanDerPolRelaxesWithDorodnitsynsPeriod(String name) {
    double mu = 1000;
    Problem oscillator =
        new Problem(
            2,
            (t, x, out) -> {
              out[0] = x[1];
              out[1] = mu * (1 - x[0] * x[0]) * x[1] - x[0];
            });
    Stepper stepper = Problem.stepper(name, oscillator, 1e-8);
    double[] x = {2, 0};
    double first = stepper.advance(0, x, 1e4, step -> step.last()[0] > 0);
    double second = stepper.advance(first, x, 1e4, step -> step.last()[0] < 0);
    double firstAiryZero = 2.33811;
    // The next term of the expansion is of order ln(mu) / mu.
    assertEquals(
        (3 - Math.log(4)) * mu + 3 * firstAiryZero / Math.cbrt(mu), 2 * (second - first), 0.02);
    assertTrue(oscillator.evaluations < 15_000, oscillator.evaluations + " evaluations");
  }

  @ParameterizedTest
  @ValueSource(strings = {"stiff", "automatic"})
  void aLayerMayBeFasterThanTheDigitsOfTime(String name) {
    for (double rate = 1e3; rate < 1e16; rate *= 10) {
      double k = rate;
      Problem layer =
          new Problem(
              2,
              (t, x, out) -> {
                out[0] = -k * x[0];
                out[1] = k * x[0] - x[1];
              });
      double[] x = {1, 0};
      Problem.stepper(name, layer, 1e-10).advance(1e7, x, 1e7 + 1, StepSink.NONE);
      assertArrayEquals(new double[] {0, Math.exp(-1) * k / (k - 1)}, x, 1e-9);
    }
  }

  @Test
  void aCenturyOfSeasonsIsNotHeldToStepsOfDays() {
    Problem seasons =
        new Problem(
            3,
            (t, x, out) -> {
              double light = 0.622 * (1 + 0.2 * Math.cos(2 * Math.PI * x[2] / 365));
              out[0] = 0.425 - light * x[0] * x[1];
              out[1] = -0.12 + light * x[0] * x[1] - (1 + light) * x[1] + 0.17 / x[1];
              out[2] = 1;
            });
    double[] reference = {1.3, 0.45, 0};
    Steppers.explicit(seasons, 1e-8).advance(0, reference, 36_500, StepSink.NONE);
    seasons.evaluations = 0;
    double[] x = {1.3, 0.45, 0};
    Steppers.automatic(seasons, 1e-5).advance(0, x, 36_500, StepSink.NONE);
    assertArrayEquals(reference, x, 1e-5);
    assertEquals(36_500, x[2], 1e-8);
    assertTrue(seasons.evaluations < 20_000, seasons.evaluations + " evaluations");
  }

  @Test
  void returnsToTheExplicitMethodWhenStiffnessEnds() {
    double[] rate = {1e6};
    Problem problem =
        new Problem(1, (t, x, out) -> out[0] = -rate[0] * (x[0] - Math.sin(t)) + Math.cos(t));
    Stepper stepper = Steppers.automatic(problem, 1e-8);
    double[] x = {0};
    Class<?>[] method = {null};
    StepSink note = step -> (method[0] = step.getClass()) != null;
    stepper.advance(0, x, 20, note);
    assertEquals(Radau.class, method[0]);
    rate[0] = 0.1;
    stepper.advance(20, x, 100, note);
    assertEquals(DormandPrince.class, method[0]);
    assertEquals(Math.sin(100), x[0], 1e-7);
    assertEquals(1, problem.jacobianRequests);
  }

  @Test
  void aStiffRingDecaysAtItsExactRate() {
    int n = 2000;
    double diffusion = 1e5;
    Problem ring =
        new Problem(
            n,
            (t, x, out) -> {
              for (int i = 0; i < n; i++) {
                out[i] = diffusion * (x[(i + n - 1) % n] - 2 * x[i] + x[(i + 1) % n]);
              }
            }) {
          @Override
          public Jacobian jacobian() {
            return new Jacobian() {
              @Override
              public int[] rows() {
                return IntStream.range(0, 3 * n).map(e -> e / 3).toArray();
              }

              @Override
              public int[] columns() {
                return IntStream.range(0, 3 * n).map(e -> (e / 3 + e % 3 - 1 + n) % n).toArray();
              }

              @Override
              public void values(double t, double[] x, double[] out) {
                for (int e = 0; e < 3 * n; e++) {
                  out[e] = e % 3 == 1 ? -2 * diffusion : diffusion;
                }
              }
            };
          }
        };
    double[] x = IntStream.range(0, n).mapToDouble(i -> Math.cos(2 * Math.PI * i / n)).toArray();
    double rate = 4 * diffusion * Math.pow(Math.sin(Math.PI / n), 2);
    double error = Problem.supError(Steppers.automatic(ring, 1e-8), x, 3, t -> Math.exp(-rate * t));
    assertEquals(0, error, 5e-8);
    assertTrue(ring.evaluations < 2000, ring.evaluations + " evaluations");
  }

  @Test
  void aRingWithAStateCommonToAllCellsFillsInLinearly() {
    int n = 5000;
    int[] rows = IntStream.range(0, 2 * n).map(e -> e / 2).toArray();
    int[] columns = IntStream.range(0, 2 * n).map(e -> e % 2 == 0 ? n : (e / 2 + 1) % n).toArray();
    assertTrue(SparseLuPattern.of(n + 1, rows, columns).column.length <= 7 * n);
  }

  @Test
  void factorsSolveRandomSparseSystems() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int n = 1 + random.nextInt(12);
      int entries = random.nextInt(4 * n);
      int[] rows = random.ints(entries, 0, n).toArray();
      int[] columns = random.ints(entries, 0, n).toArray();
      double[] values = random.doubles(entries, -1, 1).toArray();
      double[][] x = new double[5][];
      Arrays.setAll(x, stage -> random.doubles(n).toArray());
      double[][] sides = new double[5][n];
      for (int i = 0; i < n; i++) {
        sides[0][i] = 7 * x[0][i];
        sides[1][i] = 4 * x[1][i] - 3 * x[2][i];
        sides[2][i] = 4 * x[2][i] + 3 * x[1][i];
        sides[3][i] = 5 * x[3][i] + 2 * x[4][i];
        sides[4][i] = 5 * x[4][i] - 2 * x[3][i];
      }
      for (int stage = 0; stage < 5; stage++) {
        for (int e = 0; e < entries; e++) {
          sides[stage][rows[e]] -= 2 * values[e] * x[stage][columns[e]];
        }
      }
      StageLu lu =
          new StageLu(
              SparseLuPattern.of(n, rows, columns),
              new double[] {7, 4, 5},
              new double[] {0, 3, -2});
      lu.factor(2, values);
      double[] real = sides[0].clone();
      lu.solveReal(real);
      assertArrayEquals(x[0], real, 1e-12);
      double[] solved = new double[5 * n];
      Arrays.setAll(solved, k -> sides[k % 5][k / 5]);
      lu.solve(solved);
      for (int k = 0; k < solved.length; k++) {
        assertEquals(x[k % 5][k / 5], solved[k], 1e-12);
      }
    }
  }

  @Test
  void differencesGiveTheJacobianEvenOnTheEdgeOfTheDomain() {
    Problem problem =
        new Problem(
            2,
            (t, x, out) -> {
              out[0] = Math.sin(x[0]) + 3 * x[1] + 0 * Math.sqrt(x[1]);
              out[1] = t * x[0];
            });
    double[][] matrix = Jacobian.dense(problem, 5, new double[] {1, 0});
    assertArrayEquals(new double[] {Math.cos(1), 3}, matrix[0], 1e-8);
    assertArrayEquals(new double[] {5, 0}, matrix[1], 1e-8);
  }
}
