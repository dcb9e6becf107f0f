package org.lieavg.internal.solving.flow;

import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.symbolic.time.Stops;

/** Restarts a stepper at every stop. */
final class Restarts implements Stepper, StepSink {
  private final Stops stops;
  private final Piece piece;
  private final Stepper inner;
  private StepSink sink = StepSink.NONE;
  private boolean wanted;

  Restarts(Stops stops, Piece piece, Stepper inner) {
    this.stops = stops;
    this.piece = piece;
    this.inner = inner;
    piece.cycle = stops.shortestCycle();
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink receiver) {
    sink = receiver;
    wanted = true;
    piece.span = t1 - t0;
    double t = t0;
    while (t < t1 && wanted) {
      double end = stops.after(t, t1);
      double margin = Math.min(stops.margin(Math.max(-t, Math.abs(end))), (end - t) / 2);
      piece.low = stops.isEmpty() ? t : t + margin;
      piece.high = stops.isEmpty() ? end : end - margin;
      t = inner.advance(t, x, end, this);
    }
    piece.low = Double.NEGATIVE_INFINITY;
    piece.high = Double.POSITIVE_INFINITY;
    return t;
  }

  @Override
  public boolean accept(Step step) {
    wanted = sink.accept(step);
    return wanted;
  }
}
