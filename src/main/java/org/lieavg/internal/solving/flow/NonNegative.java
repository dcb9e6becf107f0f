package org.lieavg.internal.solving.flow;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;

/**
 * Reports 0 where a state that the equations keep from turning negative is negative. That happens
 * only within the error allowed, and 0 is nearer to the truth.
 */
final class NonNegative implements Stepper, StepSink, Step {
  private final Stepper inner;
  private final Function<double[], boolean[]> kept;
  private final double[] last;
  private boolean[] mask = {};
  private StepSink sink = StepSink.NONE;
  private @Nullable Step step;

  /** The function tells which states stay non-negative from a given start. */
  NonNegative(Stepper inner, Function<double[], boolean[]> kept, int dimension) {
    this.inner = inner;
    this.kept = kept;
    last = new double[dimension];
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink receiver) {
    mask = kept.apply(x);
    sink = receiver;
    double t = inner.advance(t0, x, t1, receiver == StepSink.NONE ? receiver : this);
    clip(x);
    return t;
  }

  private void clip(double[] x) {
    for (int i = 0; i < mask.length; i++) {
      x[i] = x[i] <= 0 && mask[i] ? 0 : x[i];
    }
  }

  @Override
  public boolean accept(Step next) {
    step = next;
    System.arraycopy(next.last(), 0, last, 0, last.length);
    clip(last);
    return sink.accept(this);
  }

  private Step step() {
    return Objects.requireNonNull(step);
  }

  @Override
  public double start() {
    return step().start();
  }

  @Override
  public double end() {
    return step().end();
  }

  @Override
  public double[] last() {
    return last;
  }

  @Override
  public void at(double t, double[] out) {
    step().at(t, out);
    clip(out);
  }
}
