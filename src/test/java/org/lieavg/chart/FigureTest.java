package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.AWKWARD;
import static org.lieavg.chart.Samples.column;
import static org.lieavg.chart.Samples.each;
import static org.lieavg.chart.Samples.json;
import static org.lieavg.chart.Samples.shown;
import static org.lieavg.chart.Samples.waves;
import static org.lieavg.chart.Samples.words;
import static org.lieavg.support.Texts.assertHas;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.ChartDisplay;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.plotly.Markup;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.api.BoxPlot;
import tech.tablesaw.plotly.api.BubblePlot;
import tech.tablesaw.plotly.api.Histogram2D;
import tech.tablesaw.plotly.api.PiePlot;
import tech.tablesaw.plotly.api.Scatter3DPlot;
import tech.tablesaw.plotly.api.ViolinPlot;
import tech.tablesaw.plotly.components.Axis;
import tech.tablesaw.plotly.components.ColorBar;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.components.Grid;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.components.Marker;
import tech.tablesaw.plotly.components.TickSettings;
import tech.tablesaw.plotly.traces.ScatterTrace;

/** Figures that users build with Tablesaw, and what a notebook gets for a chart. */
class FigureTest {
  @Test
  void textSurvivesTablesawsEscaping() {
    String text = AWKWARD + "\nnext\\";
    double[] one = {1};
    ScatterTrace trace =
        ScatterTrace.builder(one, one).name(text).text(new String[] {text}).build();
    JsonNode json = json(Chart.of(new Figure(Layout.builder(text, text).build(), trace)));
    for (String place :
        List.of(
            "/layout/title/text", "/layout/xaxis/title/text", "/data/0/name", "/data/0/text/0")) {
      assertEquals(text, Markup.plain(json.at(place)), place);
      assertFalse(json.at(place).asText().replace("<br>", "").matches(".*[<$].*"), place);
    }
  }

  @Test
  void numbersAreNumbersAndWordsAreWords() {
    double[] y = {1e-300, Double.NaN, Double.NEGATIVE_INFINITY};
    JsonNode numbers = json(Chart.of(new Figure(ScatterTrace.builder(y, y).build())));
    assertEquals("[1.0E-300,null,null]", numbers.at("/data/0/y").toString());
    for (String other : List.of("1d", "20")) {
      IntColumn counts = IntColumn.create("n").append(4).appendMissing();
      JsonNode words =
          json(
              Chart.of(
                  new Figure(
                      ScatterTrace.builder(StringColumn.create("s", "007", other), counts)
                          .build())));
      assertEquals("[\"007\",\"" + other + "\"]", words.at("/data/0/x").toString());
      assertEquals("[4.0,null]", words.at("/data/0/y").toString());
    }
  }

  @Test
  void readsTheSettingsThatTablesawWritesOddly() {
    double[] two = {1, 2};
    TickSettings ticks = TickSettings.builder().arrayTicks(two, new String[] {"a'", "b"}).build();
    Marker marker =
        Marker.builder().color(two).colorBar(ColorBar.builder().outlineWidth(3).build()).build();
    Figure figure =
        new Figure(
            Layout.builder().xAxis(Axis.builder().tickSettings(ticks).range(0, 3).build()).build(),
            ScatterTrace.builder(two, two).marker(marker).opacity(0.5).build());
    JsonNode json = json(Chart.of(figure));
    assertEquals("[1.0,2.0]", json.at("/layout/xaxis/tickvals").toString());
    assertEquals("[0.0,3.0]", json.at("/layout/xaxis/range").toString());
    assertEquals("rgba(0,114,178,0.502)", json.at("/data/0/line/color").asText());
  }

  @Test
  void aLongTraceIsThinnedTogetherWithItsText() {
    int n = 20_000;
    String[] text = IntStream.range(0, n).mapToObj(i -> "p" + i).toArray(String[]::new);
    ScatterTrace trace =
        ScatterTrace.builder(column("x", n, i -> i), column("y", n, Math::sin))
            .mode(ScatterTrace.Mode.LINE)
            .text(text)
            .build();
    JsonNode thin = json(Chart.of(new Figure(trace))).at("/data/0");
    assertTrue(thin.path("x").size() < 5000);
    assertEquals("p" + thin.at("/x/999").asInt(), thin.at("/text/999").asText());
  }

  @Test
  void aChartsOwnFigureComesBackTheSame() {
    Chart chart = Chart.of(waves(), "t").title(AWKWARD).xRange(1, 5);
    assertEquals(json(chart), json(Chart.of(chart.figure())));
    assertEquals(1, chart.figure().asJavascript("plot").split("</script>", -1).length - 1);
    Figure changed = chart.figure();
    changed.setTraces(changed.getTraces()[1]);
    assertEquals(List.of("b"), each(Chart.of(changed), "/name"));
    assertEquals("[1.0,5.0]", shown(Chart.of(changed)).at("/layout/xaxis/range").toString());
  }

  @Test
  void everyKindOfFigureReachesTheNotebook() {
    Table t = waves().first(4).addColumns(StringColumn.create("k", "p", "p", "q", "q"));
    Map<String, Figure> figures =
        Map.of(
            "box", BoxPlot.create("", t, "k", "a"),
            "pie", PiePlot.create("", t, "k", "a"),
            "violin", ViolinPlot.create("", t, "k", "a", true, true),
            "scatter3d", Scatter3DPlot.create("", t, "a", "b", "c"),
            "histogram2d", Histogram2D.create("", t, "a", "b"),
            "scatter", BubblePlot.create("", t, "a", "c", "b"));
    figures.forEach(
        (type, figure) -> {
          Map<String, Object> bundle =
              ChartDisplay.of(ChartDisplay.frames(figure).orElseThrow(), "", true).data();
          assertTrue(
              bundle.get("application/vnd.plotly.v1+json").toString().contains("type=" + type),
              type);
          assertEquals(4, Chart.of(figure).table().rowCount(), type);
        });
  }

  @Test
  void aGridOfTablesawsSavesWithEachTraceInItsPlace(@TempDir Path folder) throws IOException {
    double[] two = {1, 2};
    Grid grid = Grid.builder().rows(2).columns(2).pattern(Grid.Pattern.INDEPENDENT).build();
    Figure figure =
        new Figure(
            Layout.builder().grid(grid).build(),
            ScatterTrace.builder(two, two).name("first").build(),
            ScatterTrace.builder(two, new double[] {300, 700})
                .xAxis("x4")
                .yAxis("y4")
                .name("last")
                .build());
    JsonNode json = shown(Chart.of(figure));
    assertEquals("x4", json.at("/data/1/xaxis").asText());
    assertTrue(json.at("/layout/xaxis4/domain/0").asDouble() > 0.5);
    assertTrue(json.at("/layout/yaxis4/domain/1").asDouble() < 0.5);
    Chart.of(figure).save(folder.resolve("grid.svg"));
    assertHas(Files.readString(folder.resolve("grid.svg")), ">first<", ">last<", ">600<");
  }

  @Test
  void aSecondUprightAxisStandsOnTheRight() {
    double[] two = {1, 2};
    Axis right =
        Axis.builder().side(Axis.Side.right).overlaying(ScatterTrace.YAxis.Y).title("far").build();
    Chart chart =
        Chart.of(
            new Figure(
                Layout.builder().yAxis2(right).build(),
                ScatterTrace.builder(two, two).build(),
                ScatterTrace.builder(two, new double[] {300, 700})
                    .yAxis(ScatterTrace.YAxis.Y2)
                    .build()));
    JsonNode axis = shown(chart).at("/layout/yaxis2");
    assertEquals(
        "y right [280.0,720.0]",
        axis.path("overlaying").asText()
            + " "
            + axis.path("side").asText()
            + " "
            + axis.path("range"));
    assertEquals(List.of("far"), words(chart));
  }

  @Test
  void anOutputIsSmallAndHasNothingThatAnExportWouldPreferToItsPicture() {
    Table table =
        Table.create(
            column("t", 2000, i -> i / 100.0), column("x", 2000, i -> Math.sin(i / 100.0)));
    Frames chart = Internals.of(Chart.of(table, "t").title(AWKWARD));
    ChartDisplay display = ChartDisplay.of(chart, "", true);
    assertEquals(
        Set.of("text/plain", "image/png", "application/vnd.plotly.v1+json", "text/javascript"),
        display.data().keySet());
    assertEquals(Map.of("image/png", Map.of("width", 720)), display.metadata());
    assertTrue(display.data().toString().length() < 90_000);
    assertFalse(display.data().get("text/javascript").toString().contains("</"));
    assertEquals(
        Set.of("text/plain", "text/javascript"),
        ChartDisplay.of(chart, "key", false).data().keySet());
  }

  @Test
  void packedPointsStayApartFarFromZero() {
    Table table = Table.create(column("t", 200, i -> 1e9 + i * i), column("x", 200, i -> i));
    JsonNode trace = shown(Chart.of(table, "t")).at("/data/0");
    byte[] bytes = Base64.getDecoder().decode(trace.at("/x/bdata").asText());
    assertEquals(1e9 + 1, ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getDouble(8));
    assertEquals("f4", trace.at("/y/dtype").asText());
  }
}
