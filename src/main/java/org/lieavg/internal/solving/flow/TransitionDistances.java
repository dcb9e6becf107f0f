package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.List;
import org.lieavg.internal.model.analysis.NarrowTerms;
import org.lieavg.internal.numerics.integrate.SwitchDistance;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/**
 * How far each state is from the places where the rates change abruptly. A stiff term can hold a
 * state far nearer to one than the tolerance, as a diode or dry friction does; steps that may err
 * by more than that distance then stick, or switch at random. For one stepper.
 */
final class TransitionDistances implements SwitchDistance {
  /** A move within this share of every distance leaves them as they were. */
  private static final double NEAR = 0.1;

  private final VectorFunction function;

  /** The state that each distance belongs to, and whether it is from a smoothed jump. */
  private final int[] states;

  private final boolean[] smooth;

  /** The distances at the start of the step, and at the last point asked about. */
  private final double[] first;

  private final double[] last;

  /** That point: its time, and the state that each distance belongs to. */
  private double time = Double.NaN;

  private final double[] point;

  TransitionDistances(List<NarrowTerms.Distance> distances, VectorFunction function) {
    this.function = function;
    states = new int[distances.size()];
    smooth = new boolean[states.length];
    for (int k = 0; k < states.length; k++) {
      states[k] = distances.get(k).state();
      smooth[k] = distances.get(k).smooth();
    }
    first = new double[states.length];
    last = new double[states.length];
    point = new double[states.length];
  }

  @Override
  public void leave(double t, double[] x, double[] out) {
    measure(t, x);
    Arrays.fill(out, Double.POSITIVE_INFINITY);
    for (int k = 0; k < states.length; k++) {
      first[k] = last[k];
      out[states[k]] = first[k] < out[states[k]] ? first[k] : out[states[k]];
    }
  }

  @Override
  public void reach(double t, double[] x, double[] out) {
    measure(t, x);
    Arrays.fill(out, Double.POSITIVE_INFINITY);
    for (int k = 0; k < states.length; k++) {
      // A step may begin or end on a switch, whereas u may be flat at either end.
      boolean takesFirst = smooth[k] ? first[k] < last[k] : first[k] > last[k];
      double distance = takesFirst ? first[k] : last[k];
      // An infinite slope, as of a root at 0, gives no distance, and nor does resting there.
      if (distance > 0 && distance < out[states[k]]) {
        out[states[k]] = distance;
      }
    }
  }

  /** Newton's iterations, and the next step, ask about nearly the same point again. */
  private void measure(double t, double[] x) {
    boolean known = t == time;
    for (int k = 0; known && k < states.length; k++) {
      double slack = last[k] < Double.POSITIVE_INFINITY ? NEAR * last[k] : 0;
      known = Math.abs(x[states[k]] - point[k]) <= slack;
    }
    if (!known) {
      function.apply(t, x, last);
      time = t;
      for (int k = 0; k < states.length; k++) {
        point[k] = x[states[k]];
      }
    }
  }
}
