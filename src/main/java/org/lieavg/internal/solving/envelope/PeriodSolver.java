package org.lieavg.internal.solving.envelope;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.PeriodMap;
import org.lieavg.internal.solving.flow.TangentFlow;
import org.lieavg.internal.solving.run.Run;

/** Solves single periods of a run at one tolerance, and counts the work. */
final class PeriodSolver implements StepSink {
  /** A trial that takes so many times the steps of any true period is far from the solution. */
  private static final int RUNAWAY = 50;

  /** The periods and the steps that all the solvers of one run have taken. */
  static final class Count {
    long periods;
    long steps;

    /** In one period of the solution itself. */
    long mostSteps;
  }

  final double tolerance;

  /** The largest |x| of each state in the last period. */
  final double[] peaks;

  /** A period is solved in so many equal parts. */
  int parts = 1;

  private final PeriodGrid grid;
  private final PeriodMap map;
  private final Count count;
  private final boolean alike;
  private final StateScales scales;
  private StepSink sink = StepSink.NONE;
  private long steps;
  private long allowedSteps;
  private @Nullable TangentFlow tangent;

  PeriodSolver(
      ForcedFlow flow,
      Run run,
      PeriodGrid grid,
      boolean alike,
      double tolerance,
      StateScales scales,
      Count count) {
    this.alike = alike;
    this.scales = scales;
    this.tolerance = Math.max(Run.TIGHTEST, tolerance);
    this.grid = grid;
    this.count = count;
    map = new PeriodMap(flow, ode -> run.integrator().stepper().apply(ode, this.tolerance));
    peaks = new double[flow.dimension()];
  }

  /** Those of the last period. */
  long steps() {
    return steps;
  }

  /** Period k of the solution itself, so that a breakdown is the model's. */
  SolvedPeriod solve(long k, double[] start, StepSink watcher) {
    SolvedPeriod node = advance(k, start, grid.time(k + 1), watcher, Long.MAX_VALUE);
    count.mostSteps = Math.max(count.mostSteps, steps);
    return node;
  }

  /** The part of period k up to a time. */
  void solvePart(long k, double[] start, double until, StepSink watcher) {
    advance(k, start, until, watcher, Long.MAX_VALUE);
  }

  /**
   * Period k from a guess; the end is NaN if it cannot be solved from there. Where all periods have
   * one map the first stands in, since a long step would multiply the rounding of a late time.
   */
  SolvedPeriod attempt(long k, double[] start, StepSink watcher) {
    try {
      long j = alike ? 0 : k;
      SolvedPeriod node = advance(j, start, grid.time(j + 1), watcher, RUNAWAY * count.mostSteps);
      if (steps < allowedSteps) {
        return new SolvedPeriod(k, start, node.end());
      }
    } catch (ComputationException e) {
      // A guess may lie outside the model's domain, which only shortens the step.
    }
    double[] undefined = new double[start.length];
    Arrays.fill(undefined, Double.NaN);
    return new SolvedPeriod(k, start, undefined);
  }

  /** The end of a node's period, as {@link #attempt} gives it, along which a tangent is carried. */
  double[] differentiate(SolvedPeriod node, TangentFlow carried, StepSink watcher) {
    tangent = carried;
    double[] end = attempt(node.index(), node.start(), watcher).end();
    tangent = null;
    carried.end(variation -> 0);
    // A column costs about half of what the solution does.
    long extra = carried.steps() * end.length / 2;
    count.steps += extra;
    count.periods += Math.min(end.length, extra / Math.max(1, steps));
    return end;
  }

  private SolvedPeriod advance(
      long k, double[] start, double until, StepSink watcher, long allowed) {
    sink = watcher;
    steps = 0;
    allowedSteps = allowed;
    double[] x = start.clone();
    for (int i = 0; i < x.length; i++) {
      peaks[i] = Math.abs(x[i]);
    }
    count.periods++;
    map.assumeSizes(scales.largest);
    if (tangent == null) {
      double t = grid.time(k);
      for (int left = parts; left > 0 && steps < allowed; left--) {
        t = map.advance(t, x, left == 1 ? until : t + (until - t) / left, this);
      }
    } else {
      map.differentiate(grid.time(k), x, until, tangent, this);
    }
    return new SolvedPeriod(k, start, x);
  }

  @Override
  public boolean accept(Step step) {
    count.steps++;

    double[] x = step.last();
    for (int i = 0; i < peaks.length; i++) {
      double size = Math.abs(x[i]);
      peaks[i] = size > peaks[i] ? size : peaks[i];
    }
    return ++steps < allowedSteps && sink.accept(step);
  }
}
