package org.lieavg.internal.chart.draw;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** Bars, upright or level: given ones, or the counts of a histogram. */
final class Bars extends Mark {
  /** What the bar traces of a figure share: side by side they split a slot, or else they stack. */
  static final class Group {
    private final String mode;
    private final Map<List<Object>, Double> heights = new HashMap<>();
    private int members;

    Group(String mode) {
      this.mode = mode;
    }
  }

  private record Bar(int point, double centre, double foot, double head) {}

  private final List<Bar> bars = new ArrayList<>();
  private final Group group;
  private final int rank;
  private final boolean level;
  private final double slot;

  Bars(JsonNode trace, int index, Ruler across, Ruler up, Group group) {
    super(trace, index, across, up);
    this.group = group;
    boolean histogram = trace.path("type").asText().equals("histogram");
    level = histogram ? !trace.has("x") : trace.path("orientation").asText().equals("h");
    Ruler along = level ? up : across;
    Ruler tall = level ? across : up;
    double[] centres = along.measure(trace.path(level ? "y" : "x"));
    double[] values = Values.numbers(trace.path(level ? "x" : "y"));
    rank = group.members++;
    slot = histogram ? binWidth(centres) : 0.8 * leastGap(centres);
    if (histogram) {
      double[] samples = finite(centres);
      DoubleUnaryOperator bin = v -> Math.floor(v / slot + 1e-9);
      double[] bins = Arrays.stream(samples).map(bin).distinct().toArray();
      values = new double[bins.length];
      for (double sample : samples) {
        values[Arrays.binarySearch(bins, bin.applyAsDouble(sample))] += weight(samples.length);
      }
      centres = Arrays.stream(bins).map(k -> (k + 0.5) * slot).toArray();
    }
    boolean stacked = group.mode.equals("stack") || group.mode.equals("relative");
    for (int i = 0; i < Math.min(centres.length, values.length); i++) {
      if (!Double.isNaN(centres[i] + values[i])) {
        List<Object> pile = List.of(centres[i], group.mode.equals("relative") && values[i] < 0);
        double foot = stacked ? group.heights.getOrDefault(pile, 0.0) : 0;
        group.heights.put(pile, foot + values[i]);
        Bar bar = new Bar(i, centres[i], tall.measure(foot), tall.measure(foot + values[i]));
        bars.add(bar);
        along.cover(true, bar.centre - slot / 2, bar.centre + slot / 2);
        tall.cover(false, bar.foot);
        tall.cover(true, bar.head);
      }
    }
  }

  private double weight(int samples) {
    return switch (trace.path("histnorm").asText()) {
      case "percent" -> 100.0 / samples;
      case "probability" -> 1.0 / samples;
      case "density" -> 1 / slot;
      case "probability density" -> 1 / (slot * samples);
      default -> 1;
    };
  }

  /** A round width that gives about the bins asked for, or else Rice's number of them. */
  private double binWidth(double[] values) {
    double[] sorted = finite(values);
    if (sorted.length == 0 || sorted[0] == sorted[sorted.length - 1]) {
      return 1;
    }
    int asked = trace.path(level ? "nbinsy" : "nbinsx").asInt(0);
    double count = Math.max(4, asked > 0 ? asked : 2 * Math.cbrt(sorted.length));
    List<Ticks.Tick> round = Ticks.linear(0, sorted[sorted.length - 1] - sorted[0], count, 0);
    return round.get(1).at();
  }

  private static double leastGap(double[] centres) {
    double[] sorted = Arrays.stream(finite(centres)).distinct().toArray();
    double gap = sorted.length < 2 ? 1 : Double.POSITIVE_INFINITY;
    for (int i = 1; i < sorted.length; i++) {
      gap = Math.min(gap, sorted[i] - sorted[i - 1]);
    }
    return gap;
  }

  private static double[] finite(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
  }

  @Override
  void draw(Canvas canvas, Rectangle2D box) {
    Ruler along = level ? up : across;
    Ruler tall = level ? across : up;
    boolean split = group.mode.equals("group");
    double width = split ? slot / group.members : slot;
    for (Bar bar : bars) {
      double side = bar.centre - slot / 2 + (split ? rank * width : 0);
      double a = along.place(side + 0.02 * width);
      double b = along.place(side + 0.98 * width);
      double foot = Double.isNaN(bar.foot) ? tall.base() : tall.place(bar.foot);
      double head = tall.place(bar.head);
      Rectangle2D shape = new Rectangle2D.Double();
      if (level) {
        shape.setFrameFromDiagonal(foot, a, head, b);
      } else {
        shape.setFrameFromDiagonal(a, foot, b, head);
      }
      if (shape.intersects(box)) {
        canvas.fill(shape.createIntersection(box), color(at(trace.at("/marker/color"), bar.point)));
      }
    }
  }
}
