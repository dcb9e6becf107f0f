package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.lieavg.chart.Samples.each;
import static org.lieavg.chart.Samples.values;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.model.Model;
import org.lieavg.orbit.Continuation;
import org.lieavg.orbit.Orbit;
import org.lieavg.orbit.Orbits;

class OrbitChartsTest {
  /** At order 1 its fixed points are x = ±√a, which meet in a fold at a = 0. */
  private static final AveragedSystem FOLD =
      averaged(Model.named("fold").parameter("a", 1).equation("x", "a - x^2 + 0.1*cos(2*pi*t)"));

  @Test
  void aBranchTurnsFromSolidToDashedAtItsFold() {
    Chart chart = Chart.of(Continuation.of(FOLD).parameter("a", 1, -1).from(1).solve());
    assertEquals(
        List.of(
            "refined, stable",
            "refined, unstable",
            "order 1, stable",
            "order 1, unstable",
            "fold",
            "fold, order 1"),
        each(chart, "/name"));
    assertEquals(
        List.of("solid", "dash", "solid", "dash"), each(chart, "/line/dash").subList(0, 4));
    assertEquals(0, values(chart, "fold, order 1", "x")[0], 1e-8);
    double fold = values(chart, "fold", "y")[0];
    assertEquals(fold, Arrays.stream(values(chart, "refined, stable", "y")).min().orElseThrow());
    assertEquals(fold, Arrays.stream(values(chart, "refined, unstable", "y")).max().orElseThrow());
  }

  @Test
  void anUnstableOrbitIsDashed() {
    List<Orbit> orbits = Orbits.of(FOLD).within(new double[] {-2}, new double[] {2});
    assertEquals(List.of("unstable orbit", "stable orbit"), each(Chart.of(orbits), "/name"));
    assertEquals(List.of("dash", "solid"), each(Chart.of(orbits), "/line/dash"));
    assertThrows(InputException.class, () -> Chart.portrait(orbits));
    assertThrows(InputException.class, () -> Chart.of(orbits.subList(0, 0)));
  }

  @Test
  void aPortraitHasTheFlowTheOrbitAndBothPoints() {
    Model.Builder model =
        Model.named("pair").equation("x", "1 - x + cos(2*pi*t)").equation("y", "2*x - y");
    Orbit orbit = Orbits.of(averaged(model)).near(0, 0);
    Chart chart = Chart.portrait(orbit);
    assertEquals(
        List.of("averaged flow", "stable orbit", "stroboscopic point", "averaged fixed point"),
        each(chart, "/name"));
    assertEquals(2, values(chart, "averaged fixed point", "y")[0], 1e-10);
    assertEquals(
        1 + 1 / (1 + 4 * Math.PI * Math.PI), values(chart, "stroboscopic point", "x")[0], 1e-10);
    assertArrayEquals(orbit.trajectory().values("y"), values(chart, "stable orbit", "y"));
  }

  private static AveragedSystem averaged(Model.Builder model) {
    return Averaging.of(model.build()).order(1).build();
  }
}
