package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.linear.LinearSolver;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Curve;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Node;

/**
 * The periodic orbits of a forced system against a parameter.
 *
 * @param signs a point whose non-negative states end a branch if they turn negative; may be empty
 */
public record OrbitFamily(Definition model, BranchRange range, Confinement levels, double[] signs) {
  /** Growth within one segment, as a logarithm, to which the end of a branch may be due. */
  private static final double STEEP = 5;

  /** A state is negative once it is this share of its size below 0. */
  private static final double NEGATIVE = 1e-7;

  /** An orbit that repeats after half its period, to this share of its size, has merged. */
  private static final double MERGED = 1e-3;

  /** Keeps the solver for a null vector regular. */
  private static final double SHIFT = 1e-6;

  /**
   * A curve that is stuck starts again one of these shares of the range further on, so many times.
   */
  private static final double[] HOPS = {1e-5, 1e-3};

  private static final int MOST_RESTARTS = 32;

  /** It does so on an orbit that is within this share of each state's size. */
  private static final double NEARBY = 0.01;

  /** Puts the shooting equations at a value of the parameter on their level set. */
  interface Confinement {
    LevelSet of(double p, Shooting shooting);
  }

  /** Follows an orbit from its own value of the parameter, each way to the end of the range. */
  public static BranchCurves through(PeriodicOrbit orbit, BranchRange range) {
    PeriodicSolution start = orbit.solution();
    Definition model = start.model();
    double own = range.requireHeld(model);
    DoubleFunction<Invariants> found =
        p ->
            Invariants.ofPeriodMap(
                start.grid().in(model.with(Map.of(range.parameter(), p))), orbit.reference());
    Invariants here = found.apply(own);
    Invariants beside = found.apply(range.beside(own));
    range.requireIsolated(own, here.formulas(), beside.formulas());
    int count = here.found().size();
    boolean shifting = !beside.first(count).formulas().equals(here.formulas());
    Confinement levels =
        (p, shooting) -> (shifting ? found.apply(p).first(count) : here).confine(shooting);
    OrbitFamily family = new OrbitFamily(model, range, levels, start.start());
    List<String> warnings = new ArrayList<>(orbit.warnings());
    List<BranchPoint> points = new ArrayList<>();
    if (own != range.from()) {
      points.addAll(family.follow("", start, own, range.from(), warnings));
      Collections.reverse(points);
    }
    if (own != range.to() && !family.closed(points)) {
      List<BranchPoint> onward = family.follow("", start, own, range.to(), warnings);
      points.addAll(onward.subList(points.isEmpty() || onward.isEmpty() ? 0 : 1, onward.size()));
    }
    if (points.isEmpty()) {
      throw new ComputationException(warnings.get(warnings.size() - 1));
    }
    return new BranchCurves(family, null, List.of(), points, warnings);
  }

  private boolean closed(List<BranchPoint> points) {
    return points.size() > 1
        && Arrays.equals(points.get(0).start(), points.get(points.size() - 1).start())
        && points.get(0).parameter() == points.get(points.size() - 1).parameter();
  }

  /** Follows the solution at p towards an end of the range. The name is that of the curve. */
  List<BranchPoint> follow(
      String name, PeriodicSolution start, double p, double towards, List<String> warnings) {
    return follow(name, start, p, towards, warnings, MOST_RESTARTS);
  }

  private List<BranchPoint> follow(
      String name,
      PeriodicSolution start,
      double p,
      double towards,
      List<String> warnings,
      int restarts) {
    ShootingGrid grid = start.grid();
    Curve curve = path(grid, node -> null).follow(start.root(), p, towards);
    double growth =
        curve.nodes().stream().mapToDouble(node -> node.multipliers().growth()).max().orElse(0);
    ShootingGrid finer = grid.forGrowth(4 * growth);
    if (curve.stop() != null
        && growth > STEEP * grid.segments()
        && finer.segments() > grid.segments()) {
      return follow(name, start.on(finer), p, towards, warnings, restarts);
    }
    List<BranchPoint> points = points(grid, curve);
    if (curve.isStuck() && restarts > 0 && ForcedFlow.of(model).needsWatching()) {
      Node last = curve.nodes().get(curve.nodes().size() - 1);
      double end = last.rising() == range.to() > range.from() ? range.to() : range.from();
      for (double hop : HOPS) {
        double beyond =
            last.parameter()
                + Math.copySign(hop * (range.to() - range.from()), end - last.parameter());
        PeriodicSolution next =
            (end - beyond) * (end - last.parameter()) > 0
                ? beyond(solution(grid, last), beyond)
                : null;
        List<String> own = new ArrayList<>();
        List<BranchPoint> onward =
            next == null ? List.of() : follow(name, next, beyond, end, own, restarts - 1);
        if (!onward.isEmpty()) {
          points.addAll(onward);
          warnings.addAll(own);
          return points;
        }
      }
    }
    curve.warning(name, range, p).ifPresent(warnings::add);
    return points;
  }

  /**
   * The orbit at a value just past a corner of the curve, or past where an event reaches the start
   * of a segment; null if there is none nearby. Its segments start at another phase.
   */
  private @Nullable PeriodicSolution beyond(PeriodicSolution last, double p) {
    PeriodicSolution guess = last.on(last.grid().shifted().in(at(p)));
    Newton.Outcome root =
        levels.of(p, guess.shooting()).solve(guess.unknowns(), guess.root().scale());
    return root.found() && Vectors.distance(root.x(), guess.unknowns(), root.scale()) < NEARBY
        ? new PeriodicSolution(guess.grid(), root)
        : null;
  }

  /** The branch of orbits with twice the period that leaves a period doubling. */
  public BranchCurves doubled(double p, PeriodicSolution at) {
    ShootingGrid single = at.grid();
    ShootingGrid grid = single.over(2 * single.periods()).forGrowth(2 * single.segments());
    PeriodicSolution twice = at.on(grid);
    LevelSet equation = levels.of(p, twice.shooting());
    Residual residual = Objects.requireNonNull(equation.at(twice.unknowns()));
    // The multiplier −1 is now +1, and its mode is a null vector: inverse iteration finds it.
    LinearSolver linear =
        LinearSolver.of(equation, residual, twice.unknowns(), twice.root().scale());
    double[] mode =
        Vectors.times(linear.scale(), new Random(1).doubles(linear.scale().length).toArray());
    LinearSolver shifted = linear.shifted(SHIFT);
    mode = shifted.solve(shifted.solve(mode));
    Function<Node, @Nullable String> merged =
        node ->
            node.bifurcation() == BifurcationSearch.Kind.BRANCH_POINT
                    && solution(grid, node).repeatsAfter(single.periods(), MERGED)
                ? "it joins the orbits of half its period"
                : null;
    Curve curve = path(grid, merged).branchOff(twice.root(), p, mode);
    Optional<String> warning = curve.warning("doubled ", range, p);
    if (curve.nodes().isEmpty()) {
      throw new ComputationException(warning.orElseThrow());
    }
    return new BranchCurves(this, null, List.of(), points(grid, curve), warning.stream().toList());
  }

  /** All that is known of one orbit of a curve. */
  public PeriodicOrbit orbit(BranchPoint point, PeriodicSolution solution) {
    LevelSet level = levels.of(point.parameter(), solution.shooting());
    double[] reference = solution.grid().state(solution.unknowns(), 0);
    return new PeriodicOrbit(solution, level, point.multipliers(), reference, List.of());
  }

  private ArclengthContinuation path(ShootingGrid grid, Function<Node, @Nullable String> end) {
    boolean[] kept = signs.length == 0 ? new boolean[0] : ForcedFlow.of(model).isNonNegative(signs);
    return new ArclengthContinuation(
        p -> {
          Definition moved = at(p);
          ForcedOrbits.requireSuitable(moved);
          return levels.of(p, new Shooting(grid.in(moved), PeriodicSolution.tolerance(grid)));
        },
        range,
        node ->
            IntStream.range(0, kept.length)
                .filter(i -> kept[i] && node.root().x()[i] < -NEGATIVE * node.root().scale()[i])
                .mapToObj(i -> model.states().get(i) + " turns negative")
                .findFirst()
                .orElseGet(() -> end.apply(node)));
  }

  private List<BranchPoint> points(ShootingGrid grid, Curve curve) {
    List<BranchPoint> points = new ArrayList<>();
    for (Node node : curve.nodes()) {
      PeriodicSolution solution = solution(grid, node);
      points.add(new BranchPoint(node, solution.start(), solution.extremes(), solution));
    }
    return points;
  }

  private PeriodicSolution solution(ShootingGrid grid, Node node) {
    return new PeriodicSolution(grid.in(at(node.parameter())), node.root());
  }

  private Definition at(double p) {
    return model.with(Map.of(range.parameter(), p));
  }
}
