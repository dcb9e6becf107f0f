package org.lieavg.internal.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.model.Model;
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
    List<Trajectory> runs = trajectories(orbits);
    List<String> names = RunPlots.names(runs);
    Plot plot = Plot.of(Scale.of(""), List.of(), warnings(orbits));
    for (int i = 0; i < runs.size(); i++) {
      plot = plot.join(RunPlots.plot(runs.get(i), names.get(i), line(orbits.get(i))));
    }
    return plot;
  }

  /** The plane of the first two states, over the averaged flow if that plane holds all of it. */
  public static Plot portrait(List<Orbit> orbits) {
    List<Trajectory> runs = trajectories(orbits);
    List<String> names = RunPlots.names(runs);
    Model model = orbits.get(0).model();
    List<String> plane = Portraits.plane(model.states());
    List<Layer> layers = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      double[] x = runs.get(i).values(plane.get(0));
      double[] y = runs.get(i).values(plane.get(1));
      layers.add(new Series(names.get(i), x, y, line(orbits.get(i))));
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
    return oneSystem && Portraits.hasFlow(system) ? Portraits.overFlow(system, plot) : plot;
  }

  /** The state at the start of each period of the forcing. */
  private static Stream<double[]> strobed(Orbit orbit) {
    return IntStream.range(0, orbit.periods()).mapToObj(Internals.of(orbit).solution()::after);
  }

  private static Series points(String name, String symbol, List<double[]> points) {
    double[] x = points.stream().mapToDouble(point -> point[0]).toArray();
    double[] y = points.stream().mapToDouble(point -> point[1]).toArray();
    return new Series(name, x, y, Style.mark(symbol).weight(1));
  }

  private static List<Trajectory> trajectories(List<Orbit> orbits) {
    if (orbits.isEmpty()) {
      throw new InputException("There is no orbit to chart. Search a wider box, or give a guess.");
    }
    return orbits.stream().map(Orbit::trajectory).toList();
  }

  private static List<String> warnings(List<Orbit> orbits) {
    return orbits instanceof OrbitList found
        ? found.warnings()
        : orbits.stream().flatMap(orbit -> orbit.warnings().stream()).toList();
  }
}
