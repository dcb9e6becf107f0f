package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import org.lieavg.orbit.Branch.Point;

class ContinuationTest {
  /** The curve's bifurcations, which must be of these kinds. */
  private static List<Point> marks(List<Point> curve, Bifurcation... kinds) {
    assertEquals(List.of(kinds), curve.stream().flatMap(p -> p.bifurcation().stream()).toList());
    return curve.stream().filter(point -> point.bifurcation().isPresent()).toList();
  }

  private static Point last(List<Point> curve) {
    return curve.get(curve.size() - 1);
  }

  /** Checks a point against the direct solver: it closes, and has the extremes that it claims. */
  private static void assertTrueOrbit(Branch branch, Point point) {
    Model model = branch.system().model().with(branch.parameter(), point.parameter());
    Trajectory path =
        Direct.of(model)
            .from(point.start())
            .until(model.period())
            .every(model.period() / 4000)
            .tolerance(1e-12)
            .solve();
    var range = Arrays.stream(path.values(model.states().get(0))).summaryStatistics();
    assertArrayEquals(point.start(), path.last(), 1e-7);
    assertEquals(range.getMax(), point.max()[0], 1e-5);
    assertEquals(range.getMin(), point.min()[0], 1e-5);
  }

  @Test
  void harvestingFoldsWhereThePeriodMapTouchesTheDiagonal() {
    AveragedSystem harvest = Systems.reference("harvest", 3);
    Branch branch = Continuation.of(harvest).parameter("h", 0, 1).from(1).solve();
    Point fold = marks(branch.refined(), Bifurcation.FOLD).get(0);
    assertTrueOrbit(branch, fold);
    Direct direct =
        Direct.of(harvest.model().with("h", fold.parameter())).until(1).tolerance(1e-13);
    double x = fold.start()[0];
    double rise = direct.from(x + 1e-4).solve().last()[0] - direct.from(x - 1e-4).solve().last()[0];
    assertEquals(1, rise / 2e-4, 1e-6);
    assertEquals(
        fold.parameter(), marks(branch.averaged(), Bifurcation.FOLD).get(0).parameter(), 1e-4);
    for (Point point : branch.refined()) {
      assertEquals(point.start()[0] >= x, point.stability() != Stability.UNSTABLE);
    }
    assertEquals(0, last(branch.refined()).parameter());
    assertEquals(0, last(branch.refined()).start()[0], 1e-8);
    assertEquals(
        List.of("averaged", "refined"), branch.bifurcations().stringColumn("curve").asList());
    assertEquals(List.of(), branch.warnings());
  }

  @Test
  void theFirstAverageFoldsWhereTheMeanHarvestIsTheGreatestGrowth() {
    Branch branch =
        Continuation.of(Systems.reference("harvest", 1))
            .parameter("h", 0.1, 1)
            .refine(false)
            .solve();
    assertEquals(0.8, marks(branch.averaged(), Bifurcation.FOLD).get(0).parameter(), 1e-9);
    assertEquals(List.of(), branch.refined());
  }

  @Test
  void duffingsResponseLeansOverBetweenTwoFolds() {
    Model duffing =
        Model.named("Duffing")
            .parameter("w", 1)
            .equation("x", "v")
            .equation("v", "-x - 0.05*v - 0.1*x^3 + 0.1*cos(w*t)")
            .frame(Frame.cartesian("x", "v", "w"))
            .build();
    Branch branch =
        Continuation.of(Averaging.of(duffing).order(3).build())
            .parameter("w", 0.8, 1.4)
            .from(0, 0)
            .solve();
    List<Point> refined = marks(branch.refined(), Bifurcation.FOLD, Bifurcation.FOLD);
    List<Point> averaged = marks(branch.averaged(), Bifurcation.FOLD, Bifurcation.FOLD);
    for (int k = 0; k < 2; k++) {
      assertTrueOrbit(branch, refined.get(k));
      assertEquals(refined.get(k).parameter(), averaged.get(k).parameter(), 1e-4);
      assertEquals(refined.get(k).max()[0], averaged.get(k).max()[0], 1e-3);
    }
    List<Point> all = branch.refined();
    for (int k = 0; k < all.size(); k++) {
      boolean between = k > all.indexOf(refined.get(0)) && k < all.indexOf(refined.get(1));
      assertEquals(!between, all.get(k).stability() != Stability.UNSTABLE);
    }
    assertEquals(1.4, last(all).parameter());
  }

  @Test
  void mathieusCharacteristicValuesAreItsBifurcations() {
    double q = 0.1;
    Branch branch =
        Continuation.of(Systems.reference("mathieu", 3).with("q", q))
            .parameter("a", -0.5, 1.5)
            .from(0, 0)
            .solve();
    List<Point> marks =
        marks(
            branch.refined(),
            Bifurcation.BRANCH_POINT,
            Bifurcation.PERIOD_DOUBLING,
            Bifurcation.PERIOD_DOUBLING);
    // DLMF 28.6.1 to 28.6.3.
    double even = 1 - q * q / 8 - Math.pow(q, 4) / 1536;
    double odd = q - Math.pow(q, 3) / 64 + 11 * Math.pow(q, 5) / 36864;
    assertEquals(
        -q * q / 2 + 7 * Math.pow(q, 4) / 128 - 29 * Math.pow(q, 6) / 2304,
        marks.get(0).parameter(),
        1e-8);
    assertEquals(even - odd, marks.get(1).parameter(), 1e-8);
    assertEquals(even + odd, marks.get(2).parameter(), 1e-8);
  }

  @Test
  void aHopfPointOfTheAverageIsATorusOfTheForcedSystem() {
    AveragedSystem system =
        Systems.of(
            3,
            "par mu=0",
            "u=x-0.2*sin(2*pi*t)",
            "pull=mu-0.25+cos(2*pi*t)-u^2-y^2",
            "x'=0.4*pi*cos(2*pi*t)+pull*u-0.7*y",
            "y'=pull*y+0.7*u");
    Branch branch = Continuation.of(system).parameter("mu", 1, -1).from(0, 0).solve();
    assertEquals(0.25, marks(branch.refined(), Bifurcation.TORUS).get(0).parameter(), 1e-8);
    assertEquals(0.25, marks(branch.averaged(), Bifurcation.TORUS).get(0).parameter(), 1e-2);
    assertEquals(Stability.UNSTABLE, branch.refined().get(0).stability());
  }

  @Test
  void aBranchKeepsALevelWhoseFormulaChangesWithTheParameter() {
    AveragedSystem system =
        Systems.of(2, "par size=1", "net=(1+0.5*cos(2*pi*t))*a^2-b", "a'=-net", "b'=net/size");
    Branch branch = Continuation.of(system).parameter("size", 1, 3).from(1, 0.5).solve();
    assertEquals(3, last(branch.refined()).parameter());
    marks(branch.refined());
    for (Point point : branch.refined()) {
      double size = point.parameter();
      assertEquals(1 + 0.5 * size, point.start()[0] + size * point.start()[1], 1e-8);
      assertEquals(Stability.STABLE, point.stability());
    }
  }

  @Test
  void aBranchThatLeavesTheDomainSaysWhere() {
    AveragedSystem system = Systems.of(1, "par p=1", "x'=p-sqrt(x)+0.3*cos(2*pi*t)");
    Branch branch = Continuation.of(system).parameter("p", 1, -1).from(1).solve();
    assertTrue(last(branch.refined()).parameter() > 0);
    assertTrue(
        branch.warnings().stream().anyMatch(w -> w.startsWith("The refined branch ends at p = ")));
    assertTrue(branch.averaged().stream().allMatch(point -> Vectors.finite(point.max())));
  }

  @Test
  void badOptionsAreRefusedAtOnce() {
    Continuation harvest = Continuation.of(Systems.reference("harvest", 1));
    assertTrue(
        assertThrows(InputException.class, () -> harvest.parameter("H", 0, 1))
            .getMessage()
            .contains("Did you mean 'h'?"));
    assertThrows(InputException.class, () -> harvest.parameter("h", 1, 1));
    assertThrows(InputException.class, () -> harvest.parameter("h", 0, Double.NaN));
    assertThrows(InputException.class, () -> harvest.from(1, 2));
    assertThrows(InputException.class, () -> harvest.step(0));
    assertThrows(InputException.class, harvest::solve);
  }
}
