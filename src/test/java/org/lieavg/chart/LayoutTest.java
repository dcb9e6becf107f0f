package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.column;
import static org.lieavg.chart.Samples.each;
import static org.lieavg.chart.Samples.refuses;
import static org.lieavg.chart.Samples.shown;
import static org.lieavg.chart.Samples.values;
import static org.lieavg.chart.Samples.waves;
import static org.lieavg.chart.Samples.words;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.ChartDisplay;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Grids, ticks, legends and annotations. */
class LayoutTest {
  private static final Chart BOTH = Chart.of(waves(), "t", "a", "b");
  private static final Chart RAMP = Chart.of(waves(), "t", "c", "b");

  @Test
  void aSmallChartStillHasThreeNumbersOnEachAxis() {
    Random random = new Random(7);
    for (int trial = 0; trial < 100; trial++) {
      double[] ends = {random.nextGaussian(), random.nextGaussian()};
      Table table = Table.create(DoubleColumn.create("x", ends), DoubleColumn.create("y", ends));
      JsonNode layout = shown(Chart.of(table, "x").size(330, 260)).path("layout");
      assertTrue(layout.at("/xaxis/ticktext").size() >= 3, layout.path("xaxis").toString());
      assertTrue(layout.at("/yaxis/ticktext").size() >= 3, layout.path("yaxis").toString());
    }
  }

  @Test
  void textsAlongXAreAllKeptWhateverTheyLookLike() {
    for (List<String> texts :
        List.of(
            List.of("10", "200", "control"),
            List.of("2010-11", "2011-12", "2012-13"),
            List.of("0100", "20", "3"))) {
      Table table =
          Table.create(StringColumn.create("s", texts), DoubleColumn.create("y", 1, 2, 3));
      JsonNode axis = shown(Chart.of(table, "s")).at("/layout/xaxis");
      assertEquals("category", axis.path("type").asText());
      assertEquals(texts, axis.path("ticktext").valueStream().map(JsonNode::asText).toList());
    }
  }

  @Test
  void textsThatDoNotFitSideBySideAreTurned() {
    StringColumn sites =
        StringColumn.create("s", IntStream.range(0, 12).mapToObj(i -> "weather station " + i));
    JsonNode axis =
        shown(Chart.of(Table.create(sites, column("y", 12, i -> i)), "s")).at("/layout/xaxis");
    assertEquals(12, axis.path("ticktext").size());
    assertEquals(-90, axis.path("tickangle").asInt());
  }

  @Test
  void aGridHasLettersAndOneLegendInWhichASeriesLooksTheSame() {
    Chart grid = Chart.grid(2, BOTH, RAMP.title("ramp")).title("all");
    assertEquals(List.of("all", "a", "b", "c", "(a)", "t", "(b)", "ramp", "t"), words(grid));
    assertEquals(List.of("solid", "dot", "dash", "dot"), each(grid, "/line/dash"));
    assertEquals(List.of("all", "t", "ramp", "t"), words(grid.letters().legendAt("none")));
    assertEquals(400, grid.table().intColumn("chart").isEqualTo(2).size());
    refuses("one letter for each of the 2", () -> grid.letters("A"));
    refuses("is for a grid", BOTH::shareX);
    refuses("at least one column", () -> Chart.grid(0, BOTH));
    refuses("no room", () -> shown(Chart.grid(4, BOTH, BOTH, BOTH, BOTH).size(200, 200)));
  }

  @Test
  void chartsWithAPlaceForTheirLegendKeepTheirOwn() {
    Chart grid = Chart.grid(2, BOTH.legendAt("top left"), RAMP.legendAt("bottom")).letters();
    assertEquals(List.of("t", "a", "b", "c", "b", "t"), words(grid));
    refuses("top left", () -> BOTH.legendAt("upper left"));
  }

  @Test
  void sharedAxesHaveOneRangeAndAreNumberedOnce() {
    Chart low = Chart.of(waves(), "t", "c").xRange(0, 20);
    JsonNode apart = shown(Chart.grid(2, BOTH, low)).path("layout");
    assertTrue(apart.at("/yaxis2/range/0").asDouble() > -0.1);
    JsonNode shared = shown(Chart.grid(2, BOTH, low, low).shareX().shareY()).path("layout");
    assertEquals(apart.at("/yaxis/range"), shared.at("/yaxis2/range"));
    assertEquals("[0.0,20.0]", shared.at("/xaxis/range").toString());
    List<Boolean> numbered =
        Stream.of("xaxis", "xaxis2", "xaxis3", "yaxis", "yaxis2", "yaxis3")
            .map(axis -> shared.path(axis).path("showticklabels").asBoolean())
            .toList();
    assertEquals(List.of(false, true, true, true, false, true), numbered);
  }

  @Test
  void aGridSlidesWithItsSlidingCharts() {
    Chart sliding = Chart.slider("k", new double[] {1, 2}, k -> BOTH.yLine(k));
    assertEquals(2, shown(Chart.grid(2, sliding, RAMP)).path("frames").size());
    refuses(
        "different sliders",
        () -> Chart.grid(2, sliding, Chart.slider("j", new double[] {1}, j -> RAMP)));
  }

  @Test
  void coloursWidthsAndSizesGoToEachSeriesOrToAll() {
    Chart chart = BOTH.colors("black", "#abc").lineWidths(3).linesAndMarkers().markerSizes(2, 9);
    assertEquals(List.of("#000000", "#aabbcc"), each(chart, "/line/color"));
    assertEquals(List.of("3.0", "3.0"), each(chart, "/line/width"));
    assertEquals(List.of("2.0", "9.0"), each(chart, "/marker/size"));
    assertEquals(List.of("lines+markers", "lines+markers"), each(chart, "/mode"));
    assertEquals(List.of("q", "t"), words(BOTH.legend("", "q")));
    assertEquals(List.of("b"), each(BOTH.without("a"), "/name"));
    refuses("no colour 'blak'", () -> BOTH.colors("blak"));
    refuses("more than 0", () -> BOTH.lineWidths(Double.NaN));
  }

  @Test
  void annotationsLieAtTheirDataAndTheAxesReachThem() {
    Chart chart =
        Chart.of(waves(), "t", "c")
            .logY()
            .yLine(100, "limit")
            .xBand(8, Double.POSITIVE_INFINITY)
            .text(2, 0.1, "here");
    JsonNode layout = shown(chart).path("layout");
    assertTrue(layout.at("/yaxis/range/1").asDouble() > 2);
    assertEquals(9.95, layout.at("/xaxis/range/1").asDouble());
    assertEquals(100, layout.at("/shapes/0/y0").asDouble());
    assertEquals(8, layout.at("/shapes/1/x0").asDouble());
    assertEquals(-1, layout.at("/annotations/1/y").asDouble());
    assertEquals(List.of("limit", "here", "t", "c"), words(chart));
    assertFalse(words(chart.xRange(5, 9)).contains("here"));
    assertEquals(200, chart.table().rowCount());
    refuses("finite", () -> chart.arrow(0, 0, Double.NaN, 1));
  }

  @Test
  void warningsCanBeLeftOffTheFileButNotTheNotebook(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("chart.svg");
    BOTH.logY().save(file);
    assertHas(Files.readString(file), "hides");
    Chart quiet = BOTH.logY().withoutWarnings().save(file);
    assertLacks(Files.readString(file), "hides");
    assertHas(ChartDisplay.of(Internals.of(quiet), "", false).data().toString(), "hides");
  }

  @Test
  void aContourIsAClosedLineOnItsLevel() {
    DoubleColumn x = column("x", 41 * 41, i -> i % 41 / 10.0 - 2);
    DoubleColumn y = column("y", 41 * 41, i -> i / 41 / 10.0 - 2);
    DoubleColumn r = column("r", x.size(), i -> Math.hypot(x.get(i), y.get(i)));
    Table table = Table.create(x, y, r, BooleanColumn.create("in", r.isLessThan(1.25), r.size()));
    Chart chart = Chart.contour(table, "x", "y", "r", 1.25, 9);
    double[] xs = values(chart, "r = 1.25", "x");
    double[] ys = values(chart, "r = 1.25", "y");
    double area = 0;
    for (int i = 0; i + 2 < xs.length; i++) {
      // Linear interpolation is off by at most h^2 / (8 r).
      assertEquals(1.25, Math.hypot(xs[i], ys[i]), 1.1e-3);
      area += (xs[i] * ys[i + 1] - ys[i] * xs[i + 1]) / 2;
    }
    assertEquals(Math.PI * 1.25 * 1.25, Math.abs(area), 0.02);
    assertEquals(List.of("The grid has no line for 'r = 9'."), chart.warnings());
    assertEquals("[-2.0,2.0]", shown(chart).at("/layout/yaxis/range").toString());
    double[] edge = values(Chart.contour(table, "x", "y", "in"), "edge of in", "x");
    assertEquals(1.25, Arrays.stream(edge).filter(Double::isFinite).max().orElseThrow(), 0.05);
  }

  @Test
  void atASaddleContoursKeepTheCentreOnItsOwnSide() {
    Table table =
        Table.create(
            DoubleColumn.create("x", 0, 1, 0, 1),
            DoubleColumn.create("y", 0, 0, 1, 1),
            DoubleColumn.create("z", 1, 0, 0, 1));
    // Above the centre's 0.5 the lines cut off the two high corners.
    Chart chart = Chart.contour(table, "x", "y", "z", 0.75);
    assertArrayEquals(
        new double[] {0.25, 0, Double.NaN, 1, 0.75, Double.NaN}, values(chart, "z = 0.75", "x"));
  }

  @Test
  void aBandGoesOutAndBackAroundEachGap() {
    Table table =
        Table.create(
            DoubleColumn.create("t", 0, 1, 2, 3),
            DoubleColumn.create("l", 1, 2, Double.NaN, 4),
            DoubleColumn.create("h", 5, 6, 7, 8));
    assertArrayEquals(
        new double[] {1, 2, 6, 5, Double.NaN, 4, 8},
        values(Chart.band(table, "t", "l", "h"), "l to h", "y"));
  }
}
