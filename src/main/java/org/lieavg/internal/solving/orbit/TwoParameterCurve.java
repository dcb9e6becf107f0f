package org.lieavg.internal.solving.orbit;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Curve;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Node;

/**
 * Where one kind of bifurcation lies in the plane of two parameters.
 *
 * @param name of the bifurcation, and of the order if it is an averaged system's
 */
public record TwoParameterCurve(
    Definition model,
    String name,
    String first,
    String second,
    List<Point> points,
    List<String> warnings) {
  /** At a cusp the first parameter changes by less than this share of the curve's length. */
  private static final double AT_REST = 1e-3;

  /** One orbit of the curve, with its start in the model's own states. */
  public record Point(double first, double second, double[] start, boolean cusp) {}

  /** The orbits of a model or of an averaged system, at given values of the parameters. */
  private interface Orbits {
    OrbitEquation equation(Map<String, Double> values);

    double[] start(Map<String, Double> values, Newton.Outcome root);
  }

  /** Follows a bifurcation of a branch both ways, until the second parameter leaves its range. */
  public static TwoParameterCurve through(
      BranchCurves branch, BranchPoint point, BifurcationSearch.Kind kind, BranchRange range) {
    BranchRange along = branch.family().range();
    Definition model = branch.family().model().with(Map.of(along.parameter(), point.parameter()));
    double own = range.requireHeld(model);
    Orbits orbits =
        point.solution() == null
            ? averaged(Objects.requireNonNull(branch.system()), point)
            : forced(point.solution(), branch.family());
    BiFunction<Double, Double, Map<String, Double>> values =
        (p, q) -> Map.of(along.parameter(), p, range.parameter(), q);
    double[] u = Doubles.concat(point.root().x(), new double[] {point.parameter()});
    double[] width = {Math.abs(along.to() - along.from())};
    double[] scale = Doubles.concat(point.root().scale(), width);
    BiFunction<Double, Double, BifurcationEquation> weighted =
        (q, weight) ->
            new BifurcationEquation(
                kind, p -> orbits.equation(values.apply(p, q)), along.parameter(), scale, weight);
    double weight = weighted.apply(own, 1.0).balancedWeight(u);
    Newton.Outcome root =
        new Newton.Outcome(u, Doubles.concat(point.root().sizes(), width), scale, null);
    Function<Node, @Nullable String> end =
        node ->
            kind == BifurcationSearch.Kind.TORUS
                    && isResonant(
                        weighted.apply(node.parameter(), weight).orbitMultipliers(node.root().x()))
                ? "the multipliers on the unit circle meet and become real"
                : null;

    List<Point> points = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (double towards : new double[] {range.from(), range.to()}) {
      Curve curve =
          towards == own
              ? new Curve(List.of(), null, "")
              : new ArclengthContinuation(q -> weighted.apply(q, weight), range, end)
                  .follow(root, own, towards);
      // The tip of a tongue, where two curves cross, is often the very end of the range.
      boolean arrived =
          curve.isStuck()
              && Math.abs(Iterables.getLast(curve.nodes()).parameter() - towards)
                  < AT_REST * Math.abs(range.to() - range.from());
      curve
          .warning("", range, own)
          .filter(text -> !arrived)
          .map(text -> text.replace("The branch", "The curve"))
          .ifPresent(warnings::add);
      Collections.reverse(points);
      int n = u.length - 1;
      for (Node node :
          curve
              .nodes()
              .subList(points.isEmpty() || curve.nodes().isEmpty() ? 0 : 1, curve.nodes().size())) {
        double p = node.root().x()[n];
        double[] direction =
            Vectors.over(
                node.tangent(),
                Doubles.concat(node.root().scale(), new double[] {range.to() - range.from()}));
        boolean cusp =
            kind == BifurcationSearch.Kind.FOLD
                && node.bifurcation() != null
                && Math.abs(direction[n]) < AT_REST * Vectors.length(direction);
        points.add(
            new Point(
                p,
                node.parameter(),
                orbits.start(values.apply(p, node.parameter()), node.root().first(n)),
                cusp));
      }
      if (curve.isClosed()) {
        break;
      }
    }
    if (points.isEmpty()) {
      throw new ComputationException(warnings.get(0));
    }
    String name =
        kind.name().toLowerCase(Locale.ROOT).replace('_', ' ')
            + (point.solution() == null
                ? ", order " + Objects.requireNonNull(branch.system()).truncation().order()
                : "");
    return new TwoParameterCurve(
        model, name, along.parameter(), range.parameter(), points, warnings);
  }

  /** Beyond such a point the test function vanishes at a saddle whose multipliers are μ and 1/μ. */
  private static boolean isResonant(Multipliers multipliers) {
    return multipliers.values().stream()
        .noneMatch(mu -> mu.getImaginary() != 0 && Math.abs(mu.abs() - 1) < AT_REST);
  }

  private static Orbits forced(PeriodicSolution solution, OrbitFamily family) {
    ShootingGrid grid = solution.grid();
    if (grid.matrixFree()) {
      throw new InputException(
          "The model has %d states, and a bifurcation is followed for at most %d. Use fewer cells, or follow branches at several values."
              .formatted(grid.dimension(), ShootingGrid.MOST_STATES_IN_FULL));
    }
    double[] reference = grid.state(solution.unknowns(), 0);
    int conserved =
        family
            .levels()
            .of(
                solution.model().parameters().getOrDefault(family.range().parameter(), 0.0),
                solution.shooting())
            .levels()
            .size();
    return new Orbits() {
      @Override
      public OrbitEquation equation(Map<String, Double> values) {
        ShootingGrid moved = grid.in(grid.model().with(values));
        ForcedOrbits.requireSuitable(moved.model());
        Shooting shooting = new Shooting(moved, PeriodicSolution.tolerance(moved));
        return conserved == 0
            ? shooting
            : Invariants.ofPeriodMap(moved, reference).first(conserved).confine(shooting);
      }

      @Override
      public double[] start(Map<String, Double> values, Newton.Outcome root) {
        return new PeriodicSolution(grid.in(grid.model().with(values)), root).start();
      }
    };
  }

  private static Orbits averaged(Averaged system, BranchPoint point) {
    double[] z = point.root().x();
    boolean conserves = !ConservedQuantities.of(new AveragedField(system), z).isEmpty();
    return new Orbits() {
      @Override
      public OrbitEquation equation(Map<String, Double> values) {
        AveragedField field = new AveragedField(system.with(values));
        return conserves ? ConservedQuantities.of(field, z).fixedPoints() : field;
      }

      @Override
      public double[] start(Map<String, Double> values, Newton.Outcome root) {
        return new AveragedField(system.with(values))
            .pullback(root.x())
            .at(system.model().start(), z.length);
      }
    };
  }
}
