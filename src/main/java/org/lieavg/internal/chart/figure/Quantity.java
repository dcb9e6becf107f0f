package org.lieavg.internal.chart.figure;

import java.util.Collection;
import java.util.Set;

/**
 * What an axis measures, so that charts of different things are not overlaid.
 *
 * @param neighbours all that its source, a model or a table, has names for
 */
public record Quantity(String name, String unit, Source source, Set<String> neighbours) {
  /** Where the name comes from. */
  public enum Source {
    /** A table or a figure, whose names may be anything. */
    DATA,
    MODEL,
    /** The error in one of a model's quantities. */
    ERROR
  }

  public static Quantity of(String name, Source source) {
    return new Quantity(name, "", source, Set.of());
  }

  public static Quantity column(String name, Collection<String> columns) {
    return new Quantity(name, "", Source.DATA, Set.copyOf(columns));
  }

  public String label() {
    return (source == Source.ERROR ? "error in " : "")
        + name
        + (unit.isEmpty() ? "" : " (" + unit + ")");
  }

  /** Whether the two are known to differ. A table's "day" may well be a model's t. */
  boolean differsFrom(Quantity other) {
    boolean apart =
        modelled(other) || neighbours.contains(other.name) || other.neighbours.contains(name);
    return !comparableTo(other) || apart && !name.equals(other.name);
  }

  /** Whether one axis could serve both, as it can two concentrations. */
  boolean comparableTo(Quantity other) {
    boolean units = !unit.isEmpty() && !other.unit.isEmpty() && !unit.equals(other.unit);
    return !units && !(modelled(other) && source != other.source);
  }

  boolean modelled(Quantity other) {
    return source != Source.DATA && other.source != Source.DATA;
  }
}
