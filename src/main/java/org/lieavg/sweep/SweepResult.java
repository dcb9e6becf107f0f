package org.lieavg.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.internal.Columns;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What a sweep found, with one row for each member. Immutable. */
public final class SweepResult implements Tabular {
  private final String title;
  private final MemberGrid design;
  private final List<String> measures;
  private final double[][] values;
  private final double[] errors;
  private final String[] failures;
  private final String[] warnings;

  /** Room for all members, or a refusal before any is solved. */
  SweepResult(String title, MemberGrid design, List<String> measures) {
    this.title = title;
    this.design = design;
    this.measures = List.copyOf(measures);
    int size = design.size();
    // The columns here, and those of a table while it is made.
    double bytes = 8.0 * size * (2 * measures.size() + design.row(0).size() + 6);
    if (bytes > 0.8 * Runtime.getRuntime().maxMemory()) {
      throw new InputException(
          "The results of %s members take %s MB, and Java's memory is %s MB. Split the sweep, or give Java more."
              .formatted(size, (long) bytes >> 20, Runtime.getRuntime().maxMemory() >> 20));
    }
    values = new double[measures.size()][size];
    errors = new double[size];
    failures = new String[size];
    warnings = new String[size];
  }

  /** Takes the results of the members from this number on. Threads may fill different members. */
  void fill(int first, List<MemberResult> results) {
    int member = first;
    for (MemberResult result : results) {
      for (int k = 0; k < values.length; k++) {
        values[k][member] = result.values().get(k);
      }
      errors[member] = result.errorEstimate();
      failures[member] = result.failure().intern();
      warnings[member++] = String.join(" ", result.warnings()).intern();
    }
  }

  /**
   * The varied values and the measures; then "error estimate" if any run made one; then "failure"
   * and "warnings", which are empty where all is well. A measure that failed is missing.
   */
  @Override
  public Table table() {
    Table table = design.table(title);
    for (int k = 0; k < measures.size(); k++) {
      table.addColumns(DoubleColumn.create(Columns.free(table, measures.get(k)), values[k]));
    }
    if (Arrays.stream(errors).anyMatch(error -> !Double.isNaN(error))) {
      table.addColumns(DoubleColumn.create(Columns.free(table, "error estimate"), errors));
    }
    table.addColumns(StringColumn.create(Columns.free(table, "failure"), failures));
    return table.addColumns(StringColumn.create(Columns.free(table, "warnings"), warnings));
  }

  /** The number of members that failed. */
  public int failures() {
    return (int) Arrays.stream(failures).filter(reason -> !reason.isEmpty()).count();
  }

  /** How many members failed and how many have warnings, with the first of each. */
  @Override
  public List<String> warnings() {
    List<String> lines = new ArrayList<>();
    summarise("failed", failures, lines);
    summarise("gave warnings", warnings, lines);
    return List.copyOf(lines);
  }

  private void summarise(String verb, String[] texts, List<String> lines) {
    int[] rows = IntStream.range(0, texts.length).filter(i -> !texts[i].isEmpty()).toArray();
    if (rows.length > 0) {
      String where = MemberGrid.describe(design.row(rows[0]));
      lines.add(
          rows.length
              + " of "
              + design.size()
              + " members "
              + verb
              + ". The first"
              + (where.isEmpty() ? "" : ", at " + where)
              + ": "
              + texts[rows[0]]);
    }
  }

  @Override
  public String toString() {
    return title
        + ": "
        + design.size()
        + " members, measuring "
        + String.join(", ", measures)
        + warnings().stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
  }
}
