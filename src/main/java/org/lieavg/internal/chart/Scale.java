package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import org.lieavg.InputException;
import org.lieavg.internal.chart.draw.Markup;

/** An axis: its label, and its ends in the data's own units, or NaN to follow the data. */
public record Scale(String label, boolean log, double from, double to) {
  public Scale {
    if (log && Math.min(from, to) <= 0) {
      throw new InputException(
          "A logarithmic axis cannot run from " + from + " to " + to + ". Give positive ends.");
    }
  }

  public static Scale of(String label) {
    return new Scale(label, false, Double.NaN, Double.NaN);
  }

  public Scale label(String label) {
    return new Scale(label, log, from, to);
  }

  /** A value as a label, without the noise that adding steps leaves in the last digits. */
  static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 7 ? rounded.toPlainString() : rounded.toString();
  }

  public Scale logarithmic() {
    return new Scale(label, true, from, to);
  }

  public Scale range(double from, double to) {
    if (!Double.isFinite(to - from) || from == to) {
      throw new InputException(
          "An axis cannot run from " + from + " to " + to + ". Give two different, finite ends.");
    }
    return new Scale(label, log, from, to);
  }

  boolean bounded() {
    return !Double.isNaN(from);
  }

  /** Where a value lies along the axis, up to shift and stretch; not finite if it cannot show. */
  double measure(double value) {
    return log ? Math.log10(value) : value;
  }

  /** This axis, with the other's settings where it has none. */
  Scale or(Scale other) {
    Scale ends = bounded() ? this : other;
    return new Scale(label.isEmpty() ? other.label : label, log || other.log, ends.from, ends.to);
  }

  void writeTo(ObjectNode axis) {
    axis.withObjectProperty("title").put("text", Markup.escape(label));
    if (log) {
      // Asked for more ticks, Plotly crowds a 2 and a 5 into every decade.
      axis.put("type", "log").put("nticks", 7);
    }
    if (bounded()) {
      axis.remove("autorange");
      axis.putArray("range").add(measure(from)).add(measure(to));
    }
  }
}
