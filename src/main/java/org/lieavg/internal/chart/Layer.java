package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** What a panel shows. Nothing changes a layer's arrays or JSON once it is made. */
public sealed interface Layer {
  String name();

  /** Points in order. An x that holds dates or categories has its text beside its numbers. */
  record Series(String name, double[] x, List<String> xText, double[] y, Style style)
      implements Layer {
    public Series(String name, double[] x, double[] y, Style style) {
      this(name, x, List.of(), y, style);
    }

    Series with(String name, Style style) {
      return new Series(name, x, xText, y, style);
    }
  }

  /** A heatmap, with a row of z for each y. If there are levels, z holds ranks among them. */
  record Cells(String name, double[] x, double[] y, double[][] z, List<String> levels)
      implements Layer {}

  /** A trace of a user's own figure, as Plotly's JSON. */
  record Foreign(String name, ObjectNode trace) implements Layer {}
}
