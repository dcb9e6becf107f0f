package org.lieavg.internal.chart;

/**
 * How a series is drawn, in Plotly's words. Series of one family share their turn in the cycles of
 * colour, dash and symbol, which decide whatever is left empty here. No family means the name.
 */
public record Style(
    String mode, String family, String color, String dash, String symbol, double weight, int turn) {
  public static final Style LINE = new Style("lines", "", "", "", "", 1, -1);
  public static final Style POINTS = LINE.mode("markers");

  /** A black symbol that marks a special point. */
  static Style mark(String symbol) {
    return POINTS.color("#000000").symbol(symbol).weight(1.3);
  }

  public Style mode(String mode) {
    return new Style(mode, family, color, dash, symbol, weight, turn);
  }

  public Style family(String family) {
    return new Style(mode, family, color, dash, symbol, weight, turn);
  }

  /** A fixed colour, which takes no turn in the cycles. */
  public Style color(String color) {
    return new Style(mode, family, color, dash, symbol, weight, turn);
  }

  /** A fixed turn in the cycles, in place of the next free one. */
  Style turn(int turn) {
    return new Style(mode, family, "", "", symbol, weight, turn);
  }

  public Style dash(String dash) {
    return new Style(mode, family, color, dash, symbol, weight, turn);
  }

  public Style symbol(String symbol) {
    return new Style(mode, family, color, dash, symbol, weight, turn);
  }

  /** A factor on the usual width of the line or size of the markers. */
  public Style weight(double weight) {
    return new Style(mode, family, color, dash, symbol, weight, turn);
  }
}
