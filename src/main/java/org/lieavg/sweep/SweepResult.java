package org.lieavg.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lieavg.Tabular;
import org.lieavg.internal.Columns;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What a sweep found, with one row for each member. Immutable. */
public final class SweepResult implements Tabular {
  private final String title;
  private final Design design;
  private final List<String> measures;
  private final List<MemberResult> results;

  SweepResult(String title, Design design, List<String> measures, List<MemberResult> results) {
    this.title = title;
    this.design = design;
    this.measures = List.copyOf(measures);
    this.results = List.copyOf(results);
  }

  /**
   * The varied values and the measures; then "error estimate" if any run made one; then "failure"
   * and "warnings", which are empty where all is well. A measure that failed is missing.
   */
  @Override
  public Table table() {
    Table table = design.table(title);
    for (int k = 0; k < measures.size(); k++) {
      int measure = k;
      table.addColumns(
          DoubleColumn.create(
              Columns.free(table, measures.get(k)),
              results.stream().mapToDouble(result -> result.values().get(measure))));
    }
    if (results.stream().anyMatch(result -> !Double.isNaN(result.errorEstimate()))) {
      table.addColumns(
          DoubleColumn.create(
              Columns.free(table, "error estimate"),
              results.stream().mapToDouble(MemberResult::errorEstimate)));
    }
    table.addColumns(
        StringColumn.create(
            Columns.free(table, "failure"), results.stream().map(MemberResult::failure)));
    return table.addColumns(
        StringColumn.create(
            Columns.free(table, "warnings"), results.stream().map(SweepResult::warned)));
  }

  private static String warned(MemberResult result) {
    return String.join(" ", result.warnings());
  }

  /** The number of members that failed. */
  public int failures() {
    return (int) results.stream().filter(result -> !result.failure().isEmpty()).count();
  }

  /** How many members failed and how many have warnings, with the first of each. */
  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    summarise("failed", MemberResult::failure, warnings);
    summarise("gave warnings", SweepResult::warned, warnings);
    return List.copyOf(warnings);
  }

  private void summarise(String verb, Function<MemberResult, String> text, List<String> warnings) {
    int[] rows =
        IntStream.range(0, results.size())
            .filter(i -> !text.apply(results.get(i)).isEmpty())
            .toArray();
    if (rows.length > 0) {
      String where = Design.describe(design.row(rows[0]));
      warnings.add(
          rows.length
              + " of "
              + results.size()
              + " members "
              + verb
              + ". The first"
              + (where.isEmpty() ? "" : ", at " + where)
              + ": "
              + text.apply(results.get(rows[0])));
    }
  }

  @Override
  public String toString() {
    return title
        + ": "
        + results.size()
        + " members, measuring "
        + String.join(", ", measures)
        + warnings().stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
  }
}
