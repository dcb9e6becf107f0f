package org.lieavg.internal.chart.draw;

import java.awt.geom.Rectangle2D;

/** A canvas that takes a whole picture and becomes a file. */
interface Paper extends Canvas {
  /** Runs the drawing with all that falls outside the box hidden. Calls do not nest. */
  void clipped(Rectangle2D box, Runnable drawing);

  /** Ends the page and gives its file. */
  byte[] finish();
}
