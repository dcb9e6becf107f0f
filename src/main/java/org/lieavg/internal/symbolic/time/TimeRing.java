package org.lieavg.internal.symbolic.time;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.Ring;

/** Periodic functions of a phase, closed under sum, product, mean and integral. Null is zero. */
public interface TimeRing<C> extends Ring<C> {
  /** The mean, as a constant function. */
  @Nullable C mean(C f);

  /** The integral over the phase of f less its mean, with the constant that makes its mean zero. */
  @Nullable C integral(C f);

  /**
   * Parts f by the factor that each part's {@link #integral} is still to be multiplied by. With
   * several frequencies that is 1/(k·ω), which is no element of the ring.
   */
  default Map<Monomial, C> byDivisor(C f) {
    return Map.of(Monomial.ONE, f);
  }

  /** The value at phase zero, as a constant function. */
  @Nullable C atZero(C f);
}
