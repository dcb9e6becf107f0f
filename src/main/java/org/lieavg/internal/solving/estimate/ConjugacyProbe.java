package org.lieavg.internal.solving.estimate;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.PicardPeriod;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/**
 * Tests the conjugacy of Lemma 6.1 at one point: follows the forced and the averaged system for one
 * period, and finds by how much they part. Every period begins at the same phase.
 */
final class ConjugacyProbe {
  /** Each round of inverting Φ gains the order of the series, so few are needed. */
  private static final int ROUNDS = 3;

  /** Errors peak at kinks, but measured forcing has hundreds, so only this many are sampled. */
  private static final int MAX_KINKS = 24;

  /** The probe's own error as a share of the defect: kicks may cancel to a hundredth of theirs. */
  private static final double PRECISION = 1e-4;

  private static final double LOOSEST = 1e-6;
  private static final double FIRST_TOLERANCE = 1e-10;

  /** The steppers' estimates are cautious: a period errs by at most about so many tolerances. */
  private static final double PERIOD_ERROR = 0.1;

  /** Nor can it err by less than the rounding of its steps. */
  private static final double ROUNDING = 1e-14;

  /** Times within a period, from 0 to T. */
  final double[] offsets;

  /** The forced solution at the offsets. */
  final double[][] forced;

  /** The forced solution less the pulled-back one, after a period. */
  final double[] defect;

  /** The defect in the averaged variables. */
  final double[] kick;

  /** The averaged solution after a period, to which the kick is added. */
  final double[] end;

  /** The largest size that each state has had in any probe; never 0. */
  final double[] sizes;

  private final ForcedFlow flow;
  private final Expansion.Bound system;
  private final double period;
  private final double phase;
  private final VectorFunction[] maps;
  private final VectorFunction inverse;
  private final double tightest;
  private double tolerance;
  private final @Nullable PicardPeriod picard;
  private @Nullable Stepper fast;
  private long steps;
  private Stepper slow;
  private int filled;

  /** The largest entry of the last defect, over its state's size. */
  private double share;

  /**
   * @param negligible an error in one period, as a share of a state's size, that nobody would miss
   */
  ConjugacyProbe(
      ForcedFlow flow, Expansion.Bound system, double period, double start, double negligible) {
    tightest = Math.min(LOOSEST, Math.max(ROUNDING, negligible) / PERIOD_ERROR);
    double first = Math.max(tightest, FIRST_TOLERANCE);
    tolerance = first;
    this.flow = flow;
    this.system = system;
    this.period = period;
    // The system is periodic, so counting from the first period saves the digits of a late t.
    phase = start - period * Math.floor(start / period);
    DoubleUnaryOperator next = flow.stops().until(phase + period);
    double[] kinks = DoubleStream.iterate(phase, t -> t < phase + period, next).toArray();
    DoubleStream some =
        IntStream.range(0, MAX_KINKS).mapToDouble(i -> kinks[i * kinks.length / MAX_KINKS] - phase);
    offsets = DoubleStream.concat(some, SampledPhases.of(period)).sorted().distinct().toArray();
    maps =
        Arrays.stream(offsets)
            .mapToObj(t -> system.pullback(start + t))
            .toArray(VectorFunction[]::new);
    inverse = system.inverse(start);
    int n = system.dimension();
    forced = new double[offsets.length][n];
    defect = new double[n];
    kick = new double[n];
    end = new double[n];
    sizes = new double[n];
    Arrays.fill(sizes, Double.MIN_NORMAL);
    picard =
        kinks.length == 1 && !flow.needsWatching() ? new PicardPeriod(flow, phase, offsets) : null;
    slow = Steppers.automatic(system, first);
  }

  /** Φ at offset number j of the period that begins at t. */
  void pullback(int j, double t, double[] z, double[] out) {
    maps[j].apply(t + offsets[j], z, out);
  }

  /**
   * What must be added to z for its pullback to be x, at a whole number of periods. The inverse
   * series is only near Φ⁻¹, and a bias would add up over the periods, so it serves as a
   * preconditioner. Leaves x - Φ(z) as the defect.
   */
  double[] shift(double t, double[] z, double[] x) {
    int n = z.length;
    double[] wanted = new double[n];
    double[] reached = new double[n];
    double[] shift = new double[n];
    double[] moved = z.clone();
    double[] pulled = new double[n];
    inverse.apply(t, x, wanted);
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      maps[0].apply(t, moved, pulled);
      if (round == 0) {
        Arrays.setAll(defect, i -> x[i] - pulled[i]);
      }
      inverse.apply(t, pulled, reached);
      double gap = 0;
      for (int i = 0; i < n; i++) {
        gap = Math.max(gap, Math.abs(wanted[i] - reached[i]) / sizes[i]);
      }
      if (round > 0 && !(gap < before)) {
        break;
      }
      for (int i = 0; i < n; i++) {
        shift[i] += wanted[i] - reached[i];
        moved[i] = z[i] + shift[i];
      }
      // The next round would shrink the gap by the same factor again.
      if (round > 0 && gap * gap < PRECISION * before * before) {
        break;
      }
      before = gap;
    }
    return shift;
  }

  /** The share of a state's size below which a defect may be the probe's own error. */
  double noise() {
    return PERIOD_ERROR * tolerance + ROUNDING;
  }

  /** Follows the forced system from Φ(z) for the given part of the period that begins at t. */
  void follow(double t, double[] z, double span) {
    maps[0].apply(t, z, forced[0]);
    follow(forced[0], span);
  }

  /** The same from x itself. */
  void follow(double[] x, double span) {
    System.arraycopy(x, 0, forced[0], 0, x.length);
    if (picard == null || !picard.solve(forced, span, noise())) {
      takeSteps(x.clone(), span);
    }
    for (double[] sample : forced) {
      for (int i = 0; i < x.length; i++) {
        double size = Math.abs(sample[i]);
        sizes[i] = size > sizes[i] ? size : sizes[i];
      }
    }
  }

  private void takeSteps(double[] x, double span) {
    fast = fast != null ? fast : flow.stepper(ode -> Steppers.automatic(ode, tolerance));
    filled = 1;
    fast.advance(
        phase,
        x,
        phase + span,
        step -> {
          steps++;
          for (; filled < offsets.length && phase + offsets[filled] <= step.end(); filled++) {
            step.at(phase + offsets[filled], forced[filled]);
          }
          return true;
        });
    System.arraycopy(x, 0, forced[offsets.length - 1], 0, x.length);
  }

  /** The work of following the forced system in all probes, given that of its rates. */
  double operations(double rates) {
    int n = sizes.length;
    return steps * Steppers.operationsPerStep(rates, n)
        + (picard == null ? 0 : picard.operations(rates));
  }

  /** After {@link #follow} over a whole period: works out the defect and the kick. */
  void compare(double t, double[] z) {
    int n = z.length;
    System.arraycopy(z, 0, end, 0, n);
    slow.advance(0, end, period, StepSink.NONE);
    double[] truth = forced[offsets.length - 1];
    System.arraycopy(shift(t + period, end, truth), 0, kick, 0, n);
    share = 0;
    for (int i = 0; i < n; i++) {
      share = Math.max(share, Math.abs(defect[i]) / sizes[i]);
    }
  }

  /**
   * Chooses the tolerance of the next probe. New steppers must find their step again, so it changes
   * only by large factors.
   *
   * @param harmless an error of the kicks, as a share of the sizes, that the estimate can bear
   */
  void retune(double harmless) {
    double noise = Math.max(harmless, share * PRECISION);
    double wanted = Math.max(tightest, Math.min(LOOSEST, noise / PERIOD_ERROR));
    if (wanted < tolerance / 5 || wanted > tolerance * 5) {
      tolerance = wanted;
      fast = null;
      slow = Steppers.automatic(system, wanted);
    }
  }
}
