package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.model.Definition;
import org.lieavg.orbit.Arclength.Curve;
import org.lieavg.orbit.Arclength.Node;

/** One continuation: the two families of equations, and their curves in the user's terms. */
final class Follower {
  record Range(String parameter, double from, double to) {}

  private static final double TOLERANCE = 1e-12;

  private final AveragedSystem system;
  private final Range range;
  private final double step;
  private final FixedPoint first;

  /** Whether the formulas of the conserved quantities change with the parameter. */
  private final boolean shifting;

  private final List<String> warnings = new ArrayList<>();

  Follower(AveragedSystem system, Range range, double[] given, double step) {
    this.system = system;
    this.range = range;
    this.step = step;
    Averaged start = averaged(range.from());
    FixedPoint.requireSuitable(start.model());
    double[] guess = FixedPoint.guess(start.model(), given);
    // A quantity may be conserved at the start alone, where some rate is zero.
    Conserved inside = Conserved.of(new AveragedField(averaged(inside(0.01))), guess);
    FixedPoint found = FixedPoint.near(start, guess);
    if (found.conserved().averaged().size() > inside.averaged().size()) {
      throw new ComputationException(
          "At %s the model conserves %s, which it does not further on, so its orbits there are a family and no branch starts from just any of them. Start the range a little later."
              .formatted(at(range.from()), String.join(" and ", found.conserved().formulas())));
    }
    first = found;
    shifting = !inside.like(found.conserved()).formulas().equals(found.conserved().formulas());
    warnings.addAll(start.model().warnings());
    warnings.addAll(first.warnings());
  }

  Branch branch(boolean refine) {
    List<Node> nodes = follow("averaged", p -> conserved(p).fixedPoints(), first.z());
    if (nodes.isEmpty()) {
      throw new ComputationException(warnings.get(warnings.size() - 1));
    }
    List<Branch.Point> averaged = nodes.stream().map(this::pulledBack).toList();
    double growth = nodes.stream().mapToDouble(node -> node.spectrum().growth()).max().orElse(0);
    List<Branch.Point> refined = refine ? refined(growth) : List.of();
    return new Branch(system, range.parameter(), averaged, refined, warnings);
  }

  private Branch.Point pulledBack(Node node) {
    Interrupts.check();
    AveragedField field = new AveragedField(averaged(node.parameter()));
    Path path = field.pullback(node.x());
    int n = node.x().length;
    ForcedFlow flow = ForcedFlow.of(field.averaged().model());
    return new Branch.Point(
        node, path.at(0, n), Extremes.over(path, n, field.period(), flow.stops()));
  }

  private List<Branch.Point> refined(double growth) {
    Cycle start;
    try {
      start = first.refine(growth, TOLERANCE);
    } catch (ComputationException e) {
      warnings.add("There is no refined branch. At " + at(range.from()) + ": " + e.getMessage());
      return List.of();
    }
    DoubleFunction<Equation> family =
        p -> {
          Shooting shooting = Cycle.shooting(model(p), start.segments(), TOLERANCE);
          return first.conserved().isEmpty() ? shooting : conserved(p).orbits(shooting, first.z());
        };
    List<Branch.Point> points = new ArrayList<>();
    for (Node node : follow("refined", family, start.unknowns())) {
      Cycle cycle = new Cycle(model(node.parameter()), node.x());
      points.add(new Branch.Point(node, cycle.start(), cycle.extremes()));
    }
    return points;
  }

  private List<Node> follow(String name, DoubleFunction<Equation> family, double[] start) {
    String[] refusal = {""};
    DoubleFunction<@Nullable Equation> tolerant =
        p -> {
          try {
            FixedPoint.requireSuitable(model(p));
            return family.apply(p);
          } catch (InputException e) {
            refusal[0] = " Beyond it: " + e.getMessage();
            return null;
          }
        };
    Curve curve = Arclength.follow(tolerant, start, first.extent(), range.from(), range.to(), step);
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
    return Internals.of(system).with(Map.of(range.parameter(), p));
  }

  private Definition model(double p) {
    return Internals.of(system).model().with(Map.of(range.parameter(), p));
  }

  private double inside(double share) {
    return range.from() + share * (range.to() - range.from());
  }

  private String at(double p) {
    return range.parameter() + " = " + Printer.rounded(p, 8);
  }
}
