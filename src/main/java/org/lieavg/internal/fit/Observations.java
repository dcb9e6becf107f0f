package org.lieavg.internal.fit;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Variables;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The readings in a table, without its gaps.
 *
 * @param quantities the states and outputs that were measured
 * @param times rising, each once
 * @param readings by quantity, and then by time
 */
public record Observations(
    List<String> quantities, double[] times, List<Reading> readings, List<String> warnings) {

  /**
   * @param weight the factor of its squared residual
   * @param logarithmic whether the residual is one of logarithms
   */
  public record Reading(int quantity, double t, double value, double weight, boolean logarithmic) {
    public double residual(double fitted) {
      return logarithmic ? Math.log(value / fitted) : value - fitted;
    }
  }

  /** A factor, times the entries of a column unless its name is empty. */
  public record Weight(double factor, String column) {}

  public static Observations of(
      Table table, Definition model, Map<String, Weight> weights, Set<String> logarithmic) {
    List<String> known = Variables.columns(model);
    List<String> headings = table.columnNames();
    String time = known.contains("T") ? "t" : Names.spelled("t", headings);
    double[] times = numbers(table, time);
    Map<String, String> measured = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();
    for (String heading : headings) {
      // A table cannot have both t and T, so ours call the second T_.
      String name = known.contains(heading) ? heading : heading.strip().replaceAll("_+$", "");
      if (known.contains(name) && measured.put(name, heading) != null) {
        throw new InputException("The data have two columns for " + name + ". Keep one of them.");
      } else if (!known.contains(name)
          && !heading.equals(time)
          && weights.values().stream().noneMatch(weight -> weight.column.equalsIgnoreCase(heading))
          && table.column(heading) instanceof NumericColumn) {
        warnings.add(
            "The column %s is no state or output, and is left out.%s"
                .formatted(Names.quote(heading), Names.suggest(heading, known)));
      }
    }
    if (measured.isEmpty()) {
      throw new InputException(
          "None of the columns %s is a state or an output. Name a column as one of %s, or give the model an output."
              .formatted(Names.list(headings), Names.list(known)));
    }
    List<String> quantities = List.copyOf(measured.keySet());
    for (Set<String> named : List.of(weights.keySet(), logarithmic)) {
      for (String name : named) {
        if (!quantities.contains(name)) {
          throw new InputException(
              "A weight or scale is given for '%s', which is not fitted.%s"
                  .formatted(name, Names.suggest(name, quantities)));
        }
      }
    }
    List<Reading> readings = new ArrayList<>();
    for (int q = 0; q < quantities.size(); q++) {
      String name = quantities.get(q);
      double[] values = numbers(table, measured.getOrDefault(name, name));
      Weight weight = weights.getOrDefault(name, new Weight(1, ""));
      double[] factors = weight.column.isEmpty() ? null : numbers(table, weight.column);
      for (int row = 0; row < values.length; row++) {
        double factor = weight.factor * (factors == null ? 1 : factors[row]);
        if (!Double.isNaN(values[row]) && factor != 0) {
          Reading reading =
              new Reading(q, times[row] + 0.0, values[row], factor, logarithmic.contains(name));
          readings.add(checked(reading, name, row));
        }
      }
    }
    readings.sort(Comparator.comparingInt(Reading::quantity).thenComparingDouble(Reading::t));
    return new Observations(
        quantities,
        readings.stream().mapToDouble(Reading::t).sorted().distinct().toArray(),
        List.copyOf(readings),
        List.copyOf(warnings));
  }

  private static Reading checked(Reading reading, String name, int row) {
    String fault = null;
    if (!Double.isFinite(reading.t)) {
      fault = "no finite time. Give it one";
    } else if (!Double.isFinite(reading.value)) {
      fault = "the value " + reading.value + ". Give a finite number";
    } else if (!(reading.weight > 0 && Double.isFinite(reading.weight))) {
      fault = "the weight " + reading.weight + ". Give a finite number that is not negative";
    } else if (reading.logarithmic && reading.value <= 0) {
      fault = "the value " + reading.value + ", which has no logarithm. Use a plain scale";
    }
    if (fault != null) {
      throw new InputException(
          "In row %d of the data, %s has %s, or leave it empty.".formatted(row + 1, name, fault));
    }
    return reading;
  }

  /** With NaN in the gaps. */
  private static double[] numbers(Table table, String heading) {
    if (!table.columnNames().contains(heading)) {
      throw new InputException(
          "The data have no column '%s'.%s"
              .formatted(heading, Names.suggest(heading, table.columnNames())));
    }
    Column<?> column = table.column(heading);
    return IntStream.range(0, column.size()).mapToDouble(row -> number(column, row)).toArray();
  }

  private static double number(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return Double.NaN;
    } else if (column instanceof NumericColumn<?> numbers) {
      return numbers.getDouble(row);
    }
    try {
      return new BigDecimal(column.getString(row).strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new InputException(
          "In row %d of the data, %s is %s. Give a number in the model's units, or leave it empty."
              .formatted(row + 1, column.name(), Names.quote(column.getString(row))),
          e);
    }
  }

  /** The place of a reading's time among the times. */
  public int row(Reading reading) {
    return Arrays.binarySearch(times, reading.t);
  }
}
