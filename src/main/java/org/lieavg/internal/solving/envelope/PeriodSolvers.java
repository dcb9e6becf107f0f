package org.lieavg.internal.solving.envelope;

import java.util.function.BinaryOperator;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;

/**
 * The direct solver at the three tolerances of a pass. Of a node only the end counts, in which the
 * errors of fast modes have died out, so its tolerance follows the error that is measured there.
 */
final class PeriodSolvers {
  /** The factor between one tolerance and the next. */
  private static final double RUNG = 10;

  /** Beyond this tolerance the solver's estimates of its own error mean little. */
  private static final double LOOSEST = 1e-3;

  /** The nodes' errors in one step may add up to this share of the step's tolerance. */
  private static final double NOISE = 0.3;

  /** A looser tolerance is taken if in the whole run they add up to no more than this share. */
  private static final double QUIET = 0.1;

  /** What is left of b after a measurement that finds less. */
  private static final double MEMORY = 0.7;

  /** A tighter solver that takes fewer than so many times the steps may share the nodes' error. */
  private static final double REFINED = 1.2;

  final PeriodSolver.Count count = new PeriodSolver.Count();

  /** For the nodes of long steps. */
  PeriodSolver nodes;

  /** For M, which must be right at all phases. */
  PeriodSolver differences;

  /** For the periods that are solved one by one. */
  PeriodSolver tight;

  /** b: the truth less a node's end, as last measured. */
  double[] bias;

  private final ForcedFlow flow;
  private final Run run;
  private final PeriodGrid grid;
  private final boolean alike;
  private final StateScales scales;
  private final double tolerance;
  private double ceiling = LOOSEST;

  /** A tighter tolerance has been seen to add none to so many steps, so the period must be cut. */
  private long fixedSteps;

  /** Nodes after this period come from the present solver for nodes. */
  private long chosenAt;

  /** A looser tolerance has been seen to save none of so many steps in a period. */
  private long futile;

  /**
   * @param alike whether all periods have one map
   * @param tolerance the error allowed in a long step
   */
  PeriodSolvers(
      ForcedFlow flow,
      Run run,
      PeriodGrid grid,
      boolean alike,
      StateScales scales,
      double tolerance) {
    this.flow = flow;
    this.run = run;
    this.grid = grid;
    this.alike = alike;
    this.scales = scales;
    this.tolerance = tolerance;
    differences = solver(run.mixed(), run.effectiveTolerance(), count);
    tight = solver(run.mixed(), differences.tolerance / RUNG, count);
    nodes = differences;
    bias = new double[flow.dimension()];
  }

  private PeriodSolver solver(Run options, double accuracy, PeriodSolver.Count counter) {
    return new PeriodSolver(flow, options, grid, alike, accuracy, scales, counter);
  }

  /** Solves period k of the solution by itself. */
  SolvedPeriod single(long k, double[] x, StepSink watcher) {
    chosenAt = k;
    return tight.solve(k, x, watcher);
  }

  /** A solver for rows: of their own, so that the pass is the same whatever it writes. */
  PeriodSolver forRows(PeriodSolver.Count counter) {
    return solver(run.mixed(), tight.tolerance, counter);
  }

  /**
   * Measures b in the period that M was measured in, and loosens the nodes' tolerance if it may. A
   * solver's error depends on the step and the method that it was left with, and a new one starts
   * with care. So b is the larger of two samples, and outlasts a lucky pair.
   */
  boolean calibrate(SolvedPeriod node, PeriodDerivative linear) {
    double[] weights = linear.weights(scales, node.start());
    BinaryOperator<double[]> larger =
        (a, b) -> linear.norm(a, weights) > linear.norm(b, weights) ? a : b;
    double[] usual = linear.path[linear.path.length - 1];
    double[] truth = truth(node, usual);
    boolean own = node.index() > chosenAt;
    double[] first = own ? node.end() : end(nodes, node);
    double[] second = nodes == differences ? usual : end(nodes, node);
    double[] fresh = larger.apply(Vectors.plus(truth, -1, first), Vectors.plus(truth, -1, second));
    bias = larger.apply(Vectors.times(own ? MEMORY : 0, bias), fresh);
    while (isQuiet(bias, linear, weights)
        && nodes.steps() > futile
        && RUNG * nodes.tolerance <= ceiling) {
      PeriodSolver looser = solver(run, RUNG * nodes.tolerance, count);
      double[] error = Vectors.plus(truth, -1, end(looser, node));
      if (isQuiet(error, linear, weights)) {
        error = larger.apply(error, Vectors.plus(truth, -1, end(looser, node)));
      }
      if (!isQuiet(error, linear, weights)) {
        ceiling = nodes.tolerance;
      } else if (looser.steps() >= nodes.steps()) {
        // Where kinks set the steps, the error says nothing of periods in which they have moved.
        futile = nodes.steps();
      } else {
        nodes = looser;
        chosenAt = node.index();
        bias = error;
      }
    }
    boolean finite = Vectors.finite(bias);
    bias = finite ? bias : new double[bias.length];
    return finite;
  }

  /** The end of a node's period by a solver that takes other steps than the one for nodes. */
  private double[] truth(SolvedPeriod node, double[] usual) {
    PeriodSolver finer = nodes.tolerance > differences.tolerance ? differences : tight;
    if (nodes.steps() != fixedSteps) {
      double[] end = finer == differences ? usual : end(tight, node);
      // Where a state hardly moves in a period, the steps are as long as the kinks allow.
      if (finer.steps() > REFINED * nodes.steps()) {
        return end;
      }
      fixedSteps = nodes.steps();
    }
    finer.parts = (int) nodes.steps() + 1;
    double[] end = end(finer, node);
    finer.parts = 1;
    return end;
  }

  private static double[] end(PeriodSolver solver, SolvedPeriod node) {
    return solver.attempt(node.index(), node.start(), StepSink.NONE).end();
  }

  private boolean isQuiet(double[] error, PeriodDerivative linear, double[] weights) {
    double whole = linear.norm(linear.sums.sum(grid.whole(), error), weights);
    return Math.max(whole, linear.norm(error, weights)) <= QUIET * tolerance;
  }

  /** Tightens the nodes' tolerance if a step of so many periods from k needs it, and says so. */
  boolean tighten(long k, long periods, PeriodDerivative linear, double[] weights) {
    // No tolerance takes away the noise that the rounding of time makes.
    double rounding = Math.ulp(alike ? grid.start() : grid.time(k)) / grid.period();
    if (nodes.tolerance <= Math.max(RUNG * Run.TIGHTEST, rounding)
        || linear.norm(linear.sums.sum(periods, bias), weights) <= NOISE * tolerance) {
      return false;
    }
    ceiling = nodes.tolerance / RUNG;
    chosenAt = k - 1;
    if (nodes == differences) {
      differences = tight;
      tight = solver(run.mixed(), differences.tolerance / RUNG, count);
    }
    boolean apart = ceiling > Math.sqrt(RUNG) * differences.tolerance;
    nodes = apart ? solver(run, ceiling, count) : differences;
    return true;
  }
}
