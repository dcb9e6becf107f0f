package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.lieavg.averaging.Fixtures.model;

import java.time.Duration;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Stiff terms that hold a state nearer to a switch than the tolerance. Each is compared with its
 * ideal limit, from which it differs by less than the tightest tolerance here.
 */
class NarrowTransitionsTest {
  private static final double[] TOLERANCES = {1e-2, 1e-3, 1e-4, 1e-5, 1e-6};

  /**
   * In tolerances. A row within a long step may be off by several; a wrong switch, by thousands.
   */
  private static final double BOUND = 10;

  private static void check(String text, double until, double size, DoubleUnaryOperator ideal) {
    Direct direct = Direct.of(model(text)).until(until).every(0.0371);
    for (double tolerance : TOLERANCES) {
      Trajectory run =
          assertTimeoutPreemptively(Duration.ofMinutes(1), direct.tolerance(tolerance)::solve);
      double[] times = run.times();
      double[] values = run.values("v");
      for (int k = 0; k < times.length; k++) {
        assertEquals(
            ideal.applyAsDouble(times[k]),
            values[k],
            BOUND * tolerance * size,
            "at t = " + times[k] + " and the tolerance " + tolerance);
      }
    }
  }

  /** The diode conducts until the source falls faster than the load discharges v. */
  @ParameterizedTest
  @ValueSource(strings = {"max(0, G)", "heav(G)*G", "(G + abs(G))/2", "if(G > 0)then(G)else(0)"})
  void anIdealDiodeTurnsOffOnTime(String current) {
    double off = Math.PI - Math.atan(10);
    check(
        "v' = 1e7*" + current.replace("G", "(5*sin(t) - v)") + " - 0.1*v; v(0) = 0",
        40,
        5,
        t -> {
          double since = (t - off + 2 * Math.PI) % (2 * Math.PI);
          double held = 5 * Math.sin(off) * Math.exp(-0.1 * since);
          double source = 5 * Math.sin(t);
          return t < off ? source : since > Math.PI ? Math.max(source, held) : held;
        });
  }

  /** A block on a belt sticks until the force reaches 1, at t = π/6, and then slips. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "tanh(U)",
        "erf(U)",
        "2/pi*atan(1000*U)",
        "U/sqrt(1 + U*U)",
        "U/max(abs(U), 1)",
        "max(-1, min(1, U))",
        "if(abs(U) < 1)then(U)else(sign(U))"
      })
  void smoothedFrictionSticksAndSlips(String sign) {
    check(
        "v' = 2*sin(t) - (" + sign.replace("U", "((v - 3)/1e-7)") + "); v(0) = 3",
        3.7,
        4,
        NarrowTransitionsTest::block);
  }

  @Test
  void frictionOnTheMeanOfManyStatesSticksAndSlips() {
    List<String> states =
        Stream.concat(Stream.of("v"), IntStream.range(1, 40).mapToObj(i -> "v" + i)).toList();
    String rate = "2*sin(t) - tanh(((%s)/40 - 3)/1e-7)".formatted(String.join(" + ", states));
    check(
        states.stream()
            .map(v -> "%s' = %s; %s(0) = 3".formatted(v, rate, v))
            .collect(Collectors.joining("; ")),
        3.7,
        4,
        NarrowTransitionsTest::block);
  }

  private static double block(double t) {
    double slip = Math.PI / 6;
    return t < slip ? 3 : 3 + 2 * (Math.cos(slip) - Math.cos(t)) - (t - slip);
  }

  /** The level stays at the outlet while there is inflow, and is then below it until t = 5π/2. */
  @ParameterizedTest
  @CsvSource({
    "1e4*sqrt(OVER), 20",
    "1e4*sqrt(OVER), 0",
    "1e8*OVER, 20",
    "2*OVER/(1e-7 + OVER), 20",
    "2*(1 - exp(-OVER/1e-7)), 20"
  })
  void anOverflowStopsWithItsInflow(String outflow, double outlet) {
    check(
        "v' = cos(t) - %s; v(0) = %s"
            .formatted(outflow.replace("OVER", "max(0, v - " + outlet + ")"), outlet),
        7,
        outlet + 2,
        t -> t < Math.PI / 2 ? outlet : outlet + Math.sin(t) - 1);
  }

  /** A root's slope is unbounded, but not positive, so the level need not keep all its digits. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-10, 1e-12})
  void aTankEmptiesAsItsInflowFades(double tolerance) {
    Direct tank = Direct.of(model("v' = cos(t) - 100*sqrt(max(0, v)); v(0) = 0")).until(3);
    // The level lags behind (cos t/100)² by less than 1e-7.
    assertEquals(Math.sin(3) - 1, tank.tolerance(tolerance).solve().last()[0], 1e-7);
  }
}
