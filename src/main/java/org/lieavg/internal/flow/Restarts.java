package org.lieavg.internal.flow;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.compile.Sparsity;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.time.Stops;

/**
 * Restarts a stepper at every stop. The ends of each piece are evaluated from just inside it, so
 * that a jump gives the value on the right side.
 */
final class Restarts implements Stepper, StepSink {
  private final Stops stops;
  private final Stepper inner;
  private double low;
  private double high;
  private StepSink sink = StepSink.NONE;
  private boolean wanted;

  Restarts(Ode ode, Stops stops, Function<Ode, Stepper> method) {
    this.stops = stops;
    this.inner =
        method.apply(
            new Ode() {
              @Override
              public int dimension() {
                return ode.dimension();
              }

              @Override
              public void rates(double t, double[] x, double[] out) {
                ode.rates(inside(t), x, out);
              }

              @Override
              public @Nullable Jacobian jacobian() {
                Jacobian exact = ode.jacobian();
                return exact == null
                    ? null
                    : Sparsity.jacobian(
                        exact.rows(),
                        exact.columns(),
                        (t, x, out) -> exact.values(inside(t), x, out));
              }
            });
  }

  private double inside(double t) {
    return t < low ? low : t > high ? high : t;
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink receiver) {
    DoubleUnaryOperator next = stops.until(t1);
    sink = receiver;
    wanted = true;
    double t = t0;
    while (t < t1 && wanted) {
      double end = next.applyAsDouble(t);
      double margin = Math.min(stops.margin(end), (end - t) / 2);
      low = t + margin;
      high = end - margin;
      t = inner.advance(t, x, end, this);
    }
    return t;
  }

  @Override
  public boolean accept(Step step) {
    wanted = sink.accept(step);
    return wanted;
  }
}
