package org.lieavg.internal.envelope;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.estimate.ErrorTally;
import org.lieavg.internal.estimate.LinearisedError;
import org.lieavg.internal.numerics.Vectors;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.StateErrors;

/** The global error of an envelope: by the linearised recurrence, and against a coarser run. */
final class EnvelopeError {
  /** The most states that are kept for a finer run to compare with. */
  private static final int CHECKPOINTS = 4096;

  /** Steps are so long that the terms left out can add up to this multiple of the last one kept. */
  private static final double TAIL = 2;

  /** The shares of the run over which successive M are asked what becomes of the error. */
  private static final double[] HORIZONS = {0.05, 0.25, 1};

  /** Their answers may differ by this share of the error; an error that falls to it has faded. */
  private static final double AGREEMENT = 0.4;

  /** An error that M multiplies by more than this is growing. */
  private static final double GROWTH = 3;

  /** An error below this share of that allowed in a step is too small to tell anything. */
  private static final double NEGLIGIBLE = 0.03;

  /** Where errors last, fewer M than this may have missed how it varies. */
  private static final int FEWEST_TESTS = 10;

  /** So many periods in a row may be solved one by one before their derivative is in doubt. */
  private static final double UNMEASURED = 0.02;

  private final long periods;
  private final double tolerance;
  private final StateScales scales;
  private final LinearisedError error;
  private final ErrorTally tally;
  private final NavigableMap<Long, double[]> checkpoints = new TreeMap<>();
  private final NavigableMap<Long, double[]> coarser;
  private final double[] truth;
  private final double[] given;
  private long stride = 1;
  private long steps;
  private long singles;
  private int tests;
  private boolean steady = true;
  private boolean faded;

  EnvelopeError(
      Run run, long periods, double tolerance, StateScales scales, @Nullable EnvelopeError coarse) {
    this.periods = periods;
    this.tolerance = tolerance;
    this.scales = scales;
    truth = new double[run.from().length];
    given = new double[truth.length];
    error = new LinearisedError(truth.length);
    tally = new ErrorTally(run.scales(), run.effectiveTolerance());
    coarser = coarse == null ? new TreeMap<>() : coarse.checkpoints;
  }

  /** After a period that was solved by itself. */
  void period(Node node, double[] peaks, @Nullable Sensitivity linear) {
    steady &= ++singles <= UNMEASURED * periods;
    tally.add(peaks, peaks);
    pass(node.index() + 1, node.index() + 1, k -> node.end(), linear);
  }

  void step(LongStepper.Accepted accepted, Sensitivity linear) {
    singles = 0;
    LongStep step = accepted.step();
    long count = step.next() - step.first;
    double[] x = accepted.node().start();
    add(x, Vectors.plus(error.error(), TAIL, accepted.within()), linear);
    error.step(
        e -> System.arraycopy(linear.sums.power(count, e), 0, e, 0, e.length),
        Vectors.plus(linear.sums.sum(count, linear.bias), TAIL, accepted.local()));
    // The iteration's error has no known sign.
    add(x, Vectors.plus(error.error(), TAIL, accepted.unsettled()), linear);
    add(x, Vectors.plus(error.error(), -TAIL, accepted.unsettled()), linear);
    pass(step.first + 1, step.next(), step::at, linear);
  }

  /** Asks a new M whether it agrees with the last on what becomes of the error so far. */
  void test(Sensitivity linear, @Nullable Sensitivity last, double[] x) {
    double[][] weights = linear.weights(scales, x);
    double[] e = Vectors.plus(error.error(), 1, linear.bias);
    double size = Math.max(linear.norm(e, weights), NEGLIGIBLE * tolerance);
    for (double horizon : HORIZONS) {
      long count = (long) (horizon * periods);
      double[] later = linear.sums.power(count, e);
      double[] other = last == null ? later : last.sums.power(count, e);
      steady &= linear.norm(later, weights) <= GROWTH * size;
      steady &= linear.norm(Vectors.plus(later, -1, other), weights) <= AGREEMENT * size;
      faded = horizon == HORIZONS[0] ? linear.norm(later, weights) <= AGREEMENT * size : faded;
    }
    tests++;
    add(x, error.error(), linear);
  }

  /**
   * Compares the states at the start of these periods with the coarser run's, and keeps the last.
   */
  private void pass(
      long from, long to, LongFunction<double[]> state, @Nullable Sensitivity linear) {
    if (!coarser.isEmpty()) {
      for (Map.Entry<Long, double[]> known : coarser.subMap(from, true, to, true).entrySet()) {
        double[] x = state.apply(known.getKey());
        if (linear == null) {
          tally.add(x, known.getValue());
        } else {
          add(x, Vectors.plus(x, -1, known.getValue()), linear);
        }
      }
    }
    if (++steps % stride == 0 || to >= periods) {
      checkpoints.put(to, state.apply(to));
    }
    if (checkpoints.size() > CHECKPOINTS) {
      boolean[] odd = {false};
      checkpoints.keySet().removeIf(k -> (odd[0] ^= true) && k < to);
      stride *= 2;
    }
  }

  /** Tallies, at each phase, an error e in a period that starts at x. */
  private void add(double[] x, double[] e, Sensitivity linear) {
    for (int p = 0; p < linear.path.length; p++) {
      double[] effect = linear.at(p, e);
      double[] at = p == 0 ? x : linear.path[p];
      for (int i = 0; i < e.length; i++) {
        truth[i] = at[i];
        given[i] = at[i] - effect[i];
      }
      tally.add(truth, given);
    }
  }

  /** Whether nothing so far has put the linearised recurrence in doubt. */
  boolean isSteady() {
    return steady;
  }

  /** Whether, at the end of the run, the estimate needs no coarser run. */
  boolean standsAlone() {
    return steady && (faded || tests >= FEWEST_TESTS);
  }

  StateErrors result() {
    return tally.result();
  }
}
