package org.lieavg.internal.files.measurements;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.files.measurements.DataTable.Kind;
import org.lieavg.internal.model.samples.Samples;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads measurements from arrays, or from a Tablesaw table. */
public final class MemoryTables {
  private MemoryTables() {}

  public static Samples read(double[] times, double[] values) {
    if (times.length != values.length) {
      throw new InputException(
          "A forcing needs one value for each time, but there are %s times and %s values."
              .formatted(times.length, values.length));
    }
    IntFunction<List<Cell>> cells = i -> List.of(Cell.of(times[i]), Cell.of(values[i]));
    return table("the samples", Kind.ARRAYS, List.of("t", "value"), times.length, cells)
        .samples(new ReadingOptions());
  }

  public static Samples read(Table table, ReadingOptions options) {
    String name = table.name();
    String source = name == null || name.isBlank() ? "the table" : name;
    if (table.columns().stream().anyMatch(column -> column.size() != table.rowCount())) {
      throw new InputException(source + ": the columns differ in length. Give each every row.");
    }
    CellReader reader = new CellReader(null);
    IntFunction<List<Cell>> cells =
        row -> Lists.transform(table.columns(), column -> cell(column, row, reader));
    return table(source, Kind.TABLE, table.columnNames(), table.rowCount(), cells).samples(options);
  }

  private static DataTable table(
      String name, Kind kind, List<String> headings, int count, IntFunction<List<Cell>> cells) {
    return new DataTable(
        new DataTable.Source(name, kind, Timestamp.SERIAL_ZERO, new ArrayList<>()),
        List.of(DataRow.of(headings)),
        RowStream.of(
            IntStream.range(0, count)
                .mapToObj(i -> new DataRow(i, cells.apply(i), false))
                .iterator()));
  }

  private static Cell cell(Column<?> column, int row, CellReader reader) {
    Object value = column.isMissing(row) ? "" : column.get(row);
    if (value instanceof Float single && Float.isFinite(single)) {
      return Cell.of(shortestDecimal(single));
    }
    return value instanceof Number number
        ? Cell.of(number.doubleValue())
        : reader.cell(String.valueOf(value));
  }

  /** A float stands for the decimal that was typed: 0.1f is 0.1, not 0.10000000149. */
  private static double shortestDecimal(float single) {
    for (int digits = 1; ; digits++) {
      double decimal = new BigDecimal(single).round(new MathContext(digits)).doubleValue();
      if ((float) decimal == single) {
        return decimal;
      }
    }
  }
}
