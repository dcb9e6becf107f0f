package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.column;
import static org.lieavg.chart.Samples.each;
import static org.lieavg.chart.Samples.grid;
import static org.lieavg.chart.Samples.json;
import static org.lieavg.chart.Samples.refuses;
import static org.lieavg.chart.Samples.shown;
import static org.lieavg.chart.Samples.waves;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ChartTest {
  @Test
  void linesAreSolidDottedAndDashed() {
    Chart chart = Chart.of(waves(), "t");
    assertEquals(List.of("a", "b", "c"), each(chart, "/name"));
    assertEquals(List.of("solid", "dot", "dash"), each(chart, "/line/dash"));
    assertEquals(3, each(chart, "/line/color").stream().distinct().count());
    assertEquals(Math.sin(0.05), json(chart).at("/data/0/y/1").doubleValue());
  }

  @Test
  void aChosenStyleBringsItsColourAndLeavesTheRestToOthers() {
    List<String> colors = each(Chart.of(waves(), "t"), "/line/color");
    Chart chosen = Chart.of(waves(), "t", "a", "b").styles("dashed", "solid");
    Chart chart = Chart.of(waves(), "t", "c").overlay(chosen);
    assertEquals(List.of("dot", "dash", "solid"), each(chart, "/line/dash"));
    assertEquals(List.of(colors.get(1), colors.get(2), colors.get(0)), each(chart, "/line/color"));
    refuses("Did you mean 'dotted'", () -> chosen.styles("doted", "solid"));
  }

  @Test
  void nothingChangesAChart() {
    Table table = waves();
    Chart chart = Chart.of(table, "t", "a");
    JsonNode before = json(chart);
    table.doubleColumn("a").set(0, 99);
    chart.title("x").logY().markers().legend("z").overlay(chart).figure();
    chart.table().doubleColumn("y").set(0, 99);
    chart.figure().setTraces();
    assertEquals(before, json(chart));
  }

  @Test
  void anOverlayTellsEqualNamesApart() {
    Chart one = Chart.of(waves(), "t", "a");
    Chart both = one.overlay(one.markers());
    assertEquals(List.of("a", "a (2)"), each(both, "/name"));
    assertEquals(List.of("lines", "markers"), each(both, "/mode"));
    assertEquals(List.of("p", "q"), each(both.legend("p", "q"), "/name"));
  }

  @Test
  void groupsGiveALineEach() {
    Chart chart = Chart.grouped(grid(), "x", "v", "y");
    assertEquals(List.of("y = 0", "y = 1"), each(chart, "/name"));
    assertEquals("[10.0,null,12.0]", json(chart).at("/data/1/y").toString());
  }

  @Test
  void groupsWithLongWholeNumbersStayApart() {
    long id = 1234567890123456781L;
    Table table = Table.create(DoubleColumn.create("x", 1, 2), LongColumn.create("id", id, id + 1));
    assertEquals(
        List.of("id = " + id, "id = " + (id + 1)),
        each(Chart.grouped(table, "x", "x", "id"), "/name"));
  }

  @Test
  void aHeatmapSortsItsCellsAndKeepsHoles() {
    JsonNode trace = json(Chart.heatmap(grid().dropRows(0), "x", "y", "v")).at("/data/0");
    assertEquals("[0.0,1.0,2.0]", trace.path("x").toString());
    assertEquals("[[0.0,1.0,null],[10.0,null,12.0]]", trace.path("z").toString());
  }

  @Test
  void aHeatmapOfTextNamesItsLevels() {
    Table table = grid().addColumns(StringColumn.create("s", "up", "up", "down", "", "up", "up"));
    Chart chart = Chart.heatmap(table, "x", "y", "s");
    assertEquals("[\"down\",\"up\"]", json(chart).at("/data/0/colorbar/ticktext").toString());
    assertEquals(
        List.of("down", "up", "up", "", "up", "up"), chart.table().column("value").asList());
  }

  @Test
  void aLogAxisTakesItsRangeInTheDataAndSaysWhatItHides() {
    JsonNode layout = json(Chart.of(waves(), "t", "a").yRange(0.01, 10).logY()).path("layout");
    assertEquals("[-2.0,1.0]", layout.at("/yaxis/range").toString());
    assertTrue(layout.at("/annotations/0/text").asText().contains("negative values of 'a'"));
  }

  @Test
  void theTableHasWhatThinningLeavesOut() {
    Table table = Table.create(column("t", 50_000, i -> i), column("x", 50_000, Math::sin));
    Chart chart = Chart.of(table, "t");
    assertTrue(json(chart).at("/data/0/x").size() < 5000);
    assertArrayEquals(
        table.doubleColumn("x").asDoubleArray(), chart.table().doubleColumn("y").asDoubleArray());
  }

  @Test
  void aSlidersFramesShareTheirAxesAndTraces() {
    Chart chart =
        Chart.slider(
            "k",
            new double[] {0.1 + 0.2, 50},
            k -> {
              Table table = Table.create(column("t", 3, i -> i), column("x", 3, i -> k * i));
              return Chart.of(k > 1 ? table.addColumns(column("y", 3, i -> 1)) : table, "t");
            });
    JsonNode json = shown(chart);
    assertEquals("0.3", json.at("/layout/sliders/0/steps/0/label").asText());
    assertEquals(json.at("/frames/1/name"), json.at("/layout/sliders/0/steps/1/args/0/0"));
    assertEquals(105, json.at("/layout/yaxis/range/1").doubleValue(), 1e-9);
    assertEquals(2, json.path("data").size());
    assertFalse(json.at("/frames/0/data/1/visible").asBoolean());
    assertEquals(100, json.at("/frames/1/data/0/y/2").doubleValue());
    assertEquals(6, chart.table().doubleColumn("slider").isEqualTo(50).size());
  }

  @Test
  void badInputSaysWhatIsWrong() {
    Chart chart = Chart.of(waves(), "t");
    Table words = Table.create(DoubleColumn.create("x", 1.0), StringColumn.create("s", "one"));
    refuses("no column 'time'", () -> Chart.of(waves(), "time"));
    refuses("needs numbers", () -> Chart.of(words, "x", "s"));
    refuses("no column of numbers", () -> Chart.of(words, "x"));
    refuses("Row 7 is a second", () -> Chart.heatmap(grid().append(grid()), "x", "y", "v"));
    refuses("positive ends", () -> chart.logX().xRange(0, 1));
    refuses("finite ends", () -> chart.yRange(0, Double.NaN));
    refuses("one name for each", () -> chart.legend("a"));
    refuses("no component 'z'", () -> chart.components("z"));
    refuses("from 200", () -> chart.size(10, 10));
    refuses(".svg, .pdf", () -> chart.save("figure.jpg"));
    refuses("finite values", () -> Chart.slider("a", new double[0], a -> chart));
    double[] one = {1};
    refuses("one slider", () -> Chart.slider("a", one, a -> Chart.slider("b", one, b -> chart)));
  }
}
