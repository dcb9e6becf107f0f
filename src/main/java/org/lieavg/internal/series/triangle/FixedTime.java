package org.lieavg.internal.series.triangle;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.time.TimeRing;

/** Time held fixed, as in the paper's appendix: every coefficient is a constant. */
public final class FixedTime implements TimeRing<Scalar> {
  private FixedTime() {}

  /** Brackets and derivatives of fields with numbers as coefficients. */
  public static FieldAlgebra<Scalar> algebra(NormalForm normal) {
    Poly<Scalar> one = Poly.constant(Scalar.ONE);
    return new FieldAlgebra<>(normal, new FixedTime(), one, one);
  }

  @Override
  public Scalar one() {
    return Scalar.ONE;
  }

  @Override
  public Sum<Scalar> sum() {
    return Ring.SCALARS.sum();
  }

  @Override
  public Scalar mean(Scalar f) {
    return f;
  }

  @Override
  public @Nullable Scalar integral(Scalar f) {
    return null;
  }

  @Override
  public Scalar atZero(Scalar f) {
    return f;
  }
}
