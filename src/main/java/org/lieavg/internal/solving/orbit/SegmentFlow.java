package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.FrozenVariations;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.numerics.integrate.Tolerance;
import org.lieavg.internal.numerics.linear.VariableScaling;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.PeriodMap;
import org.lieavg.internal.solving.flow.TangentFlow;

/**
 * The forced flow across stretches of time, with its derivative. A breakdown becomes a
 * ComputationException. For one thread.
 */
public final class SegmentFlow {
  /**
   * A size this many times a state's peak would loosen its tolerance (see {@link
   * StateSizes#SMALL}).
   */
  private static final double OUTSIZED = 0.1 / StateSizes.SMALL;

  /** A weak field meets any tolerance in one step, but its root needs the digits of its drift. */
  private static final int STEPS_PER_CYCLE = 4;

  /** Of the run that shows the states' sizes. */
  static final double ROUGH = 1e-4;

  final ForcedFlow flow;
  final double tolerance;

  /** The scales that the model names, or 0. */
  private final double[] named;

  /**
   * The peaks of an earlier solution, if any. A stepper that does not know them takes many times
   * more steps where a state rises from 0.
   */
  private double[] expected = {};

  /** By the tolerance. */
  private final Map<Double, PeriodMap> maps = new HashMap<>();

  public SegmentFlow(ForcedFlow flow, double tolerance) {
    this.flow = flow;
    this.tolerance = tolerance;
    named = IntStream.range(0, flow.dimension()).mapToDouble(flow.sizes()::of).toArray();
  }

  private PeriodMap map(double relative) {
    double longest = flow.stops().shortestCycle() / STEPS_PER_CYCLE;
    return maps.computeIfAbsent(
        relative,
        own -> new PeriodMap(flow, ode -> Steppers.automatic(ode, Tolerance.of(own), longest)));
  }

  /** The map for a solution from x. The first call takes the sizes to expect from that. */
  private PeriodMap map(double relative, double t0, double[] x, double t1) {
    if (expected.length == 0) {
      expected = Vectors.abs(x);
      try {
        if (tolerance < ROUGH) {
          map(ROUGH).advance(t0, x.clone(), t1, step -> raise(expected, step.last()));
        }
      } catch (ComputationException breakdown) {
        expected = Vectors.abs(x);
      }
    }
    PeriodMap map = map(relative);
    map.expectSizes(x, expected);
    return map;
  }

  /** Advances x in place. */
  void advance(double t0, double[] x, double t1, StepSink sink) {
    if (t1 > t0) {
      map(tolerance, t0, x, t1).advance(t0, x, t1, sink);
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
    return VariableScaling.of(x, sizes, new double[x.length], jacobian(t0, x, t1 - t0));
  }

  /** The field's Jacobian times a length of time, with 0 where it has a singularity. */
  double[][] jacobian(double t, double[] x, double time) {
    double[][] jacobian = Jacobian.dense(flow, t, x);
    for (double[] row : jacobian) {
      Arrays.setAll(row, j -> Double.isFinite(row[j]) ? time * row[j] : 0);
    }
    return jacobian;
  }

  /**
   * Carries a tangent flow from x, with each neighbour ending later by a delay; returns the end.
   */
  double[] differentiate(double t0, double[] x, double t1, TangentFlow tangent, double delay) {
    double[] end = x.clone();
    map(tangent.tolerance, t0, x, t1).differentiate(t0, end, t1, tangent, tangent);
    tangent.end(variation -> delay);
    return end;
  }

  /** The variations along the solution from x; null if there are too many to keep. */
  @Nullable FrozenVariations frozen(
      double t0, double[] x, double t1, double wanted, double longest) {
    FrozenVariations frozen = new FrozenVariations(flow, longest);
    return map(wanted, t0, x, t1).advance(t0, x.clone(), t1, frozen) == t1 ? frozen : null;
  }
}
