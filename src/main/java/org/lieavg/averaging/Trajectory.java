package org.lieavg.averaging;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Budget;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.method.RunStatistics;
import org.lieavg.internal.solving.method.SeriesMethod;
import org.lieavg.internal.solving.run.ExtremesAndMeans;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Propagator;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Solution;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A solution at its output times. Immutable. */
public final class Trajectory extends Facade<Solution> implements Tabular {
  static {
    Internals.lend(Trajectory.class, Solution.class, Trajectory::new);
  }

  private final String name;
  private final Definition model;
  private final Outcome outcome;
  private final List<String> names;
  private final double[] times;
  private final double[][] columns;

  /** Null for a curve that was worked out from a run, and is known only at its rows. */
  private final @Nullable RunStatistics statistics;

  private final Supplier<ExtremesAndMeans> extremes;
  private final Supplier<List<Recording>> byPeriod;

  private Trajectory(Solution solution) {
    this(
        solution,
        new RunStatistics(
            solution.outcome(),
            solution.outcome().run().start(),
            solution.outcome().run().until()));
  }

  private Trajectory(Solution solution, @Nullable RunStatistics statistics) {
    super(solution);
    name = solution.label();
    outcome = solution.outcome();
    model = outcome.method().model();
    names = solution.rows().names;
    times = solution.rows().times;
    columns = solution.rows().columns;
    this.statistics = statistics;
    extremes = Suppliers.memoize(() -> statistics().of(Variables.outputs(model)));
    byPeriod = Suppliers.memoize(() -> statistics().byPeriod(times));
  }

  static Trajectory of(Propagator propagator, Run run) {
    return new Trajectory(Solution.of(propagator, run));
  }

  private RunStatistics statistics() {
    if (statistics == null) {
      throw new InputException(
          "'%s' is known only at its rows. Ask the run that it comes from.".formatted(name));
    }
    return statistics;
  }

  /** The label in charts and tables. */
  public String name() {
    return name;
  }

  /** The same trajectory under another label. */
  public Trajectory named(String label) {
    return new Trajectory(
        new Solution(
            label, outcome, new Recording(names, times, columns), Internals.of(this).distance()),
        statistics);
  }

  /** The model that was solved. */
  public Model model() {
    return Internals.wrap(Model.class, model);
  }

  /** How the run was made, with the estimate of its error. */
  public Report report() {
    return new Report(outcome);
  }

  @Override
  public List<String> warnings() {
    return report().warnings();
  }

  /** The names of the states, and then of the model's outputs. */
  public List<String> columns() {
    return names;
  }

  /** The output times. */
  public double[] times() {
    return times.clone();
  }

  /** The values of one state or output at the output times. */
  public double[] values(String column) {
    return column(column).clone();
  }

  /**
   * The largest value of one state or output, between the rows too. The first call makes the run
   * again, for all columns. A curve such as {@link #distanceFrom} is known only at its rows.
   */
  public double max(String column) {
    double atRows = Doubles.max(column(column));
    return statistics == null
        ? atRows
        : Math.max(atRows, extremes.get().greatest()[names.indexOf(column)]);
  }

  /** The smallest value of one state or output, found as {@link #max} is. */
  public double min(String column) {
    double atRows = Doubles.min(column(column));
    return statistics == null
        ? atRows
        : Math.min(atRows, extremes.get().least()[names.indexOf(column)]);
  }

  private double[] column(String column) {
    int index = names.indexOf(column);
    if (index < 0) {
      throw new InputException(
          "The trajectory has no column '" + column + "'." + Names.suggest(column, names));
    }
    return columns[index];
  }

  /** The states at the last time. */
  public double[] last() {
    return Arrays.stream(columns, 0, model.states().size())
        .mapToDouble(c -> c[times.length - 1])
        .toArray();
  }

  /** The part from one time to another, both included. */
  public Trajectory between(double from, double to) {
    int first = firstRowFrom(from - slack(from));
    int end = firstRowFrom(to + slack(to));
    if (!(from <= to) || first >= end) {
      throw new InputException(
          "No output time lies between "
              + from
              + " and "
              + to
              + ". Choose times from "
              + times[0]
              + " to "
              + times[times.length - 1]
              + ".");
    }
    double[][] part =
        Arrays.stream(columns).map(c -> Arrays.copyOfRange(c, first, end)).toArray(double[][]::new);
    return new Trajectory(
        new Solution(
            name,
            outcome,
            new Recording(names, Arrays.copyOfRange(times, first, end), part),
            Internals.of(this).distance()),
        statistics == null
            ? null
            : new RunStatistics(
                outcome, Math.max(from, statistics.from()), Math.min(to, statistics.to())));
  }

  private static double slack(double t) {
    return Double.isFinite(t) ? 1e-13 * Math.abs(t) + Double.MIN_NORMAL : 0;
  }

  private int firstRowFrom(double t) {
    int found = Arrays.binarySearch(times, t);
    return found >= 0 ? found : -found - 1;
  }

  /**
   * The slow solution behind this one, at the same times. If the series ran, it is z(t), and is
   * named "averaged". Otherwise it is the line through the starts of the periods, named "envelope".
   *
   * @throws InputException if the model has no period
   */
  public Trajectory averaged() {
    return statistics().outcome().method() instanceof SeriesMethod series
        ? derived("averaged", series.averaged(outcome.run()))
            .between(times[0], times[times.length - 1])
        : derived("envelope", statistics().envelope(times));
  }

  /**
   * The mean of each column over a period, placed at the middle of that period. There is a row for
   * each whole period, or, where outputs are further apart, for about one in each gap. The first
   * call makes the run again, once for the mean, the least and the greatest together.
   *
   * @throws InputException if the model has no period, or the trajectory holds no whole one
   */
  public Trajectory periodMean() {
    return derived("mean", byPeriod.get().get(0));
  }

  /** The least value of each column in a period, in the rows of {@link #periodMean}. */
  public Trajectory periodMin() {
    return derived("least", byPeriod.get().get(1));
  }

  /** The greatest value of each column in a period, in the rows of {@link #periodMean}. */
  public Trajectory periodMax() {
    return derived("greatest", byPeriod.get().get(2));
  }

  private Trajectory derived(String what, Recording rows) {
    return new Trajectory(
        new Solution(name + ", " + what, outcome.estimated(StateErrors.NONE), rows), null);
  }

  /**
   * The absolute difference from a reference, as a curve in time.
   *
   * @throws InputException unless the reference has these columns and these times, or more
   */
  public Trajectory distanceFrom(Trajectory reference) {
    int[] rows = new int[times.length];
    for (int k = 0; k < rows.length; k++) {
      rows[k] = reference.firstRowFrom(times[k] - slack(times[k]));
      if (rows[k] == reference.times.length
          || reference.times[rows[k]] > times[k] + slack(times[k])) {
        throw new InputException(
            "'"
                + reference.name
                + "' has no output at t = "
                + times[k]
                + ". Solve both with the same until(...) and every(...).");
      }
    }
    double[][] distance = new double[columns.length][times.length];
    for (int i = 0; i < columns.length; i++) {
      double[] own = columns[i];
      double[] other = reference.values(names.get(i));
      Arrays.setAll(distance[i], k -> Math.abs(own[k] - other[rows[k]]));
    }
    Recording errors = new Recording(names, times, distance);
    return new Trajectory(
        new Solution(name, outcome.estimated(StateErrors.NONE), errors, true), null);
  }

  /**
   * The error against a reference, one row for each column: "variable", "sup error", "at t" (where
   * the largest error is) and "rms error".
   */
  public Table errorAgainst(Trajectory reference) {
    DoubleColumn sup = DoubleColumn.create("sup error");
    DoubleColumn at = DoubleColumn.create("at t");
    DoubleColumn rms = DoubleColumn.create("rms error");
    for (double[] errors : distanceFrom(reference).columns) {
      double largest = Arrays.stream(errors).max().orElse(0);
      sup.append(largest);
      at.append(times[Math.max(0, Doubles.indexOf(errors, largest))]);
      rms.append(Math.sqrt(Arrays.stream(errors).map(e -> e * e).average().orElse(0)));
    }
    return Table.create(
        "Error of " + name + " against " + reference.name,
        StringColumn.create("variable", names),
        sup,
        at,
        rms);
  }

  /** A column t, and then the rate of each of the model's reactions at the output times. */
  public Table reactionRates() {
    return new Budget(model, times, columns).rates();
  }

  /**
   * The mean rates at which each reaction makes and takes a species, with their shares and totals.
   * The means are those of the solution, whatever the rows; each call makes the run again.
   */
  public Table budget(String species) {
    RunStatistics span = statistics();
    if (!(span.from() < span.to())) {
      throw new InputException(
          "A budget needs a span of time. For one moment, use reactionRates().");
    }
    int n = model.states().size();
    return new Budget(model, times, columns)
        .of(species, terms -> Arrays.copyOfRange(span.of(terms).mean(), n, n + terms.size()));
  }

  /** A column t, and then the {@link #columns}. */
  @Override
  public Table table() {
    Map<String, double[]> all = new LinkedHashMap<>(Map.of("t", times));
    for (int i = 0; i < columns.length; i++) {
      all.put(names.get(i), columns[i]);
    }
    return Columns.table(model.name() + ", " + name, all);
  }

  @Override
  public String toString() {
    return model.name()
        + ": "
        + times.length
        + " rows from t = "
        + Printer.rounded(times[0], 10)
        + " to "
        + Printer.rounded(times[times.length - 1], 10)
        + ", "
        + report();
  }
}
