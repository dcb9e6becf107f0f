package org.lieavg.internal.chart.figure;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import org.lieavg.internal.chart.text.Label;

/** What a layer's coordinates stand for. Nothing changes its arrays or JSON once it is made. */
public sealed interface Form {
  /**
   * Points in order. Each list has an entry for every point, or none.
   *
   * @param shades numbers that colour the markers
   * @param steps "hv" or "vh" for a line that goes level and upright; else empty
   * @param fill "tozeroy", or "toself" for closed outlines between gaps; else empty
   * @param fillColor empty for a pale form of the line's
   */
  record Points(
      List<String> texts,
      List<String> colors,
      List<Double> shades,
      List<Double> sizes,
      String steps,
      String fill,
      String fillColor)
      implements Form {
    public static final Points PLAIN =
        new Points(List.of(), List.of(), List.of(), List.of(), "", "", "");
    public static final Points CLOSED =
        new Points(List.of(), List.of(), List.of(), List.of(), "", "toself", "");

    public Points select(int[] kept) {
      return new Points(
          select(texts, kept),
          select(colors, kept),
          select(shades, kept),
          select(sizes, kept),
          steps,
          fill,
          fillColor);
    }

    private static <T> List<T> select(List<T> all, int[] kept) {
      return all.isEmpty() ? all : Arrays.stream(kept).mapToObj(all::get).toList();
    }
  }

  /** A heatmap, with a row of z for each y. If there are levels, z holds ranks among them. */
  record Cells(double[][] z, List<String> levels) implements Form {}

  /**
   * Bars whose lengths are y, or x if they lie level. Each starts at its foot, and reaches from its
   * place plus the offset over the width.
   */
  record Bars(boolean level, double[] feet, double offset, double width, List<String> colors)
      implements Form {}

  /** A box and whiskers for the y at each x. */
  record Boxes() implements Form {}

  /** Words at a point, and an arrow from there if there is a second point. */
  record Note(Label text) implements Form {}

  /** A line across the panel at one x or one y, or a band between two. */
  record Span(Label text) implements Form {}

  /** Places that the axes must reach, with nothing drawn there. */
  record Extent() implements Form {}

  /** A trace of a Tablesaw figure that only a browser can draw, as Plotly's JSON. */
  record Foreign(ObjectNode trace) implements Form {}
}
