package org.lieavg.internal.files.measurements;

import static org.lieavg.internal.Names.quote;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.files.measurements.DataTable.Kind;
import org.lieavg.internal.model.samples.Measurements;
import org.lieavg.internal.model.samples.Measurements.Gap;
import org.lieavg.internal.model.samples.Measurements.Spacing;
import org.lieavg.internal.model.samples.TimeAxis;
import org.lieavg.internal.model.samples.TimeAxis.Scale;

/** Turns a table into measurements: chooses the columns, reads all rows, and orders them. */
final class TableReader {
  private static final int MAX_ROWS = 5_000_000;

  /** An hour repeats once a year; more than one row in this many is two stations, or a slip. */
  private static final int ROWS_PER_REPEAT = 48;

  /** So many times that go back are searched for a column that tells why. */
  private static final int MAX_RETURNS = 20;

  private final DataTable table;
  private final ReadingOptions options;
  private final TimeColumns time;
  private final DataColumn column;

  /** The other columns. */
  private final List<DataColumn> spare;

  /** Those that could be the values too, but have none in the rows at the top. */
  private final List<DataColumn> blank = new ArrayList<>();

  /** How to choose among rows of the same times; empty if no column labels them. */
  private String choice = "";

  TableReader(DataTable table, ReadingOptions options) {
    this.table = table;
    this.options = options;
    DataColumn named = options.column == null ? null : table.column(options.column);
    spare = new ArrayList<>(table.columns());
    spare.remove(named);
    options.where.forEach(condition -> spare.remove(table.column(condition.getKey())));
    if (spare.size() > (named == null ? 2 : 1) && isIndex(spare.get(0))) {
      spare.remove(0);
    }
    time = TimeColumns.of(table, spare, options);
    boolean calendar = time.running() || DateParts.date(spare, false) != null;
    spare.removeAll(time.columns());
    column = named != null ? named : onlyValues(calendar);
    spare.remove(column);
  }

  Measurements measurements() {
    TimeReader clock = TimeReader.of(table, time, column, spare, options);
    ValueReader reader = new ValueReader(table, column, options);
    int[] lines = read(clock, reader);
    TimeAxis axis = clock.finish(lines);
    // Numbers that a program hands over, for times that are numbers too, are the function itself.
    boolean given = !table.kind().isFile() && axis.scale().numeric();
    double[] values = reader.finish(time.columns().get(0), axis, lines, given);
    int[] rows = isIncreasing(axis.times()) ? null : ordered(axis, values, lines);
    double[] times = axis.times();
    double[] kept = values;
    if (rows != null) {
      times = Arrays.stream(rows).mapToDouble(row -> axis.times()[row]).toArray();
      kept = Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
    }
    List<Gap> gaps = reader.gaps(kept, i -> rows == null ? i : rows[i], lines);
    if (times.length < 2) {
      throw table.error("a forcing needs samples at two different times or more.");
    }
    String rowsRead =
        "%s %s to %s, times in %s"
            .formatted(
                table.kind() == Kind.TEXT || table.kind() == Kind.SEMICOLONS ? "lines" : "rows",
                lines[0],
                lines[lines.length - 1],
                DataColumn.list(time.columns()));
    Measurements all =
        new Measurements(
            new Measurements.Source(
                table.name(),
                table.name() + table.kind().joint,
                column.name(),
                table.kind() == Kind.ARRAYS ? "" : rowsRead,
                given),
            axis.with(times),
            kept,
            gaps,
            Spacing.of(times),
            options.bridgeGaps,
            table.source().notes());
    all.requireFoldableGaps();
    return all;
  }

  /** Hands every row to the readers, and returns their numbers. */
  private int[] read(TimeReader clock, ValueReader values) {
    var lines = new IntArrayList();
    RowStream rows = table.rows();
    DataRow before = table.head().get(0);
    int returns = 0;
    for (DataRow row = rows.next(); row != null; before = row, row = rows.next()) {
      if (lines.size() == MAX_ROWS) {
        throw table.error(
            row.line(),
            "the table passes the limit of %s rows. Shorten it, or choose rows with --where or where(...)."
                .formatted(MAX_ROWS));
      }
      lines.add(row.line());
      if (!clock.add(row) && choice.isEmpty() && returns++ < MAX_RETURNS) {
        choice = RowChoice.advice(spare, before, row);
      }
      values.add(row);
      for (int i = 0; i < blank.size(); i++) {
        if (blank.get(i).in(row).isNumber()) {
          throw severalColumns(List.of(column, blank.get(i)));
        }
      }
    }
    lines.trim();
    return lines.elements();
  }

  private static boolean isIncreasing(double[] times) {
    int row = 1;
    while (row < times.length && times[row] > times[row - 1]) {
      row++;
    }
    return row == times.length;
  }

  /** The one column of numbers that is left. */
  private DataColumn onlyValues(boolean calendar) {
    List<DataColumn> numeric = spare.stream().filter(DataColumn::isNumeric).toList();
    List<DataColumn> sparse =
        spare.stream().filter(c -> c.cells().stream().anyMatch(Cell::isNumber)).toList();
    List<DataColumn> late =
        spare.stream()
            .filter(c -> c.isNamed() && c.cells().size() == RowStream.HEAD)
            .filter(c -> c.cells().stream().allMatch(Cell::marksGap))
            .toList();
    List<DataColumn> possible = new ArrayList<>(sparse);
    possible.addAll(late);
    List<DataColumn> preferred =
        options.preferred == null ? List.of() : DataTable.matching(possible, options.preferred);
    if (preferred.size() == 1) {
      return preferred.get(0);
    }
    List<DataColumn> measured =
        numeric.stream()
            .filter(
                c ->
                    !(calendar
                        && (TimeHeadings.namesCalendarPart(c.name()) || TimeHeadings.isTime(c))))
            .toList();
    for (List<DataColumn> some :
        List.of(numeric, measured, numeric.isEmpty() ? possible : numeric)) {
      if (some.size() == 1) {
        late.stream().filter(c -> !some.contains(c)).forEach(blank::add);
        return some.get(0);
      }
    }
    if (possible.isEmpty()) {
      List<String> row = table.head().get(0).cells().stream().map(Cell::text).toList();
      throw TimeColumns.unknownFormatOr(
          table,
          table.error(
              "there is no column of numbers beside the times in "
                  + quote(String.join(" | ", row))
                  + ". Write values as plain numbers, with units in the heading."));
    }
    throw severalColumns(measured.isEmpty() ? possible : measured);
  }

  private InputException severalColumns(List<DataColumn> columns) {
    return new InputException(
        "%s: several columns could be the values: %s. Choose one by name or number, as in read(file, column) or FILE:COLUMN."
            .formatted(table.name(), DataColumn.list(columns)));
  }

  /**
   * The rows in order of time, one for each. Where the clocks go back, the first takes the mean.
   */
  private int[] ordered(TimeAxis axis, double[] values, int[] lines) {
    double[] times = axis.times();
    int[] rows = IntStream.range(0, times.length).toArray();
    IntArrays.stableSort(
        rows,
        (i, j) ->
            times[i] != times[j]
                ? Double.compare(times[i], times[j])
                : Boolean.compare(Double.isNaN(values[i]), Double.isNaN(values[j])));
    int kept = 0;
    int merged = 0;
    int count = 1;
    double first = Double.NaN;
    for (int row : rows) {
      int before = rows[Math.max(0, kept - 1)];
      if (kept == 0 || times[row] != times[before]) {
        rows[kept++] = row;
        first = values[row];
        count = 1;
      } else if (values[row] != first && !Double.isNaN(values[row])) {
        if (axis.scale() != Scale.TIMESTAMPS || ++merged > times.length / ROWS_PER_REPEAT) {
          throw TimeColumns.unknownFormatOr(
              table, repeated(axis.text(times[row]), lines[row], lines[before]));
        }
        values[before] += (values[row] - values[before]) / ++count;
      }
    }
    if (merged > 0) {
      table
          .source()
          .notes()
          .add(
              "Values that share a timestamp were averaged (%s repeated). If the clocks keep daylight saving, name their zone with --time-zone or timeZone(...), such as Europe/Paris."
                  .formatted(merged));
    }
    return Arrays.copyOf(rows, kept);
  }

  private InputException repeated(String text, int line, int other) {
    String more =
        spare.isEmpty()
            ? ""
            : " The times were read from %s; if they take more columns, name them with --time-columns or timeColumns(...)."
                .formatted(DataColumn.list(time.columns()));
    return table.error(
        line,
        "the time %s already has another value, at %s.%s%s"
            .formatted(
                quote(text),
                table.source().place(other),
                choice.isEmpty()
                    ? " Keep one row for each time; for jumps use step interpolation."
                    : choice,
                more));
  }

  /** The unnamed row numbers that pandas and R write. */
  private static boolean isIndex(DataColumn column) {
    List<Cell> cells = column.cells();
    int start = cells.get(0).withPoint() == 1 ? 1 : 0;
    return column.headings().equals(List.of(""))
        && IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).withPoint() == start + i);
  }
}
