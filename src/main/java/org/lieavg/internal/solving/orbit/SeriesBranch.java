package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lieavg.ComputationException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.orbit.Arclength.Curve;
import org.lieavg.internal.solving.orbit.Arclength.Node;
import org.lieavg.internal.solving.run.ExtremesAndMeans;
import org.lieavg.internal.symbolic.time.Stops;

/** Follows a fixed point of the averaged system, and beside it the true orbit that it leads to. */
public final class SeriesBranch {
  private final Averaged system;
  private final BranchRange range;
  private final FixedPoint first;

  /** Whether the formulas of the conserved quantities change with the parameter. */
  private final boolean shifting;

  private final List<String> warnings = new ArrayList<>();

  public SeriesBranch(Averaged system, BranchRange range, double[] given) {
    this.system = system;
    this.range = range;
    Averaged start = averaged(range.from());
    double[] guess = FixedPoint.guess(start.model(), given);
    Conserved beside = Conserved.of(new AveragedField(averaged(range.beside(range.from()))), guess);
    first = FixedPoint.near(start, guess);
    range.requireIsolated(range.from(), first.conserved().formulas(), beside.formulas());
    shifting = !beside.like(first.conserved()).formulas().equals(first.conserved().formulas());
    warnings.addAll(start.model().warnings());
    warnings.addAll(first.warnings());
  }

  public BranchCurves follow(boolean refine) {
    Curve curve =
        new Arclength(p -> conserved(p).fixedPoints(), range, node -> null)
            .follow(first.root(), range.from(), range.to());
    curve.warning("averaged ", range, range.from()).ifPresent(warnings::add);
    if (curve.nodes().isEmpty()) {
      throw new ComputationException(warnings.get(warnings.size() - 1));
    }
    List<BranchPoint> averaged = curve.nodes().stream().map(this::pulledBack).toList();
    double growth =
        averaged.stream().mapToDouble(point -> point.multipliers().growth()).max().orElse(0);
    Conserved start = first.conserved();
    OrbitFamily family =
        new OrbitFamily(
            system.model(),
            range,
            (p, shooting) -> (start.isEmpty() ? start : conserved(p)).orbits(shooting, first.z()),
            new double[0]);
    return new BranchCurves(
        family, system, averaged, refine ? refined(family, growth) : List.of(), warnings);
  }

  private BranchPoint pulledBack(Node node) {
    Interrupts.check();
    AveragedField field = new AveragedField(averaged(node.parameter()));
    StatePath path = field.pullback(node.root().x());
    int n = node.root().x().length;
    double start = system.model().start();
    Stops stops = ForcedFlow.of(field.averaged().model()).stops();
    ExtremesAndMeans extremes = new ExtremesAndMeans(n);
    extremes.add(path::at, start, start + field.period(), stops);
    return new BranchPoint(node, path.at(start, n), extremes, null);
  }

  private List<BranchPoint> refined(OrbitFamily family, double growth) {
    PeriodicSolution start;
    try {
      start = first.refine(growth);
    } catch (ComputationException e) {
      warnings.add(
          "There is no refined branch. At " + range.describe(range.from()) + ": " + e.getMessage());
      return List.of();
    }
    return family.follow("refined ", start, range.from(), range.to(), warnings);
  }

  private Conserved conserved(double p) {
    AveragedField field = new AveragedField(averaged(p));
    Conserved start = first.conserved();
    return shifting ? Conserved.of(field, start.guess()).like(start) : start.in(field);
  }

  private Averaged averaged(double p) {
    Map<String, Double> value = Map.of(range.parameter(), p);
    FixedPoint.requireSuitable(system.model().with(value));
    return system.with(value);
  }
}
