package org.lieavg.sweep;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.method.DirectMethod;
import org.lieavg.internal.solving.method.SeriesBatch;
import org.lieavg.internal.solving.method.SeriesMethod;
import org.lieavg.internal.solving.orbit.ForcedOrbits;
import org.lieavg.internal.solving.run.Method;
import org.lieavg.internal.solving.run.Propagator;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Solution;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.model.Model;
import org.lieavg.orbit.Orbit;

/**
 * One row of a sweep, as a {@link Measure} sees it. The model is solved only if a measure needs the
 * trajectory, and then once. For use inside a measure, on its thread.
 */
public final class Member {
  private final Definition model;
  private final Method method;
  private Propagator propagator;
  private final Map<String, Double> row;
  private final Run run;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<Double, Trajectory> tails = new HashMap<>();
  private @Nullable Trajectory trajectory;
  private @Nullable Orbit orbit;
  private @Nullable RuntimeException failure;

  Member(
      Definition base,
      @Nullable Averaged system,
      Map<String, Double> row,
      Run run,
      boolean estimate) {
    Map<String, Double> parameters = new HashMap<>(row);
    parameters.keySet().removeIf(base.states()::contains);
    this.method =
        system == null
            ? new DirectMethod(base.with(parameters), estimate)
            : new SeriesMethod(system.with(parameters), estimate);
    this.model = method.model();
    this.row = row;
    this.run = run;
    propagator = method;
  }

  /** Lets the run's error be measured together with those of other members. */
  void join(SeriesBatch batch) {
    if (method instanceof SeriesMethod series) {
      try {
        propagator = batch.add(series, run.startOf(model), start());
      } catch (InputException | ComputationException noStart) {
        // The member's own run will say why, if a measure asks for it.
        propagator = method;
      }
    }
  }

  /** The model with this member's parameters. Its initial values are {@link #start}. */
  public Model model() {
    return Internals.wrap(Model.class, model);
  }

  /**
   * The averaged system with this member's parameters.
   *
   * @throws InputException if the sweep is of a model, and so uses the direct solver
   */
  public AveragedSystem system() {
    if (method instanceof SeriesMethod series) {
      return Internals.wrap(AveragedSystem.class, series.system());
    }
    throw new InputException(
        "A sweep of a model has no averaged system. Give Sweep.of an averaged system instead.");
  }

  /** The value of a parameter, or the initial value of a state, whether it is varied or not. */
  public double value(String name) {
    Double value = model.parameters().get(name);
    if (value != null) {
      return value;
    }
    MemberGrid.requireKnown(model, name);
    return start()[model.states().indexOf(name)];
  }

  /** The states at the start of the run. */
  public double[] start() {
    List<String> states = model.states();
    double[] from = run.from();
    double[] x = new double[states.size()];
    for (int i = 0; i < x.length; i++) {
      Double varied = row.get(states.get(i));
      Expr given = model.equations().initial().get(states.get(i));
      if (varied != null) {
        x[i] = varied;
      } else if (from.length > 0) {
        x[i] = from[i];
      } else if (given != null) {
        x[i] = Evaluator.value(given, model.parameters());
      } else {
        throw new InputException(
            "No initial value for "
                + states.get(i)
                + ". Vary it, give the model initial(...), or give the sweep from(...).");
      }
    }
    return Definition.point("The initial point", x, states);
  }

  /**
   * This member's run. Its warnings and its error estimate go into the sweep's table.
   *
   * @throws ComputationException if the solution blows up or leaves the model's domain
   */
  public Trajectory trajectory() {
    if (failure != null) {
      throw failure;
    } else if (trajectory != null) {
      return trajectory;
    }
    try {
      Trajectory solved = solve();
      warnings.addAll(solved.warnings());
      trajectory = solved;
      return solved;
    } catch (InputException | ComputationException e) {
      failure = e;
      throw e;
    }
  }

  private Trajectory solve() {
    if (Double.isNaN(run.until())) {
      throw new InputException("The sweep's runs have no end. Give one with until(...).");
    }
    return Internals.wrap(Trajectory.class, Solution.of(propagator, run.from(model, start())));
  }

  /** A state or output at the end of the run. */
  public double last(String column) {
    double[] values = trajectory().values(column);
    return values[values.length - 1];
  }

  /** The largest value of a state or output from t = {@code from} on, whatever the rows. */
  public double max(String column, double from) {
    return tail(from).max(column);
  }

  /** The smallest value of a state or output from t = {@code from} on, whatever the rows. */
  public double min(String column, double from) {
    return tail(from).min(column);
  }

  private Trajectory tail(double from) {
    return tails.computeIfAbsent(from, t -> trajectory().between(t, Double.POSITIVE_INFINITY));
  }

  /**
   * The largest real part of a Floquet exponent, per unit of time: positive means unstable. It
   * comes from the averaged Jacobian, or in a sweep of a model from the monodromy matrix, and needs
   * no run. The model must be linear, or {@link #start} must lie on an equilibrium or a periodic
   * orbit; if not, the member gets a warning.
   */
  public double growthRate() {
    warnings.addAll(model.warnings());
    GrowthRate growth = new GrowthRate(model, run.startOf(model), start(), warnings::add);
    return method instanceof SeriesMethod series
        ? growth.rate(series.system(), series.estimates())
        : growth.exact();
  }

  /**
   * This member's periodic orbit, in the forced system alone, with its warnings in the sweep's
   * table. In a sweep of an orbit, or with {@link Sweep#from}, it is the one near that point,
   * stable or not. Otherwise, or if a state is varied, it is the one that {@link #start} settles
   * on.
   *
   * @throws ComputationException if there is none
   */
  public Orbit orbit() {
    Orbit found = orbit;
    if (found == null) {
      ForcedOrbits.requireSuitable(model);
      double t = run.startOf(model);
      boolean guessed = run.from().length > 0 && Collections.disjoint(row.keySet(), model.states());
      found =
          Internals.wrap(
              Orbit.class,
              guessed
                  ? ForcedOrbits.near(model, t, start())
                  : ForcedOrbits.settledFrom(model, t, start()));
      warnings.addAll(found.warnings());
      orbit = found;
    }
    return found;
  }

  /** Adds a warning to this member's row, such as one from a run that a measure made itself. */
  public void warn(String warning) {
    warnings.add(warning);
  }

  /** A resolved formula at the end of the run, which is made only if the formula needs it. */
  double evaluate(Expr formula) {
    Map<String, Double> values = new HashMap<>(model.parameters());
    if (formula.hasTime() || formula.symbols().stream().anyMatch(model.states()::contains)) {
      double[] x = trajectory().last();
      values.put("t", run.until());
      for (int i = 0; i < x.length; i++) {
        values.put(model.states().get(i), x[i]);
      }
    }
    double value = Program.value(formula, model.states(), values);
    if (!Double.isFinite(value)) {
      throw new ComputationException(
          "The measure " + Printer.brief(formula) + " is " + value + ".");
    }
    return value;
  }

  double errorEstimate() {
    return trajectory == null ? Double.NaN : trajectory.report().errorEstimate().orElse(Double.NaN);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public String toString() {
    return "Member with " + MemberGrid.describe(row);
  }
}
