package org.lieavg.internal.solving.envelope;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.estimate.ErrorTally;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.StateErrors;

/** The global error of an envelope: by the linearised recurrence, and against a coarser run. */
final class EnvelopeError {
  /** The most states that are kept for a finer run to compare with. */
  private static final int CHECKPOINTS = 4096;

  /** Steps are so long that the terms left out can add up to this multiple of the last one kept. */
  private static final double TAIL = 3;

  /** The shares of the run over which successive M are asked what becomes of the error. */
  private static final double[] HORIZONS = {0.05, 0.25, 1};

  /** Their answers may differ by this share of the error; an error that falls to it has faded. */
  private static final double AGREEMENT = 0.4;

  /** An error that M multiplies by more than this is growing. */
  private static final double GROWTH = 3;

  /** M is measured when the steps have raised the error by this factor, as at a tipping point. */
  private static final double SUSPECT = 1.5;

  /** An error below this share of that allowed in a step is too small to tell anything. */
  private static final double NEGLIGIBLE = 0.03;

  /** Where errors last, fewer M than this may have missed how it varies. */
  private static final int FEWEST_TESTS = 10;

  /** Where they fade, or a coarser run shows them, so many are still needed to see how b varies. */
  private static final int FEWEST_IF_FADING = 3;

  /** Room is left for so many times as many, since a test must wait for the end of a step. */
  private static final double SPARE = 2;

  /** So many periods in a row may be solved one by one before their derivative is in doubt. */
  private static final double UNMEASURED = 0.02;

  private final long periods;
  private final double tolerance;
  private final StateScales scales;

  /** The truth less the computed solution. */
  private double[] error;

  private final ErrorTally tally;
  private final DriftCheck drift;
  private final SharedBias shared;
  private final NavigableMap<Long, double[]> checkpoints = new TreeMap<>();
  private final NavigableMap<Long, double[]> coarser;
  private @Nullable PeriodDerivative linear;

  /** The largest error of each state at each phase since M was measured. */
  private double[] worst = {};

  private double[] last;
  private double[] lastBias = {};
  private long stride = 1;
  private long steps;
  private long singles;
  private int tests;
  private long testedAt;

  /** The factor by which the steps have raised the error since M was measured. */
  private double grown = 1;

  private boolean steady = true;
  private boolean faded;

  EnvelopeError(
      Run run,
      long periods,
      double tolerance,
      boolean autonomous,
      List<Integer> clocks,
      StateScales scales,
      @Nullable EnvelopeError coarse) {
    this.periods = periods;
    this.tolerance = tolerance;
    this.scales = scales;
    last = run.from();
    shared = new SharedBias(last.length, coarse == null ? null : coarse.shared);
    drift = new DriftCheck(tolerance, autonomous && clocks.isEmpty(), periods);
    error = new double[last.length];
    tally = new ErrorTally(run.scales(), run.effectiveTolerance());
    clocks.forEach(tally::straight);
    coarser = coarse == null ? new TreeMap<>() : coarse.checkpoints;
  }

  /** After a period that was solved by itself. */
  void period(SolvedPeriod node, double[] peaks) {
    steady &= ++singles <= UNMEASURED * periods;
    drift.restart();
    tally.add(peaks, peaks);
    pass(node.index() + 1, node.index() + 1, k -> node.end());
  }

  void step(
      LongStepper.Accepted accepted, PeriodDerivative known, double[] weights, double[] bias) {
    singles = 0;
    LongStep step = accepted.step();
    long count = step.next() - step.first;
    double[] x = accepted.node().start();
    steady = steady && drift.passes(step, known, weights);
    note(x, Vectors.plus(error, TAIL, accepted.within()));
    // An M that is in doubt carries nothing forward: the coarser run then shows what lasts.
    double[] carried = steady ? step.sums.power(count, error) : new double[x.length];
    double before = known.norm(error, weights);
    grown = before > 0 ? Math.max(1, grown * known.norm(carried, weights) / before) : 1;
    error =
        Vectors.plus(Vectors.plus(carried, 1, step.sums.sum(count, bias)), TAIL, accepted.local());
    // Near a singularity in slow time the terms left out need not have the sign of the last.
    note(x, Vectors.plus(error, -2 * TAIL, accepted.local()));
    // The iteration's error has no known sign.
    note(x, Vectors.plus(error, TAIL, accepted.unsettled()));
    note(x, Vectors.plus(error, -TAIL, accepted.unsettled()));
    shared.skip(count, known.sums.matrix);
    last = x;
    pass(step.first + 1, step.next(), step::at);
  }

  /** Takes a new M, and asks whether it agrees with the last on what becomes of the error. */
  void adopt(long k, PeriodDerivative next, double[] x, double[] bias) {
    double[] weights = next.weights(scales, x);
    if (steady && linear != null && next.norm(bias, weights) > next.norm(lastBias, weights)) {
      // Since the last test b may have been as large as it now is.
      error =
          Vectors.plus(error, 1, linear.sums.sum(k - testedAt, Vectors.plus(bias, -1, lastBias)));
    }
    lastBias = bias;
    shared.adopt(next, bias);
    double[] e = Vectors.plus(error, 1, bias);
    double size = Math.max(next.norm(e, weights), NEGLIGIBLE * tolerance);
    for (double horizon : HORIZONS) {
      long count = (long) (horizon * periods);
      double[] later = next.sums.power(count, e);
      double[] other = linear == null ? later : linear.sums.power(count, e);
      steady &= next.norm(later, weights) <= GROWTH * size;
      steady &= next.norm(Vectors.plus(later, -1, other), weights) <= AGREEMENT * size;
      faded =
          horizon == HORIZONS[0]
              ? next.norm(later, weights) <= AGREEMENT * next.norm(e, weights)
              : faded;
    }
    tests++;
    grown = 1;
    drift.renew();
    testedAt = k;
    tallyPhases();
    linear = next;
    worst = new double[weights.length];
    note(x, error);
  }

  /**
   * Compares the states at the start of these periods with the coarser run's, and keeps the last.
   */
  private void pass(long from, long to, LongFunction<double[]> state) {
    if (!coarser.isEmpty()) {
      for (Map.Entry<Long, double[]> known : coarser.subMap(from, true, to, true).entrySet()) {
        double[] x = state.apply(known.getKey());
        note(x, Vectors.plus(x, -1, known.getValue()));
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

  /** Notes an error e of a period that starts at x, and what it becomes at each phase. */
  private void note(double[] x, double[] e) {
    tally.add(x, Vectors.plus(x, -1, e));
    if (linear != null) {
      double[] effect = linear.effect(e);
      for (int r = 0; r < worst.length; r++) {
        double size = Math.abs(effect[r]);
        worst[r] = size > worst[r] ? size : worst[r];
      }
    }
  }

  private void tallyPhases() {
    for (int p = 1; linear != null && p < linear.path.length; p++) {
      double[] x = linear.path[p];
      tally.add(
          x, Vectors.plus(x, -1, Arrays.copyOfRange(worst, p * x.length, (p + 1) * x.length)));
    }
  }

  /** Whether M should be measured at period k, since that costs less than a finer run would. */
  boolean wantsTest(long k) {
    int left = testsToCome();
    boolean due = left > 0 && k - testedAt >= (periods - testedAt) / (SPARE * left + 1);
    return due || steady && (grown > SUSPECT || drift.isStale());
  }

  int testsToCome() {
    return (faded || !steady ? FEWEST_IF_FADING : FEWEST_TESTS) - tests;
  }

  /** Whether nothing so far has put the linearised recurrence in doubt. */
  boolean isSteady() {
    return steady;
  }

  /** Whether, at the end of the run, the estimate needs no coarser run. */
  boolean standsAlone() {
    return steady && testsToCome() <= 0;
  }

  StateErrors result() {
    double[] hidden = shared.hidden();
    for (int i = 0; i < last.length; i++) {
      // The signs are not known, so no state's share may cancel another's.
      double[] alone = new double[last.length];
      alone[i] = hidden[i];
      note(last, alone);
    }
    tallyPhases();
    StateErrors seen = tally.result();
    // The phases are seen only where M was measured, so a state's peak may have lain elsewhere.
    double[] sizes = Vectors.larger(seen.sizes(), scales.largest);
    double[] errors = seen.errors().clone();
    for (int i = 0; i < errors.length; i++) {
      errors[i] *= seen.sizes()[i] > 0 ? sizes[i] / seen.sizes()[i] : 1;
    }
    return new StateErrors(errors, sizes, seen.mixed());
  }
}
