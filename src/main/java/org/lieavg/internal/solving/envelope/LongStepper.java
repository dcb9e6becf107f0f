package org.lieavg.internal.solving.envelope;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Vectors;

/** Attempts long steps, and chooses the length and the order of the next. */
final class LongStepper {
  /** A step that skips fewer periods than this saves nothing. */
  static final long SHORTEST = 2;

  private static final int MAX_ORDER = PowerSums.TERMS - 1;
  private static final double SAFETY = 0.8;
  private static final double MOST_SHRINKING = 0.25;
  private static final double LEAST_SHRINKING = 0.7;

  /** A multistep formula of high order is stable only while its steps change slowly. */
  private static final double MOST_GROWTH = 2;

  /** Lengths are rounded down to so many binary digits, each of which costs a product. */
  private static final int DIGITS = 3;

  private static final int MAX_ROUNDS = 3;

  /** The iteration ends when its next correction would be below this share of the tolerance. */
  private static final double SETTLED = 0.5;

  /** A measured contraction is trusted so much less with each step. */
  private static final double AGEING = 2;

  /** And the worst of them is remembered, less this share for each that follows. */
  private static final double FADING = 0.9;

  /** M is out of date if corrections shrink by less than this factor. */
  private static final double SLOW = 0.2;

  /** M is not corrected below this contraction, nor where its powers cost more than periods do. */
  private static final double IDLE = 0.01;

  private static final int MOST_UPDATED = 80;

  /** An attempt takes about so many products of M and a vector, which cost as if so much longer. */
  private static final int PRODUCTS = 100;

  private static final int PRODUCT_OVERHEAD = 6;

  /**
   * A step that passed.
   *
   * @param local its error at its end
   * @param within its error in its middle
   * @param unsettled about what a further round of the iteration would have changed
   */
  record Accepted(
      LongStep step, SolvedPeriod node, double[] local, double[] within, double[] unsettled) {}

  private final double tolerance;
  private final StateKinds kinds;
  private final ThresholdWatch watch;

  /** Newest first. */
  private final List<SolvedPeriod> nodes = new ArrayList<>();

  private int order = 1;
  private double length = SHORTEST;
  private double lastIdeal;
  private double contraction = 1;

  /** The largest of the recent contractions. */
  private double worst;

  private boolean rejected;
  private boolean stale;
  private double operations;

  /** M as the iterations have corrected it since it was measured. */
  private @Nullable PowerSums updated;

  LongStepper(double tolerance, StateKinds kinds, ThresholdWatch watch) {
    this.tolerance = tolerance;
    this.kinds = kinds;
    this.watch = watch;
  }

  void remember(SolvedPeriod node) {
    kinds.see(node.end());
    nodes.add(0, node);
    if (nodes.size() > MAX_ORDER) {
      nodes.remove(MAX_ORDER);
    }
  }

  void forgetNodes() {
    nodes.clear();
  }

  int nodes() {
    return nodes.size();
  }

  SolvedPeriod newest() {
    return nodes.get(0);
  }

  /** Begins with the shortest step, after periods that were solved one by one. */
  void restart() {
    length = SHORTEST;
    lastIdeal = Double.POSITIVE_INFINITY;
    order = Math.max(1, nodes.size() - 1);
    rejected = false;
  }

  /** Whether the last attempt suggests measuring M again. */
  boolean isStale() {
    return stale;
  }

  /** The work of all attempts, apart from solving their periods. */
  double operations() {
    return operations;
  }

  /** Notes that M was measured again. */
  void renew() {
    stale = false;
    updated = null;
    contraction = 1;
  }

  /** The length of the next step if there is room for so many periods; below SHORTEST for none. */
  long propose(long room) {
    long periods = watch.limit(Math.min((long) length, room));
    int dropped = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(periods) - DIGITS);
    return periods >> dropped << dropped;
  }

  /**
   * Tries to skip so many periods from the state x at the start of period k, and solve the next.
   */
  @Nullable Accepted attempt(
      long k,
      double[] x,
      long periods,
      PeriodSolver solver,
      PeriodDerivative linear,
      double[] weights) {
    operations += PRODUCTS * 2 * Math.pow(x.length + PRODUCT_OVERHEAD, 2);
    PowerSums sums = sums(linear);
    SolvedPeriod earlier = null;
    List<SolvedPeriod> used = nodes.subList(0, Math.min(nodes.size(), order + 1));
    RemainderPolynomial remainder = new RemainderPolynomial(sums.matrix, used, k, x, periods);
    double[] guess =
        new LongStep(k, periods, x, remainder.predictor(order), sums, kinds).at(k + periods);
    double last = Double.NaN;
    for (int round = 0; round < MAX_ROUNDS && Vectors.finite(guess); round++) {
      SolvedPeriod node =
          solver.attempt(k + periods, guess, round == 0 ? watch.watch(k + periods) : StepSink.NONE);
      if (!Vectors.finite(node.end())) {
        break;
      } else if (round == 0 && watch.crossed()) {
        return reject(periods, 0.5);
      }
      remainder.extend(node);
      LongStep step = new LongStep(k, periods, x, remainder.corrector(order), sums, kinds);
      double[] corrected = step.at(k + periods);
      double[] correction = Vectors.plus(corrected, -1, guess);
      double change = linear.norm(correction, weights) / tolerance;
      contraction = round == 0 ? Math.min(1, Math.max(worst, AGEING * contraction)) : change / last;
      worst = round > 0 && last > 1 ? Math.max(FADING * worst, contraction) : worst;
      Errors errors = new Errors(remainder, order, periods, linear, weights);
      stale |= round > 0 && contraction > SLOW && change > SETTLED;
      if (!(errors.size <= 1)) {
        double factor = reorder(remainder, errors, periods, linear, weights, false);
        return reject(periods, factor);
      } else if (change * Math.min(1, contraction) <= SETTLED) {
        double factor = reorder(remainder, errors, periods, linear, weights, !rejected);
        double ideal = factor * (periods + 0.5);
        // An estimate passes through zero now and then, so a longer step needs two in its favour.
        double longest = Math.min(Math.max(periods, lastIdeal), MOST_GROWTH * (periods + 1));
        length = Math.min(ideal, rejected ? periods : longest);
        lastIdeal = ideal;
        rejected = false;
        remember(node);
        if (earlier != null && last > 1 && contraction > IDLE && x.length <= MOST_UPDATED) {
          updated = new PowerSums(BroydenUpdate.update(sums.matrix, earlier, node, weights));
        }
        watch.keep();
        double[] unsettled = Vectors.times(Math.min(1, contraction), correction);
        return new Accepted(step, node, errors.end, errors.middle, unsettled);
      } else if (round > 0 && !(contraction < 1)) {
        break;
      }
      earlier = node;
      guess = corrected;
      last = change;
    }
    stale = true;
    return reject(periods, 0.5);
  }

  private PowerSums sums(PeriodDerivative linear) {
    return updated != null ? updated : linear.sums;
  }

  private @Nullable Accepted reject(long periods, double factor) {
    stale |= rejected;
    rejected = true;
    length =
        periods * (factor > MOST_SHRINKING ? Math.min(factor, LEAST_SHRINKING) : MOST_SHRINKING);
    return null;
  }

  /**
   * Moves to the neighbouring order if that allows a longer step, and returns the step's factor.
   */
  private double reorder(
      RemainderPolynomial remainder,
      Errors errors,
      long periods,
      PeriodDerivative linear,
      double[] weights,
      boolean mayRaise) {
    double factor = errors.factor;
    int present = order;
    if (present > 1) {
      double lower = new Errors(remainder, present - 1, periods, linear, weights).factor;
      order = lower > factor ? present - 1 : order;
      factor = Math.max(factor, lower);
    }
    if (mayRaise && order == present && present < nodes.size()) {
      double higher = new Errors(remainder, present + 1, periods, linear, weights).factor;
      if (higher > factor) {
        order = present + 1;
        factor = higher;
      }
    }
    return factor;
  }

  /** What the oldest node of an order adds to a step: the error of the order below it. */
  private final class Errors {
    final double[] end;

    /** A fast mode is only interpolated, and so errs in the middle. */
    final double[] middle;

    /** In tolerances. */
    final double size;

    /** The multiple of the step's length that would meet the tolerance. */
    final double factor;

    Errors(
        RemainderPolynomial remainder,
        int degree,
        long periods,
        PeriodDerivative linear,
        double[] weights) {
      double[][] term = remainder.lastTerm(degree);
      end = sums(linear).solve(term, periods, periods);
      middle = sums(linear).solve(term, periods, periods / 2);
      size = Math.max(linear.norm(end, weights), linear.norm(middle, weights)) / tolerance;
      factor = SAFETY * Math.pow(size, -1.0 / (degree + 1));
    }
  }
}
