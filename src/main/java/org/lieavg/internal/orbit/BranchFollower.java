package org.lieavg.internal.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.Newton;
import org.lieavg.internal.orbit.Arclength.Curve;
import org.lieavg.internal.orbit.Arclength.Node;

/** One continuation: the two families of equations, and their curves in the user's terms. */
public final class BranchFollower {
  /** A parameter and its values at the two ends. */
  public record Range(String parameter, double from, double to) {}

  /** The two curves of a branch, and what the user should know of them. */
  public record Curves(
      List<BranchPoint> averaged, List<BranchPoint> refined, List<String> warnings) {}

  private final Averaged system;
  private final Range range;
  private final double step;
  private final FixedPoint first;

  /** Whether the formulas of the conserved quantities change with the parameter. */
  private final boolean shifting;

  private final List<String> warnings = new ArrayList<>();

  public BranchFollower(Averaged system, Range range, double[] given, double step) {
    this.system = system;
    this.range = range;
    this.step = step;
    Averaged start = averaged(range.from());
    FixedPoint.requireSuitable(start.model());
    double[] guess = FixedPoint.guess(start.model(), given);
    // A quantity may be conserved at the start alone, where some rate is zero.
    Conserved inside = Conserved.of(new AveragedField(averaged(inside(0.01))), guess);
    FixedPoint found = FixedPoint.near(start, guess);
    if (found.conserved().formulas().size() > inside.formulas().size()) {
      throw new ComputationException(
          "At %s the model conserves %s, which it does not further on, so its orbits there are a family and no branch starts from just any of them. Start the range a little later."
              .formatted(at(range.from()), String.join(" and ", found.conserved().formulas())));
    }
    first = found;
    shifting = !inside.like(found.conserved()).formulas().equals(found.conserved().formulas());
    warnings.addAll(start.model().warnings());
    warnings.addAll(first.warnings());
  }

  public Curves branch(boolean refine) {
    List<Node> nodes = follow("averaged", p -> conserved(p).fixedPoints(), first.root());
    if (nodes.isEmpty()) {
      throw new ComputationException(warnings.get(warnings.size() - 1));
    }
    List<BranchPoint> averaged = nodes.stream().map(this::pulledBack).toList();
    double growth = nodes.stream().mapToDouble(node -> node.multipliers().growth()).max().orElse(0);
    List<BranchPoint> refined = refine ? refined(growth) : List.of();
    return new Curves(averaged, refined, warnings);
  }

  private BranchPoint pulledBack(Node node) {
    Interrupts.check();
    AveragedField field = new AveragedField(averaged(node.parameter()));
    StatePath path = field.pullback(node.root().x());
    int n = node.root().x().length;
    double start = system.model().start();
    ForcedFlow flow = ForcedFlow.of(field.averaged().model());
    return new BranchPoint(
        node, path.at(start, n), Extremes.over(path, n, start, field.period(), flow.stops()));
  }

  private List<BranchPoint> refined(double growth) {
    PeriodicSolution start;
    try {
      start = first.refine(growth, PeriodicSolution.TOLERANCE);
    } catch (ComputationException e) {
      warnings.add("There is no refined branch. At " + at(range.from()) + ": " + e.getMessage());
      return List.of();
    }
    DoubleFunction<OrbitEquation> family =
        p -> {
          Shooting shooting = new Shooting(model(p), start.segments(), PeriodicSolution.TOLERANCE);
          return first.conserved().isEmpty() ? shooting : conserved(p).orbits(shooting, first.z());
        };
    List<BranchPoint> points = new ArrayList<>();
    for (Node node : follow("refined", family, start.root())) {
      PeriodicSolution cycle = new PeriodicSolution(model(node.parameter()), node.root());
      points.add(new BranchPoint(node, cycle.start(), cycle.extremes()));
    }
    return points;
  }

  private List<Node> follow(
      String name, DoubleFunction<OrbitEquation> family, Newton.Outcome start) {
    String[] refusal = {""};
    DoubleFunction<@Nullable OrbitEquation> tolerant =
        p -> {
          try {
            FixedPoint.requireSuitable(model(p));
            return family.apply(p);
          } catch (InputException e) {
            refusal[0] = " Beyond it: " + e.getMessage();
            return null;
          }
        };
    Curve curve = Arclength.follow(tolerant, start, range.from(), range.to(), step);
    List<Node> nodes = curve.nodes();
    if (curve.stop() != null) {
      double end = nodes.isEmpty() ? range.from() : nodes.get(nodes.size() - 1).parameter();
      warnings.add(
          "The %s branch ends at %s, since %s. Start another from a guess further on.%s"
              .formatted(name, at(end), curve.stop(), refusal[0]));
    }
    return nodes;
  }

  private Conserved conserved(double p) {
    AveragedField field = new AveragedField(averaged(p));
    Conserved start = first.conserved();
    return shifting ? Conserved.of(field, start.guess()).like(start) : start.in(field);
  }

  private Averaged averaged(double p) {
    return system.with(Map.of(range.parameter(), p));
  }

  private Definition model(double p) {
    return system.model().with(Map.of(range.parameter(), p));
  }

  private double inside(double share) {
    return range.from() + share * (range.to() - range.from());
  }

  private String at(double p) {
    return range.parameter() + " = " + Printer.rounded(p, 8);
  }
}
