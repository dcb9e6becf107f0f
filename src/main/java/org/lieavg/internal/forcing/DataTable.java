package org.lieavg.internal.forcing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Columns of cells, from a file or a Tablesaw table.
 *
 * @param source the file or table, for messages
 * @param place where the row of a given index is, as "emissions.csv:7"
 * @param semicolons whether semicolons part the cells, which suggests decimal commas
 */
public record DataTable(
    String source, List<DataColumn> columns, IntFunction<String> place, boolean semicolons) {
  /**
   * One column.
   *
   * @param number its position, from 1
   * @param headings what stands above it: none, or its name and then perhaps a unit or a group
   */
  public record DataColumn(int number, List<String> headings, List<Cell> cells) {
    String name() {
      return isNamed() ? headings.get(0) : "column " + number;
    }

    String quoted() {
      return isNamed() ? Names.quote(name()) : name();
    }

    private boolean isNamed() {
      return !headings.isEmpty() && !headings.get(0).isEmpty();
    }
  }

  public static DataTable of(double[] times, double[] values) {
    if (times.length != values.length) {
      throw new InputException(
          "A forcing needs one value for each time, but there are %s times and %s values."
              .formatted(times.length, values.length));
    }
    return new DataTable(
        "the samples",
        List.of(cells(1, "t", times), cells(2, "value", values)),
        row -> "the samples, index " + row,
        false);
  }

  public static DataTable of(Table table) {
    List<DataColumn> columns = new ArrayList<>();
    for (Column<?> column : table.columns()) {
      List<Cell> cells = IntStream.range(0, column.size()).mapToObj(i -> cell(column, i)).toList();
      columns.add(new DataColumn(columns.size() + 1, List.of(column.name()), cells));
    }
    String name = table.name();
    String source = name == null || name.isBlank() ? "the table" : name;
    return new DataTable(source, columns, row -> source + ", row " + row, false);
  }

  /** The samples in a column given by name or number; else the only one, or {@code preferred}. */
  public Samples samples(@Nullable String column, @Nullable String preferred) {
    int rows = columns.isEmpty() ? 0 : columns.get(0).cells().size();
    if (rows < 2) {
      throw new InputException(
          source + ": a forcing needs at least two rows, each with a time and a value.");
    }
    return new Samples(new TableReader(this).series(ColumnRoles.of(this, column, preferred)));
  }

  InputException error(int row, String message) {
    return new InputException(place.apply(row) + ": " + message);
  }

  private static Cell cell(Column<?> column, int row) {
    Object value = column.isMissing(row) ? "" : column.get(row);
    // A float stands for the decimal that was typed: 0.1f is 0.1, not 0.10000000149.
    return value instanceof Number number && !(value instanceof Float)
        ? Cell.of(number.doubleValue())
        : Cell.of(String.valueOf(value));
  }

  private static DataColumn cells(int number, String name, double[] numbers) {
    return new DataColumn(
        number, List.of(name), Arrays.stream(numbers).mapToObj(Cell::of).toList());
  }
}
