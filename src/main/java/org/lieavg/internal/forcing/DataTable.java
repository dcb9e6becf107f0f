package org.lieavg.internal.forcing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Columns of cells, from a file or from memory.
 *
 * @param source the file or table, for messages
 * @param lines the number by which the user knows each row
 * @param notes what was passed over in finding the table
 */
public record DataTable(
    String source, Kind kind, List<DataColumn> columns, int[] lines, List<String> notes) {
  private static final Pattern UNIT = Pattern.compile("\\s*[(\\[].*");

  /** Where a table comes from. */
  public enum Kind {
    ARRAYS(", index "),
    TABLE(", row "),
    WORKBOOK(", row "),
    TEXT(":"),
    /** Text parted by semicolons, which suggest decimal commas. */
    SEMICOLONS(":");

    private final String joint;

    Kind(String joint) {
      this.joint = joint;
    }

    /** A row for a message, as "emissions.csv:7". */
    public String place(String source, int line) {
      return source + joint + line;
    }
  }

  public static DataTable of(double[] times, double[] values) {
    if (times.length != values.length) {
      throw new InputException(
          "A forcing needs one value for each time, but there are %s times and %s values."
              .formatted(times.length, values.length));
    }
    List<DataColumn> columns = List.of(column(1, "t", times), column(2, "value", values));
    int[] indices = IntStream.range(0, times.length).toArray();
    return new DataTable("the samples", Kind.ARRAYS, columns, indices, List.of());
  }

  public static DataTable of(Table table) {
    List<DataColumn> columns = new ArrayList<>();
    for (Column<?> column : table.columns()) {
      List<Cell> cells = IntStream.range(0, column.size()).mapToObj(i -> cell(column, i)).toList();
      columns.add(new DataColumn(columns.size() + 1, List.of(column.name()), cells));
    }
    String name = table.name();
    String source = name == null || name.isBlank() ? "the table" : name;
    int[] rows = IntStream.range(0, table.rowCount()).toArray();
    if (columns.stream().anyMatch(column -> column.cells().size() != rows.length)) {
      throw new InputException(source + ": the columns differ in length. Give each every row.");
    }
    return new DataTable(source, Kind.TABLE, columns, rows, List.of());
  }

  public Samples samples(ReadingOptions options) {
    if (lines.length < 2) {
      throw new InputException(
          source + ": a forcing needs at least two rows, each with a time and a value.");
    }
    return new Samples(new TableReader(this, options).measurements());
  }

  /** The column with this heading, or else with this number. */
  DataColumn column(String name) {
    List<DataColumn> matching = matching(columns, Cell.of(name).text());
    if (matching.size() == 1) {
      return matching.get(0);
    }
    return columns.stream()
        .filter(c -> matching.isEmpty() && name.equals(String.valueOf(c.number())))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "%s: there is %s column '%s'. Choose by name or number among %s."
                        .formatted(
                            source,
                            matching.isEmpty() ? "no" : "more than one",
                            name,
                            DataColumn.list(columns))));
  }

  /** The columns with this heading: exactly, else in another case, else before a unit. */
  static List<DataColumn> matching(List<DataColumn> columns, String name) {
    List<Predicate<String>> tests =
        List.of(
            name::equals,
            name::equalsIgnoreCase,
            h -> UNIT.matcher(h).replaceFirst("").equalsIgnoreCase(name));
    return tests.stream()
        .map(test -> columns.stream().filter(c -> c.headings().stream().anyMatch(test)).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  String place(int row) {
    return kind.place(source, lines[row]);
  }

  InputException error(int row, String message) {
    return new InputException(place(row) + ": " + message);
  }

  private static Cell cell(Column<?> column, int row) {
    Object value = column.isMissing(row) ? "" : column.get(row);
    if (value instanceof Float single && Float.isFinite(single)) {
      return Cell.of(shortestDecimal(single));
    }
    return value instanceof Number number
        ? Cell.of(number.doubleValue())
        : Cell.of(String.valueOf(value));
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

  private static DataColumn column(int number, String name, double[] numbers) {
    return new DataColumn(
        number, List.of(name), Arrays.stream(numbers).mapToObj(Cell::of).toList());
  }
}
