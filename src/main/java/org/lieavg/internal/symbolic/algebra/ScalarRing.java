package org.lieavg.internal.symbolic.algebra;

import org.jspecify.annotations.Nullable;

/** Numbers as coefficients. Decimals that cancel to within rounding give zero. */
final class ScalarRing implements Ring<Scalar> {
  private final double rounding;

  ScalarRing(double rounding) {
    this.rounding = rounding;
  }

  @Override
  public Scalar one() {
    return Scalar.ONE;
  }

  @Override
  public Sum<Scalar> sum() {
    return new Sum<>() {
      private @Nullable Scalar total;
      private double size;

      @Override
      public void add(Scalar a, Scalar weight) {
        Scalar term = a.times(weight);
        total = total == null ? term : total.plus(term);
        size += Math.abs(term.doubleValue());
      }

      @Override
      public void addProduct(Scalar a, Scalar b, Scalar weight) {
        add(a.times(b), weight);
      }

      @Override
      public @Nullable Scalar result() {
        boolean zero =
            total == null
                || total.isZero()
                || !total.isExact() && Math.abs(total.doubleValue()) < rounding * size;
        return zero ? null : total;
      }
    };
  }
}
