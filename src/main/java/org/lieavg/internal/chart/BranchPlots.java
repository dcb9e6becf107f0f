package org.lieavg.internal.chart;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Quantity;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.Style;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.orbit.TwoParameterCurve;
import org.lieavg.orbit.Bifurcation;
import org.lieavg.orbit.Branch;
import org.lieavg.orbit.Branch.Point;
import org.lieavg.orbit.Stability;

/** Bifurcation diagrams: the greatest value of each state over an orbit, against the parameter. */
public final class BranchPlots {
  /** Broad and pale, so that it still shows under a series that agrees with it, in grey too. */
  private static final Style REFINED = Style.LINE.apart("#f0b84d").weight(2.8);

  private BranchPlots() {}

  /** Branches of one order share their look, since they are parts of one diagram. */
  public static Plot of(List<Branch> branches) {
    if (branches.isEmpty()) {
      throw new InputException("There is nothing to chart. Give at least one branch.");
    }
    Branch first = branches.get(0);
    Definition model = model(first);
    for (Branch branch : branches) {
      if (!branch.parameter().equals(first.parameter())
          || !model(branch).states().equals(model.states())) {
        throw new InputException(
            "Branches in one chart must share their parameter and states. Chart these apart.");
      }
    }
    List<Panel> panels = new ArrayList<>();
    for (String name : model.states()) {
      int state = panels.size();
      List<Layer> layers = new ArrayList<>();
      branches.forEach(
          b ->
              addLines(
                  layers,
                  name(b),
                  b.refined(),
                  state,
                  b.averaged().isEmpty() ? Style.LINE : REFINED));
      branches.forEach(b -> addLines(layers, label(b), b.averaged(), state, Style.LINE));
      branches.forEach(b -> addMarks(layers, "", b.refined(), state));
      branches.forEach(b -> addMarks(layers, ", " + label(b), b.averaged(), state));
      Quantity own = ModelPlots.scale(model, name).quantity();
      panels.add(
          new Panel(
              name,
              Scale.of(new Quantity("max " + name, own.unit(), own.source(), own.neighbours())),
              layers));
    }
    List<String> warnings = branches.stream().flatMap(b -> b.warnings().stream()).toList();
    return Plot.of(ModelPlots.scale(model, first.parameter()), panels, warnings);
  }

  /** Curves of one kind share their look, since they are the edges of one diagram. */
  public static Plot curves(List<TwoParameterCurve> curves) {
    if (curves.stream().map(curve -> List.of(curve.first(), curve.second())).distinct().count()
        != 1) {
      throw new InputException(
          "Give at least one curve, and only curves in the same two parameters.");
    }
    Map<String, List<TwoParameterCurve.Point>> series = new LinkedHashMap<>();
    TwoParameterCurve.Point gap =
        new TwoParameterCurve.Point(Double.NaN, Double.NaN, new double[0], false);
    for (TwoParameterCurve curve : curves) {
      List<TwoParameterCurve.Point> own =
          series.computeIfAbsent(curve.name(), name -> new ArrayList<>());
      own.addAll(own.isEmpty() ? List.of() : List.of(gap));
      own.addAll(curve.points());
    }
    List<Layer> layers = new ArrayList<>();
    series.forEach((name, points) -> layers.add(layer(name, points, Style.LINE)));
    List<TwoParameterCurve.Point> cusps =
        curves.stream()
            .flatMap(curve -> curve.points().stream())
            .filter(TwoParameterCurve.Point::cusp)
            .toList();
    if (!cusps.isEmpty()) {
      layers.add(layer("cusp", cusps, Style.mark("circle")));
    }
    TwoParameterCurve first = curves.get(0);
    return Plot.of(
        ModelPlots.scale(first.model(), first.first()),
        List.of(new Panel(first.second(), ModelPlots.scale(first.model(), first.second()), layers)),
        curves.stream().flatMap(curve -> curve.warnings().stream()).toList());
  }

  private static Layer layer(String name, List<TwoParameterCurve.Point> points, Style style) {
    return Layer.series(
        name,
        points.stream().mapToDouble(TwoParameterCurve.Point::first).toArray(),
        points.stream().mapToDouble(TwoParameterCurve.Point::second).toArray(),
        style);
  }

  private static Definition model(Branch branch) {
    return Internals.of(branch).family().model();
  }

  /** Of the true curve. */
  private static String name(Branch branch) {
    int periods = Internals.of(branch).periods();
    return !branch.averaged().isEmpty()
        ? "refined"
        : periods + (periods == 1 ? " period" : " periods");
  }

  /** Of the averaged curve. */
  private static String label(Branch branch) {
    return branch.averaged().isEmpty() ? "" : "order " + branch.system().order();
  }

  private static void addLines(
      List<Layer> layers, String curve, List<Point> points, int state, Style look) {
    for (boolean stable : new boolean[] {true, false}) {
      DoubleArrayList x = new DoubleArrayList();
      DoubleArrayList y = new DoubleArrayList();
      int last = -1;
      for (int k = 1; k < points.size(); k++) {
        if (stable(points.get(k - 1), points.get(k)) == stable) {
          if (last >= 0 && last != k - 1) {
            x.add(Double.NaN);
            y.add(Double.NaN);
          }
          for (Point point : points.subList(last == k - 1 ? k : k - 1, k + 1)) {
            x.add(point.parameter());
            y.add(point.max()[state]);
          }
          last = k;
        }
      }
      if (last >= 0) {
        Style style = look.dash(OrbitPlots.dash(stable)).family(curve);
        String name = curve + (stable ? ", stable" : ", unstable");
        layers.add(Layer.series(name, x.toDoubleArray(), y.toDoubleArray(), style));
      }
    }
  }

  /** A bifurcation is on the edge of stability, so the other end of its segment decides. */
  private static boolean stable(Point from, Point to) {
    if (from.bifurcation().isPresent() != to.bifurcation().isPresent()) {
      return (from.bifurcation().isPresent() ? to : from).stability() != Stability.UNSTABLE;
    }
    return from.stability() != Stability.UNSTABLE && to.stability() != Stability.UNSTABLE;
  }

  /** Filled symbols on the true curve, and larger open ones on the averaged. */
  private static void addMarks(List<Layer> layers, String suffix, List<Point> points, int state) {
    for (Bifurcation kind : Bifurcation.values()) {
      List<Point> marked =
          points.stream().filter(p -> p.bifurcation().equals(Optional.of(kind))).toList();
      String symbol =
          switch (kind) {
            case FOLD -> "circle";
            case BRANCH_POINT -> "diamond";
            case TORUS -> "square";
            case PERIOD_DOUBLING -> "triangle-up";
          };
      Style style =
          suffix.isEmpty() ? Style.mark(symbol) : Style.mark(symbol + "-open").weight(1.8);
      String name = (kind == Bifurcation.TORUS ? "torus (Hopf)" : kind) + suffix;
      double[] x = marked.stream().mapToDouble(Point::parameter).toArray();
      double[] y = marked.stream().mapToDouble(point -> point.max()[state]).toArray();
      if (x.length > 0) {
        layers.add(Layer.series(name, x, y, style));
      }
    }
  }
}
