package org.lieavg.orbit;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.Tabular;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Columns;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.orbit.BranchFollower;
import org.lieavg.internal.orbit.BranchPoint;
import org.lieavg.internal.orbit.Extremes;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A family of periodic orbits in one parameter, twice over: as the averaged system gives it, and as
 * the forced system has it. Each curve is followed on its own, so each has its own bifurcations.
 * Immutable.
 */
public final class Branch implements Tabular {
  /** One orbit of a branch. Its arrays are in the model's own states. */
  public static final class Point {
    private final double parameter;
    private final double[] start;
    private final Extremes extremes;
    private final Stability stability;
    private final @Nullable Bifurcation bifurcation;

    Point(BranchPoint point) {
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

    /** x(0). */
    public double[] start() {
      return start.clone();
    }

    /** The least value of each state over the period. */
    public double[] min() {
      return extremes.min.clone();
    }

    /** The greatest value of each state over the period. */
    public double[] max() {
      return extremes.max.clone();
    }

    /** The linear stability. */
    public Stability stability() {
      return stability;
    }

    /** What happens at this point, if anything. */
    public Optional<Bifurcation> bifurcation() {
      return Optional.ofNullable(bifurcation);
    }

    @Override
    public String toString() {
      return (bifurcation == null ? stability + " orbit" : bifurcation)
          + " at "
          + Printer.rounded(parameter, 8);
    }
  }

  private final AveragedSystem system;
  private final String parameter;
  private final List<Point> averaged;
  private final List<Point> refined;
  private final List<String> warnings;

  Branch(AveragedSystem system, String parameter, BranchFollower.Curves curves) {
    this.system = system;
    this.parameter = parameter;
    averaged = curves.averaged().stream().map(Point::new).toList();
    refined = curves.refined().stream().map(Point::new).toList();
    warnings = List.copyOf(curves.warnings());
  }

  /** The averaged system that was given. */
  public AveragedSystem system() {
    return system;
  }

  /** The name of the parameter. */
  public String parameter() {
    return parameter;
  }

  /**
   * The pullbacks of the fixed points, in order along the curve, with the fixed points' stability.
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
    Stream<String> curves =
        Stream.concat(averaged.stream().map(p -> "averaged"), refined.stream().map(p -> "refined"));
    Table table =
        Table.create(
            title(),
            StringColumn.create("curve", curves),
            StringColumn.create("stability", all.stream().map(p -> p.stability.toString())),
            StringColumn.create(
                "bifurcation",
                all.stream().map(p -> p.bifurcation().map(Object::toString).orElse(""))));
    table.insertColumn(
        1,
        DoubleColumn.create(
            Columns.free(table, parameter), all.stream().mapToDouble(Point::parameter)));
    List<String> states = system.model().states();
    for (int i = 0; i < states.size(); i++) {
      addColumn(table, states.get(i) + "(0)", all, p -> p.start, i);
      addColumn(table, states.get(i) + " min", all, p -> p.extremes.min, i);
      addColumn(table, states.get(i) + " max", all, p -> p.extremes.max, i);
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
    return "Orbits of " + system.model().name() + " against " + parameter;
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
    return title()
        + ("\n  order " + system.order() + ": " + summary(averaged))
        + (refined.isEmpty() ? "" : "\n  refined: " + summary(refined));
  }
}
