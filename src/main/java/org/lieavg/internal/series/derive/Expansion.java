package org.lieavg.internal.series.derive;

import java.util.Set;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/** A derived averaged system with its changes of variables. Safe to share between threads. */
public interface Expansion {
  /** The parameters that may differ, in {@link #bind}, from those it was derived with. */
  Set<String> open();

  /** A measure of its cost: the number of terms in the generator, or their equivalent. */
  long size();

  /**
   * @param tolerance the relative error allowed in what is worked out at each point; 0 for the
   *     least
   */
  Bound bind(Definition model, double tolerance);

  /** The averaged field Z as an {@link Ode}, at given parameters and for one thread. */
  interface Bound extends Ode {
    /** The operations that Z takes at a point. */
    double fieldCost();

    /** The operations that Φ takes at a point, once it is bound to a phase. Asking derives Φ. */
    double pullbackCost();

    /**
     * Whether Φ is worked out for each new z, and then costs little at any phase. Such a system
     * charges its own {@link org.lieavg.internal.Work}.
     */
    default boolean isPointwise() {
      return false;
    }

    /** Whether Φ repeats with the period, as it does unless it has secular correctors. */
    default boolean isPeriodic() {
      return true;
    }

    /** U_k at z. */
    double[] term(int k, double[] z);

    /** Φ at one phase: the function holds for this t and for every t a whole period later. */
    VectorFunction pullback(double t);

    /** Φ⁻¹ at one phase. */
    VectorFunction inverse(double t);

    /** Whether Z near z is a small difference of large terms, and so loses digits. */
    default boolean cancels(double[] z) {
      return false;
    }
  }
}
