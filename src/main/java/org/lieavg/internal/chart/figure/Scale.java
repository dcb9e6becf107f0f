package org.lieavg.internal.chart.figure;

import java.util.List;
import java.util.Map;
import org.lieavg.InputException;
import org.lieavg.internal.chart.text.Label;

/** An axis: its label, and its ends in the data's own units, or NaN to follow the data. */
public record Scale(
    Label label, Quantity quantity, boolean log, double from, double to, Marking marking) {
  /** What a Tablesaw figure may ask of an axis besides. With no ticks given, they are chosen. */
  public record Marking(Map<Double, Label> ticks, boolean grid, boolean reversed) {
    static final Marking USUAL = new Marking(Map.of(), true, false);
  }

  public Scale {
    if (log && Math.min(from, to) <= 0) {
      throw new InputException(
          "A logarithmic axis cannot run from " + from + " to " + to + ". Give positive ends.");
    }
  }

  public static Scale of(String label) {
    return of(Quantity.of(label, Quantity.Source.DATA));
  }

  public static Scale of(Quantity quantity) {
    return new Scale(
        Label.of(quantity.label()), quantity, false, Double.NaN, Double.NaN, Marking.USUAL);
  }

  public Scale label(Label label) {
    return new Scale(label, quantity, log, from, to, marking);
  }

  public Scale marking(Marking marking) {
    return new Scale(label, quantity, log, from, to, marking);
  }

  public Scale logarithmic() {
    return new Scale(label, quantity, true, from, to, marking);
  }

  public Scale range(double from, double to) {
    if (!Double.isFinite(to - from) || from == to) {
      throw new InputException(
          "An axis cannot run from " + from + " to " + to + ". Give two different, finite ends.");
    }
    return new Scale(label, quantity, log, from, to, marking);
  }

  public boolean bounded() {
    return !Double.isNaN(from);
  }

  /** Where a value lies along the axis, up to shift and stretch; not finite if it cannot show. */
  public double measure(double value) {
    return log ? Math.log10(value) : value;
  }

  /** This axis, with the other's settings where it has none. */
  public Scale or(Scale other) {
    Scale ends = bounded() ? this : other;
    Quantity better = quantity.source() == Quantity.Source.DATA ? other.quantity : quantity;
    return new Scale(label.or(other.label), better, log || other.log, ends.from, ends.to, marking);
  }

  /**
   * This axis for both charts of an overlay. Equal labels say that they mean the same.
   *
   * @param several whether it may serve different quantities of one kind, and then name them all
   * @param setting that gives its label
   */
  Scale overlay(Scale other, boolean several, String setting) {
    if (label.equals(other.label)) {
      return or(other);
    } else if (several
        ? !quantity.comparableTo(other.quantity)
        : quantity.differsFrom(other.quantity)) {
      throw new InputException(
          ("Cannot overlay these charts: one has '%s' on the axis where the other has '%s'. Put them"
                  + " side by side with Chart.grid. If the two do mean the same, give both the same %s.")
              .formatted(label, other.label, setting));
    }
    return quantity.modelled(other.quantity) ? naming(other) : or(other);
  }

  /** This axis for both, with the other's label added unless the user has written this one. */
  Scale naming(Scale other) {
    List<String> parts = List.of(label.toString().split(", "));
    boolean adds = parts.get(0).equals(quantity.label()) && !parts.contains(other.label.toString());
    return (adds ? label(label.plus(", ").plus(other.label)) : this).or(other);
  }
}
