package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.method.SeriesDivergence;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Curve;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Node;
import org.lieavg.internal.solving.run.ExtremesAndMeans;
import org.lieavg.internal.symbolic.time.Stops;

/** Follows a fixed point of the averaged system, and beside it the true orbit that it leads to. */
public final class SeriesBranch {
  /** The share of each state's scale by which the series is tried beside a fixed point. */
  private static final double BESIDE = 1e-3;

  /** A bifurcation that is out by more than this share of the range makes the curves disagree. */
  private static final double LONG = 0.05;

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
    ConservedQuantities beside =
        ConservedQuantities.of(new AveragedField(averaged(range.beside(range.from()))), guess);
    first = FixedPoint.near(start, guess);
    range.requireIsolated(range.from(), first.conserved().formulas(), beside.formulas());
    shifting = !beside.like(first.conserved()).formulas().equals(first.conserved().formulas());
    warnings.addAll(start.model().warnings());
    warnings.addAll(first.warnings());
  }

  public BranchCurves follow(boolean refine) {
    Curve curve =
        new ArclengthContinuation(p -> conserved(p).fixedPoints(), range, node -> null)
            .follow(first.root(), range.from(), range.to());
    curve.warning("averaged ", range, range.from()).ifPresent(warnings::add);
    if (curve.nodes().isEmpty()) {
      throw new ComputationException(warnings.get(warnings.size() - 1));
    }
    List<BranchPoint> averaged = curve.nodes().stream().map(this::pulledBack).toList();
    double growth =
        averaged.stream().mapToDouble(point -> point.multipliers().growth()).max().orElse(0);
    ConservedQuantities start = first.conserved();
    OrbitFamily family =
        new OrbitFamily(
            system.model(),
            range,
            (p, shooting) -> (start.isEmpty() ? start : conserved(p)).orbits(shooting, first.z()),
            new double[0]);
    List<Node> nodes = curve.nodes();
    Stream.of(0, nodes.size() / 2, nodes.size() - 1)
        .flatMap(k -> divergence(nodes.get(k)).stream())
        .findFirst()
        .ifPresent(warnings::add);
    List<BranchPoint> refined = refine ? refined(family, growth) : List.of();
    disagreement(averaged, refined).ifPresent(warnings::add);
    return new BranchCurves(family, system, averaged, refined, warnings);
  }

  /** Judged beside the fixed point, since every term may vanish on it. */
  private Optional<String> divergence(Node node) {
    Averaged there = averaged(node.parameter());
    double[] scale = node.root().scale();
    return SeriesDivergence.at(
            there,
            ForcedFlow.standard(there.model()),
            Vectors.plus(node.root().x(), BESIDE, scale),
            scale)
        .map(text -> "At " + range.describe(node.parameter()) + ": " + text);
  }

  /**
   * The first long stretch of the true curve along which the averaged one has the other stability.
   */
  private Optional<String> disagreement(List<BranchPoint> averaged, List<BranchPoint> refined) {
    BranchPoint from = null;
    for (BranchPoint point : refined) {
      BranchPoint twin = twin(point, averaged);
      boolean differs = twin != null && isUnstable(twin) != isUnstable(point);
      from = differs && from != null ? from : differs || point.bifurcation() != null ? point : null;
      if (differs
          && from != null
          && Math.abs(point.parameter() - from.parameter())
              > LONG * Math.abs(range.to() - range.from())) {
        return Optional.of(
            "From %s the true orbit is %s, though the averaged curve of order %d is not. Trust the refined curve."
                .formatted(
                    range.describe(from.parameter()),
                    isUnstable(point) ? "unstable" : "stable",
                    system.truncation().order()));
      }
    }
    return Optional.empty();
  }

  /** Of the points at which a curve passes this point's parameter, the one that starts nearest. */
  private static @Nullable BranchPoint twin(BranchPoint point, List<BranchPoint> curve) {
    double[] scale = Objects.requireNonNull(point.solution()).root().scale();
    return IntStream.range(1, curve.size())
        .filter(
            k ->
                (curve.get(k - 1).parameter() - point.parameter())
                        * (curve.get(k).parameter() - point.parameter())
                    <= 0)
        .mapToObj(k -> curve.get(curve.get(k).bifurcation() == null ? k : k - 1))
        .min(
            Comparator.comparingDouble(
                other -> Vectors.distance(other.start(), point.start(), scale)))
        .orElse(null);
  }

  private static boolean isUnstable(BranchPoint point) {
    return point.multipliers().unstableModes() > 0;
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

  private ConservedQuantities conserved(double p) {
    AveragedField field = new AveragedField(averaged(p));
    ConservedQuantities start = first.conserved();
    return shifting ? ConservedQuantities.of(field, start.guess()).like(start) : start.in(field);
  }

  private Averaged averaged(double p) {
    Map<String, Double> value = Map.of(range.parameter(), p);
    FixedPoint.requireSuitable(system.model().with(value));
    return system.with(value);
  }
}
