package org.lieavg.internal.chart.figure;

import java.util.List;

/** The default look, shared by the interactive chart and the still one. Lengths are CSS pixels. */
public final class Look {
  /** Three fonts with the same widths, so that a layout made with the first fits them all. */
  public static final String FONT = "Liberation Sans, Arial, Helvetica, sans-serif";

  public static final int TITLE_SIZE = 16;
  public static final int LABEL_SIZE = 14;
  public static final int TEXT_SIZE = 13;
  public static final int LINE_HEIGHT = 18;
  public static final int WIDTH = 720;
  public static final int HEIGHT = 440;
  public static final String INK = "#1a1a1a";
  public static final String GRID = "#e8e8e8";
  public static final String GUIDE = "#666666";
  public static final String BAND = "rgba(128,128,128,0.2)";
  public static final String WARNING = "#a63603";

  /** Cells without a value are left clear, so this is their colour. */
  public static final String UNDER_CELLS = "#d9d9d9";

  /** Okabe and Ito's colours for colour-blind readers, without the yellow that print loses. */
  public static final List<String> COLORS =
      List.of("#0072b2", "#d55e00", "#000000", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

  /** Those of them that stand out on a heatmap. */
  public static final List<String> COLORS_ON_CELLS = List.of("#d55e00", "#cc79a7", "#56b4e9");

  /** The paper's three lines first. Six against seven colours: no pair repeats before the 43rd. */
  public static final List<String> DASHES =
      List.of("solid", "dot", "dash", "dashdot", "longdash", "longdashdot");

  /** What users call those lines. */
  public static final List<String> LINES =
      List.of("solid", "dotted", "dashed", "dash-dot", "long dash", "long dash-dot");

  public static final List<String> SYMBOLS =
      List.of("circle", "square", "diamond", "triangle-up", "x", "triangle-down");

  private Look() {}

  public static String nth(List<String> cycle, int index) {
    return cycle.get(index % cycle.size());
  }
}
