package org.lieavg.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lieavg.averaging.RowConsumer;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.ChartFiles;
import org.lieavg.internal.chart.ModelPlots;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.chart.text.Label;
import org.lieavg.model.Model;

/** What a chart needs of a run, in constant memory: the extremes in each short stretch of time. */
final class ThinnedChart implements RowConsumer {
  private static final int STRETCHES = 10_000;
  private static final int MAX_CURVES = 24;
  private static final int MAX_PANELS = 4;

  private static final class Trace {
    final DoubleStream.Builder times = DoubleStream.builder();
    final DoubleStream.Builder values = DoubleStream.builder();
    double lowTime = Double.NaN;
    double low;
    double highTime;
    double high;

    void add(double t, double value) {
      boolean first = Double.isNaN(lowTime);
      if (first || value < low) {
        lowTime = t;
        low = value;
      }
      if (first || value > high) {
        highTime = t;
        high = value;
      }
    }

    void closeStretch() {
      if (!Double.isNaN(lowTime)) {
        times.add(Math.min(lowTime, highTime));
        values.add(lowTime < highTime ? low : high);
        if (lowTime != highTime) {
          times.add(Math.max(lowTime, highTime));
          values.add(lowTime < highTime ? high : low);
        }
      }
      lowTime = Double.NaN;
    }
  }

  private final List<String> names;
  private final List<Trace> traces;
  private final double start;
  private final double until;
  private double stretch;

  ThinnedChart(List<String> names, double start, double until) {
    this.names = names;
    this.traces = names.stream().limit(MAX_CURVES).map(name -> new Trace()).toList();
    this.start = start;
    this.until = until;
  }

  @Override
  public void accept(double t, double[] values) {
    double now = Math.ceil((t - start) / (until - start) * STRETCHES);
    for (int i = 0; i < traces.size(); i++) {
      if (now != stretch) {
        traces.get(i).closeStretch();
      }
      traces.get(i).add(t, values[i]);
    }
    stretch = now;
  }

  /** Draws a panel for each of a few quantities, or many in one. */
  void save(String title, List<String> warnings, Model model, Path file, PrintWriter err) {
    List<Layer> layers = new ArrayList<>();
    for (Trace trace : traces) {
      trace.closeStretch();
      // Series of one name look alike, which suits one to a panel.
      String name = traces.size() > MAX_PANELS ? names.get(layers.size()) : model.name();
      layers.add(
          Layer.series(
              name, trace.times.build().toArray(), trace.values.build().toArray(), Style.LINE));
    }
    List<Panel> panels =
        layers.size() > MAX_PANELS
            ? List.of(new Panel("states", Scale.of("states"), layers))
            : IntStream.range(0, layers.size())
                .mapToObj(
                    i ->
                        new Panel(
                            names.get(i),
                            ModelPlots.scale(Internals.of(model), names.get(i)),
                            List.of(layers.get(i))))
                .toList();
    ChartFiles.save(
        Frames.of(
            Plot.of(ModelPlots.scale(Internals.of(model), "t"), panels, warnings)
                .title(Label.of(title))),
        file);
    if (names.size() > MAX_CURVES) {
      err.println(
          "Warning: the chart shows the first " + MAX_CURVES + " of " + names.size() + " columns.");
    }
  }
}
