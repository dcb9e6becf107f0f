package org.lieavg.sweep;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.expression.Printer;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The members of a sweep: every combination of one row from each axis, the last axis fastest. */
final class MemberGrid implements Serializable {
  private static final long serialVersionUID = 1L;

  static final MemberGrid SINGLE = new MemberGrid(List.of());
  static final int MAX_MEMBERS = 10_000_000;

  /** Values that vary together, with any labels that came in the same table. */
  private record Axis(int size, Map<String, double[]> values, Map<String, List<String>> labels)
      implements Serializable {}

  private final List<Axis> axes;

  private MemberGrid(List<Axis> axes) {
    this.axes = axes;
  }

  MemberGrid times(Definition model, String name, double[] values) {
    return times(model, new Axis(values.length, Map.of(name, values.clone()), Map.of()));
  }

  MemberGrid times(Definition model, Table table) {
    Map<String, double[]> values = new LinkedHashMap<>();
    Map<String, List<String>> labels = new LinkedHashMap<>();
    for (Column<?> column : table.columns()) {
      if (column instanceof NumericColumn<?> numbers) {
        values.put(
            column.name(),
            IntStream.range(0, column.size())
                .mapToDouble(i -> column.isMissing(i) ? Double.NaN : numbers.getDouble(i))
                .toArray());
      } else if (isKnown(model, column.name())) {
        throw new InputException(
            "The column " + column.name() + " does not hold numbers. Convert it, or rename it.");
      } else {
        labels.put(
            column.name(), IntStream.range(0, column.size()).mapToObj(column::getString).toList());
      }
    }
    if (values.isEmpty()) {
      throw new InputException(
          "The table has no column of numbers. Give it one for each parameter or state to vary.");
    }
    return times(model, new Axis(table.rowCount(), values, labels));
  }

  private MemberGrid times(Definition model, Axis axis) {
    for (String name : axis.values.keySet()) {
      requireKnown(model, name);
      if (varies(name)) {
        throw new InputException(name + " is varied twice. Give all its values at once.");
      }
    }
    if (axis.size == 0) {
      throw new InputException(
          "There are no values for " + Names.list(axis.values.keySet()) + ". Give at least one.");
    }
    requireFew((long) size() * axis.size);
    return new MemberGrid(Stream.concat(axes.stream(), Stream.of(axis)).toList());
  }

  static void requireFew(long members) {
    if (members > MAX_MEMBERS) {
      throw new InputException(
          "The sweep has "
              + members
              + " members. Split it into sweeps of at most "
              + MAX_MEMBERS
              + ".");
    }
  }

  private static boolean isKnown(Definition model, String name) {
    return model.parameters().containsKey(name) || model.states().contains(name);
  }

  static void requireKnown(Definition model, String name) {
    if (!isKnown(model, name)) {
      List<String> known = new ArrayList<>(model.parameters().keySet());
      known.addAll(model.states());
      throw new InputException(
          "The model has no parameter or state '" + name + "'." + Names.suggest(name, known));
    }
  }

  private boolean varies(String name) {
    return axes.stream().anyMatch(axis -> axis.values.containsKey(name));
  }

  int size() {
    return stride(-1);
  }

  /** The number of members for which an axis keeps its row. */
  private int stride(int axis) {
    int stride = 1;
    for (int a = axis + 1; a < axes.size(); a++) {
      stride *= axes.get(a).size;
    }
    return stride;
  }

  private int position(int member, int axis) {
    return member / stride(axis) % axes.get(axis).size;
  }

  Map<String, Double> row(int member) {
    Map<String, Double> row = new LinkedHashMap<>();
    for (int a = 0; a < axes.size(); a++) {
      int at = position(member, a);
      axes.get(a).values.forEach((name, values) -> row.put(name, values[at]));
    }
    return Collections.unmodifiableMap(row);
  }

  List<Map<String, Double>> rows(int from, int to) {
    return IntStream.range(from, to).mapToObj(this::row).toList();
  }

  /** The labels and the varied values of every member. */
  Table table(String title) {
    Table table = Table.create(title);
    for (int a = 0; a < axes.size(); a++) {
      int axis = a;
      int[] at = IntStream.range(0, size()).map(member -> position(member, axis)).toArray();
      axes.get(a)
          .labels
          .forEach(
              (name, texts) ->
                  table.addColumns(
                      StringColumn.create(
                          Columns.free(table, name), IntStream.of(at).mapToObj(texts::get))));
      axes.get(a)
          .values
          .forEach(
              (name, values) ->
                  table.addColumns(
                      DoubleColumn.create(
                          Columns.free(table, name),
                          IntStream.of(at).mapToDouble(i -> values[i]))));
    }
    return table;
  }

  static String describe(Map<String, Double> row) {
    return row.entrySet().stream()
        .map(
            e ->
                e.getKey()
                    + " = "
                    + (Double.isFinite(e.getValue())
                        ? Printer.rounded(e.getValue(), 6)
                        : e.getValue()))
        .collect(Collectors.joining(", "));
  }
}
