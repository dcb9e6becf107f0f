package org.lieavg.internal.chart.draw;

/** How text is set: its size, its ARGB colour, and whether it reads up the page. */
record Ink(double size, int color, boolean upward) {
  static final int BLACK = 0xff1a1a1a;
  static final Ink TITLE = new Ink(Look.TITLE_SIZE, BLACK, false);
  static final Ink LABEL = new Ink(Look.LABEL_SIZE, BLACK, false);
  static final Ink UPWARD = new Ink(Look.LABEL_SIZE, BLACK, true);
  static final Ink SMALL = new Ink(Look.TEXT_SIZE, BLACK, false);
}
