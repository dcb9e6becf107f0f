package org.lieavg.sweep;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Integrator;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Parser;
import org.lieavg.model.Model;
import org.lieavg.orbit.Orbit;
import tech.tablesaw.api.Table;

/**
 * Measures a system for many values of its parameters and initial states, on all cores. The system
 * is derived once, with the varied parameters left open. Each call returns a new builder.
 *
 * <pre>{@code
 * Sweep.of(mathieu).vary("a", -0.5, 0.5, 101).vary("q", 0, 0.8, 81)
 *     .measure("growth", Member::growthRate).solve().table()
 * }</pre>
 */
public final class Sweep {
  private record Options(Run run, boolean estimate, int threads) {}

  /** A measure that needs no row of the run but the last. */
  private record AtEnd(Measure measure) implements Measure {
    @Override
    public double of(Member member) {
      return measure.of(member);
    }
  }

  private static final int MAX_THREADS = 1024;

  private final Definition model;
  private final @Nullable Averaged averaged;
  private final MemberGrid design;
  private final Map<String, Measure> measures;
  private final Options options;

  private Sweep(
      Definition model,
      @Nullable Averaged averaged,
      MemberGrid design,
      Map<String, Measure> measures,
      Options options) {
    this.model = model;
    this.averaged = averaged;
    this.design = design;
    this.measures = measures;
    this.options = options;
  }

  private static Sweep of(Definition model, @Nullable Averaged averaged) {
    Options options = new Options(Run.DEFAULT, true, Runtime.getRuntime().availableProcessors());
    return new Sweep(model, averaged, MemberGrid.SINGLE, Map.of(), options);
  }

  /** Starts a sweep whose runs are pullbacks of this system. */
  public static Sweep of(AveragedSystem system) {
    Averaged averaged = Internals.of(system);
    return of(averaged.model(), averaged);
  }

  /** Starts a sweep whose runs come from the direct solver. */
  public static Sweep of(Model model) {
    return of(Internals.of(model), null);
  }

  /**
   * Starts a sweep of an orbit's model, whose runs start on it and whose orbits are sought near it.
   */
  public static Sweep of(Orbit orbit) {
    return of(orbit.model()).from(orbit.start());
  }

  /**
   * Varies a parameter, or a state's initial value, in even steps with both ends included. Each
   * call of {@code vary} adds an axis to the grid, and the last one changes fastest.
   */
  public Sweep vary(String name, double from, double to, int count) {
    if (count < 2 || !Double.isFinite(from) || !Double.isFinite(to)) {
      throw new InputException(
          name
              + " is to take "
              + count
              + " values from "
              + from
              + " to "
              + to
              + ". Give finite ends and at least 2 values.");
    }
    MemberGrid.requireFew(count);
    // In decimals, so that a grid holds 0.3 and 0 and not their neighbours.
    BigDecimal first = BigDecimal.valueOf(from);
    BigDecimal range = BigDecimal.valueOf(to).subtract(first);
    BigDecimal steps = BigDecimal.valueOf(count - 1);
    double[] values = new double[count];
    Arrays.setAll(
        values,
        i ->
            first
                .add(range.multiply(BigDecimal.valueOf(i)).divide(steps, MathContext.DECIMAL128))
                .doubleValue());
    return vary(name, values);
  }

  /** Varies a parameter, or a state's initial value, over the given values. */
  public Sweep vary(String name, double[] values) {
    return new Sweep(model, averaged, design.times(model, name, values), measures, options);
  }

  /**
   * Varies several together, with one member for each row. Each column of numbers is named for a
   * parameter or a state; other columns are labels, and are copied to the result.
   */
  public Sweep vary(Table rows) {
    return new Sweep(model, averaged, design.times(model, rows), measures, options);
  }

  /**
   * Adds a column to the result, such as {@code m -> m.max("x", 100)}, or replaces the one of that
   * name. With no measure, each state and output x is given at the end of the run as "last x".
   */
  public Sweep measure(String name, Measure measure) {
    Map<String, Measure> next = new LinkedHashMap<>(measures);
    next.put(name, measure);
    return new Sweep(model, averaged, design, next, options);
  }

  /** Adds a column that holds a formula in the model's names, taken at the end of the run. */
  public Sweep measure(String name, String formula) {
    Expr parsed = Parser.parse(formula).substitute(model.equations().outputs());
    Expr resolved = model.resolve(Entry.of(Entry.Kind.OUTPUT, name, parsed, ""));
    return measure(name, new AtEnd(member -> member.evaluate(resolved)));
  }

  /**
   * The time at which each run starts from its initial values; by default the model's own, or 0.
   */
  public Sweep start(double t) {
    return with(options.run.start(t));
  }

  /** The states at the start, where they are not varied; by default the model's initial values. */
  public Sweep from(double... x) {
    return with(options.run.from(model, x));
  }

  /** The end of each run, which must come after its start. */
  public Sweep until(double t) {
    return with(options.run.until(t));
  }

  /** The time between the outputs of each run; by default there are 32 in a period. */
  public Sweep every(double dt) {
    return with(options.run.every(dt));
  }

  /** The integrator's tolerance for one step; by default 1e-10. */
  public Sweep tolerance(double tolerance) {
    return with(options.run.tolerance(tolerance));
  }

  /** The integrator; by default {@link Integrator#adaptive}. */
  public Sweep integrator(Integrator integrator) {
    return with(options.run.integrator(Internals.of(integrator)));
  }

  /** Whether each member checks the series and estimates its error; by default it does. */
  public Sweep estimate(boolean wanted) {
    return with(new Options(options.run, wanted, options.threads));
  }

  /** The number of threads; by default one for each core. The result does not depend on it. */
  public Sweep threads(int threads) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new InputException(
          "The number of threads is " + threads + ". Choose one from 1 to " + MAX_THREADS + ".");
    }
    return with(new Options(options.run, options.estimate, threads));
  }

  private Sweep with(Run run) {
    return with(new Options(run, options.estimate, options.threads));
  }

  private Sweep with(Options next) {
    return new Sweep(model, averaged, design, measures, next);
  }

  /** Measures every member. One that fails keeps its row, with the reason. */
  public SweepResult solve() {
    SweepResult result = emptyResult();
    PreparedSweep work = task().prepare(model, averaged, design.row(0).keySet());
    Workers.run(
        design.size(),
        options.threads,
        work.batchSize(),
        (from, to) -> result.fill(from, work.results(design.rows(from, to))));
    return result;
  }

  private SweepResult emptyResult() {
    return new SweepResult("Sweep of " + model.name(), design, List.copyOf(measures().keySet()));
  }

  /** The unit of work, for running this sweep on another engine. */
  public SweepTask task() {
    List<Measure> all = List.copyOf(measures().values());
    Run run = options.run;
    if (Double.isNaN(run.until()) && measures.isEmpty()) {
      throw new InputException(
          "The sweep has nothing to measure. Give its runs an end with until(...), or add measure(...).");
    }
    if (!Double.isNaN(run.until())) {
      double span = run.spanOf(model);
      boolean onlyEnds =
          Double.isNaN(run.every()) && all.stream().allMatch(AtEnd.class::isInstance);
      run = onlyEnds ? run.every(span) : run;
    }
    return new SweepTask(
        averaged == null ? null : averaged.truncation(), run, options.estimate, all);
  }

  /**
   * The varied values of each member, in the order of the result: the input of the {@link #task}.
   */
  public List<Map<String, Double>> rows() {
    return design.rows(0, design.size());
  }

  /**
   * Makes the result from what the {@link #task} gave for all the {@link #rows}, in their order.
   */
  public SweepResult collect(List<MemberResult> results) {
    List<String> names = List.copyOf(measures().keySet());
    if (results.size() != design.size()
        || results.stream().anyMatch(r -> r.values().size() != names.size())) {
      throw new InputException(
          "These "
              + results.size()
              + " results are not this sweep's. Give one for each of its "
              + design.size()
              + " rows, from its own task.");
    }
    SweepResult result = emptyResult();
    result.fill(0, results);
    return result;
  }

  SentSweep sent(boolean elsewhere) {
    SentSweep.requireSendable(measures, elsewhere);
    return new SentSweep(model, task(), design);
  }

  private Map<String, Measure> measures() {
    if (!measures.isEmpty()) {
      return measures;
    }
    Map<String, Measure> last = new LinkedHashMap<>();
    Variables.columns(model)
        .forEach(name -> last.put("last " + name, new AtEnd(member -> member.last(name))));
    return last;
  }

  @Override
  public String toString() {
    return "Sweep of " + model.name() + " with " + design.size() + " members; call solve()";
  }
}
