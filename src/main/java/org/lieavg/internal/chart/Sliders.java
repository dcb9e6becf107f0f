package org.lieavg.internal.chart;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Progress;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.text.Label;

/** Computes the frames of a slider. */
public final class Sliders {
  private static final int MAX_FRAMES = 500;

  private Sliders() {}

  /** A value that fails gets a frame that says why, unless all of them do. */
  public static Frames of(Label name, double[] values, DoubleFunction<Frames> chart) {
    List<Double> stops = Arrays.stream(values).boxed().toList();
    if (stops.isEmpty()
        || stops.size() > MAX_FRAMES
        || !stops.stream().allMatch(Double::isFinite)) {
      throw new InputException(
          "The slider for " + name + " needs from 1 to " + MAX_FRAMES + " finite values.");
    }
    TreeMap<Integer, Frames> made = new TreeMap<>();
    TreeMap<Integer, RuntimeException> failures = new TreeMap<>();
    try (Progress progress = Progress.start("Frames for " + name)) {
      for (int i = 0; i < stops.size(); i++) {
        try {
          made.put(i, chart.apply(stops.get(i)));
        } catch (ComputationException | InputException failure) {
          failures.put(i, failure);
        }
        progress.advance((i + 1.0) / stops.size());
      }
    }
    if (made.isEmpty()) {
      throw failures.firstEntry().getValue();
    }
    for (Frames frame : made.values()) {
      if (frame.slides()) {
        throw new InputException(
            "A chart has one slider at most. Fix " + frame.name() + " or " + name + ".");
      }
    }
    Frames like = made.firstEntry().getValue();
    failures.forEach((i, failure) -> made.put(i, FailedPlots.chart(failure, like)));
    return new Frames(name, stops, made.values().stream().map(Frames::first).toList());
  }
}
