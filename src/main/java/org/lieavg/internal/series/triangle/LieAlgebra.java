package org.lieavg.internal.series.triangle;

import org.lieavg.internal.symbolic.algebra.Scalar;

/** What the triangles need of time-dependent vector fields. */
public interface LieAlgebra<F> {
  /** A sum being collected. */
  interface Sum<F> {
    Sum<F> add(F a, Scalar weight);

    /** Adds a multiple of L_W A = DA·W - DW·A. */
    Sum<F> addBracket(F w, F a, Scalar weight);

    F result();
  }

  Sum<F> sum();

  /** The mean over a period of a periodic field. */
  F mean(F a);

  /**
   * A primitive in t, with its constant fixed by the gauge.
   *
   * @param periodic whether to integrate the field less its mean, which gives a periodic result
   */
  F primitive(F rate, boolean periodic, boolean stroboscopic);
}
