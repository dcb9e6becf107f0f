package org.lieavg.internal.chart.figure;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.text.Label;

/** One thing that a panel shows. */
public record Layer(Label name, Role role, Coordinates x, Coordinates y, Style style, Form form) {
  /** How a layer takes part in the legend, and in the settings that go series by series. */
  public enum Role {
    SERIES,
    /** A series that the legend leaves out. */
    UNLISTED,
    /** Marks that the chart adds by itself. The legend explains them; settings may pass them by. */
    KEY,
    /** What there is of a run that failed. */
    UNFINISHED,
    /** No series at all: a heatmap or an annotation. */
    SETTING
  }

  public static Layer series(String name, double[] x, double[] y, Style style) {
    return series(name, Coordinates.of(x), y, style);
  }

  public static Layer series(String name, Coordinates x, double[] y, Style style) {
    return new Layer(Label.of(name), Role.SERIES, x, Coordinates.of(y), style, Form.Points.PLAIN);
  }

  /** Words at a point; or at the first of two, with an arrow to the second. */
  public static Layer note(Label text, double[] x, double[] y) {
    if (!DoubleStream.concat(Arrays.stream(x), Arrays.stream(y)).allMatch(Double::isFinite)) {
      throw new InputException(
          "An annotation cannot be at x = %s, y = %s. Give finite numbers."
              .formatted(Arrays.toString(x), Arrays.toString(y)));
    }
    return new Layer(
        Label.NONE,
        Role.SETTING,
        Coordinates.of(x),
        Coordinates.of(y),
        Style.LINE.apart(Look.INK),
        new Form.Note(text));
  }

  /** An upright or level line at one place, or a band between two, of which one may be infinite. */
  public static Layer span(Label text, boolean upright, double... ends) {
    if (Arrays.stream(ends).anyMatch(Double::isNaN)
        || Arrays.stream(ends).noneMatch(Double::isFinite)) {
      throw new InputException(
          "A line or band cannot be at " + Arrays.toString(ends) + ". Give a finite number.");
    }
    Coordinates at = Coordinates.of(ends);
    Coordinates all = Coordinates.of();
    Style style = Style.LINE.apart(Look.GUIDE).dash("dash").width(1);
    return new Layer(
        Label.NONE,
        Role.SETTING,
        upright ? at : all,
        upright ? all : at,
        style,
        new Form.Span(text));
  }

  public boolean listed() {
    return role != Role.UNLISTED && role != Role.SETTING && !name.isEmpty();
  }

  public Layer name(Label name) {
    return new Layer(name, role, x, y, style, form);
  }

  public Layer role(Role role) {
    return new Layer(name, role, x, y, style, form);
  }

  public Layer style(UnaryOperator<Style> change) {
    return new Layer(name, role, x, y, change.apply(style), form);
  }

  public Layer at(Coordinates x, Coordinates y, Form form) {
    return new Layer(name, role, x, y, style, form);
  }
}
