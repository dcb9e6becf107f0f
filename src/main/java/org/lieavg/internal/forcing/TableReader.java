package org.lieavg.internal.forcing;

import static org.lieavg.internal.Names.quote;
import static org.lieavg.internal.forcing.Samples.brief;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.forcing.DataTable.Kind;
import org.lieavg.internal.forcing.Measurements.Gap;
import org.lieavg.internal.forcing.Measurements.Scale;
import org.lieavg.internal.forcing.MissingCodes.Suspect;

/** Turns a table into measurements: chooses the values, marks their gaps and orders the rows. */
final class TableReader {
  /** An hour repeats once a year; more than one row in this many is two stations, or a slip. */
  private static final int ROWS_PER_REPEAT = 48;

  private static final int MAX_MARKS_NAMED = 5;

  private final DataTable table;
  private final ReadingOptions options;
  private final List<String> notes;
  private final TimeColumns time;
  private final DataColumn column;
  private final TimeAxis axis;

  TableReader(DataTable table, ReadingOptions options) {
    this.table = table;
    this.options = options;
    notes = new ArrayList<>(table.notes());
    DataColumn named = options.column == null ? null : table.column(options.column);
    List<DataColumn> free = new ArrayList<>(table.columns());
    free.removeIf(c -> c == named);
    if (free.size() > (named == null ? 2 : 1) && isIndex(free.get(0))) {
      free.remove(0);
    }
    time = TimeColumns.of(table, free, options);
    boolean calendar = DateParts.date(free, false) != null;
    free.removeAll(time.columns());
    column = named != null ? named : onlyValues(free, calendar);
    axis = TimeAxis.of(table, time, column, options, notes);
  }

  Measurements measurements() {
    String advice =
        table.kind() == Kind.ARRAYS
            ? "Correct it, or leave the sample out."
            : "Correct it; if it marks a missing value, say so with --missing or missing(...).";
    double[] values = NumberColumn.read(table, column, time.columns().get(0), this::isGap, advice);
    if (!options.hasNoCodes()) {
      MissingCodes.find(values, axis).forEach(suspect -> settle(suspect, values));
    }
    int[] rows = ordered(values);
    List<Gap> gaps = gaps(rows, values);
    if (gaps.size() == rows.length) {
      throw table.error(
          rows[0],
          gaps.get(0).cause()
              + ", and "
              + column.quoted()
              + " has no value in any row. Choose another column.");
    } else if (rows.length < 2) {
      throw table.error(0, "a forcing needs samples at two different times or more.");
    }
    String rowsRead =
        "%s %s to %s, times in %s"
            .formatted(
                table.kind() == Kind.TEXT || table.kind() == Kind.SEMICOLONS ? "lines" : "rows",
                table.lines()[0],
                table.lines()[values.length - 1],
                DataColumn.list(time.columns()));
    Measurements all =
        new Measurements(
            new Measurements.Source(table.source(), table.kind(), column.name(), rowsRead),
            axis.scale(),
            axis.origin(),
            Arrays.stream(rows).mapToDouble(row -> axis.times()[row]).toArray(),
            Arrays.stream(rows).mapToDouble(row -> values[row]).toArray(),
            gaps,
            options.bridgeGaps,
            notes);
    all.requireFoldableGaps();
    return all;
  }

  /** The one column of numbers that is left. */
  private DataColumn onlyValues(List<DataColumn> free, boolean calendar) {
    List<DataColumn> numeric = free.stream().filter(DataColumn::isNumeric).toList();
    List<DataColumn> sparse =
        free.stream().filter(c -> c.cells().stream().anyMatch(Cell::isNumber)).toList();
    List<DataColumn> preferred =
        options.preferred == null ? List.of() : DataTable.matching(sparse, options.preferred);
    List<DataColumn> measured =
        numeric.stream().filter(c -> !(calendar && Headings.namesCalendarPart(c.name()))).toList();
    for (List<DataColumn> choice :
        List.of(preferred, numeric, measured, numeric.isEmpty() ? sparse : numeric)) {
      if (choice.size() == 1) {
        return choice.get(0);
      }
    }
    if (sparse.isEmpty()) {
      List<String> row = table.columns().stream().map(c -> c.cells().get(0).text()).toList();
      throw TimeColumns.unknownFormatOr(
          table,
          table.error(
              0,
              "there is no column of numbers beside the times in "
                  + quote(String.join(" | ", row))
                  + ". Write values as plain numbers, with units in the heading."));
    }
    throw new InputException(
        "%s: several columns could be the values: %s. Choose one by name or number, as in %s."
            .formatted(
                table.source(),
                DataColumn.list(measured.isEmpty() ? sparse : measured),
                "read(file, column) or FILE:COLUMN"));
  }

  private boolean isGap(Cell cell) {
    return table.kind() != Kind.ARRAYS && cell.marksGap()
        || cell.withPoint() == column.missingCode()
        || !options.missing.isEmpty() && options.missing.stream().anyMatch(cell::isSameAs);
  }

  /** Leaves a code out, or warns that a suspect was kept. */
  private void settle(Suspect suspect, double[] values) {
    // Numbers that a program hands over, for times that are numbers too, are the function itself.
    boolean given =
        (table.kind() == Kind.ARRAYS || table.kind() == Kind.TABLE) && axis.scale().numeric();
    String value = Cell.of(suspect.value()).text();
    String found =
        "%s occurs %s in %s, first at %s, far outside the other values (%s to %s)"
            .formatted(
                value,
                suspect.count() == 1 ? "once" : suspect.count() + " times",
                column.quoted(),
                table.place(suspect.row()),
                brief(suspect.least()),
                brief(suspect.most()));
    if (suspect.isCode() && !given) {

      Arrays.setAll(values, i -> values[i] == suspect.value() ? Double.NaN : values[i]);
      notes.add(
          "%s, and was taken for a code for a missing value. Confirm that with --missing %s or missing(%2$s); if it is a measurement, say --missing none or missing(\"none\")."
              .formatted(found, value));
    } else if (table.kind() != Kind.ARRAYS) {
      notes.add(
          "%s, and was KEPT as a measurement. If it is a code for a missing value, say so with --missing %s or missing(%2$s); if not, --missing none or missing(\"none\") ends this warning."
              .formatted(found, value));
    } else if (suspect.isCode()) {
      notes.add(found + ", and was kept. If it marks a missing value, leave that sample out.");
    }
  }

  /**
   * The rows in order of time, one for each. Where the clocks go back, the first takes the mean.
   */
  private int[] ordered(double[] values) {
    double[] times = axis.times();
    List<Integer> rows = new ArrayList<>();
    int before = -1;
    int merged = 0;
    int count = 1;
    double first = Double.NaN;
    for (int row :
        IntStream.range(0, times.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> times[i] + 0.0)
                    .thenComparing(i -> Double.isNaN(values[i])))
            .toList()) {
      if (before < 0 || times[row] != times[before]) {
        rows.add(row);
        before = row;
        first = values[row];
        count = 1;
      } else if (values[row] != first && !Double.isNaN(values[row])) {
        if (axis.scale() != Scale.TIMESTAMPS || ++merged > times.length / ROWS_PER_REPEAT) {
          throw TimeColumns.unknownFormatOr(table, repeated(row, before));
        }
        values[before] += (values[row] - values[before]) / ++count;
      }
    }
    if (merged > 0) {
      notes.add("Values that share a timestamp were averaged (" + merged + " repeated).");
    }
    return rows.stream().mapToInt(row -> row).toArray();
  }

  private InputException repeated(int row, int before) {
    String more =
        table.columns().size() > time.columns().size() + 1
            ? " The times were read from %s; if they take more columns, name them with --time-columns or timeColumns(...)."
                .formatted(DataColumn.list(time.columns()))
            : "";
    return table.error(
        row,
        "the time %s already has another value, at %s. Keep one row for each time; for jumps use step interpolation.%s"
            .formatted(quote(time.text(row)), table.place(before), more));
  }

  /** The gaps among the ordered rows, which are also counted in a note. */
  private List<Gap> gaps(int[] rows, double[] values) {
    List<Gap> gaps = new ArrayList<>();
    Map<Cell, String> causes = new HashMap<>();
    Set<String> marks = new LinkedHashSet<>();
    for (int i = 0; i < rows.length; i++) {
      if (Double.isNaN(values[rows[i]])) {
        Cell cell = column.cells().get(rows[i]);
        marks.add(cell.isEmpty() ? "empty" : quote(cell.text()));
        String cause = causes.computeIfAbsent(cell, this::cause);
        gaps.add(new Gap(i, table.lines()[rows[i]], cause, !isGap(cell)));
      }
    }
    if (!gaps.isEmpty()) {
      notes.add(
          "%s of %s values in %s %s missing (%s) and left out; the first gap is at %s."
              .formatted(
                  gaps.size(),
                  rows.length,
                  column.quoted(),
                  gaps.size() == 1 ? "is" : "are",
                  String.join(", ", marks.stream().limit(MAX_MARKS_NAMED).toList()),
                  table.place(rows[gaps.get(0).index()])));
    }
    return gaps;
  }

  private String cause(Cell gap) {
    if (gap.isEmpty()) {
      return "the value in " + column.quoted() + " is missing";
    }
    return isGap(gap)
        ? quote(gap.text()) + " in " + column.quoted() + " marks a missing value"
        : gap.text() + " looks like a code for a missing value";
  }

  /** The unnamed row numbers that pandas and R write. */
  private static boolean isIndex(DataColumn column) {
    List<Cell> cells = column.cells();
    int start = cells.get(0).withPoint() == 1 ? 1 : 0;
    return column.headings().equals(List.of(""))
        && IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).withPoint() == start + i);
  }
}
