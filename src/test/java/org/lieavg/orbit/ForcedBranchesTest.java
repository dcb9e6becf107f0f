package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.orbit.Bifurcation.BRANCH_POINT;
import static org.lieavg.orbit.Bifurcation.FOLD;
import static org.lieavg.orbit.Bifurcation.PERIOD_DOUBLING;
import static org.lieavg.orbit.Systems.field;
import static org.lieavg.orbit.Systems.model;
import static org.lieavg.support.Texts.assertHas;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.lieavg.InputException;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.model.Model;
import org.lieavg.orbit.Branch.Point;
import org.lieavg.sweep.Sweep;
import tech.tablesaw.api.Table;

/** Continuation and sweeps from an orbit of the forced system alone. */
class ForcedBranchesTest {
  private static Point last(Branch branch) {
    return branch.refined().get(branch.refined().size() - 1);
  }

  @Test
  void aBranchGoesBothWaysFromItsOrbitAndRoundTheFold() {
    Orbit orbit = Orbits.of(Systems.reference("harvest", 1).model()).near(0.8);
    Branch branch = Continuation.of(orbit).parameter("h", 0.1, 1).solve();
    assertEquals(0.7926863, branch.points(FOLD).get(0).parameter(), 1e-7);
    assertEquals(0.1, branch.refined().get(0).parameter());
    assertEquals(Stability.STABLE, branch.refined().get(0).stability());
    assertEquals(0.1, last(branch).parameter());
    assertEquals(Stability.UNSTABLE, last(branch).orbit().stability());
    assertEquals(0.1, last(branch).orbit().model().parameters().get("h"));
    assertEquals(List.of(), branch.averaged());
    assertEquals(List.of(), branch.warnings());
  }

  @Test
  void theLogisticCascadeIsFollowedFromDoublingToDoubling() {
    Branch branch = Continuation.of(ForcedOrbitsTest.logistic(2)).parameter("r", 2.5, 3.6).solve();
    double[] doublings = {3, 1 + Math.sqrt(6), 3.5440903596, 3.5644072661};
    for (int k = 0; k < doublings.length; k++) {
      Point doubling = branch.points(PERIOD_DOUBLING).get(0);
      assertEquals(doublings[k], doubling.parameter(), 2e-7);
      assertEquals(1 << k, doubling.orbit().periods());
      assertEquals(3.6, last(branch).parameter());
      branch = k + 1 < doublings.length ? doubling.doubled() : branch;
    }
  }

  @Test
  void measlesTurnsBiennial() {
    Orbit annual = Orbits.of(field("measles").with("b1", 0.01)).near();
    Branch branch = Continuation.of(annual).parameter("b1", 0.01, 0.2).step(0.05).solve();
    Branch biennial = branch.points(PERIOD_DOUBLING).get(0).doubled();
    Orbit orbit = last(biennial).orbit();
    assertEquals(2 * 365, orbit.period(), 1e-9);
    double[] x = orbit.start();
    Trajectory run = Direct.of(orbit.model()).from(x).until(2 * 365).every(365).solve();
    assertEquals(1, run.last()[1] / x[1], 1e-6);
    assertTrue(Math.abs(run.values("s")[1] / x[0] - 1) > 0.1);
  }

  @Test
  void aDoubledBranchEndsWhereItJoinsTheSingleOneAgain() {
    Model bubble =
        Model.named("bubble")
            .parameter("p", -1)
            .equation("x", "0")
            .jumpEvery("1", "x = (3.2 - p^2)*x*(1 - x)")
            .initial("x", 0.3)
            .build();
    Branch doubled =
        Continuation.of(bubble)
            .parameter("p", -1, 1)
            .solve()
            .points(PERIOD_DOUBLING)
            .get(0)
            .doubled();
    assertEquals(Math.sqrt(0.2), last(doubled).parameter(), 1e-6);
    assertHas(doubled.warnings().get(0), "joins the orbits of half its period");
  }

  @Test
  void aClosedBranchIsFollowedOnce() {
    Orbit orbit = Orbits.of(model("par p=0", "x'=(1-(x-2)^2-p^2)*(1+0.5*sin(2*pi*t))")).near(3);
    Branch branch = Continuation.of(orbit).parameter("p", -2, 2).solve();
    assertArrayEquals(
        new double[] {1, -1},
        branch.points(FOLD).stream().mapToDouble(Point::parameter).toArray(),
        1e-8);
    assertEquals(List.of(), branch.warnings());
  }

  @Test
  void aPopulationsBranchEndsWhereItDiesOut() {
    Model model = model("par h=0", "x'=x*(1+0.5*sin(2*pi*t)-h-x)", "init x=1");
    Branch branch = Continuation.of(model).parameter("h", 0, 2).solve();
    assertEquals(1, branch.points(BRANCH_POINT).get(0).parameter(), 1e-6);
    assertEquals(1, last(branch).parameter(), 1e-6);
    assertHas(branch.warnings().get(0), "x turns negative");
  }

  @Test
  void aBranchFollowsATroughAsItDeepens() {
    Model model = model("par a=1", "x'=x*(1+a*sin(2*pi*t)-x)", "init x=1");
    Branch branch = Continuation.of(model).parameter("a", 1, 80).step(0.2).solve();
    double deepest = Orbits.of(model.with("a", 80)).near().start()[0];
    assertEquals(1, last(branch).start()[0] / deepest, 1e-7);
    assertEquals(List.of(), branch.warnings());
  }

  @Test
  void aBranchKeepsATotalWhoseFormulaChangesWithTheParameter() {
    Model model =
        model(
            "par size=2",
            "net=(1+0.5*cos(2*pi*t))*a^2-b",
            "a'=-net",
            "b'=net/size",
            "init a=1,b=0.5");
    Branch branch =
        Continuation.of(Orbits.of(model).near()).parameter("size", 1, 3).step(0.1).solve();
    assertEquals(3, last(branch).parameter());
    for (Point point : branch.refined()) {
      double size = point.parameter();
      assertEquals(1 + 0.5 * size, point.start()[0] + size * point.start()[1], 1e-8);
    }
  }

  @Test
  void aSweepOfAnOrbitKeepsToItAndOneOfInitialValuesMapsTheBasins() {
    Model model = model("par p=1", "x'=(p*x-x^3-0.1)*(1+0.5*sin(2*pi*t))");
    Table kept =
        Sweep.of(Orbits.of(model).near(0.1))
            .vary("p", 0.8, 1.2, 3)
            .measure("x", m -> m.orbit().start()[0])
            .solve()
            .table();
    for (int k = 0; k < 3; k++) {
      double x = kept.doubleColumn("x").get(k);
      assertEquals(0.1, kept.doubleColumn("p").get(k) * x - x * x * x, 1e-10);
      assertTrue(x > 0 && x < 0.2);
    }
    Table basins =
        Sweep.of(model)
            .vary("x", 0.09, 0.11, 2)
            .measure("side", m -> Math.signum(m.orbit().start()[0]))
            .solve()
            .table();
    assertEquals(List.of(-1.0, 1.0), basins.doubleColumn("side").asList());
  }

  @Test
  void refusalsSayWhatToDo() {
    Orbit orbit = Orbits.of(model("par p=1", "x'=p+sin(2*pi*t)-x")).near();
    Continuation outside = Continuation.of(orbit).parameter("p", 2, 3);
    assertHas(
        assertThrows(InputException.class, outside::solve).getMessage(),
        "p = 1",
        "outside the range");
    Continuation inside = Continuation.of(orbit).parameter("p", 1, 2).step(0.5);
    assertHas(assertThrows(InputException.class, inside.from(1)::solve).getMessage(), "no guess");
    Branch branch = inside.solve();
    assertHas(
        assertThrows(InputException.class, last(branch)::doubled).getMessage(),
        "no period doubling");
    assertThrows(InputException.class, branch::system);
  }
}
