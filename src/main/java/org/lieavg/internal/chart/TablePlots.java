package org.lieavg.internal.chart;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.draw.Contours;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.figure.Lookup;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Quantity;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.text.Label;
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
    return plot(
        table, column(table, x), column(table, y).name(), List.of(cells(table, x, y, value)));
  }

  /** The lines on which the value has these levels, over the whole of the table's grid. */
  public static Plot contour(Table table, String x, String y, String value, double[] levels) {
    Layer cells = cells(table, x, y, value);
    Form.Cells form = (Form.Cells) cells.form();
    if (cells.x().size() < 2 || cells.y().size() < 2) {
      throw new InputException(
          "Contours need a grid with at least two values of %s and two of %s.".formatted(x, y));
    } else if (!Arrays.stream(levels).allMatch(Double::isFinite)
        || levels.length > 0 && !form.levels().isEmpty()) {
      throw new InputException(
          "The column %s cannot have the levels %s. Give finite numbers for a column of numbers, and none for one of texts."
              .formatted(value, Arrays.toString(levels)));
    }
    List<Layer> lines = new ArrayList<>(Contours.of(cells, Doubles.asList(levels)));
    List<String> notes = new ArrayList<>(doubts(table));
    lines.stream()
        .filter(line -> line.x().size() == 0)
        .forEach(line -> notes.add("The grid has no line for '" + line.name() + "'."));
    if (lines.isEmpty()) {
      notes.add("The grid has no contours, as " + value + " does not vary.");
    }
    lines.add(
        new Layer(
            Label.NONE,
            Layer.Role.SETTING,
            cells.x(),
            cells.y(),
            cells.style(),
            new Form.Extent()));
    return plot(table, column(table, x), column(table, y).name(), lines).warnings(notes);
  }

  /** The region between two columns, as one closed outline for each stretch without a gap. */
  public static Plot band(Table table, String x, String low, String high) {
    double[][] sides = {numbers(column(table, low)), numbers(column(table, high))};
    Column<?> across = column(table, x);
    IntStream.Builder rows = IntStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (int start = 0, end = 0; start < table.rowCount(); start = ++end) {
      while (end < table.rowCount()
          && !across.isMissing(end)
          && Double.isFinite(sides[0][end] + sides[1][end])) {
        end++;
      }
      for (int k = 0, n = end - start; k < 2 * n; k++) {
        int row = k < n ? start + k : end - 1 - (k - n);
        rows.add(row);
        y.add(sides[k / n][row]);
      }
      if (end > start && end < table.rowCount()) {
        rows.add(start);
        y.add(Double.NaN);
      }
    }
    Layer outline =
        Layer.series(
            low + " to " + high,
            places(across, rows.build().toArray()),
            y.build().toArray(),
            Style.LINE.mode("none"));
    return plot(
        table, across, "", List.of(outline.at(outline.x(), outline.y(), Form.Points.CLOSED)));
  }

  private static Layer cells(Table table, String x, String y, String value) {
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
    return new Layer(
        Label.of(values.name()),
        Layer.Role.SETTING,
        Coordinates.of(columns),
        Coordinates.of(rows),
        Style.LINE.apart(Look.INK),
        new Form.Cells(z, levels));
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
    Panel panel = new Panel(name, Scale.of(Quantity.column(name, table.columnNames())), layers);
    return Plot.of(
        Scale.of(Quantity.column(across.name(), table.columnNames())),
        List.of(panel),
        doubts(table));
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

  private static Layer series(String name, Column<?> across, Column<?> up, int[] rows) {
    return Layer.series(name, places(across, rows), numbers(up, rows), Style.LINE);
  }

  private static Coordinates places(Column<?> column, int[] rows) {
    return column instanceof NumericColumn
        ? Coordinates.of(numbers(column, rows))
        : Coordinates.of(
            Arrays.stream(rows)
                .mapToObj(row -> column.isMissing(row) ? "" : String.valueOf(column.get(row)))
                .toList());
  }

  private static String label(Column<?> by, int row) {
    if (by.isMissing(row)) {
      return "no " + by.name();
    } else if (by.get(row) instanceof Double || by.get(row) instanceof Float) {
      return by.name()
          + " = "
          + Coordinates.rounded(Double.parseDouble(String.valueOf(by.get(row))), 15);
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
