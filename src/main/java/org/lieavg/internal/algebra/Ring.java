package org.lieavg.internal.algebra;

import org.jspecify.annotations.Nullable;

/** The coefficients of polynomials: numbers, or functions of time. Null stands for zero. */
public interface Ring<C> {
  /** Exact or decimal numbers. */
  Ring<Scalar> SCALARS = new ScalarRing();

  /** A sum being collected. */
  interface Sum<C> {
    void add(C a, Scalar weight);

    void addProduct(C a, C b, Scalar weight);

    @Nullable C result();
  }

  C one();

  Sum<C> sum();
}
