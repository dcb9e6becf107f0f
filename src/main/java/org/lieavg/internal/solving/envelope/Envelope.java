package org.lieavg.internal.solving.envelope;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Progress;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.TangentFlow;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;

/**
 * One pass over a run: long steps where they pay, and period by period elsewhere. It can be paused
 * after any step. The run's tolerance is the one that the direct solver starts from.
 */
public final class Envelope {

  /** The periods that are solved one by one before the first long step, for fast modes to die. */
  private static final int FIRST_WAIT = 4;

  /** After long steps that saved nothing, the wait is so much longer. */
  private static final double PATIENCE = 1.5;

  /** M is measured again when the run has cost so many times what that costs. */
  private static final int RENEWAL = 8;

  private final ForcedFlow flow;
  private final PeriodGrid grid;
  private final PeriodSolvers solvers;
  private final PeriodSolver.Count count;
  private final PeriodSolver.Count rowCount = new PeriodSolver.Count();
  private final StateScales scales;
  private final SlowEvents events;
  private final ThresholdWatch watch;
  private final LongStepper stepper;
  private final EnvelopeError error;
  private final StabilityWatch stability;

  private final Supplier<TangentFlow> tangent;

  private EnvelopeSink sink = EnvelopeSink.NONE;
  private @Nullable PeriodDerivative linear;
  private long measuredAt = -1;

  /** The count of the solver's steps at which M is measured again. */
  private long dueAt;

  /** The next period, and the state at its start. */
  private long index;

  private double[] x;
  private boolean leaping;
  private double wait = FIRST_WAIT;
  private long waitsUntil = FIRST_WAIT;

  /** The periods saved before the present stretch of long steps. */
  private long savedBefore;

  /**
   * @param period the model's, or a multiple of it
   * @param tolerance the error allowed in a long step
   * @param coarse a finished pass to compare with
   */
  public Envelope(
      Definition given, double period, Run run, double tolerance, @Nullable Envelope coarse) {
    Definition model = given.startedAt(run.start(), run.from());
    grid = new PeriodGrid(run, period);
    flow = ForcedFlow.of(model);
    x = run.from();
    tangent =
        Suppliers.memoize(
            () ->
                new TangentFlow(
                    flow, List.of(), flow.dimension(), Math.sqrt(run.effectiveTolerance())));
    scales = new StateScales(flow.sizes(), x.length);
    scales.seeSigns(x);
    events = new SlowEvents(model, run, grid);
    watch =
        new ThresholdWatch(
            flow.thresholds(grid.period()), model.values(), x.length, grid.period(), tolerance);
    stepper = new LongStepper(tolerance, new StateKinds(model, flow, x), watch);
    error =
        new EnvelopeError(
            run,
            grid.whole(),
            tolerance,
            events.none,
            flow.analysis.clocks,
            scales,
            coarse == null ? null : coarse.error);
    solvers = new PeriodSolvers(flow, run, grid, events.none, scales, tolerance);
    count = solvers.count;
    stability = new StabilityWatch(grid.whole(), x.length);
  }

  /** Hands on the states at the scheduled times. To be called before the first step. */
  public void writeRows(Schedule schedule, Rows rows) {
    sink = new EnvelopeRows(schedule, grid, solvers.forRows(rowCount), rows, x.length);
  }

  /** Takes the periods from first up to next, with a new array for the state at each start. */
  public interface Starts {
    void accept(long first, long next, LongFunction<double[]> start);
  }

  /** Hands on the starts of the periods, as many at a time as a step covers. */
  public void writeStarts(Starts starts) {
    sink =
        new EnvelopeSink() {
          @Override
          public StepSink period(long k, double[] start) {
            starts.accept(k, k + 1, same -> start.clone());
            return StepSink.NONE;
          }

          @Override
          public void step(LongStep step) {
            starts.accept(step.first, step.next(), step::at);
          }
        };
  }

  public void stopWriting() {
    sink = EnvelopeSink.NONE;
  }

  /** Takes all the remaining steps, and shows the progress. */
  public void finish() {
    try (Progress progress = Progress.start("Solving")) {
      while (!isOver()) {
        advance();
        progress.advance((double) index / (grid.whole() + 1));
      }
    }
  }

  /** Takes one step, or attempts one. The pass must not be over. */
  public void advance() {
    long room = Math.min(events.next(index) - 1 - index, events.longest);
    if (!leaping && index >= waitsUntil && room >= PeriodDerivative.cost(x.length)) {
      savedBefore = index - count.periods;
      stepper.restart();
      leaping = measure(true);
      if (!leaping) {
        rest();
      }
    }
    long periods = leaping ? stepper.propose(Math.min(room, stability.longest(index))) : 0;
    if (periods >= LongStepper.SHORTEST && linear != null) {
      leap(periods, linear);
    } else {
      if (leaping) {
        rest();
      }
      solvePeriod();
    }
  }

  private void rest() {
    leaping = false;
    wait = index - count.periods > savedBefore ? FIRST_WAIT : PATIENCE * Math.max(wait, x.length);
    waitsUntil = index + (long) wait;
  }

  private void solvePeriod() {
    // Only the last periods of a wait become nodes of a long step.
    boolean watched = index + PowerSums.TERMS >= waitsUntil;
    StepSink rows = sink.period(index, x);
    StepSink ranges = watched ? watch.watch(index) : StepSink.NONE;
    SolvedPeriod node = solvers.single(index, x, step -> ranges.accept(step) && rows.accept(step));
    if (!watched) {
      watch.restart();
    }
    scales.seePeaks(solvers.tight.peaks);
    scales.seeSigns(node.end());
    error.period(node, solvers.tight.peaks);
    stepper.remember(node);
    // No polynomial fits the nodes on both sides of an event or a threshold.
    if (watched && watch.keepSingle() || events.next(index) == index) {
      stepper.forgetNodes();
      waitsUntil = Math.max(waitsUntil, index + 1 + FIRST_WAIT);
    }
    x = node.end();
    index++;
  }

  private void leap(long periods, PeriodDerivative known) {
    double[] weights = known.weights(scales, x);
    boolean outdated = count.steps >= dueAt || stepper.isStale() || error.wantsTest(index);
    boolean tightened = solvers.tighten(index, periods, known, weights);
    if (tightened
        || (outdated || stability.isDue(index)) && measuredAt != stepper.newest().index()) {
      if (!measure(tightened || outdated || error.testsToCome() > 0)) {
        rest();
      }
      return;
    }
    LongStepper.Accepted accepted =
        stepper.attempt(index, x, periods, solvers.nodes, known, weights);
    if (accepted != null) {
      scales.seePeaks(solvers.nodes.peaks);
      error.step(accepted, known, weights, solvers.bias);
      stability.step(accepted.step(), known, weights);
      sink.step(accepted.step());
      index = accepted.step().next();
      x = accepted.step().at(index);
      scales.seeSigns(x);
    }
  }

  /** Measures M at the newest node, and b too unless only the multipliers are wanted. */
  private boolean measure(boolean whole) {
    SolvedPeriod node = stepper.newest();
    long before = count.steps;
    PeriodDerivative measured =
        PeriodDerivative.measure(
            node, solvers.differences, tangent.get(), scales.largest, watch.watch(node.index()));
    measuredAt = node.index();
    if (measured == null) {
      return false;
    }
    Arrays.stream(measured.path).forEach(scales::seeSigns);
    if (whole && !solvers.calibrate(node, measured)) {
      return false;
    }
    stability.adopt(node.index(), measured.multipliers);
    dueAt = whole ? count.steps + RENEWAL * (count.steps - before) : dueAt;
    watch.keep();
    watch.followOpenings(measured.hasFastState());
    stepper.renew();
    error.adopt(node.index(), measured, node.start(), solvers.bias);
    linear = measured;
    return true;
  }

  public boolean isOver() {
    return grid.time(index) == grid.until();
  }

  /** The periods that a measurement of M takes, and so the least that a long step must save. */
  public static int overhead(int dimension) {
    return PeriodDerivative.cost(dimension);
  }

  /** The periods that the pass has covered. */
  public long covered() {
    return index;
  }

  /** The whole periods in the run. */
  public long periods() {
    return grid.whole();
  }

  /** The periods that the pass has solved, apart from those for rows. */
  public long solved() {
    return count.periods;
  }

  /** The work so far, in the operations of {@link org.lieavg.internal.Work}. */
  public double operations() {
    return (count.steps + rowCount.steps) * operationsPerStep() + stepper.operations();
  }

  public double operationsPerPeriod() {
    return count.steps * operationsPerStep() / count.periods;
  }

  private double operationsPerStep() {
    return Steppers.operationsPerStep(flow.operations(), x.length);
  }

  /** The state at the start of the next period. */
  public double[] state() {
    return x.clone();
  }

  /** Whether the solution has been unstable for so long that rounding errors decide it. */
  public boolean isLost() {
    return stability.isLost();
  }

  public StateErrors errors() {
    return error.result();
  }

  /**
   * Whether {@link #errors} may yet be trusted without a coarser pass; at the end, whether it is.
   */
  public boolean standsAlone() {
    return !watch.hasMet() && (isOver() ? error.standsAlone() : error.isSteady());
  }
}
