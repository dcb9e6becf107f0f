package org.lieavg.internal.chart.figure;

/**
 * How a series is drawn, in Plotly's words. Series of one family share their turn in the cycles of
 * colour, dash and symbol, which decide whatever is left empty here. No family means the name.
 *
 * @param weight a factor on the usual width of the line and size of the markers
 * @param width of the line in pixels; NaN for the usual
 * @param size of the markers in pixels; NaN for the usual
 */
public record Style(
    String mode,
    String family,
    int turn,
    String color,
    String dash,
    String symbol,
    double weight,
    double width,
    double size) {
  /** The turn of a series that takes the next one free. */
  public static final int NEXT = -1;

  /** The turn of a series whose look has a meaning, and so is no part of the cycles. */
  public static final int APART = -2;

  public static final Style LINE =
      new Style("lines", "", NEXT, "", "", "", 1, Double.NaN, Double.NaN);
  public static final Style POINTS = LINE.mode("markers");

  /** A black symbol that marks a special point. */
  public static Style mark(String symbol) {
    return POINTS.apart("#000000").symbol(symbol);
  }

  public Style mode(String mode) {
    return new Style(mode, family, turn, color, dash, symbol, weight, width, size);
  }

  public Style family(String family) {
    return new Style(mode, family, turn, color, dash, symbol, weight, width, size);
  }

  /** A colour of its own, and no turn in the cycles. */
  public Style apart(String color) {
    return new Style(mode, family, APART, color, dash, symbol, weight, width, size);
  }

  /** A fixed turn in the cycles, whose dash it takes. */
  public Style turn(int turn) {
    String own = this.turn == APART ? "" : color;
    return new Style(mode, family, turn, own, "", symbol, weight, width, size);
  }

  public Style color(String color) {
    return new Style(mode, family, turn, color, dash, symbol, weight, width, size);
  }

  public Style dash(String dash) {
    return new Style(mode, family, turn, color, dash, symbol, weight, width, size);
  }

  public Style symbol(String symbol) {
    return new Style(mode, family, turn, color, dash, symbol, weight, width, size);
  }

  public Style weight(double weight) {
    return new Style(mode, family, turn, color, dash, symbol, weight, width, size);
  }

  public Style width(double width) {
    return new Style(mode, family, turn, color, dash, symbol, weight, width, size);
  }

  public Style size(double size) {
    return new Style(mode, family, turn, color, dash, symbol, weight, width, size);
  }

  /** The lengths of the line's dashes and gaps, once its dash and width are decided. */
  public float[] dashes() {
    float u = (float) Math.max(1.5, Math.min(2.5, width));
    return switch (dash) {
      case "dot" -> new float[] {u, 1.4f * u};
      case "dash" -> new float[] {4.5f * u, 2.8f * u};
      case "dashdot" -> new float[] {4.5f * u, 2 * u, u, 2 * u};
      case "longdash" -> new float[] {9 * u, 3 * u};
      case "longdashdot" -> new float[] {9 * u, 2 * u, u, 2 * u};
      default -> new float[0];
    };
  }
}
