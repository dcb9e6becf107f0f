package org.lieavg.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.fit.Estimate;
import org.lieavg.internal.fit.LeastSquares;
import org.lieavg.internal.fit.Observations;
import org.lieavg.internal.fit.Observations.Reading;
import org.lieavg.internal.fit.Observations.Weight;
import org.lieavg.internal.fit.Range;
import org.lieavg.internal.fit.Response;
import org.lieavg.internal.fit.Unknowns;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The parameters and initial values with which a model comes closest to data, in the sense of least
 * squares. The search is local: it finds the optimum that the model's own values lead to. Its
 * {@link #warnings} say if it has not converged, or if the data leave a parameter open. Immutable.
 */
public final class Fit extends Facade<Estimate> implements Tabular {
  private final Estimate estimate;

  private Fit(Estimate estimate) {
    super(estimate);
    this.estimate = estimate;
  }

  /** Starts a fit from the model's values. */
  public static Builder of(Model model) {
    return new Builder(Internals.of(model));
  }

  /** The fitted value of a parameter, or of an initial value such as "x(0)". */
  public double value(String parameter) {
    return estimate.value(estimate.unknowns.indexOf(parameter));
  }

  /**
   * From s²(JᵀJ)⁻¹, where s² is the sum of squares over the degrees of freedom. It is infinite for
   * a parameter that the data do not determine, and NaN for one that ends on a bound.
   */
  public double standardError(String parameter) {
    return estimate.standardError(estimate.unknowns.indexOf(parameter));
  }

  /** The correlation of two estimates; NaN if either is undetermined or on a bound. */
  public double correlation(String first, String second) {
    return estimate.correlation(
        estimate.unknowns.indexOf(first), estimate.unknowns.indexOf(second));
  }

  /** The model with the fitted values. */
  public Model model() {
    return Internals.wrap(Model.class, estimate.model);
  }

  /** Whether the optimum is within a hundredth of a standard error, going by the derivatives. */
  public boolean converged() {
    return estimate.converged;
  }

  /** The sum of the squared residuals, each times its weight. */
  public double sumOfSquares() {
    return estimate.sumOfSquares();
  }

  /** The number of readings, less that of the combinations of parameters which they determine. */
  public int degreesOfFreedom() {
    return estimate.degreesOfFreedom();
  }

  /** A row for each parameter, in the columns "parameter", "value" and "standard error". */
  @Override
  public Table table() {
    return byParameter(title())
        .addColumns(
            column("value", estimate::value), column("standard error", estimate::standardError));
  }

  /** The column "parameter", and a column of correlations for each. */
  public Table correlations() {
    Table table = byParameter("Correlations");
    for (String name : estimate.unknowns.names()) {
      int j = estimate.unknowns.indexOf(name);
      table.addColumns(column(Columns.free(table, name), i -> estimate.correlation(i, j)));
    }
    return table;
  }

  private Table byParameter(String title) {
    return Table.create(title, StringColumn.create("parameter", estimate.unknowns.names()));
  }

  private DoubleColumn column(String name, IntToDoubleFunction entry) {
    return DoubleColumn.create(
        name, IntStream.range(0, estimate.unknowns.size()).mapToDouble(entry));
  }

  /**
   * A row for each reading, in the columns "t", "quantity", "observed", "fitted", "residual" and
   * "weight". A residual is observed less fitted; on a logarithmic scale, the logarithm of their
   * ratio.
   */
  public Table residuals() {
    List<Reading> all = estimate.data.readings();
    return Table.create(
        "Residuals",
        DoubleColumn.create("t", all.stream().mapToDouble(Reading::t)),
        StringColumn.create(
            "quantity", all.stream().map(r -> estimate.data.quantities().get(r.quantity()))),
        DoubleColumn.create("observed", all.stream().mapToDouble(Reading::value)),
        DoubleColumn.create("fitted", all.stream().mapToDouble(estimate::fitted)),
        DoubleColumn.create(
            "residual", all.stream().mapToDouble(r -> r.residual(estimate.fitted(r)))),
        DoubleColumn.create("weight", all.stream().mapToDouble(Reading::weight)));
  }

  @Override
  public List<String> warnings() {
    return estimate.warnings;
  }

  private String title() {
    return "Fit of %s to %d readings: sum of squares %s"
        .formatted(
            estimate.model.name(),
            estimate.data.readings().size(),
            Printer.rounded(sumOfSquares(), 6));
  }

  @Override
  public String toString() {
    return title()
        + estimate.unknowns.names().stream()
            .map(
                name ->
                    "\n  %s = %s ± %s"
                        .formatted(
                            name,
                            Printer.rounded(value(name), 6),
                            Printer.rounded(standardError(name), 2)))
            .collect(Collectors.joining())
        + warnings().stream().map(text -> "\n" + text).collect(Collectors.joining());
  }

  /** Says what is fitted to what. Each call returns a new builder. */
  public static final class Builder {
    private final Definition model;
    private final Map<String, Weight> weights = new HashMap<>();
    private final Map<String, Range> bounds = new HashMap<>();
    private final Set<String> logarithmic = new HashSet<>();
    private @Nullable Table data;
    private List<String> names = List.of();
    private boolean periodic;
    private double tolerance = Run.DEFAULT_TOLERANCE;
    private int trials = 300;

    private Builder(Definition model) {
      this.model = model;
    }

    private Builder with(Consumer<Builder> change) {
      Builder next = new Builder(model);
      next.weights.putAll(weights);
      next.bounds.putAll(bounds);
      next.logarithmic.addAll(logarithmic);
      next.data = data;
      next.names = names;
      next.periodic = periodic;
      next.tolerance = tolerance;
      next.trials = trials;
      change.accept(next);
      return next;
    }

    /**
     * The readings: a column "t", and columns that are named as states or outputs. The times may be
     * irregular, repeated and in any order. An empty cell or NaN is a gap.
     */
    public Builder data(Table table) {
      return with(next -> next.data = table.copy());
    }

    /** What to fit: parameters, and "x(0)" for the initial value of a state x. */
    public Builder parameters(String... names) {
      return with(next -> next.names = List.of(names));
    }

    /** Keeps a parameter between two bounds, of which one may be infinite. */
    public Builder bounds(String parameter, double lower, double upper) {
      if (!(lower < upper)) {
        throw new InputException(
            "%s is bounded from %s to %s. Give a lower bound below the upper one."
                .formatted(parameter, lower, upper));
      }
      return with(next -> next.bounds.put(parameter, new Range(lower, upper, false)));
    }

    /**
     * Puts names on a logarithmic scale. A parameter then moves by factors and stays positive. A
     * measured state or output is compared by its logarithm, as suits errors that are relative.
     */
    public Builder logarithmic(String... names) {
      return with(next -> next.logarithmic.addAll(List.of(names)));
    }

    /** Multiplies the squared residuals of a state or output by a weight, such as 1/σ². */
    public Builder weight(String quantity, double weight) {
      Run.positive("The weight of " + quantity, weight);
      return with(next -> next.weights.put(quantity, new Weight(weight, "")));
    }

    /** The same, with a weight for each row from a column of the data. A 0 leaves a reading out. */
    public Builder weight(String quantity, String column) {
      return with(next -> next.weights.put(quantity, new Weight(1, column)));
    }

    /**
     * Fits the periodic regime that the initial values settle on, in place of the run from them.
     * The readings may lie in any periods.
     */
    public Builder periodic() {
      return with(next -> next.periodic = true);
    }

    /** The integrator's tolerance for one step, relative to each size; by default 1e-10. */
    public Builder tolerance(double tolerance) {
      Run.small("The tolerance", tolerance, Run.TIGHTEST);
      return with(next -> next.tolerance = tolerance);
    }

    /** The most sets of values that are tried; by default 300. */
    public Builder trials(int most) {
      Run.positive("The number of trials", most);
      return with(next -> next.trials = most);
    }

    /**
     * Searches for the optimum. A trial at which the model fails only shortens the step.
     *
     * @throws ComputationException if the model fails at its own values
     */
    public Fit solve() {
      if (data == null) {
        throw new InputException("The fit has no data. Give it a table with data(...).");
      }
      Unknowns unknowns = Unknowns.of(model, names);
      bounds.keySet().forEach(unknowns::indexOf);
      Set<String> relative = new HashSet<>(logarithmic);
      names.forEach(relative::remove);
      Observations readings = Observations.of(data, model, weights, relative);
      if (readings.readings().size() < names.size()) {
        throw new InputException(
            "The data have %d readings for %d parameters. Give more readings, or fit fewer."
                .formatted(readings.readings().size(), names.size()));
      } else if (!periodic && readings.times()[0] < model.start()) {
        throw new InputException(
            "The data begin at t = %s, before the model's start, %s. Give the model an earlier start(...), or leave those rows out."
                .formatted(readings.times()[0], model.start()));
      }
      List<Range> ranges = new ArrayList<>();
      for (double value : unknowns.values()) {
        ranges.add(range(names.get(ranges.size()), value));
      }
      Response response = new Response(unknowns, readings.quantities(), periodic, tolerance);
      return new Fit(LeastSquares.solve(response, readings, ranges, trials));
    }

    private Range range(String name, double value) {
      Range range = bounds.getOrDefault(name, Range.ALL);
      if (value < range.lower() || value > range.upper()) {
        throw new InputException(
            "%s starts at %s, outside its bounds %s to %s. Give the model a value within them."
                .formatted(name, value, range.lower(), range.upper()));
      } else if (logarithmic.contains(name) && value <= 0) {
        throw new InputException(
            "%s starts at %s, which has no logarithm. Give the model a positive value."
                .formatted(name, value));
      }
      return new Range(range.lower(), range.upper(), logarithmic.contains(name));
    }

    @Override
    public String toString() {
      return "Fit of " + model.name() + "; call solve()";
    }
  }
}
