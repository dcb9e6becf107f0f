package org.lieavg.internal.estimate;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.ml.distance.ChebyshevDistance;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.derive.Expansion;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Schedule;

/**
 * Tests the conjugacy of Lemma 6.1 at one point: follows the forced and the averaged system for one
 * period, and finds by how much they part.
 */
final class ConjugacyProbe {
  private static final int ROUNDS = 3;
  private static final int PHASES = 20;
  private static final int MAX_KINKS = 24;

  /** Times within a period, from 0 to T. Uneven, so that no harmonic vanishes at all of them. */
  final double[] offsets;

  /** The forced solution at the offsets. */
  final double[][] forced;

  /** The forced solution less the pulled-back one, after a period. */
  final double[] defect;

  /** The defect in the averaged variables. */
  final double[] kick;

  private final ForcedFlow flow;
  private final Expansion.Bound system;
  private final double period;
  private final VectorFunction[] maps;
  private final VectorFunction inverse;
  private double tolerance = 1e-12;
  private Stepper fast;
  private Stepper slow;
  private int filled;

  ConjugacyProbe(ForcedFlow flow, Expansion.Bound system, double period) {
    this.flow = flow;
    this.system = system;
    this.period = period;
    DoubleUnaryOperator next = flow.stops().until(period);
    double[] kinks = DoubleStream.iterate(0, t -> t < period, next).toArray();
    DoubleStream some =
        IntStream.range(0, MAX_KINKS).mapToDouble(i -> kinks[i * kinks.length / MAX_KINKS]);
    DoubleStream spread =
        IntStream.range(0, PHASES).mapToDouble(i -> period * (i * Schedule.GOLDEN % 1));
    offsets =
        DoubleStream.concat(DoubleStream.concat(some, spread), DoubleStream.of(period))
            .sorted()
            .distinct()
            .toArray();
    maps = Arrays.stream(offsets).mapToObj(system::pullback).toArray(VectorFunction[]::new);
    inverse = system.inverse(0);
    forced = new double[offsets.length][system.dimension()];
    defect = new double[system.dimension()];
    kick = new double[defect.length];
    fast = flow.stepper(ode -> Steppers.automatic(ode, 1e-12));
    slow = Steppers.automatic(system, 1e-12);
  }

  /** Φ at offset number j of the period that begins at t. */
  void pullback(int j, double t, double[] z, double[] out) {
    maps[j].apply(t + offsets[j], z, out);
  }

  void pullbackAt(double t, double[] z, double[] out) {
    system.pullback(t).apply(t, z, out);
  }

  /**
   * What must be added to z for its pullback to be x, at a whole number of periods. The inverse
   * series is only near Φ⁻¹, and a bias would add up over the periods, so it serves as a
   * preconditioner.
   */
  double[] shift(double t, double[] z, double[] x) {
    double[] wanted = back(t, x);
    double[] shift = new double[z.length];
    double[] moved = z.clone();
    double[] pulled = new double[z.length];
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      maps[0].apply(t, moved, pulled);
      double[] reached = back(t, pulled);
      double size = new ChebyshevDistance().compute(wanted, reached);
      if (round > 0 && !(size < before)) {
        break;
      }
      before = size;
      for (int i = 0; i < z.length; i++) {
        shift[i] += wanted[i] - reached[i];
        moved[i] = z[i] + shift[i];
      }
    }
    return shift;
  }

  private double[] back(double t, double[] x) {
    double[] z = new double[x.length];
    inverse.apply(t, x, z);
    return z;
  }

  /** The size below which a defect may be the probe's own error. */
  double noise() {
    return 10 * tolerance;
  }

  /** Follows the forced system from Φ(z) for the given part of the period that begins at t. */
  void follow(double t, double[] z, double span) {
    double[] x = new double[z.length];
    maps[0].apply(t, z, x);
    System.arraycopy(x, 0, forced[0], 0, x.length);
    filled = 1;
    // The system is periodic, so counting from 0 saves the digits that a late t would cost.
    fast.advance(
        0,
        x,
        span,
        step -> {
          for (; filled < offsets.length && offsets[filled] <= step.end(); filled++) {
            step.at(offsets[filled], forced[filled]);
          }
          return true;
        });
    System.arraycopy(x, 0, forced[offsets.length - 1], 0, x.length);
  }

  /** After {@link #follow} over a whole period: works out the defect and the kick. */
  void compare(double t, double[] z) {
    int n = z.length;
    double[] end = z.clone();
    slow.advance(0, end, period, StepSink.NONE);
    double[] pulled = new double[n];
    maps[0].apply(t + period, end, pulled);
    double[] truth = forced[offsets.length - 1];
    System.arraycopy(shift(t + period, end, truth), 0, kick, 0, n);
    double size = 0;
    for (int i = 0; i < n; i++) {
      defect[i] = truth[i] - pulled[i];
      size = Math.max(size, Math.abs(defect[i]) / Math.max(1, Math.abs(truth[i])));
    }
    retune(size);
  }

  /** Keeps the probe's own error some ten thousand times below what it measures. */
  private void retune(double size) {
    double wanted = Math.max(Run.TIGHTEST, Math.min(1e-8, size * 1e-4));
    if (wanted < tolerance / 10 || wanted > tolerance * 100) {
      tolerance = wanted;
      fast = flow.stepper(ode -> Steppers.automatic(ode, wanted));
      slow = Steppers.automatic(system, wanted);
    }
  }
}
