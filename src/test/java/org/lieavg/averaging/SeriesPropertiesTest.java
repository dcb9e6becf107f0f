package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.averaged;
import static org.lieavg.averaging.Fixtures.model;
import static org.lieavg.averaging.Fixtures.supError;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.model.Model;

/** With the field scaled by τ, everything that the series leaves out must fall as a power of τ. */
class SeriesPropertiesTest {
  private static final List<String> SHAPES =
      List.of(
          "1",
          "sin(2*pi*t)",
          "cos(4*pi*t + 1)",
          "abs(sin(pi*t))",
          "heav(mod(t, 1) - 0.3)",
          "mod(t, 1)");
  private static final List<String> TERMS =
      List.of(
          "1", "x", "y", "x*y", "y^2", "sin(x)", "1/(2 + y)", "exp(-y)", "x^1.5", "atan(x - y)");

  private static String randomRate(Random random) {
    StringBuilder rate = new StringBuilder("tau*(x*y*sin(2*pi*t + " + random.nextDouble() + ")");
    for (int i = 0; i < 3; i++) {
      rate.append(" + ").append(random.nextDouble() - 0.5).append('*');
      rate.append(SHAPES.get(random.nextInt(SHAPES.size())))
          .append('*')
          .append(TERMS.get(random.nextInt(TERMS.size())));
    }
    return rate + ")";
  }

  private static double fittedOrder(DoubleUnaryOperator error, double... taus) {
    SimpleRegression line = new SimpleRegression();
    Arrays.stream(taus)
        .forEach(tau -> line.addData(Math.log(tau), Math.log(error.applyAsDouble(tau))));
    return line.getSlope();
  }

  private static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i])).sum();
  }

  /** ∂Φ/∂t + DΦ·Z - Y(t, Φ), with the derivative along the averaged flow by a 4th-order stencil. */
  private static double residual(AveragedSystem system, double t, double[] z) {
    double[] rate = system.rates(z);
    double h = 4e-4;
    double[] derivative = new double[2];
    for (int k : new int[] {-2, -1, 1, 2}) {
      double[] x = system.pullback(t + k * h, z[0] + k * h * rate[0], z[1] + k * h * rate[1]);
      double weight = (Math.abs(k) == 1 ? 8.0 * k : -k / 2.0) / (12 * h);
      Arrays.setAll(derivative, i -> derivative[i] + weight * x[i]);
    }
    return distance(derivative, system.model().rates(t, system.pullback(t, z)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void theInverseUndoesThePullbackAndBothSolveTheEquivalenceEquation(int seed) {
    Random random = new Random(seed * 7919L);
    Model model =
        model("tau = 1; T = 1; x' = " + randomRate(random) + "; y' = 2*" + randomRate(random));
    int m = 1 + seed % 3;
    // Every third case has more correctors than orders.
    AveragedSystem system =
        Averaging.of(model)
            .order(seed % 3 == 2 ? 1 + seed % 2 : m)
            .correctors(m)
            .gauge(Gauge.values()[seed / 7])
            .build();
    double[] z = {0.6 + random.nextDouble(), random.nextDouble()};
    double t = 1.4 + 0.5 * random.nextDouble();
    DoubleUnaryOperator roundTrip =
        tau ->
            distance(z, system.with("tau", tau).inverse(t, system.with("tau", tau).pullback(t, z)));
    // At least m + 1: at a random point the leading term may happen to be small.
    for (DoubleUnaryOperator error :
        List.of(roundTrip, tau -> residual(system.with("tau", tau), t, z))) {
      double order = fittedOrder(error, 0.04, 0.02);
      assertTrue(order > m + 0.8, "order " + order);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void theErrorFallsWithOrderNPlusOne(int n) {
    String z1 = "(0.431 + 0.6*max(0, -cos(2*pi*t)))";
    Model model =
        model(
            "tau = 1; c' = tau*(0.1747 + 0.6*heav(mod(t, 1) - 5/24)*heav(15/24 - mod(t, 1)) - "
                + z1
                + "*c*o);"
                + "o' = tau*(-0.12 + "
                + z1
                + "*(c - 1)*o - o + 0.17/o); c(0) = 1.3; o(0) = 0.45");
    AveragedSystem system = averaged(model, n);
    DoubleUnaryOperator error =
        tau ->
            supError(
                Pullback.of(system.with("tau", tau))
                    .until(1)
                    .tolerance(1e-14)
                    .estimate(false)
                    .solve(),
                Direct.of(model.with("tau", tau)).until(1).tolerance(1e-14).solve());
    assertEquals(n + 1, fittedOrder(error, 0.1, 0.07, 0.05), 0.1);
  }

  @Test
  void correctorsBeyondTheOrderAreSaidToGrow() {
    AveragedSystem system =
        Averaging.of(Fixtures.reference("harvest")).order(1).correctors(3).build();
    assertTrue(
        Pullback.of(system)
            .until(2)
            .estimate(false)
            .solve()
            .warnings()
            .get(0)
            .contains("grow with t"));
  }

  /** The figures of the paper's protocol, as an independent implementation gives them. */
  @Test
  void thePapersProtocolIsOneChoiceOfOptions() {
    Model chemistry = Fixtures.reference("chemistry");
    Trajectory full = Direct.of(chemistry).until(15).every(0.01).solve();
    double[][] expected = {{1.36e-2, 5.8e-3}, {6.3e-3, 5.0e-3}};
    for (int n = 1; n <= 2; n++) {
      AveragedSystem system = Averaging.of(chemistry).order(n).correctors(1).build();
      Trajectory error =
          Pullback.of(system)
              .integrator(Integrator.euler(0.1))
              .until(15)
              .every(0.01)
              .solve()
              .distanceFrom(full);
      Fixtures.assertClose(expected[n - 1], new double[] {error.max("co"), error.max("o3")}, 5e-5);
    }
  }
}
