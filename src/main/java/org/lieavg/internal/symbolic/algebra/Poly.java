package org.lieavg.internal.symbolic.algebra;

import java.util.List;
import java.util.function.Predicate;

/** A sum of terms with distinct monomials and nonzero coefficients. {@link PolySum} makes them. */
public record Poly<C>(List<Term<C>> terms) {
  /** A coefficient times a monomial. */
  public record Term<C>(Monomial monomial, C coefficient) {
    // Written out, since generating these two takes a new JVM tens of milliseconds.
    @Override
    public boolean equals(Object other) {
      return other instanceof Term<?> that
          && monomial.equals(that.monomial)
          && coefficient.equals(that.coefficient);
    }

    @Override
    public int hashCode() {
      return 31 * monomial.hashCode() + coefficient.hashCode();
    }
  }

  public static <C> Poly<C> zero() {
    return new Poly<>(List.of());
  }

  public static <C> Poly<C> of(Monomial monomial, C coefficient) {
    return new Poly<>(List.of(new Term<>(monomial, coefficient)));
  }

  public static Poly<Scalar> constant(Scalar value) {
    return value.isZero() ? zero() : of(Monomial.ONE, value);
  }

  public boolean isZero() {
    return terms.isEmpty();
  }

  public int size() {
    return terms.size();
  }

  /** The terms whose monomials pass the test. */
  public Poly<C> filter(Predicate<Monomial> test) {
    return new Poly<>(terms.stream().filter(term -> test.test(term.monomial)).toList());
  }
}
