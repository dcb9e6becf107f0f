package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.each;
import static org.lieavg.chart.Samples.json;
import static org.lieavg.chart.Samples.refuses;
import static org.lieavg.chart.Samples.shown;
import static org.lieavg.chart.Samples.values;
import static org.lieavg.chart.Samples.words;
import static org.lieavg.support.Texts.assertHas;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Convergence;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Trajectory;
import org.lieavg.forcing.Forcing;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import org.lieavg.sweep.Sweep;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class ResultChartsTest {
  private static final Model SPRING =
      Model.named("spring")
          .parameter("k", 1)
          .forcing("F", "cos(2*pi*t)")
          .equation("x", "v")
          .equation("v", "-k*x + F*(1 + x)")
          .initial("x", 1)
          .initial("v", 0)
          .unit("t", "s")
          .unit("v", "m/s")
          .build();

  @Test
  void aYearOfHoursKeepsItsPeak() {
    double[] hours = IntStream.range(0, 8760).asDoubleStream().toArray();
    double[] values = Arrays.stream(hours).map(h -> h == 4321 ? 1.5 : Math.sin(h)).toArray();
    Forcing year = Forcing.of(hours, values).span(8760);
    Model house =
        Model.named("house").period(365).forcing("T", year).equation("u", "T - u").build();
    assertEquals(1.5, Chart.of(house).table().doubleColumn("y").max(), 1e-9);
  }

  @Test
  void eachComponentHasAPanelWithItsUnit() {
    Trajectory run = Direct.of(SPRING).until(2).every(0.1).solve();
    Chart chart = Chart.of(run, run.named("copy"), run);
    JsonNode layout = json(chart).path("layout");
    assertEquals("t (s)", layout.at("/xaxis2/title/text").asText());
    assertEquals("v (m/s)", layout.at("/yaxis2/title/text").asText());
    assertEquals(List.of("y", "y", "y", "y2", "y2", "y2"), each(chart, "/yaxis"));
    assertEquals(
        List.of("solid", "dot", "dash", "solid", "dot", "dash"), each(chart, "/line/dash"));
    assertArrayEquals(run.values("v"), values(chart.components("v"), "direct (2)", "y"));
  }

  @Test
  void anOverlayRefusesAxesThatMeanDifferentThings() {
    Trajectory run = Direct.of(SPRING).until(2).every(0.1).solve();
    Chart series = Chart.of(run).components("v");
    Chart portrait = Chart.portrait("x", "v", run);
    Table table = Table.create(DoubleColumn.create("k", 1, 2), DoubleColumn.create("y", 1, 2));
    refuses("'t (s)' on the axis where the other has 'x'", () -> series.overlay(portrait));
    refuses("'k'", () -> series.overlay(Chart.of(table, "k")));
    refuses("'v (m/s)'", () -> portrait.overlay(Chart.portrait("x", "x", run)));
    refuses("error in v", () -> series.overlay(Chart.of(run.distanceFrom(run)).components("v")));
    Model hours = SPRING.toBuilder().unit("t", "h").build();
    refuses("'t (h)'", () -> series.overlay(Chart.of(Direct.of(hours).until(1).solve())));

    // Measurements may call the time what they like, and one label says that two things are one.
    table.column("k").setName("day");
    assertEquals(2, each(series.overlay(Chart.of(table, "day")), "/name").size());
    assertEquals(3, each(series.xLabel("s").overlay(portrait.xLabel("s")), "/name").size());
    assertTrue(words(series.overlay(Chart.of(run).components("x"))).contains("v (m/s), x"));
  }

  @Test
  void aRenamedSolutionKeepsOneLookThroughAGrid() {
    Trajectory run = Direct.of(SPRING).until(2).every(0.1).solve();
    Chart grid = Chart.grid(2, Chart.of(run).components("x"), Chart.portrait("x", "v", run));
    assertEquals(Set.of("#0072b2"), Set.copyOf(each(grid.legend("$x$", "points"), "/line/color")));
  }

  @Test
  void aChartOfADistanceSaysThatItIsAnError() {
    Trajectory run = Direct.of(SPRING).until(2).every(0.1).solve();
    Trajectory error = run.distanceFrom(run).named("gap").between(0, 1);
    assertEquals(List.of("gap", "t (s)", "error in x", "error in v (m/s)"), words(Chart.of(error)));
  }

  @Test
  void aSlidersValueThatFailsShowsItsSolutionSoFarAndTheReason() {
    // The solution is 1/(1 - a t).
    Model pole =
        Model.named("pole")
            .period(0.1)
            .parameter("a", 0)
            .equation("x", "a*x^2 + 0*cos(20*pi*t)")
            .initial("x", 1)
            .build();
    List<Function<Model, Trajectory>> methods =
        List.of(
            m -> Direct.of(m).until(3).every(0.01).solve(),
            m -> Pullback.of(Averaging.of(m).build()).until(3).every(0.01).solve(),
            m -> Pullback.of(m).accuracy(1e-6).until(3).every(0.01).solve());
    for (Function<Model, Trajectory> method : methods) {
      Chart chart =
          Chart.slider(
                  "a", new double[] {0.505, -1}, a -> Chart.of(method.apply(pole.with("a", a))))
              .legend("x");
      Table failed = chart.table().where(chart.table().doubleColumn("slider").isEqualTo(0.505));
      assertEquals(1.98, failed.doubleColumn("x").max(), 0.015);
      assertEquals(1 / (1 - 0.505), failed.doubleColumn("y").get(100), 1e-4);
      assertHas(chart.warnings().get(0), "a = 0.505: ", "1.98");
      assertEquals("solid", shown(chart).at("/frames/1/data/0/line/dash").asText());
      assertTrue(shown(chart).at("/layout/yaxis/range/1").asDouble() < 3);
    }
    assertThrows(
        ComputationException.class,
        () ->
            Chart.slider(
                "a", new double[] {1}, a -> Chart.of(methods.get(0).apply(pole.with("a", a)))));
  }

  @Test
  void aFlowMarksItsFixedPointsByKind() {
    Model.Builder well =
        Model.named("well")
            .parameter("c", 0.3)
            .equation("x", "v")
            .equation("v", "x - x^3 - c*v + cos(2*pi*t)");
    AveragedSystem system = Averaging.of(well.build()).order(1).build();
    double[] lower = {-1.7, -1};
    double[] upper = {2, 1.3};
    Map.of(0.3, "stable point", 0.0, "centre", -0.3, "unstable point")
        .forEach(
            (c, kind) -> {
              Chart chart = Chart.flow(system.with("c", c), lower, upper);
              assertEquals(
                  Set.of("averaged flow", kind, "saddle"), Set.copyOf(each(chart, "/name")));
              assertArrayEquals(new double[] {-1, 1}, values(chart, kind, "x"), 1e-9);
              assertArrayEquals(new double[] {0}, values(chart, "saddle", "x"), 1e-9);
            });
    // Names need not be given for the marks.
    assertEquals("field", each(Chart.flow(system, lower, upper).legend("field"), "/name").get(0));
  }

  @Test
  void aLargeModelSaysWhatIsLeftOut() {
    Model ring =
        Model.named("ring").ring("u", 40, "u[i-1] - u[i] + cos(t)").initial("u", 1).build();
    Chart chart = Chart.of(Direct.of(ring).until(1).every(0.5).solve());
    assertTrue(json(chart).at("/layout/annotations/0/text").asText().contains("6 of 40"));
    assertEquals("u33", json(chart.components("u33")).at("/layout/yaxis/title/text").asText());
  }

  @Test
  void aWarningIsPrintedOnTheFigure(@TempDir Path folder) throws IOException {
    AveragedSystem fast = Averaging.of(SPRING.with("k", 30)).order(4).build();
    Chart chart = Chart.of(Pullback.of(fast).until(3).every(0.1).solve()).components("x");
    chart.save(folder.resolve("chart.svg"));
    assertTrue(Files.readString(folder.resolve("chart.svg")).contains("diverges"));
    assertTrue(chart.toString().contains("diverges"));
  }

  @Test
  void aSweepsDoubtsReachItsChart() {
    Model model =
        Model.named("pole")
            .parameter("a", 0)
            .equation("x", "a*x^2 + 0.1*cos(2*pi*t)")
            .initial("x", 1)
            .build();
    Table table =
        Sweep.of(model)
            .vary("a", new double[] {-1, 1})
            .until(3)
            .measure("end", m -> m.last("x"))
            .solve()
            .table();
    assertTrue(Chart.of(table, "a", "end").warnings().get(0).startsWith("1 of 2 rows have failed"));
  }

  @Test
  void theForcingSpansOnePeriod() {
    Chart chart = Chart.of(SPRING);
    double[] t = values(chart, "F", "x");
    assertEquals(1, t[t.length - 1], 1e-15);
    assertEquals(-1, values(chart, "F", "y")[t.length / 2], 1e-15);
  }

  @Test
  void theBestOrderIsRingedOnALogAxis() {
    Convergence orders = Pullback.of(SPRING).until(2).every(0.1).convergence(3);
    Chart chart = Chart.of(orders);
    int best = orders.bestOrder();
    assertEquals("log", json(chart).at("/layout/yaxis/type").asText());
    assertEquals(
        values(chart, "error", "y")[best - 1], values(chart, "best order: " + best, "y")[0]);
    assertArrayEquals(
        orders.table().doubleColumn("term size").asDoubleArray(), values(chart, "term size", "y"));
  }

  @Test
  void stroboscopicPointsFallOnWholePeriods() {
    double[] exact = Direct.of(SPRING).until(3).every(1).solve().values("v");
    Direct direct = Direct.of(SPRING).until(3.2);
    Chart chart = Chart.portrait("x", "v", direct.every(0.003).solve());
    // Linear interpolation is off by at most h^2 |v''| / 8, and |v''| < 16.
    assertArrayEquals(exact, values(chart, "direct, each period", "y"), 2e-5);
    assertFalse(
        Chart.portrait("x", "v", direct.every(0.37).solve().between(0.1, 3)).warnings().isEmpty());
  }

  @Test
  void flowLinesFollowTheField() {
    assertClockwiseCircles(Averaging.of(SPRING).order(1).build());
  }

  @Test
  void aFramesFlowIsShownInTheModelsStates() {
    // Slightly stiffer than its frame, so at whole periods it has crept ahead along its circle.
    Model detuned =
        Model.named("detuned")
            .period("2*pi")
            .equation("x", "v")
            .equation("v", "-1.0001*x")
            .frame(Frame.amplitudePhase("x", "v", "1"))
            .build();
    assertClockwiseCircles(Averaging.of(detuned).order(1).build());
  }

  @Test
  void aFlowNeedsAPlane() {
    Model line = Model.named("line").equation("x", "cos(t) - x").build();
    AveragedSystem system = Averaging.of(line).order(1).build();
    assertThrows(
        InputException.class, () -> Chart.flow(system, new double[] {0}, new double[] {1}));
  }

  /** The gaps separate lines from their arrowheads, which have three points. */
  private static void assertClockwiseCircles(AveragedSystem system) {
    Chart chart = Chart.flow(system, new double[] {-2, -1}, new double[] {2, 1});
    double[] x = values(chart, "averaged flow", "x");
    double[] y = values(chart, "averaged flow", "y");
    int lines = 0;
    for (int start = 0, end = 0; start < x.length; start = ++end) {
      while (!Double.isNaN(x[end])) {
        end++;
      }
      if (end - start == 3) {
        double backX = x[start] + x[start + 2] - 2 * x[start + 1];
        double backY = y[start] + y[start + 2] - 2 * y[start + 1];
        assertTrue(x[start + 1] * backY - y[start + 1] * backX > 0, "the barbs trail the tip");
      } else {
        assertEquals(Math.hypot(x[start], y[start]), Math.hypot(x[end - 1], y[end - 1]), 5e-3);
        assertTrue(x[start] * y[start + 1] - y[start] * x[start + 1] < 0, "clockwise");
        lines++;
      }
    }
    assertTrue(lines > 10, lines + " lines");
  }
}
