package org.lieavg.internal.solving.method;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.solving.estimate.ErrorTally;
import org.lieavg.internal.solving.estimate.SeriesEstimate;
import org.lieavg.internal.solving.flow.CancellingTerms;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Method.Stretch;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.OutputRows;
import org.lieavg.internal.solving.run.PathSink;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Sampler;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.solving.run.Warning.Kind;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.time.Stops;

/** One run of an averaged system, by the four steps at the end of section 4. */
final class SeriesRun {
  /** A doubtful run of up to this many periods is compared with the direct solution. */
  static final double MAX_MEASURED = 5000;

  /**
   * A series whose defect has shrunk by this factor for each order is not suspected of diverging.
   */
  private static final double CONVERGING = 0.4;

  /** A trial may miss a state's peak, and so foresees this many times the size that it finds. */
  private static final double FORESIGHT = 2;

  /** The operations that a trial may spend on rows. */
  private static final double CHEAP_ROWS = 1e7;

  private final SeriesMethod method;
  private final Averaged averaged;
  private final Definition model;
  private final Run run;
  private final ForcedFlow flow;
  private final Expansion.Bound system;

  /** The initial point in the variables that are averaged. */
  private final double[] start;

  private final double[] z0;
  private double foreseen;

  SeriesRun(SeriesMethod method, Run run) {
    this.method = method;
    this.averaged = method.system();
    this.model = averaged.model();
    this.run = run;
    start = Variables.toStandard(model, run.start(), run.from());
    flow = ForcedFlow.standard(model);
    if (model.change() != null) {
      flow.domain().requireInside(run.start(), start);
    }
    double origin = model.period() * Math.floor(run.start() / model.period());
    Expansion.Bound series =
        averaged.bind(start, run.integrator().adapts() ? run.effectiveTolerance() : 0);
    system = isSecular() ? new DelayedSeries(series, origin) : series;
    z0 = new double[start.length];
    system.inverse(run.start()).apply(run.start(), start, z0);
    requireFinite(system, run.start(), z0);
  }

  static void requireFinite(Expansion.Bound system, double t, double[] z0) {
    double[] rates = new double[z0.length];
    system.rates(t, z0, rates);
    if (!Arrays.stream(Doubles.concat(z0, rates)).allMatch(Double::isFinite)) {
      throw new ComputationException(
          "The series is not finite at the initial point, where the model or a derivative of it is 0/0 or singular. Start elsewhere, lower the order, or ask for an accuracy.");
    }
  }

  private boolean isSecular() {
    return averaged.truncation().correctors() > averaged.truncation().order();
  }

  /** The rows x(t), with or without an estimate of their error. */
  Outcome pullback(Rows rows) {
    SeriesEstimate estimate = method.estimates() ? estimate(tally -> false) : null;
    Outcome outcome = pullback(rows, estimate == null ? StepSink.NONE : estimate, estimate);
    return estimate == null ? outcome : judged(outcome, estimate);
  }

  /** The rows x(t) with no estimate, while a watcher sees the steps of z. */
  Outcome pullback(Rows rows, StepSink watcher) {
    return pullback(rows, watcher, null);
  }

  private Outcome pullback(Rows rows, StepSink watcher, @Nullable SeriesEstimate estimate) {
    OutputRows output = new OutputRows(model, rows);
    StepSink sampler = sampler(output);
    integrate(step -> sampler.accept(step) && watcher.accept(step), estimate);
    Outcome outcome = new Outcome(method, run, StateErrors.NONE, output.warnings());
    return isSecular() ? outcome.warned(Kind.SECULAR, SeriesMethod.secular(averaged)) : outcome;
  }

  private StepSink sampler(Rows rows) {
    Schedule schedule = new Schedule(run, model);
    CorrectedRows correction = correction(schedule, rows);
    return SlowInterpolation.before(
        new Sampler(schedule, z0, correction), correction, schedule, run, model);
  }

  VectorFunction pullbackAt(double t) {
    return system.pullback(t);
  }

  private CorrectedRows correction(Schedule schedule, Rows rows) {
    Supplier<boolean[]> nonNegative =
        Suppliers.memoize(() -> ForcedFlow.of(model).isNonNegative(run.from()));
    return new CorrectedRows(model, system, nonNegative, schedule, rows);
  }

  private Outcome judged(Outcome plain, SeriesEstimate estimate) {
    Optional<String> divergence = divergence(estimate);
    Optional<String> doubt = estimate.doubt();
    StateErrors errors = estimate.errors();
    // The estimate is linear in the error, so one as large as the solution is better measured.
    if ((divergence.isPresent() || doubt.isPresent())
        && run.span() <= MAX_MEASURED * model.period()) {
      ErrorTally measured = new ErrorTally(run.scales(), Run.DEFAULT_TOLERANCE);
      try {
        measure(measured);
        doubt = measured.doubt(model.states());
      } catch (Breakdown e) {
        measured.add(run.from(), run.from());
        measured.lose();
        doubt =
            Optional.of(
                "The result is not reliable. "
                    + flow.domain().explain(e, "The true solution").getMessage());
      }
      errors = measured.result();
    }
    Outcome outcome = plain.estimated(errors);
    if (doubt.isPresent()) {
      boolean explained = divergence.isPresent() || Double.isInfinite(errors.largest());
      outcome =
          outcome.warned(
              Kind.UNRELIABLE, doubt.get() + (explained ? "" : advice(errors, estimate)));
    }
    return divergence.isPresent() ? outcome.warned(Kind.DIVERGENCE, divergence.get()) : outcome;
  }

  private String advice(StateErrors errors, SeriesEstimate estimate) {
    int worst = errors.ranking().get(0);
    return model.change() == null
            && CancellingTerms.of(
                flow, run.until(), estimate.lastState(), estimate.sizes(), run.span())[worst]
        ? " " + model.states().get(worst) + " " + CancellingTerms.ADVICE
        : " Raise the order, shorten the run, or ask for an accuracy.";
  }

  /** The error against the direct solution. */
  private void measure(ErrorTally tally) {
    Schedule schedule = new Schedule(Schedule.scattered(run, model), model);
    Deque<double[]> forced = new ArrayDeque<>();
    Stepper direct =
        flow.stepper(run.start(), start, ode -> Steppers.automatic(ode, Run.DEFAULT_TOLERANCE));
    run.advance(direct, start, new Sampler(schedule, start, (t, y) -> forced.add(y.clone())));
    VectorFunction toUser = Variables.toUser(model);
    double[] truth = new double[start.length];
    Rows compare =
        (t, x) -> {
          toUser.apply(t, forced.remove(), truth);
          tally.add(truth, x);
        };
    integrate(new Sampler(schedule, z0, correction(schedule, compare)), null);
  }

  /** The rows z(t). */
  void averaged(Rows rows) {
    integrate(new Sampler(new Schedule(run, model), z0, rows), null);
  }

  /** The solution Φ(z) over each step of z. */
  void follow(double until, Consumer<Stretch> sink) {
    CorrectedRows correction = correction(new Schedule(run.every(run.span()), model), (t, x) -> {});
    Stops stops = flow.stops();
    double[] z = new double[z0.length];
    integrate(
        step -> {
          PathSink.Path path =
              (t, x) -> {
                step.at(t, z);
                System.arraycopy(correction.at(t, z), 0, x, 0, x.length);
              };
          sink.accept(
              new Stretch(step.start(), step.end(), (a, b, all) -> all.add(path, a, b, stops)));
          return step.end() < until;
        },
        null);
  }

  /** Room for the rows of a trial, if making them loses little should it fail. */
  @Nullable Recording cheapRecording() {
    Schedule schedule = new Schedule(run, model);
    return schedule.count() * system.pullbackCost() <= CHEAP_ROWS
        ? Recording.ifSmall(schedule, model.states())
        : null;
  }

  /**
   * A run that ends as soon as its estimate is sure to miss the accuracy.
   *
   * @param affordable the steps are charged as {@link Work}, unless the whole is foreseen below
   *     this
   */
  SeriesEstimate trial(double accuracy, @Nullable Recording kept, double affordable) {
    StepSink sampler = kept == null ? StepSink.NONE : sampler(kept);
    Supplier<double[]> sizes = Suppliers.memoize(this::foreseenSizes);
    SeriesEstimate estimate = estimate(tally -> tally.exceeds(accuracy, sizes));
    double fieldCost = system.fieldCost();
    double pullbackCost = system.pullbackCost();
    double forcedCost = model.form().rates().stream().mapToInt(rate -> rate.nodes().size()).sum();
    double[] charged = {0};
    long[] steps = {0};
    integrate(
        step -> {
          boolean goesOn = estimate.accept(step) && sampler.accept(step);
          double operations = estimate.operations(fieldCost, pullbackCost, forcedCost);
          // The first steps are short, whatever follows.
          boolean paced = ++steps[0] > 16 || step.end() == run.until();
          foreseen = paced ? operations * run.span() / (step.end() - run.start()) : 0;
          if (!system.isPointwise() && !(paced && foreseen < affordable)) {
            Work.charge(operations - charged[0]);
            charged[0] = operations;
          }
          return goesOn;
        },
        estimate);
    return estimate;
  }

  /** The work of the whole trial at its pace so far, without deriving; 0 until it has a pace. */
  double foreseenWork() {
    return foreseen;
  }

  /** The sizes of the user's states along the averaged solution alone, which costs little. */
  private double[] foreseenSizes() {
    double[] sizes = new double[model.states().size()];
    double[] x = new double[start.length];
    VectorFunction toUser = Variables.toUser(model);
    integrate(
        step -> {
          toUser.apply(step.end(), step.last(), x);
          Arrays.setAll(sizes, i -> Math.max(sizes[i], FORESIGHT * Math.abs(x[i])));
          return true;
        },
        null);
    return sizes;
  }

  private SeriesEstimate estimate(Predicate<ErrorTally> hopeless) {
    return new SeriesEstimate(model, flow, system, run, start, z0, hopeless);
  }

  private void integrate(StepSink sink, @Nullable SeriesEstimate estimate) {
    try {
      run.advance(flow.slowStepper(system, run.start(), z0, run.stepper()), z0, sink);
    } catch (Breakdown e) {
      double[] sizes = new double[start.length];
      Arrays.setAll(sizes, i -> Math.max(Math.abs(start[i]), Math.abs(z0[i])) + Double.MIN_NORMAL);
      Optional<String> cause = SeriesDivergence.at(averaged, flow, start, sizes);
      if (cause.isEmpty() && estimate != null) {
        cause = SeriesDivergence.at(averaged, flow, estimate.worstState(), estimate.sizes());
      }
      throw new ComputationException(
          flow.domain().explain(e, "The averaged solution").getMessage()
              + " "
              + cause.orElse("The direct solver will show whether the model itself does so."),
          e);
    }
  }

  /** The largest defect, as a share of the oscillation, that raises no suspicion. */
  double convergentDefect() {
    int order =
        Math.min(averaged.truncation().order(), Math.max(1, averaged.truncation().correctors()));
    return Math.pow(CONVERGING, order);
  }

  Optional<String> divergence(SeriesEstimate estimate) {
    return estimate.worstDefect() > convergentDefect()
        ? SeriesDivergence.at(averaged, flow, estimate.worstState(), estimate.sizes())
        : Optional.empty();
  }
}
