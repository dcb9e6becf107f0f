package org.lieavg.internal.chart.draw;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.chart.draw.Ticks.Tick;

/**
 * One axis. It takes a value to its measure (the number, its logarithm, a date's milliseconds or a
 * category's rank), learns which measures it must cover, and then takes them to the page.
 */
final class Ruler {
  /** Beyond this, a difference of two measures could overflow. */
  private static final double LARGEST = 1e300;

  final JsonNode axis;
  private final Map<String, Integer> categories = new LinkedHashMap<>();
  private final DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics padded = new DoubleSummaryStatistics();
  private boolean dates;
  private double start;
  private double end;
  private double from;
  private double to;

  Ruler(JsonNode axis) {
    this.axis = axis;
  }

  String label() {
    return axis.path("title").path("text").asText();
  }

  boolean logarithmic() {
    return axis.path("type").asText().equals("log");
  }

  /** The measures of an array, with NaN for what cannot be shown. */
  double[] measure(JsonNode values) {
    boolean named = axis.path("type").asText().equals("category") || !categories.isEmpty();
    double[] measures = Values.numbers(values);
    for (int i = 0; i < measures.length; i++) {
      named |= values.path(i).isTextual() && Double.isNaN(measures[i]);
    }
    for (int i = 0; i < measures.length; i++) {
      JsonNode value = values.path(i);
      if (named && !value.isNull()) {
        measures[i] = categories.computeIfAbsent(value.asText(), name -> categories.size());
      } else {
        dates |= value.isTextual();
        measures[i] = measure(measures[i]);
      }
    }
    return measures;
  }

  double measure(double value) {
    if (logarithmic()) {
      return value > 0 ? Math.log10(value) : Double.NaN;
    }
    return Math.max(-LARGEST, Math.min(LARGEST, value));
  }

  /** Makes room for these measures, with a margin around them or none. */
  void cover(boolean margin, double... measures) {
    for (double measure : measures) {
      if (Double.isFinite(measure)) {
        covered.accept(measure);
        if (margin) {
          padded.accept(measure);
        }
      }
    }
  }

  /** Lays the axis on the page between two coordinates, once all is covered. */
  void lay(double from, double to) {
    this.from = from;
    this.to = to;
    double[] range = Values.numbers(axis.path("range"));
    boolean given = range.length == 2 && Double.isFinite(range[1] - range[0]);
    start = given ? range[0] : covered.getCount() > 0 ? covered.getMin() : 0;
    end = given ? range[1] : covered.getCount() > 0 ? covered.getMax() : 1;
    if (Math.abs(end - start) <= 1e-14 * Math.abs(start) + (logarithmic() ? 1e-14 : 1e-300)) {
      double half = Math.abs(start) < 1e-290 || logarithmic() ? 1 : 0.1 * Math.abs(start);
      start -= half;
      end += half;
    } else if (!given) {
      double margin = 0.05 * (end - start);
      start = Math.min(start, padded.getMin() - margin);
      end = Math.max(end, padded.getMax() + margin);
    }
    if (axis.path("autorange").asText().equals("reversed")) {
      this.from = to;
      this.to = from;
    }
  }

  double place(double measure) {
    double share = (measure - start) / (end - start);
    return from + Math.max(-1e9, Math.min(1e9, share)) * (to - from);
  }

  /** Where bars and fills start: at zero, or at the low end of a logarithmic axis. */
  double base() {
    return logarithmic() ? from : place(0);
  }

  /** Ticks at least about so many pixels apart. */
  List<Tick> ticks(double spacing) {
    double count = Math.max(2.5, Math.abs(to - from) / spacing);
    double low = Math.min(start, end);
    double high = Math.max(start, end);
    List<Tick> ticks = new ArrayList<>();
    if (axis.has("tickvals")) {
      for (int i = 0; i < axis.path("tickvals").size(); i++) {
        JsonNode value = axis.path("tickvals").path(i);
        String label = axis.path("ticktext").path(i).asText(value.asText());
        ticks.add(new Tick(measure(Values.number(value)), label));
      }
    } else if (!categories.isEmpty()) {
      int stride = (int) Math.ceil(categories.size() / (2 * count));
      categories.forEach((name, rank) -> ticks.add(new Tick(rank, name)));
      ticks.removeIf(tick -> tick.at() % stride != 0);
    } else if (dates) {
      ticks.addAll(Ticks.dates(low, high, count));
    } else if (logarithmic()) {
      ticks.addAll(Ticks.logarithmic(low, high, count));
    } else {
      ticks.addAll(Ticks.linear(low, high, count, axis.path("dtick").asDouble(0)));
    }
    double slack = 1e-8 * (high - low);
    ticks.removeIf(tick -> !(tick.at() >= low - slack && tick.at() <= high + slack));
    return ticks;
  }

  /** Ticks whose labels do not touch when they stand side by side. */
  List<Tick> ticksAcross() {
    List<Tick> ticks = ticks(75);
    for (double spacing = 100; spacing < 500 && crowded(ticks); spacing *= 1.3) {
      ticks = ticks(spacing);
    }
    return ticks;
  }

  private boolean crowded(List<Tick> ticks) {
    long labels = ticks.stream().filter(tick -> !tick.label().isEmpty()).count();
    return labels * (widest(ticks) + 10) > Math.abs(to - from);
  }

  static double widest(List<Tick> ticks) {
    return ticks.stream().mapToDouble(t -> Markup.width(t.label(), Look.TEXT_SIZE)).max().orElse(0);
  }
}
