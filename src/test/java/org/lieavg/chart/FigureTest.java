package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.AWKWARD;
import static org.lieavg.chart.Samples.column;
import static org.lieavg.chart.Samples.json;
import static org.lieavg.chart.Samples.waves;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lieavg.internal.chart.ChartDisplay;
import org.lieavg.internal.chart.PlotlyJson;
import org.lieavg.internal.chart.draw.Markup;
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
    JsonNode json = PlotlyJson.of(new Figure(Layout.builder(text, text).build(), trace));
    for (String place :
        List.of(
            "/layout/title/text", "/layout/xaxis/title/text", "/data/0/name", "/data/0/text/0")) {
      assertEquals(text, Markup.plain(json.at(place).asText()), place);
      assertFalse(json.at(place).asText().replace("<br>", "").matches(".*[<$].*"), place);
    }
  }

  @Test
  void numbersAreNumbersAndWordsAreWords() {
    double[] y = {1e-300, Double.NaN, Double.NEGATIVE_INFINITY};
    JsonNode json =
        PlotlyJson.of(
            new Figure(
                ScatterTrace.builder(y, y).build(),
                ScatterTrace.builder(
                        StringColumn.create("s", "007", "1d"),
                        IntColumn.create("n").append(4).appendMissing())
                    .build()));
    assertEquals("[1.0E-300,null,null]", json.at("/data/0/y").toString());
    assertEquals("[\"007\",\"1d\"]", json.at("/data/1/x").toString());
    assertEquals("[4.0,null]", json.at("/data/1/y").toString());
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
    assertEquals(0.5, json.at("/data/0/opacity").doubleValue());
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
    assertFalse(chart.figure().asJavascript("plot").contains("$x$ </script>"));
  }

  @Test
  void everyKindOfFigureReachesTheNotebook() {
    Table t = waves().first(4).addColumns(StringColumn.create("k", "p", "p", "q", "q"));
    ChartDisplay display = new ChartDisplay();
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
          Map<String, Object> bundle = display.bundle(figure);
          assertTrue(bundle.get(ChartDisplay.PLOTLY).toString().contains("type=" + type), type);
          assertEquals(4, Chart.of(figure).table().rowCount(), type);
        });
  }

  @Test
  void onlyOneCellCarriesTheLibrary() {
    Chart chart = Chart.of(waves(), "t").title(AWKWARD).size(300, 200);
    ChartDisplay display = new ChartDisplay();
    String first = html(display, "first", chart);
    String second = html(display, "second", chart);
    assertTrue(first.length() > 1_000_000 && second.length() < 100_000);
    assertEquals(first, html(display, "first", chart));
    assertEquals(second, html(display, "second", chart));
    assertEquals(2, second.split("</script>", -1).length - 1);
    Map<String, Object> bundle = display.bundle(chart);
    assertEquals(
        List.of("text/plain", "image/png", ChartDisplay.PLOTLY, "text/html"),
        List.copyOf(bundle.keySet()));
    assertEquals(Map.of("image/png", Map.of("width", 300)), ChartDisplay.metadata(bundle));
  }

  private static String html(ChartDisplay display, String cell, Chart chart) {
    display.beginCell(cell);
    return (String) display.bundle(chart).get("text/html");
  }
}
