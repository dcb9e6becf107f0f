package org.lieavg.internal.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.Floquet;
import org.lieavg.internal.numerics.Multipliers;
import org.lieavg.internal.numerics.Residual;
import org.lieavg.internal.numerics.Vectors;

/**
 * The condition that a solution closes after one period. The unknowns are the states at the starts
 * of equal segments. One segment serves unless the orbit is strongly unstable: then a guess would
 * leave it long before the period is over. For one thread.
 */
final class Shooting implements OrbitEquation {
  private static final int MOST_SEGMENTS = 64;
  private static final int MOST_UNKNOWNS = 256;

  /** A mode that shrinks by more than this logarithm within one piece is lost in the error. */
  private static final double LOST = -18;

  private final SegmentFlow flow;
  private final double origin;
  private final double period;
  private final int n;
  private final int segments;

  /** The unknowns at which the segments' derivatives were last worked out, and those. */
  private double[] linearised = {};

  private List<double[][]> derivatives = List.of();

  Shooting(Definition model, int segments, double tolerance) {
    flow = new SegmentFlow(ForcedFlow.of(model), tolerance);
    origin = model.start();
    period = model.period();
    n = model.states().size();
    this.segments = segments;
  }

  /** Enough segments that a mode which grows by e^growth in a period grows by e in each. */
  static int segmentsFor(double growth, int dimension) {
    int most = Math.min(MOST_SEGMENTS, MOST_UNKNOWNS / dimension);
    return (int) Math.max(1, Math.min(most, Math.ceil(growth)));
  }

  double time(int segment) {
    return origin + (segment == segments ? period : period * segment / segments);
  }

  double[] state(double[] unknowns, int segment) {
    return Arrays.copyOfRange(unknowns, segment * n, (segment + 1) * n);
  }

  /** The unknowns that lie on a path. */
  double[] along(StatePath path) {
    return joined(k -> path.at(time(k), n));
  }

  /** A part for each segment, one after another. */
  double[] joined(IntFunction<double[]> part) {
    return IntStream.range(0, segments).mapToObj(part).flatMapToDouble(Arrays::stream).toArray();
  }

  @Override
  public @Nullable Residual at(double[] unknowns) {
    double[] sizes = new double[n];
    try {
      double[] gaps =
          gaps(unknowns, k -> flow.across(time(k), state(unknowns, k), time(k + 1), sizes));
      return new Residual(gaps, joined(k -> sizes), v -> derivative(unknowns, v));
    } catch (ComputationException breakdown) {
      // Newton's method answers with a shorter step.
      return null;
    }
  }

  private double[] derivative(double[] unknowns, double[] v) {
    try {
      return gaps(v, k -> Vectors.times(derivatives(unknowns).get(k), state(v, k)));
    } catch (ComputationException breakdown) {
      return Vectors.times(Double.NaN, v);
    }
  }

  /** At the start of each segment, the end of the one before less that start. */
  private double[] gaps(double[] starts, IntFunction<double[]> end) {
    return Vectors.plus(joined(k -> end.apply((k + segments - 1) % segments)), -1, starts);
  }

  private List<double[][]> derivatives(double[] unknowns) {
    if (!Arrays.equals(unknowns, linearised)) {
      derivatives = factors(unknowns, 1);
      linearised = unknowns.clone();
    }
    return derivatives;
  }

  /** Enough for stability; very small multipliers need {@link #allMultipliers}. */
  @Override
  public Multipliers multipliers(double[] unknowns) {
    return Floquet.of(derivatives(unknowns));
  }

  /**
   * Cuts the period into pieces until each shows the fastest decay. A mode that is too fast for the
   * affordable number of pieces gets the logarithm −∞.
   */
  Multipliers allMultipliers(double[] unknowns) {
    double affordable = Math.min(4096, 3e7 / Math.pow(n, 3));
    List<double[][]> factors = derivatives(unknowns);
    while (4 * factors.size() <= affordable && !factors.stream().allMatch(Floquet::resolves)) {
      factors = factors(unknowns, 4 * factors.size() / segments);
    }
    return Floquet.of(factors).lostBelow(LOST * factors.size());
  }

  private List<double[][]> factors(double[] unknowns, int pieces) {
    List<double[][]> factors = new ArrayList<>();
    for (int k = 0; k < segments; k++) {
      double[] x = state(unknowns, k);
      double from = time(k);
      for (int piece = 1; piece <= pieces; piece++) {
        double to = time(k + 1) - (time(k + 1) - time(k)) * (pieces - piece) / pieces;
        ForcedFlow.Monodromy end = flow.monodromy(from, x, to);
        factors.add(end.matrix());
        x = end.end();
        from = to;
      }
    }
    return factors;
  }

  /** Puts the state back on the orbit at each segment, since an unstable one would be lost. */
  Stepper anchored(Stepper inner, double[] unknowns) {
    return (t0, x, t1, sink) -> {
      boolean[] wanted = {true};
      double t = t0;
      for (int k = 1; k < segments && wanted[0]; k++) {
        double anchor = time(k);
        if (anchor > t && anchor <= t1) {
          t = inner.advance(t, x, anchor, step -> wanted[0] = sink.accept(step));
          if (t == anchor) {
            System.arraycopy(unknowns, k * n, x, 0, n);
          }
        }
      }
      return wanted[0] ? inner.advance(t, x, t1, sink) : t;
    };
  }

  /** Hands on the steps of one period. */
  void trace(double[] unknowns, StepSink sink) {
    for (int k = 0; k < segments; k++) {
      flow.advance(time(k), state(unknowns, k), time(k + 1), sink);
    }
  }

  @Override
  public double noise() {
    return 1e-11;
  }
}
