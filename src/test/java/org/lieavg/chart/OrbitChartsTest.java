package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.lieavg.chart.Samples.each;
import static org.lieavg.chart.Samples.values;
import static org.lieavg.support.Texts.assertHas;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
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
  void aHopfPointIsMarkedAsATorusOnBothCurves() {
    Model.Builder model =
        Model.named("Hopf")
            .parameter("a", 0)
            .define("pull", "a - 0.25 + cos(2*pi*t) - x^2 - y^2")
            .equation("x", "pull*x - y")
            .equation("y", "pull*y + x");
    Chart chart =
        Chart.of(Continuation.of(averaged(model)).parameter("a", -1, 1).from(0, 0).solve());
    assertMarks(chart, "torus (Hopf)", "square", 1e-7, 0.25);
    assertMarks(chart, "torus (Hopf), order 1", "square-open", 1e-7, 0.25);
  }

  @Test
  void branchPointsAndPeriodDoublingsAreMarked() {
    Model.Builder mathieu =
        Model.named("Mathieu")
            .parameter("a", 0)
            .equation("x", "v")
            .equation("v", "-(a - 0.2*cos(2*t))*x");
    Chart chart =
        Chart.of(Continuation.of(averaged(mathieu)).parameter("a", -0.5, 1.5).from(0, 0).solve());
    // DLMF 28.6.1 to 28.6.3 at q = 0.1, through q².
    assertMarks(chart, "branch point", "diamond", 1e-4, -0.005);
    assertMarks(chart, "period doubling", "triangle-up", 1e-4, 0.89875, 1.09875);
    assertMarks(chart, "branch point, order 1", "diamond-open", 1e-7, 0);
  }

  private static void assertMarks(
      Chart chart, String name, String symbol, double within, double... at) {
    Chart panel = chart.components("x");
    assertArrayEquals(at, values(panel, name, "x"), within);
    assertEquals(symbol, each(panel, "/marker/symbol").get(each(panel, "/name").indexOf(name)));
  }

  @Test
  void slowTimeIsNoAxisOfAFlow() {
    AveragedSystem slow =
        averaged(Model.named("slow").period(1).equation("x", "-x + sin(2*pi*t) + cos(t/100)"));
    Executable flow = () -> Chart.flow(slow, new double[] {0, 0}, new double[] {1, 1});
    assertHas(assertThrows(InputException.class, flow).getMessage(), "x and slow time");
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
