package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.FrozenVariations;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Sizes;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Tolerance;
import org.lieavg.internal.numerics.linear.Scales;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.PeriodMap;

/**
 * The forced flow across stretches of time, with its derivative. A breakdown becomes a
 * ComputationException. For one thread.
 */
public final class SegmentFlow {
  /** Stretches whose lengths differ by less than this share differ by rounding. */
  private static final double SAME_LENGTH = 1e-13;

  /** A size this many times a state's peak would loosen its tolerance (see {@link Sizes#SMALL}). */
  private static final double OUTSIZED = 0.1 / Sizes.SMALL;

  /** Of the run that shows the states' sizes. */
  static final double ROUGH = 1e-4;

  private final ForcedFlow flow;
  private final double tolerance;

  /** The scales that the model names, or 0. */
  private final double[] named;

  /**
   * The peaks of an earlier solution, if any. A stepper that does not know them takes many times
   * more steps where a state rises from 0.
   */
  private double[] expected = {};

  private final PeriodMap values;

  /** The map of the derivatives that were last asked for, its length and its tolerance. */
  private @Nullable PeriodMap variations;

  private double length = Double.NaN;
  private double relative;

  public SegmentFlow(ForcedFlow flow, double tolerance) {
    this.flow = flow;
    this.tolerance = tolerance;
    values = new PeriodMap(flow, Double.NaN, Tolerance.of(tolerance));
    named = values.sizes();
  }

  double tolerance() {
    return tolerance;
  }

  boolean hasExactDerivatives() {
    return values.hasExactDerivatives();
  }

  /** The sizes to expect. The first call takes them from the solution through x. */
  private double[] expected(double t0, double[] x, double t1) {
    if (expected.length == 0) {
      expected = Vectors.abs(x);
      try {
        if (tolerance < ROUGH) {
          new PeriodMap(flow, Double.NaN, Tolerance.of(ROUGH))
              .advance(t0, x.clone(), t1, step -> raise(expected, step.last()));
        }
      } catch (ComputationException breakdown) {
        expected = Vectors.abs(x);
      }
    }
    return expected;
  }

  /** Advances x in place. */
  void advance(double t0, double[] x, double t1, StepSink sink) {
    if (t1 > t0) {
      values.expectSizes(x, expected(t0, x, t1));
      values.advance(t0, x, t1, sink);
    }
  }

  /**
   * The state at t1. Each of the sizes is raised to the largest on the way, or to a named scale.
   */
  double[] across(double t0, double[] x, double t1, double[] sizes) {
    double[] end = x.clone();
    double[] peaks = Vectors.abs(x);
    advance(t0, end, t1, step -> raise(peaks, step.last()));
    boolean tooLoose = Vectors.largest(Vectors.over(expected, peaks)) > OUTSIZED;
    expected = peaks;
    if (tooLoose) {
      return across(t0, x, t1, sizes);
    }
    raise(sizes, peaks);
    raise(sizes, named);
    return end;
  }

  private static boolean raise(double[] sizes, double[] x) {
    for (int i = 0; i < x.length; i++) {
      double size = Math.abs(x[i]);
      sizes[i] = size > sizes[i] ? size : sizes[i];
    }
    return true;
  }

  /** A scale for each state on the solution from x, or at x itself if that does not last. */
  public double[] scale(double t0, double[] x, double t1) {
    double[] sizes = new double[x.length];
    try {
      across(t0, x, t1, sizes);
    } catch (ComputationException breakdown) {
      sizes = Vectors.abs(x);
    }
    return Scales.of(x, sizes, new double[x.length], jacobian(t0, x, t1 - t0));
  }

  /** The field's Jacobian times a length of time, with 0 where it has a singularity. */
  double[][] jacobian(double t, double[] x, double time) {
    double[][] jacobian = Jacobian.dense(flow, t, x);
    for (double[] row : jacobian) {
      Arrays.setAll(row, j -> Double.isFinite(row[j]) ? time * row[j] : 0);
    }
    return jacobian;
  }

  ForcedFlow.Monodromy monodromy(double t0, double[] x, double t1) {
    return variations(t0, x, t1, tolerance).monodromy(t0, x);
  }

  /** The monodromy matrix times v, to a tolerance of its own. */
  double[] tangent(double t0, double[] x, double t1, double[] v, double wanted) {
    // A difference of two solutions keeps only two thirds of their digits.
    return variations(t0, x, t1, hasExactDerivatives() ? wanted : tolerance).tangent(t0, x, v);
  }

  /** The variations along the solution from x; null if there are too many to keep. */
  @Nullable FrozenVariations frozen(
      double t0, double[] x, double t1, double wanted, double longest) {
    FrozenVariations frozen = new FrozenVariations(flow, longest);
    PeriodMap map = new PeriodMap(flow, t1 - t0, Tolerance.of(wanted));
    map.expectSizes(x, expected(t0, x, t1));
    return map.advance(t0, x.clone(), t1, frozen) == t1 ? frozen : null;
  }

  private PeriodMap variations(double t0, double[] x, double t1, double wanted) {
    double time = t1 - t0;
    if (variations == null
        || wanted != relative
        || !(Math.abs(time - length) <= SAME_LENGTH * time)) {
      variations = new PeriodMap(flow, time, Tolerance.of(wanted));
      length = time;
      relative = wanted;
    }
    variations.expectSizes(x, expected(t0, x, t1));
    return variations;
  }
}
