package org.lieavg.internal.symbolic.time;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Calculus on periodic functions of a phase from 0 to 1, given by their values at nodes. It notes
 * every integrand that the nodes fail to resolve. For one thread.
 */
public interface Quadrature<Q extends Quadrature<Q>> {
  /** Repeats the work on finer nodes until every function that it integrates is resolved. */
  static <Q extends Quadrature<Q>, T> T resolve(Q coarsest, Function<Q, T> work) {
    for (Q nodes = coarsest; ; nodes = nodes.finer()) {
      nodes.reset();
      T result = work.apply(nodes);
      if (nodes.isResolved()) {
        return result;
      }
    }
  }

  int size();

  double[] nodes();

  /**
   * Writes the integral of f less its mean, with the constant that makes its own mean zero.
   *
   * @param allowed the error in the integral beyond which f counts as not resolved
   * @return the mean of f
   */
  double integrate(double[] f, double allowed, double[] integral);

  /** The operations that {@link #integrate} takes. */
  double integralCost();

  /** Reads functions at a phase. */
  ToDoubleFunction<double[]> at(double phase);

  /** Whether every integrand since the last {@link #reset} was resolved. */
  boolean isResolved();

  void reset();

  /** More nodes, where an integrand lacked them. */
  Q finer();
}
