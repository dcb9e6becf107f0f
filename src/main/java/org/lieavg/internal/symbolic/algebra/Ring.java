package org.lieavg.internal.symbolic.algebra;

import org.jspecify.annotations.Nullable;

/** The coefficients of polynomials: numbers, or functions of time. Null stands for zero. */
public interface Ring<C> {
  /** Exact or decimal numbers. */
  Ring<Scalar> SCALARS = new ScalarRing(4e-16);

  /** The same, for decimals that carry the rounding errors of a whole derivation. */
  Ring<Scalar> DERIVED_SCALARS = new ScalarRing(1e-13);

  /** A sum being collected. */
  interface Sum<C> {
    void add(C a, Scalar weight);

    void addProduct(C a, C b, Scalar weight);

    @Nullable C result();
  }

  C one();

  /** The operations that the product of two elements takes. */
  default double productCost() {
    return 1;
  }

  Sum<C> sum();
}
