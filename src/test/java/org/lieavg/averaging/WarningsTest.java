package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Fixtures.averaged;
import static org.lieavg.averaging.Fixtures.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.ComputationException;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/** Reports speak of each state in its own unit, and warnings name the true cause. */
class WarningsTest {
  private static final Model LORENZ =
      model(
          "x' = 10*(y - x); y' = 28*x - y - x*z; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 20");

  @Test
  void theReportLeadsWithTheWorstShareAndNotTheLargestError() {
    Model model =
        model(
            "n' = 1e6 + 1e3*cos(2*pi*t) - 0.1*n; c' = 1e-9*cos(2*pi*t) - 0.4*c; n(0) = 1e7; c(0) = 0");
    Trajectory run = Pullback.of(averaged(model, 2)).until(20).every(0.0137).solve();
    Trajectory truth = Direct.of(model).until(20).every(0.0137).solve();
    Table table = run.report().table();
    assertEquals(List.of("c", "n"), table.stringColumn("state").asList());
    assertEquals(1.5, table.doubleColumn("error").get(0) / run.distanceFrom(truth).max("c"), 0.2);
    assertEquals(
        1, table.doubleColumn("size").get(0) / Math.max(truth.max("c"), -truth.min("c")), 0.05);
    assertEquals(table.doubleColumn("error").get(1), run.report().errorEstimate().orElseThrow());
    List<String> lines = run.report().toString().lines().toList();
    assertTrue(
        lines.get(0).matches("pullback of order 2, worst share \\S+ \\(c\\), .*"), lines.get(0));
    assertTrue(lines.get(1).startsWith("  c: error ") && lines.get(2).startsWith("  n: error "));
  }

  @Test
  void aSmallStateDivergesBesideALargeOneThatConverges() {
    Model model =
        model("n' = 1 + cos(2*pi*t) - 0.1*n; c' = 1e-20*sin(2*pi*t) - 8*c; n(0) = 1; c(0) = 0");
    String warnings = String.join(" ", Pullback.of(averaged(model, 4)).until(9).solve().warnings());
    assertTrue(warnings.contains("diverges") && warnings.contains("error of c"), warnings);
  }

  @Test
  void aDirectRunSaysByWhatFactorItAmplifiesErrors() {
    // The solution sin t is unstable after t = 7, and errors then grow by exp((t - 7)²/2).
    Model model = model("x' = (t - 7)*(x - sin(t)) + cos(t); x(0) = 0");
    Direct direct = Direct.of(model).tolerance(1e-12);
    assertEquals(List.of(), direct.until(11).solve().warnings());
    Trajectory run = direct.until(13.9).solve();
    String warning = run.warnings().get(0);
    assertTrue(warning.contains("unstable") && !warning.contains("chaos"), warning);
    double factor = Double.parseDouble(warning.replaceFirst(".*factor of \\D+(\\S+),.*", "$1"));
    assertEquals(6.9 * 6.9 / 2 / Math.log(10), Math.log10(factor), 1.5);
  }

  @Test
  void chaosIsReportedOnceItPassesTheToleranceAndNeutralMotionIsNot() {
    assertEquals(List.of(), Direct.of(LORENZ).until(10).solve().warnings());
    assertTrue(Direct.of(LORENZ).until(50).solve().warnings().get(0).contains("chaos"));
    for (String text : List.of("x' = v; v' = -sin(x)", "x' = v; v' = 5*(1 - x^2)*v - x")) {
      assertEquals(List.of(), Direct.of(model(text)).from(2, 0).until(500).solve().warnings());
    }
  }

  @Test
  void aLargeModelIsWatchedToo() {
    Model ring =
        Model.named("Lorenz 96")
            .parameter("F", 8)
            .ring("u", 40, "(u[i+1] - u[i-2])*u[i-1] - u[i] + F")
            .initial("u", "3*sin(i^2)")
            .build();
    assertTrue(Direct.of(ring).until(25).solve().warnings().get(0).contains("chaos"));
    assertEquals(List.of(), Direct.of(ring.with("F", 2)).until(25).solve().warnings());
  }

  @Test
  void aBalanceThatCancelsIsNotBlamedOnChaos() {
    Model model = model("a' = 0.1*(sin(2*pi*t) - a); b' = 0.1*sin(2*pi*t) - 0.1*b; d' = a - b");
    double[] zero = new double[3];
    assertEquals(List.of(), Direct.of(model).from(zero).until(50).solve().warnings());
    for (Pullback run : List.of(Pullback.of(model), Pullback.of(averaged(model, 3)))) {
      String warning = run.from(zero).until(50).solve().warnings().get(0);
      assertTrue(warning.contains("terms that cancel") && !warning.contains("chaos"), warning);
    }
    Model scaled = model.toBuilder().scale("d", 1).build();
    assertEquals(List.of(), Pullback.of(scaled).from(zero).until(50).solve().warnings());
    assertEquals(
        List.of(), Pullback.of(averaged(scaled, 3)).from(zero).until(50).solve().warnings());
  }

  @Test
  void anAccuracyThatIsNotReachedHeadsTheReportAndFailsTheCommand(@TempDir Path folder)
      throws IOException {
    Report report = Pullback.of(LORENZ).until(50).solve().report();
    assertTrue(report.missedAccuracy() && report.toString().startsWith("ACCURACY NOT REACHED"));
    assertTrue(report.toString().contains("by a factor of at least"), report.toString());
    assertFalse(Pullback.of(LORENZ).until(5).solve().report().missedAccuracy());
    Path file = folder.resolve("lorenz.ode");
    OdeFile.write(LORENZ, file);
    var run =
        org.lieavg.internal.cli.Run.of(
            "solve",
            file.toString(),
            "--accuracy",
            "1e-4",
            "--start",
            "-10",
            "--to",
            "40",
            "--every",
            "1");
    assertEquals(3, run.status(), run.err());
    assertEquals(52, run.out().lines().count());
    assertTrue(run.out().startsWith("t,x,y,z\n-10.0,1.0,1.0,20.0\n"), run.out());
  }

  @Test
  void aPullbackKeepsAPositiveStatePositive() {
    Model model = model("c' = heav(0.05 - mod(t, 1)) - 3*c; c(0) = 0");
    Trajectory run = Pullback.of(Averaging.of(model).build()).until(3).every(0.01).solve();
    assertTrue(run.averaged().min("c") > 0 && run.min("c") == 0, run.toString());
  }

  @Test
  void slowTimeIsNotCalledAState() {
    Model model = model("T = 1; x' = max(0, cos(2*pi*t) + 0.5*sin(t/50)) - x; x(0) = 1");
    Pullback series = Pullback.of(model).method("series").until(5);
    String report = assertThrows(ComputationException.class, series::solve).getMessage();
    assertTrue(report.contains("slow time") && !report.contains("state"), report);
  }
}
