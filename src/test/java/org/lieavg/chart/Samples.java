package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.draw.Sheet;
import org.lieavg.internal.chart.plotly.Markup;
import org.lieavg.internal.chart.plotly.PlotlyFigure;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Synthetic data for charts, and a look inside them. */
final class Samples {
  /** Text that HTML, JavaScript, LaTeX or Plotly would each take for their own. */
  static final String AWKWARD = "θ <b>&amp; \"it's\" \\n $x$ </script>";

  private Samples() {}

  static DoubleColumn column(String name, int size, IntToDoubleFunction value) {
    return DoubleColumn.create(name, IntStream.range(0, size).mapToDouble(value));
  }

  static Table waves() {
    return Table.create(
        column("t", 200, i -> i / 20.0),
        column("a", 200, i -> Math.sin(i / 20.0)),
        column("b", 200, i -> Math.cos(i / 20.0)),
        column("c", 200, i -> i / 200.0));
  }

  /** Three columns by two rows, with v = x + 10 y but for one missing value. */
  static Table grid() {
    return Table.create(
        DoubleColumn.create("x", 2, 1, 0, 0, 1, 2),
        DoubleColumn.create("y", 0, 0, 0, 1, 1, 1),
        DoubleColumn.create("v", 2, 1, 0, 10, Double.NaN, 12));
  }

  /** The chart's Tablesaw figure. */
  static JsonNode json(Chart chart) {
    String script = chart.figure().asJavascript("plot");
    try {
      return new ObjectMapper().readTree(script.substring(script.indexOf("var figure = ") + 13));
    } catch (JsonProcessingException e) {
      throw new AssertionError(e);
    }
  }

  /** The figure that a notebook draws. */
  static JsonNode shown(Chart chart) {
    return PlotlyFigure.of(new Sheet(Internals.of(chart)), true);
  }

  /** All the words around the panels and in them, but for the labels of ticks. */
  static List<String> words(Chart chart) {
    return shown(chart)
        .at("/layout/annotations")
        .valueStream()
        .map(note -> Markup.plain(note.path("text")))
        .filter(text -> !text.isBlank())
        .toList();
  }

  static void refuses(String words, Executable action) {
    String message = assertThrows(InputException.class, action).getMessage();
    assertTrue(message.contains(words), message);
  }

  /** A column of the chart's table, in the rows of one series. */
  static double[] values(Chart chart, String series, String column) {
    Table table = chart.table();
    return table
        .where(table.stringColumn("series").isEqualTo(series))
        .doubleColumn(column)
        .asDoubleArray();
  }

  /** One setting of every trace, as text. */
  static List<String> each(Chart chart, String pointer) {
    return json(chart).path("data").valueStream().map(trace -> trace.at(pointer).asText()).toList();
  }
}
