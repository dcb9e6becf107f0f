package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * The flow between any times, set up once. It keeps its step size, its choice between explicit and
 * stiff steps, and the sizes of the states from call to call. A breakdown becomes a
 * ComputationException. For one thread.
 */
public final class PeriodMap {
  private final ForcedFlow flow;

  private final StateSizes sizes;
  private final Stepper stepper;
  private final int n;

  public PeriodMap(ForcedFlow flow, double tolerance) {
    this(flow, ode -> Steppers.automatic(ode, tolerance));
  }

  public PeriodMap(ForcedFlow flow, Function<Ode, Stepper> integrator) {
    this.flow = flow;

    n = flow.dimension();

    sizes = flow.sizes();
    stepper = flow.stepper(sizes, integrator);
  }

  public double advance(double t0, double[] x, double t1, StepSink sink) {
    try {
      return stepper.advance(t0, x, t1, sink);
    } catch (Breakdown e) {
      throw flow.domain().explain(e, "The solution");
    }
  }

  /**
   * Moves x on, and with it the variations of a tangent flow. The sink must hand the steps to that.
   */
  public double differentiate(
      double t0, double[] x, double t1, TangentFlow tangent, StepSink sink) {
    sizes.see(x);
    double[] peaks = IntStream.range(0, n).mapToDouble(sizes::expected).toArray();
    tangent.start(Vectors.times(flow.depths(x, peaks), peaks));
    return advance(t0, x, t1, sink);
  }

  /**
   * Takes these as the peaks of the solution from x, in place of the sizes that were found. A state
   * that starts at 0 is in no trough, since it cannot grow back from itself.
   */
  public void expectSizes(double[] x, double[] peaks) {

    double[] seen = new double[n];
    Arrays.setAll(seen, i -> x[i] == 0 ? 0 : peaks[i]);
    sizes.forget();
    sizes.see(seen);
    for (int i = 0; i < n; i++) {
      sizes.foresee(i, peaks[i]);
    }
  }

  /** Takes these as the largest sizes so far, in place of those that were found. */
  public void assumeSizes(double[] peaks) {
    sizes.assume(peaks);
  }
}
