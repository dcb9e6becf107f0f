package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.Progress;

/** All of a chart: a plot for each value of its slider, or one plot and no values. */
public record Frames(String name, List<Double> values, List<Plot> plots) {
  private static final int MAX_FRAMES = 500;

  public static Frames of(Plot plot) {
    return new Frames("", List.of(), List.of(plot));
  }

  public static Frames slider(String name, double[] values, DoubleFunction<Frames> chart) {
    List<Double> stops = Arrays.stream(values).boxed().toList();
    if (stops.isEmpty()
        || stops.size() > MAX_FRAMES
        || !stops.stream().allMatch(Double::isFinite)) {
      throw new InputException(
          "The slider for " + name + " needs from 1 to " + MAX_FRAMES + " finite values.");
    }
    List<Plot> plots = new ArrayList<>();
    try (Progress progress = Progress.start("Frames for " + name)) {
      for (double value : stops) {
        Frames frame = chart.apply(value);
        if (frame.slides()) {
          throw new InputException(
              "A chart has one slider at most. Fix " + frame.name + " or " + name + ".");
        }
        plots.add(frame.first());
        progress.advance((double) plots.size() / stops.size());
      }
    }
    return new Frames(name, stops, List.copyOf(plots));
  }

  boolean slides() {
    return !values.isEmpty();
  }

  Plot first() {
    return plots.get(0);
  }

  String label(int frame) {
    return Scale.rounded(values.get(frame), 10);
  }

  public Frames map(UnaryOperator<Plot> change) {
    return new Frames(name, values, plots.stream().map(change).toList());
  }

  public Frames overlay(Frames other) {
    if (!other.slides()) {
      return map(plot -> plot.overlay(other.first()));
    } else if (!slides()) {
      return other.map(first()::overlay);
    } else if (!name.equals(other.name) || !values.equals(other.values)) {
      throw new InputException(
          "Charts with different sliders cannot be overlaid. Overlay them inside one slider.");
    }
    List<Plot> both = new ArrayList<>();
    for (int i = 0; i < plots.size(); i++) {
      both.add(plots.get(i).overlay(other.plots.get(i)));
    }
    return new Frames(name, values, List.copyOf(both));
  }

  public List<String> warnings() {
    return IntStream.range(0, plots.size())
        .boxed()
        .flatMap(
            i ->
                plots.get(i).warnings().stream()
                    .map(warning -> slides() ? name + " = " + label(i) + ": " + warning : warning))
        .toList();
  }

  @Override
  public String toString() {
    Plot plot = first();
    StringBuilder text = new StringBuilder("Chart");
    if (!plot.title().isEmpty()) {
      text.append(" \"").append(plot.title()).append('"');
    }
    String shown = Names.list(plot.panels().stream().map(Panel::name).toList());
    if (!shown.isEmpty() && !plot.x().label().isEmpty()) {
      text.append(" of ").append(shown).append(" against ").append(plot.x().label());
    }
    String layers = Names.list(plot.layers().map(Layer::name).distinct().toList());
    text.append(layers.isEmpty() ? "" : ": " + layers);
    if (slides()) {
      text.append(", for ").append(values.size()).append(" values of ").append(name);
    }
    warnings().forEach(warning -> text.append("\nWarning: ").append(warning));
    return text.toString();
  }
}
