package org.lieavg.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.fit.Response;
import org.lieavg.internal.fit.Unknowns;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/**
 * The derivatives of a model's states and outputs by parameters and initial values, at fixed times.
 * They are exact across doses, resets and switches, also where a parameter moves these. At the very
 * time of a jump they belong to the value after it. Immutable.
 */
public final class Sensitivity implements Tabular {
  private static final double MOST_NUMBERS = 5e7;

  private final Response response;
  private final double[] times;
  private final Response.Rows rows;
  private final List<String> warnings;

  private Sensitivity(Response response, double[] times) {
    this.response = response;
    this.times = times;
    rows = response.at(response.unknowns().values(), times);
    warnings = response.warnings(response.unknowns().values(), times, rows);
  }

  /** Starts from the model's values of its parameters, and its initial values. */
  public static Builder of(Model model) {
    return new Builder(Internals.of(model), List.of(), Run.DEFAULT, false);
  }

  /** The times of the rows. */
  public double[] times() {
    return times.clone();
  }

  /** A state or output at each time. */
  public double[] values(String quantity) {
    return rows.values()[indexOf(quantity)].clone();
  }

  /** The derivative of a state or output at each time, by a parameter or by one such as "x(0)". */
  public double[] derivative(String quantity, String parameter) {
    return rows.slopes()[indexOf(quantity)][response.unknowns().indexOf(parameter)].clone();
  }

  private int indexOf(String quantity) {
    List<String> known = response.quantities();
    if (!known.contains(quantity)) {
      throw new InputException(
          "There is no state or output '" + quantity + "'." + Names.suggest(quantity, known));
    }
    return known.indexOf(quantity);
  }

  /** The columns "t", and "dc/dk" for each state or output c and each parameter k. */
  @Override
  public Table table() {
    Map<String, double[]> columns = new LinkedHashMap<>(Map.of("t", times()));
    for (String quantity : response.quantities()) {
      for (String name : response.unknowns().names()) {
        columns.put("d" + quantity + "/d" + name, derivative(quantity, name));
      }
    }
    return Columns.table(toString(), columns);
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return "Sensitivity of %s to %s"
        .formatted(response.unknowns().given().name(), Names.list(response.unknowns().names()));
  }

  /** Says which derivatives are wanted, and when. Each call returns a new builder. */
  public static final class Builder {
    private final Definition model;
    private final List<String> names;
    private final Run run;
    private final boolean periodic;

    private Builder(Definition model, List<String> names, Run run, boolean periodic) {
      this.model = model;
      this.names = names;
      this.run = run;
      this.periodic = periodic;
    }

    /**
     * What to differentiate by: parameters, and "x(0)" for the initial value of a state x. An
     * initial value that is a formula follows its parameters, unless it is named here itself.
     */
    public Builder parameters(String... names) {
      return new Builder(model, List.of(names), run, periodic);
    }

    /** The end of the run. */
    public Builder until(double t) {
      return new Builder(model, names, run.until(t), periodic);
    }

    /** The time between rows; by default there are 32 in a period, and at least 400 in all. */
    public Builder every(double dt) {
      return new Builder(model, names, run.every(dt), periodic);
    }

    /** Rows at these rising times and no others, in place of {@link #until} and {@link #every}. */
    public Builder at(double... times) {
      return new Builder(model, names, run.at(times), periodic);
    }

    /** The integrator's tolerance for one step, relative to each size; by default 1e-10. */
    public Builder tolerance(double tolerance) {
      return new Builder(model, names, run.tolerance(tolerance), periodic);
    }

    /**
     * Of the periodic regime that the initial values settle on, in place of the run from them. By
     * default the rows cover one period of the forcing.
     */
    public Builder periodic() {
      return new Builder(model, names, run, true);
    }

    /**
     * Solves the model and its variational equations.
     *
     * @throws ComputationException if the solution fails, or settles on no periodic regime
     */
    public Sensitivity solve() {
      Unknowns unknowns = Unknowns.of(model, names);
      List<String> quantities = Variables.columns(model);
      Response response = new Response(unknowns, quantities, periodic, run.effectiveTolerance());
      if (run.times().length > 0 && (periodic || run.times()[0] >= model.start())) {
        return new Sensitivity(response, run.times());
      }
      boolean onePeriod = periodic && Double.isNaN(run.until());
      Run whole = onePeriod ? run.until(model.start() + model.period()) : run;
      Schedule schedule = new Schedule(whole.within(model), model);
      if (schedule.count() * (names.size() + 1.0) * quantities.size() > MOST_NUMBERS) {
        throw new InputException(
            "%d rows of these derivatives are too many to keep. Ask for fewer, with every(...) or at(...)."
                .formatted(schedule.count()));
      }
      return new Sensitivity(
          response, LongStream.range(0, schedule.count()).mapToDouble(schedule::time).toArray());
    }

    @Override
    public String toString() {
      return "Sensitivity of " + model.name() + "; call solve()";
    }
  }
}
