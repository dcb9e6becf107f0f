package org.lieavg.internal.chart.draw;

/** The room on each side of a box. */
record Margins(double left, double top, double right, double bottom) {
  static final Margins NONE = new Margins(0, 0, 0, 0);

  Margins max(Margins other) {
    return new Margins(
        Math.max(left, other.left),
        Math.max(top, other.top),
        Math.max(right, other.right),
        Math.max(bottom, other.bottom));
  }

  Margins plus(Margins other) {
    return new Margins(
        left + other.left, top + other.top, right + other.right, bottom + other.bottom);
  }
}
