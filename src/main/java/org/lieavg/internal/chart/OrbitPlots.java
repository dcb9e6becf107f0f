package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Solution;
import org.lieavg.orbit.Orbit;
import org.lieavg.orbit.OrbitList;
import org.lieavg.orbit.Stability;

/** Plots of periodic orbits: stable ones solid, unstable ones dashed. */
public final class OrbitPlots {
  private OrbitPlots() {}

  static String dash(boolean stable) {
    return stable ? "solid" : "dash";
  }

  private static Style line(Orbit orbit) {
    return Style.LINE.dash(dash(orbit.stability() != Stability.UNSTABLE));
  }

  /** Each state over one period. */
  public static Plot inTime(List<Orbit> orbits) {
    List<Solution> runs = solutions(orbits);
    List<String> names = RunPlots.names(runs);
    Plot plot =
        IntStream.range(0, runs.size())
            .mapToObj(i -> RunPlots.plot(runs.get(i), names.get(i), line(orbits.get(i))))
            .reduce(Plot::beside)
            .orElseThrow();
    return plot.warnings(
        Stream.concat(warnings(orbits).stream(), plot.warnings().stream()).toList());
  }

  /** The plane of the first two states, over the averaged flow if that plane holds all of it. */
  public static Plot portrait(List<Orbit> orbits) {
    List<Solution> runs = solutions(orbits);
    List<String> names = RunPlots.names(runs);
    Definition model = RunPlots.model(runs.get(0));
    List<String> plane = Portraits.plane(model.states());
    List<Layer> layers = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      double[] x = RunPlots.column(runs.get(i), plane.get(0));
      double[] y = RunPlots.column(runs.get(i), plane.get(1));
      layers.add(Layer.series(names.get(i), x, y, line(orbits.get(i))));
    }
    layers.add(
        points(
            "stroboscopic point", "circle", orbits.stream().flatMap(OrbitPlots::strobed).toList()));
    if (!orbits.stream().allMatch(Orbit::hasFixedPoint)) {
      return Portraits.plot(model, plane, layers, warnings(orbits));
    }
    AveragedSystem system = orbits.get(0).system();
    if (Portraits.plane(system.states()).equals(plane)) {
      layers.add(
          points("averaged fixed point", "x", orbits.stream().map(Orbit::fixedPoint).toList()));
    }
    Plot plot = Portraits.plot(model, plane, layers, warnings(orbits));
    boolean oneSystem = orbits.stream().allMatch(orbit -> orbit.system() == system);
    return oneSystem && Portraits.hasFlow(system) ? Portraits.overFlow(system, plot, false) : plot;
  }

  /** The state at the start of each period of the forcing. */
  private static Stream<double[]> strobed(Orbit orbit) {
    return IntStream.range(0, orbit.periods()).mapToObj(Internals.of(orbit).solution()::after);
  }

  private static Layer points(String name, String symbol, List<double[]> points) {
    double[] x = points.stream().mapToDouble(point -> point[0]).toArray();
    double[] y = points.stream().mapToDouble(point -> point[1]).toArray();
    return Layer.series(name, x, y, Style.mark(symbol));
  }

  private static List<Solution> solutions(List<Orbit> orbits) {
    if (orbits.isEmpty()) {
      throw new InputException("There is no orbit to chart. Search a wider box, or give a guess.");
    }
    return orbits.stream().map(orbit -> Internals.of(orbit.trajectory())).toList();
  }

  private static List<String> warnings(List<Orbit> orbits) {
    return orbits instanceof OrbitList found
        ? found.warnings()
        : orbits.stream().flatMap(orbit -> orbit.warnings().stream()).toList();
  }
}
