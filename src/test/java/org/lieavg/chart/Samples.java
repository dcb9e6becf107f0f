package org.lieavg.chart;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.lieavg.internal.chart.PlotlyJson;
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

  static JsonNode json(Chart chart) {
    return PlotlyJson.of(chart.figure());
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
