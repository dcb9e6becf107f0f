package org.lieavg.internal.chart;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.model.Model;

/** Phase portraits: solutions in a plane, their stroboscopic points, and the averaged flow. */
public final class Portraits {
  /** With fewer outputs in a period, a point between two of them could be visibly off. */
  private static final int SAMPLES_PER_PERIOD = 20;

  private static final Style FLOW = Style.LINE.color("#a6a6a6").dash("solid").weight(0.55);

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

  public static Plot of(List<String> plane, List<Trajectory> trajectories) {
    List<String> names = RunPlots.names(trajectories);
    List<Layer> layers = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Trajectory run = trajectories.get(i);
      String name = names.get(i);
      double[] x = run.values(plane.get(0));
      double[] y = run.values(plane.get(1));
      layers.add(new Series(name, x, y, Style.LINE.family(name).weight(0.8)));
      warnings.addAll(RunPlots.warnings(run, name));
      double period = Internals.of(run.model()).periodOrNaN();
      double[] rows = strobe(run.times(), period);
      if (rows.length > 0) {
        layers.add(
            new Series(
                name + ", each period", at(x, rows), at(y, rows), Style.POINTS.family(name)));
      } else if (period > 0) {
        warnings.add(
            name + ": no stroboscopic points are shown, as no output falls near a whole period.");
      }
    }
    return plot(trajectories.get(0).model(), plane, layers, warnings);
  }

  static Plot plot(Model model, List<String> plane, List<Layer> layers, List<String> warnings) {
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
  public static Plot overFlow(AveragedSystem system, Plot portrait) {
    double[] x = around(portrait, Series::x);
    double[] y = around(portrait, Series::y);
    return flow(system, new double[] {x[0], y[0]}, new double[] {x[1], y[1]}).overlay(portrait);
  }

  private static double[] around(Plot portrait, Function<Series, double[]> values) {
    var extent =
        portrait
            .layers()
            .flatMapToDouble(layer -> Arrays.stream(values.apply((Series) layer)))
            .filter(Double::isFinite)
            .summaryStatistics();
    double margin = 0.15 * (extent.getMax() - extent.getMin());
    double size = Math.abs(extent.getMax());
    margin = margin > 1e-9 * Math.max(1e-3, size) ? margin : size > 1e-9 ? size / 2 : 1;
    return new double[] {extent.getMin() - margin, extent.getMax() + margin};
  }

  /** The flow lines in a box of the model's own states. */
  public static Plot flow(AveragedSystem system, double[] lower, double[] upper) {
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
    Plot empty =
        plot(system.model(), plane, List.of(), List.of())
            .x(axis -> axis.range(lower[0], upper[0]))
            .y(axis -> axis.range(lower[1], upper[1]));
    Rectangle2D box = new Rectangle2D.Double();
    box.setFrameFromDiagonal(lower[0], lower[1], upper[0], upper[1]);
    double[][] lines = Streamlines.of(x -> rates(system, framed, x), box);
    Layer flow = new Series("averaged flow", lines[0], lines[1], FLOW);
    return empty.overlay(plot(system.model(), plane, List.of(flow), List.of()));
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
      double h = 1e-6 * (1e-3 + Math.hypot(z[0], z[1])) / Math.hypot(rates[0], rates[1]);
      double[] here = system.pullback(0, z);
      double[] ahead = system.pullback(0, z[0] + h * rates[0], z[1] + h * rates[1]);
      return new double[] {(ahead[0] - here[0]) / h, (ahead[1] - here[1]) / h};
    } catch (InputException outsideTheDomain) {
      return new double[] {Double.NaN, Double.NaN};
    }
  }
}
