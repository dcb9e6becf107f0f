package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.Layer.Cells;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.internal.chart.draw.Values;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Plots of a table's columns. They copy what they need, so the table may change afterwards. */
public final class TablePlots {
  private static final int MAX_CELLS = 4_000_000;
  private static final int MAX_GROUPS = 1000;
  private static final int MAX_LEVELS = 12;

  private TablePlots() {}

  /** A line for each y column; with none named, for every other column of numbers. */
  public static Plot lines(Table table, String x, List<String> ys) {
    Column<?> across = column(table, x);
    List<Column<?>> columns = new ArrayList<>();
    ys.forEach(y -> columns.add(column(table, y)));
    if (ys.isEmpty()) {
      table.numericColumns().stream().filter(c -> c != across).forEach(columns::add);
    }
    if (columns.isEmpty()) {
      throw new InputException("The table has no column of numbers to chart against " + x + ".");
    }
    int[] rows = IntStream.range(0, table.rowCount()).toArray();
    List<Layer> layers = new ArrayList<>();
    columns.forEach(y -> layers.add(series(y.name(), across, y, rows)));
    return plot(table, across, columns.size() == 1 ? columns.get(0).name() : "", layers);
  }

  /** A line for each value in the group column, in the order they first appear. */
  public static Plot grouped(Table table, String x, String y, String group) {
    Column<?> across = column(table, x);
    Column<?> up = column(table, y);
    Column<?> by = column(table, group);
    Map<String, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int row = 0; row < table.rowCount(); row++) {
      groups.computeIfAbsent(label(by, row), name -> IntStream.builder()).add(row);
    }
    if (groups.size() > MAX_GROUPS) {
      throw new InputException(
          "The column %s has %s different values, and a chart takes %s lines. Use Chart.heatmap."
              .formatted(group, groups.size(), MAX_GROUPS));
    }
    List<Layer> layers = new ArrayList<>();
    groups.forEach((name, rows) -> layers.add(series(name, across, up, rows.build().toArray())));
    return plot(table, across, up.name(), layers);
  }

  /** A cell for each row. Those without a row or a value stay empty. */
  public static Plot heatmap(Table table, String x, String y, String value) {
    double[] xs = numbers(column(table, x));
    double[] ys = numbers(column(table, y));
    Column<?> values = column(table, value);
    double[] columns = grid(xs);
    double[] rows = grid(ys);
    if (columns.length == 0 || (long) columns.length * rows.length > MAX_CELLS) {
      throw new InputException(
          "A heatmap takes a grid of 1 to %s cells, but %s has %s values and %s has %s."
              .formatted(MAX_CELLS, x, columns.length, y, rows.length));
    }
    List<String> levels = levels(values);
    double[][] z = new double[rows.length][columns.length];
    Arrays.stream(z).forEach(row -> Arrays.fill(row, Double.NaN));
    BitSet seen = new BitSet();
    for (int row = 0; row < xs.length; row++) {
      int i = Arrays.binarySearch(columns, xs[row] + 0.0);
      int j = Arrays.binarySearch(rows, ys[row] + 0.0);
      if (i < 0 || j < 0) {
        throw new InputException(
            "Row %s has no finite %s or %s, so it has no cell. Drop it.".formatted(row + 1, x, y));
      } else if (seen.get(j * columns.length + i)) {
        throw new InputException(
            "Row %s is a second one at %s = %s, %s = %s. Filter the table to one row for each cell."
                .formatted(row + 1, x, xs[row], y, ys[row]));
      }
      seen.set(j * columns.length + i);
      if (!values.isMissing(row)) {
        z[j][i] =
            values instanceof NumericColumn<?> numbers
                ? numbers.getDouble(row)
                : levels.indexOf(values.getString(row));
      }
    }
    Layer cells = new Cells(values.name(), columns, rows, z, levels);
    return plot(table, column(table, x), column(table, y).name(), List.of(cells));
  }

  /** Adding zero turns -0.0, which would be a cell of its own, into 0.0. */
  private static double[] grid(double[] values) {
    return Arrays.stream(values)
        .filter(Double::isFinite)
        .map(v -> v + 0.0)
        .sorted()
        .distinct()
        .toArray();
  }

  private static List<String> levels(Column<?> values) {
    if (values instanceof NumericColumn) {
      return List.of();
    }
    List<String> levels =
        IntStream.range(0, values.size())
            .filter(row -> !values.isMissing(row))
            .mapToObj(values::getString)
            .distinct()
            .sorted()
            .toList();
    if (levels.size() > MAX_LEVELS) {
      throw new InputException(
          "The column %s has %s different texts, and a heatmap takes %s. Choose one of numbers."
              .formatted(values.name(), levels.size(), MAX_LEVELS));
    }
    return levels;
  }

  private static Plot plot(Table table, Column<?> across, String name, List<Layer> layers) {
    Panel panel = new Panel(name, Scale.of(name), layers);
    return Plot.of(Scale.of(across.name()), List.of(panel), doubts(table));
  }

  /** A sweep's table says in these columns which rows not to trust, and so must its chart. */
  private static List<String> doubts(Table table) {
    List<String> doubts = new ArrayList<>();
    for (StringColumn column : table.stringColumns()) {
      List<String> entries = column.asList().stream().filter(entry -> !entry.isEmpty()).toList();
      if (List.of("failure", "warnings").contains(column.name()) && !entries.isEmpty()) {
        doubts.add(
            "%s of %s rows have %s. The first: %s"
                .formatted(
                    entries.size(),
                    table.rowCount(),
                    column.name().equals("failure") ? "failed" : "warnings",
                    entries.get(0)));
      }
    }
    return doubts;
  }

  private static Series series(String name, Column<?> across, Column<?> up, int[] rows) {
    double[] y = numbers(up, rows);
    if (across instanceof NumericColumn) {
      return new Series(name, numbers(across, rows), y, Style.LINE);
    }
    List<String> text =
        Arrays.stream(rows)
            .mapToObj(row -> across.isMissing(row) ? "" : String.valueOf(across.get(row)))
            .toList();
    double[] x = text.stream().mapToDouble(Values::date).toArray();
    if (Arrays.stream(x).allMatch(Double::isNaN)) {
      Arrays.setAll(x, i -> i);
    }
    return new Series(name, x, text, y, Style.LINE);
  }

  private static String label(Column<?> by, int row) {
    if (by.isMissing(row)) {
      return "no " + by.name();
    } else if (by.get(row) instanceof Double || by.get(row) instanceof Float) {
      return by.name() + " = " + Scale.rounded(Double.parseDouble(String.valueOf(by.get(row))), 15);
    }
    return by instanceof BooleanColumn || by instanceof NumericColumn
        ? by.name() + " = " + by.get(row)
        : by.getString(row);
  }

  private static Column<?> column(Table table, String name) {
    return table.column(Lookup.find("column", name, table.columnNames()));
  }

  static double[] numbers(Column<?> column) {
    return numbers(column, IntStream.range(0, column.size()).toArray());
  }

  private static double[] numbers(Column<?> column, int[] rows) {
    if (column instanceof NumericColumn<?> numbers) {
      return Arrays.stream(rows).mapToDouble(numbers::getDouble).toArray();
    } else if (column instanceof BooleanColumn flags) {
      return Arrays.stream(rows)
          .mapToDouble(row -> flags.isMissing(row) ? Double.NaN : flags.getDouble(row))
          .toArray();
    }
    throw new InputException(
        "The column %s holds %s where a chart needs numbers. Convert it or choose another."
            .formatted(column.name(), column.type().name()));
  }
}
