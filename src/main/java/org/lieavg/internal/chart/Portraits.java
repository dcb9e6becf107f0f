package org.lieavg.internal.chart;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Solution;

/** Phase portraits: solutions in a plane, their stroboscopic points, and the averaged flow. */
public final class Portraits {
  /** With fewer outputs in a period, a point between two of them could be visibly off. */
  private static final int SAMPLES_PER_PERIOD = 20;

  private static final Style FLOW = Style.LINE.apart("#a6a6a6").dash("solid").weight(0.55);

  private Portraits() {}

  /** The first two of some names, as the axes of a plane. */
  public static List<String> plane(List<String> names) {
    if (names.size() < 2) {
      throw new InputException(
          "A phase portrait needs two states, and there is only "
              + names.get(0)
              + ". Use Chart.of.");
    }
    return names.subList(0, 2);
  }

  public static Plot of(List<String> plane, List<Solution> runs) {
    List<String> names = RunPlots.names(runs);
    List<Layer> layers = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Solution run = runs.get(i);
      String name = names.get(i);
      double[] x = RunPlots.column(run, plane.get(0));
      double[] y = RunPlots.column(run, plane.get(1));
      layers.add(Layer.series(name, x, y, Style.LINE.family(name).weight(0.8)));
      warnings.addAll(RunPlots.warnings(run, name));
      double period = RunPlots.model(run).periodOrNaN();
      double[] rows = strobe(run.rows().times, period);
      if (rows.length > 0) {
        layers.add(
            Layer.series(
                name + ", each period", at(x, rows), at(y, rows), Style.POINTS.family(name)));
      } else if (period > 0) {
        warnings.add(
            name + ": no stroboscopic points are shown, as no output falls near a whole period.");
      }
    }
    Definition model = RunPlots.model(runs.get(0));
    Function<String, Scale> axis =
        name -> ModelPlots.scale(model, name, RunPlots.source(runs.get(0)));
    return plot(model, plane, layers, warnings)
        .x(x -> axis.apply(plane.get(0)))
        .y(y -> axis.apply(plane.get(1)));
  }

  static Plot plot(
      Definition model, List<String> plane, List<Layer> layers, List<String> warnings) {
    Panel panel = new Panel(plane.get(1), ModelPlots.scale(model, plane.get(1)), layers);
    return Plot.of(ModelPlots.scale(model, plane.get(0)), List.of(panel), warnings);
  }

  /** Where whole periods fall among the rows: on one, or a fraction of the way to a close next. */
  private static double[] strobe(double[] times, double period) {
    DoubleStream.Builder rows = DoubleStream.builder();
    for (int k = 0; k < times.length; k++) {
      double step = k + 1 < times.length ? times[k + 1] - times[k] : Double.NaN;
      double ahead = Math.ceil(times[k] / period) * period - times[k];
      double slack = 1e-9 * period + 1e-13 * Math.abs(times[k]);
      if (Math.abs(Math.IEEEremainder(times[k], period)) <= slack) {
        rows.add(k);
      } else if (ahead < step - slack && step <= period / SAMPLES_PER_PERIOD + slack) {
        rows.add(k + ahead / step);
      }
    }
    return rows.build().toArray();
  }

  private static double[] at(double[] values, double[] rows) {
    return Arrays.stream(rows)
        .map(
            row -> values[(int) row] + row % 1 * (values[(int) Math.ceil(row)] - values[(int) row]))
        .toArray();
  }

  static boolean hasFlow(AveragedSystem system) {
    // Slow time is one more state of the averaged system, but no axis of a portrait.
    return system.states().size() == 2 && system.model().states().size() == 2;
  }

  /** A portrait over the averaged flow, in a box a little larger than all that it shows. */
  public static Plot overFlow(AveragedSystem system, Plot portrait, boolean marked) {
    double[] x = around(portrait, Layer::x);
    double[] y = around(portrait, Layer::y);
    Plot both =
        flow(system, new double[] {x[0], y[0]}, new double[] {x[1], y[1]}, marked).beside(portrait);
    // The fixed points go on top, where solutions that end in them cannot hide them.
    List<Layer> layers =
        both.layers()
            .sorted(Comparator.comparing(layer -> layer.role() == Layer.Role.KEY))
            .toList();
    return both.panels(List.of(both.panels().get(0).layers(layers)));
  }

  private static double[] around(Plot portrait, Function<Layer, Coordinates> values) {
    var extent =
        portrait
            .layers()
            .flatMapToDouble(layer -> Arrays.stream(values.apply(layer).numbers()))
            .filter(Double::isFinite)
            .summaryStatistics();
    double margin = 0.15 * (extent.getMax() - extent.getMin());
    double size = Math.abs(extent.getMax());
    margin = margin > 1e-9 * Math.max(1e-3, size) ? margin : size > 1e-9 ? size / 2 : 1;
    return new double[] {extent.getMin() - margin, extent.getMax() + margin};
  }

  /** The flow lines in a box of the model's own states, with its fixed points marked or not. */
  public static Plot flow(AveragedSystem system, double[] lower, double[] upper, boolean marked) {
    if (!hasFlow(system)) {
      throw new InputException(
          "A flow is drawn for two states, and this system has "
              + Names.list(system.model().states())
              + (system.states().size() > system.model().states().size() ? " and slow time" : "")
              + ". Use Chart.portrait(x, y, trajectories).");
    } else if (lower.length != 2
        || upper.length != 2
        || !(lower[0] < upper[0] && lower[1] < upper[1])) {
      throw new InputException(
          "Give the flow's box as two lower bounds and two greater upper bounds.");
    }
    List<String> plane = system.model().states();
    boolean framed = !plane.equals(system.states());
    Rectangle2D box = new Rectangle2D.Double();
    box.setFrameFromDiagonal(lower[0], lower[1], upper[0], upper[1]);
    double[][] lines = Streamlines.of(x -> rates(system, framed, x), box);
    List<Layer> layers =
        new ArrayList<>(List.of(Layer.series("averaged flow", lines[0], lines[1], FLOW)));
    if (marked) {
      layers.addAll(FixedPoints.of(system, framed, x -> rates(system, framed, x), box));
    }
    return plot(Internals.of(system).model(), plane, layers, List.of())
        .x(axis -> axis.range(lower[0], upper[0]))
        .y(axis -> axis.range(lower[1], upper[1]));
  }

  /**
   * The averaged field. In a frame it is carried to the model's states by Φ at whole periods, so
   * that stroboscopic points follow its lines.
   */
  private static double[] rates(AveragedSystem system, boolean framed, double[] x) {
    try {
      if (!framed) {
        return system.rates(x);
      }
      double[] z = system.inverse(0, x);
      double[] rates = system.rates(z);
      if (rates[0] == 0 && rates[1] == 0) {
        return rates;
      }
      double h = 1e-6 * (1e-3 + Math.hypot(z[0], z[1])) / Math.hypot(rates[0], rates[1]);
      double[] here = system.pullback(0, z);
      double[] ahead = system.pullback(0, z[0] + h * rates[0], z[1] + h * rates[1]);
      return new double[] {(ahead[0] - here[0]) / h, (ahead[1] - here[1]) / h};
    } catch (InputException outsideTheDomain) {
      return new double[] {Double.NaN, Double.NaN};
    }
  }
}
