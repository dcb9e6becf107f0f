package org.lieavg.orbit;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.orbit.BifurcationSearch;
import org.lieavg.internal.solving.orbit.BranchCurves;
import org.lieavg.internal.solving.orbit.BranchPoint;
import org.lieavg.internal.solving.orbit.BranchRange;
import org.lieavg.internal.solving.orbit.OrbitFamily;
import org.lieavg.internal.solving.orbit.PeriodicSolution;
import org.lieavg.internal.solving.orbit.TwoParameterCurve;
import org.lieavg.internal.solving.run.ExtremesAndMeans;
import org.lieavg.internal.symbolic.expression.Printer;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A family of periodic orbits in one parameter, as the forced system has it. One that was followed
 * in an averaged system also has the curve that this gives. Each curve is followed on its own, so
 * each has its own bifurcations. Immutable.
 */
public final class Branch extends Facade<BranchCurves> implements Tabular {
  /** One orbit of a branch. Its arrays are in the model's own states. */
  public static final class Point {
    private final BranchCurves curves;
    private final OrbitFamily family;
    private final BranchPoint point;
    private final double parameter;
    private final double[] start;
    private final ExtremesAndMeans extremes;
    private final Stability stability;
    private final @Nullable Bifurcation bifurcation;

    Point(BranchCurves curves, BranchPoint point) {
      this.curves = curves;
      family = curves.family();
      this.point = point;
      parameter = point.parameter();
      start = point.start();
      extremes = point.extremes();
      bifurcation =
          point.bifurcation() == null ? null : Bifurcation.valueOf(point.bifurcation().name());
      Stability own = Stability.of(point.multipliers());
      stability = bifurcation != null && own == Stability.STABLE ? Stability.NEUTRAL : own;
    }

    /** The value of the parameter. */
    public double parameter() {
      return parameter;
    }

    /** The state at the model's start time. */
    public double[] start() {
      return start.clone();
    }

    /** The least value of each state over the period. */
    public double[] min() {
      return extremes.least();
    }

    /** The greatest value of each state over the period. */
    public double[] max() {
      return extremes.greatest();
    }

    /** The linear stability. */
    public Stability stability() {
      return stability;
    }

    /** What happens at this point, if anything. */
    public Optional<Bifurcation> bifurcation() {
      return Optional.ofNullable(bifurcation);
    }

    /**
     * The whole orbit, with its multipliers and its trajectory.
     *
     * @throws InputException for a point of the averaged curve
     */
    public Orbit orbit() {
      return new Orbit(family.orbit(point, solution()));
    }

    /**
     * The branch of orbits with twice the period that leaves this point, within the same range.
     *
     * @throws InputException if the point is no period doubling
     */
    public Branch doubled() {
      if (bifurcation != Bifurcation.PERIOD_DOUBLING) {
        throw new InputException(
            "The "
                + this
                + " is no period doubling. Take one of points(Bifurcation.PERIOD_DOUBLING).");
      }
      return new Branch(family.doubled(parameter, solution()));
    }

    /**
     * The curve that this bifurcation traces as a second parameter runs through a range, which must
     * hold its present value. The branch's own parameter goes wherever the curve does.
     *
     * @throws InputException if the point is no bifurcation
     */
    public BifurcationCurve follow(String second, double from, double to) {
      BifurcationSearch.Kind kind = point.bifurcation();
      if (kind == null) {
        throw new InputException(
            "The " + this + " is no bifurcation. Take one of points(Bifurcation.FOLD), say.");
      } else if (second.equals(family.range().parameter())) {
        throw new InputException(
            "The branch is in " + second + " already. Name a second parameter.");
      }
      BranchRange range = BranchRange.of(family.model(), second, from, to, family.range().step());
      return new BifurcationCurve(TwoParameterCurve.through(curves, point, kind, range));
    }

    private PeriodicSolution solution() {
      PeriodicSolution solution = point.solution();
      if (solution == null) {
        throw new InputException(
            "A point of the averaged curve is no true orbit. Take one of refined().");
      }
      return solution;
    }

    @Override
    public String toString() {
      return (bifurcation == null ? stability + " orbit" : bifurcation)
          + " at "
          + Printer.rounded(parameter, 8);
    }
  }

  private final BranchCurves curves;
  private final String parameter;
  private final List<Point> averaged;
  private final List<Point> refined;
  private final List<String> warnings;

  Branch(BranchCurves curves) {
    super(curves);
    this.curves = curves;
    parameter = curves.family().range().parameter();
    averaged = curves.averaged().stream().map(point -> new Point(curves, point)).toList();
    refined = curves.refined().stream().map(point -> new Point(curves, point)).toList();
    warnings = List.copyOf(curves.warnings());
  }

  /**
   * The averaged system that was given.
   *
   * @throws InputException if the branch was followed in the forced system alone
   */
  public AveragedSystem system() {
    Averaged system = curves.system();
    if (system == null) {
      throw new InputException(
          "This branch was followed in the forced system alone. For an averaged curve, give Continuation.of an averaged system.");
    }
    return Internals.wrap(AveragedSystem.class, system);
  }

  /** The points of the {@link #refined} curve at which a given thing happens, in order. */
  public List<Point> points(Bifurcation kind) {
    return refined.stream().filter(point -> point.bifurcation == kind).toList();
  }

  /** The same on the {@link #averaged} curve. */
  public List<Point> averagedPoints(Bifurcation kind) {
    return averaged.stream().filter(point -> point.bifurcation == kind).toList();
  }

  /** The name of the parameter. */
  public String parameter() {
    return parameter;
  }

  /**
   * The pullbacks of the fixed points, in order along the curve, with the fixed points' stability;
   * empty without an averaged system.
   */
  public List<Point> averaged() {
    return averaged;
  }

  /** The true orbits, in order along the curve; empty if they were not asked for or not found. */
  public List<Point> refined() {
    return refined;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  /**
   * One row for each point: "curve" (averaged or refined), the parameter, "stability",
   * "bifurcation", and for each state x the columns "x(0)", "x min" and "x max".
   */
  @Override
  public Table table() {
    List<Point> all = Stream.concat(averaged.stream(), refined.stream()).toList();
    Stream<String> names =
        Stream.concat(averaged.stream().map(p -> "averaged"), refined.stream().map(p -> "refined"));
    Table table =
        Table.create(
            title(),
            StringColumn.create("curve", names),
            StringColumn.create("stability", all.stream().map(p -> p.stability.toString())),
            StringColumn.create(
                "bifurcation",
                all.stream().map(p -> p.bifurcation().map(Object::toString).orElse(""))));
    table.insertColumn(
        1,
        DoubleColumn.create(
            Columns.free(table, parameter), all.stream().mapToDouble(Point::parameter)));
    List<String> states = curves.family().model().states();
    for (int i = 0; i < states.size(); i++) {
      addColumn(table, states.get(i) + "(0)", all, p -> p.start, i);
      addColumn(table, states.get(i) + " min", all, Point::min, i);
      addColumn(table, states.get(i) + " max", all, Point::max, i);
    }
    return table;
  }

  private static void addColumn(
      Table table, String name, List<Point> points, Function<Point, double[]> values, int state) {
    table.addColumns(
        DoubleColumn.create(
            Columns.free(table, name), points.stream().mapToDouble(p -> values.apply(p)[state])));
  }

  /** The rows of {@link #table} that are bifurcations. */
  public Table bifurcations() {
    Table table = table();
    return table.where(table.stringColumn("bifurcation").isNotMissing());
  }

  private String title() {
    return "Orbits of " + curves.family().model().name() + " against " + parameter;
  }

  private static String summary(List<Point> points) {
    return points.size()
        + " points"
        + points.stream()
            .filter(point -> point.bifurcation != null)
            .map(point -> ", " + point)
            .collect(Collectors.joining());
  }

  @Override
  public String toString() {
    if (curves.system() == null) {
      return title()
          + "\n  "
          + (curves.periods() == 1 ? "" : "of " + curves.periods() + " periods: ")
          + summary(refined);
    }
    return title()
        + ("\n  order " + system().order() + ": " + summary(averaged))
        + (refined.isEmpty() ? "" : "\n  refined: " + summary(refined));
  }
}
