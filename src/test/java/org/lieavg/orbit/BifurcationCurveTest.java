package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.lieavg.InputException;
import org.lieavg.averaging.Averaging;
import org.lieavg.chart.Chart;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Curves in two parameters, against independent shooting and Mathieu's characteristic values. */
class BifurcationCurveTest {
  static Model model(String... lines) {
    return OdeFile.parse(String.join("\n", lines) + "\ndone\n");
  }

  private static final Model DUFFING =
      model("par w=0.8,F=0.1", "x'=v", "v'=-x-0.05*v-0.1*x^3+F*cos(w*t)");

  /** The first parameter at the two ends of a curve, in rising order. */
  private static double[] ends(BifurcationCurve curve) {
    DoubleColumn first = curve.table().doubleColumn(0);
    return DoubleStream.of(first.get(0), first.get(first.size() - 1)).sorted().toArray();
  }

  @Test
  void duffingsFoldsMeetInACusp() {
    Branch branch = Continuation.of(DUFFING).parameter("w", 0.8, 1.4).solve();
    BifurcationCurve folds = branch.points(Bifurcation.FOLD).get(0).follow("F", 0.01, 0.2);
    assertArrayEquals(new double[] {1.12421622026, 1.30825413886}, ends(folds), 1e-8);
    Table cusp = folds.table().where(folds.table().stringColumn("bifurcation").isEqualTo("cusp"));
    assertArrayEquals(new double[] {1.04417423}, cusp.doubleColumn("w").asDoubleArray(), 1e-7);
    assertEquals(0.05393111, cusp.doubleColumn("F").get(0), 1e-7);
    assertEquals(-0.444918, cusp.doubleColumn("x(0)").get(0), 1e-4);
    assertEquals(List.of(), folds.warnings());
  }

  @Test
  void theAveragedCurveLiesBesideTheTrueOne() {
    Model framed = DUFFING.toBuilder().frame(Frame.cartesian("x", "v", "w")).build();
    Branch branch =
        Continuation.of(Averaging.of(framed).order(3).build())
            .parameter("w", 0.8, 1.4)
            .from(0, 0)
            .solve();
    BifurcationCurve averaged =
        branch.averagedPoints(Bifurcation.FOLD).get(0).follow("F", 0.01, 0.15);
    assertArrayEquals(new double[] {1.10207920395, 1.21118530076}, ends(averaged), 2e-4);
    Table drawn =
        Chart.of(averaged, branch.points(Bifurcation.FOLD).get(0).follow("F", 0.01, 0.15)).table();
    assertEquals(Set.of("fold", "fold, order 3", "cusp"), drawn.stringColumn("series").asSet());
  }

  @Test
  void theEdgesOfInceAndStruttsChartAreMathieusCharacteristicValues() {
    Model mathieu = model("par a=-1,q=1", "x'=v", "v'=-(a-2*q*cos(2*t))*x");
    Branch zero = Continuation.of(mathieu).parameter("a", -1, 5).from(0, 0).solve();
    double[] edges =
        zero.refined().stream()
            .filter(point -> point.bifurcation().isPresent())
            .map(point -> point.follow("q", 0, 5))
            .map(
                curve -> {
                  assertEquals(List.of(), curve.warnings());
                  return curve.table().doubleColumn("a");
                })
            .mapToDouble(a -> a.get(a.size() - 1))
            .toArray();
    assertArrayEquals(
        new double[] {-5.80004602085, -5.79008059864, 1.85818754155, 2.09946044549, 7.44910973953},
        edges,
        1e-7);
  }

  @Test
  void anArnoldTongueHasFoldsAndThenToriForEdges() {
    Model clock = model("par w=1,F=0.1", "x'=v", "v'=0.2*(1-x^2)*v-x+F*cos(w*t)", "init x=2");
    Branch locked = Continuation.of(Orbits.of(clock).near()).parameter("w", 0.9, 1.1).solve();
    double[] narrow =
        locked.points(Bifurcation.FOLD).stream()
            .mapToDouble(fold -> fold.follow("F", 0.05, 0.1).table().doubleColumn("w").get(0))
            .sorted()
            .toArray();
    assertArrayEquals(new double[] {0.98489306643, 1.01004240242}, narrow, 1e-8);
    Branch strong =
        Continuation.of(Orbits.of(clock.with("F", 0.5)).near()).parameter("w", 1, 1.3).solve();
    Branch.Point torus = strong.points(Bifurcation.TORUS).get(0);
    assertEquals(1.12180685820, torus.follow("F", 0.4, 0.5).table().doubleColumn("w").get(0), 1e-8);
    assertTrue(torus.follow("F", 0.01, 0.5).warnings().get(0).contains("become real"));
  }

  /** The disease-free orbit turns unstable where its mean s is 100.02/b. */
  @Test
  void aThresholdIsFollowedAcrossDoses() {
    Model model =
        Model.named("vaccination")
            .parameter("b", 1800)
            .parameter("T", 1.5)
            .equation("s", "0.02 - 0.02*s - b*s*i")
            .equation("i", "b*s*i - 100.02*i")
            .jumpEvery("T", "s = s/2")
            .initial("s", 0.04)
            .initial("i", 0)
            .build();
    Table curve =
        Continuation.of(model)
            .parameter("T", 1.5, 2.5)
            .solve()
            .points(Bifurcation.BRANCH_POINT)
            .get(0)
            .follow("b", 1200, 3000)
            .table();
    for (Row row : curve) {
      double kept = Math.exp(-0.02 * row.getDouble("T"));
      assertEquals(
          100.02 / row.getDouble("b"),
          1 - (1 - kept) / (2 - kept) / (0.02 * row.getDouble("T")),
          1e-9);
    }
    assertEquals(1200, curve.doubleColumn("b").get(0));
    assertEquals(3000, curve.doubleColumn("b").get(curve.rowCount() - 1));
  }

  @Test
  void badInputIsNamed() {
    Branch branch = Continuation.of(DUFFING).parameter("w", 0.8, 1.4).solve();
    Branch.Point fold = branch.points(Bifurcation.FOLD).get(0);
    Map.<String, Executable>of(
            "no bifurcation",
            () -> branch.refined().get(0).follow("F", 0, 1),
            "second parameter",
            () -> fold.follow("w", 0, 2),
            "outside the range",
            () -> fold.follow("F", 1, 2),
            "no parameter 'G'",
            () -> fold.follow("G", 0, 1))
        .forEach(
            (words, call) ->
                assertTrue(
                    assertThrows(InputException.class, call).getMessage().contains(words), words));
  }
}
