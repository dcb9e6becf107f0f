package org.lieavg.internal.orbit;

import java.util.Arrays;
import org.lieavg.ComputationException;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.numerics.Scales;
import org.lieavg.internal.numerics.Vectors;

/** The forced flow across a stretch of time, with its derivative. For one thread. */
public record SegmentFlow(ForcedFlow flow, double tolerance) {
  /** Advances x in place. A breakdown becomes a ComputationException. */
  void advance(double t0, double[] x, double t1, StepSink sink) {
    try {
      flow.stepper(ode -> Steppers.automatic(ode, tolerance)).advance(t0, x, t1, sink);
    } catch (Breakdown e) {
      throw flow.domain().explain(e, "The solution");
    }
  }

  /** The state at t1. Each of the sizes is raised to the largest value on the way. */
  double[] across(double t0, double[] x, double t1, double[] sizes) {
    Arrays.setAll(sizes, i -> Math.max(sizes[i], Math.abs(x[i])));
    advance(
        t0,
        x.clone(),
        t1,
        step -> {
          Arrays.setAll(sizes, i -> Math.max(sizes[i], Math.abs(step.last()[i])));
          return true;
        });
    return monodromy(t0, x, t1).end();
  }

  /** A scale for each state on the solution from x, or at x itself if that does not last. */
  public double[] scale(double t0, double[] x, double t1) {
    double[] sizes = new double[x.length];
    try {
      across(t0, x, t1, sizes);
    } catch (ComputationException breakdown) {
      sizes = Vectors.abs(x);
    }
    double[][] jacobian = Jacobian.dense(flow, t0, x);
    for (double[] row : jacobian) {
      Arrays.setAll(row, j -> Double.isFinite(row[j]) ? (t1 - t0) * row[j] : 0);
    }
    return Scales.of(x, sizes, new double[x.length], jacobian);
  }

  ForcedFlow.Monodromy monodromy(double t0, double[] x, double t1) {
    return flow.monodromy(t0, x, t1, tolerance);
  }
}
