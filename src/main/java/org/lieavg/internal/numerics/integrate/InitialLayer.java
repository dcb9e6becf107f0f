package org.lieavg.internal.numerics.integrate;

import org.lieavg.internal.numerics.integrate.Breakdown.Kind;

/**
 * Crosses a transient that is too fast for the digits of t, as when a radical that lives for a
 * nanosecond starts out of balance in midsummer, or a tank drains its last drop. Those ticks of the
 * clock are solved in a time of their own that starts from 0.
 */
final class InitialLayer {
  /** In the shortest steps. A layer that outlasts a leap can be stepped through. */
  private static final double LENGTH = 1024;

  private static final int MOST_IN_A_ROW = 2;
  private static final int MOST_STEPS = 5000;

  private final SafeguardedOde guard;
  private final double tolerance;
  private int inARow;
  private double reached = Double.NaN;

  InitialLayer(SafeguardedOde guard, double tolerance) {
    this.guard = guard;
    this.tolerance = tolerance;
  }

  /** Moves x on from t, and returns the time reached; throws the breakdown if that is no help. */
  double cross(double t, double[] x, Breakdown stuck) {
    inARow = t == reached ? inARow + 1 : 1;
    if (stuck.kind() == Kind.TOO_MANY_STEPS || inARow > MOST_IN_A_ROW) {
      throw stuck;
    }
    double next = guard.within(t + LENGTH * SafeguardedOde.shortest(t));
    // A state that runs out in a finite time cannot keep its relative digits to the end.
    SafeguardedOde own = new SafeguardedOde(new FrozenOde(guard.ode, next), guard.sizes.from(x));
    Radau inner = Radau.withinLeap(own, new StepControl(own, tolerance));
    int[] steps = {0};
    try {
      if (inner.advance(0, x, next - t, step -> ++steps[0] < MOST_STEPS) == next - t) {
        reached = next;
        return next;
      }
    } catch (Breakdown alsoStuck) {
      stuck.addSuppressed(alsoStuck);
    }
    throw stuck;
  }
}
