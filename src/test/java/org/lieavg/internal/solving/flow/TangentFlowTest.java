package org.lieavg.internal.solving.flow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.model.Model;

/** The tangent flow on random smooth, switched, dosed, reset and sliding models of any size. */
class TangentFlowTest {
  private static final double TOLERANCE = 1e-12;
  private static final double END = 3.3;
  private static final List<String> PARAMETERS = List.of("p", "w");

  enum Family {
    SMOOTH,
    STIFF,
    KINKED,
    SWITCHED,
    PULSED,
    DOSED,
    RESET,
    SLIDING
  }

  /** A ring with the diagonal −dᵢ(1 + sin wt), so that the trace is known. */
  record Drawn(Family family, int n, long seed) {
    double decay(int i) {
      return family == Family.STIFF && i == n - 1
          ? 300
          : new Random(seed + i).nextDouble(0.05, 0.4);
    }

    Model.Builder builder() {
      Random random = new Random(seed);
      Model.Builder model =
          Model.named("ring")
              .parameter("p", random.nextDouble(0.3, 0.7))
              .parameter("w", random.nextDouble(4, 7));
      for (int i = 0; i < n; i++) {
        String next = "x" + (i + 1) % n;
        String event =
            i >= 3
                ? "0"
                : switch (family) {
                  case KINKED -> "abs(%s - p/3)".formatted(next);
                  case SWITCHED ->
                      "0.3*heav(%s - p*sin(w*t)) + 0.2*(mod(w*t, 2) > %1$s + p)".formatted(next);
                  case PULSED ->
                      "%s*heav(p - mod(w*t/7, 1)) + heav(mod(w*t/7, 1) - 0.1 - p)".formatted(next);
                  case SLIDING -> "-1.2*sign(x%d - 0.1*p*%s^2)".formatted(i, next);
                  default -> "0";
                };
        model =
            model
                .equation(
                    "x" + i,
                    "%s*sin(%s) - %s*(1 + sin(w*t))*x%d + 2*p*cos(w*t + %d) + %s"
                        .formatted(random.nextDouble(-1, 1), next, decay(i), i, i, event))
                .initial("x" + i, random.nextDouble(-0.3, 0.3));
      }
      return switch (family) {
        case DOSED -> model.jumpEvery("2*pi/w", "p", "x0 = p*x0 + sin(x1 + t)");
        case RESET ->
            model.jumpWhen(
                "sin(w*t) + 0.3*x0 > p", "x0 = x0 + 0.2 + p*sin(x1)^2; x1 = x1/2 + cos(t)");
        default -> model;
      };
    }
  }

  static List<Drawn> models() {
    Random random = new Random(Long.getLong("seed", 2006));
    return IntStream.range(0, Integer.getInteger("models", 40))
        .mapToObj(
            k ->
                new Drawn(
                    Family.values()[k % 8],
                    k % 40 < 32 ? 2 + random.nextInt(4) : 33 + random.nextInt(20),
                    random.nextLong()))
        .toList();
  }

  /** By each state, and then by each parameter. */
  private static double[][] variations(Definition model) {
    ForcedFlow flow = ForcedFlow.of(model);
    int n = flow.dimension();
    TangentFlow tangent =
        new TangentFlow(flow, PARAMETERS, n + PARAMETERS.size(), TOLERANCE).fromIdentity();
    PeriodMap map = new PeriodMap(flow, TOLERANCE);
    map.advance(0, model.initial(), END, StepSink.NONE);
    map.differentiate(0, model.initial(), END, tangent, tangent);
    tangent.end(variation -> 0);
    return Arrays.stream(tangent.variations).map(v -> Arrays.copyOf(v, n)).toArray(double[][]::new);
  }

  private static double[] moved(Definition model, int column, double by) {
    double[] x = model.initial();
    Definition other = model;
    if (column < x.length) {
      x[column] += by;
    } else {
      String name = PARAMETERS.get(column - x.length);
      other = model.with(Map.of(name, model.parameters().get(name) + by));
    }
    return ForcedFlow.of(other).map(0, x, END, 1e-13);
  }

  @ParameterizedTest
  @MethodSource("models")
  void agreesWithCentralDifferences(Drawn drawn) {
    Definition model = Internals.of(drawn.builder().build());
    double[][] exact = variations(model);
    double h = 1e-6;
    for (int column : new int[] {0, 1, drawn.n - 1, drawn.n, drawn.n + 1}) {
      double[] difference =
          Vectors.times(
              0.5 / h, Vectors.plus(moved(model, column, h), -1, moved(model, column, -h)));
      assertArrayEquals(
          difference, exact[column], 1e-6 * (1 + Vectors.largest(difference)), "column " + column);
    }
  }

  static List<Drawn> withKnownDeterminant() {
    return models().stream()
        .filter(
            drawn ->
                List.of(Family.SMOOTH, Family.KINKED, Family.PULSED, Family.DOSED)
                    .contains(drawn.family))
        .toList();
  }

  /** The determinant is exp ∫ trace, times p for each dose. */
  @ParameterizedTest
  @MethodSource("withKnownDeterminant")
  void agreesWithLiouvillesFormula(Drawn drawn) {
    Definition model = Internals.of(drawn.builder().build());
    double p = model.parameters().get("p");
    double w = model.parameters().get("w");
    double trace =
        -IntStream.range(0, drawn.n).mapToDouble(drawn::decay).sum()
            * (END + (1 - Math.cos(w * END)) / w);
    double doses = drawn.family == Family.DOSED ? Math.floor((END - p) * w / (2 * Math.PI)) + 1 : 0;
    double determinant =
        new LUDecomposition(MatrixUtils.createRealMatrix(Arrays.copyOf(variations(model), drawn.n)))
            .getDeterminant();
    assertEquals(trace + doses * Math.log(p), Math.log(determinant), 1e-8);
  }

  @ParameterizedTest
  @MethodSource("models")
  void aSwitchThatNeverActsChangesNothing(Drawn drawn) {
    Model.Builder plain = drawn.builder().equation("z", "x0 - z").initial("z", 0);
    Model.Builder guarded =
        plain.equation("z", "x0 - z + heav(x1 - 100)").jumpWhen("x0 > 100", "x0 = 0");
    double[][] expected = variations(Internals.of(plain.build()));
    double[][] found = variations(Internals.of(guarded.build()));
    for (int j = 0; j < expected.length; j++) {
      assertArrayEquals(expected[j], found[j], 1e-9 * (1 + Vectors.largest(expected[j])));
    }
  }

  /** Each crosses its own switch, though both do so at one moment. */
  @Test
  void switchesThatActTogetherAreCrossedOneByOne() {
    Model twins =
        Model.named("twins")
            .parameter("p", 0.5)
            .parameter("w", 0.5)
            .equation("x", "1 + heav(x)")
            .equation("y", "1 + 2*heav(y)")
            .equation("z", "heav(p - t) + 3*heav(w - t)")
            .initial("x", -1)
            .initial("y", -1)
            .initial("z", 0)
            .build();
    double[][] expected = {{2, 0, 0}, {0, 3, 0}, {0, 0, 1}, {0, 0, 1}, {0, 0, 3}};
    double[][] found = variations(Internals.of(twins));
    IntStream.range(0, expected.length)
        .forEach(j -> assertArrayEquals(expected[j], found[j], 1e-12));
  }
}
