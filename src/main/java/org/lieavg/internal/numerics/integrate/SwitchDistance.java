package org.lieavg.internal.numerics.integrate;

/** How far each state is, during a step, from the nearest abrupt change in the rates. */
public interface SwitchDistance {
  /** Notes the start of the step, and writes the distances there. */
  void leave(double t, double[] x, double[] out);

  /** Writes the distances for a trial that ends at (t, x); infinity where there is none. */
  void reach(double t, double[] x, double[] out);
}
