package org.lieavg.internal.series.triangle;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.lieavg.internal.Progress;
import org.lieavg.internal.symbolic.algebra.Scalar;

/** The series of the change of variables that a generator makes, and of its inverse. */
public final class Correctors {
  private Correctors() {}

  /** The terms F[k][0]/(k+1)! of Φ - identity, one for each term of the generator (Theorem 2.9). */
  public static <C> List<Field<C>> direct(FieldAlgebra<C> algebra, List<Field<C>> generator) {
    Triangle<Field<C>> triangle =
        new Triangle<>(
            (previous, actions) -> {
              FieldAlgebra<C>.FieldSum sum = algebra.sum().add(previous, Scalar.ONE);
              actions.forEach(a -> sum.addDerivative(a.field(), a.generator(), a.weight()));
              return sum.result();
            });
    List<Field<C>> ends = new ArrayList<>();
    try (Progress progress = Progress.start("Deriving the pullback")) {
      DoubleConsumer shown = done -> progress.advance(Triangle.share(done, generator.size()));
      generator.forEach(w -> ends.add(triangle.extend(w, generator, shown).get(ends.size())));
    }
    return scaled(algebra, ends);
  }

  /**
   * The terms of Φ⁻¹ - identity (Proposition 4.2). The inverse Ψ obeys ∂Ψ/∂τ = -DΨ·W, whose Taylor
   * series is the one that the generator K gives, for one row of work in place of two triangles.
   */
  public static <C> List<Field<C>> inverse(FieldAlgebra<C> algebra, List<Field<C>> generator) {
    List<Field<C>> psi = new ArrayList<>();
    try (Progress progress = Progress.start("Deriving the inverse")) {
      for (int n = 0; n < generator.size(); n++) {
        FieldAlgebra<C>.FieldSum sum = algebra.sum().add(generator.get(n), Scalar.MINUS_ONE);
        for (int k = 1; k <= n; k++) {
          sum.addDerivative(psi.get(k - 1), generator.get(n - k), Triangle.binomial(n, k).negate());
        }
        psi.add(sum.result());
        progress.advance(Triangle.share(n + 1, generator.size()));
      }
    }
    return scaled(algebra, psi);
  }

  /** The sum of the terms. */
  public static <C> Field<C> total(FieldAlgebra<C> algebra, List<Field<C>> terms) {
    FieldAlgebra<C>.FieldSum sum = algebra.sum();
    terms.forEach(term -> sum.add(term, Scalar.ONE));
    return sum.result();
  }

  private static <C> List<Field<C>> scaled(FieldAlgebra<C> algebra, List<Field<C>> fields) {
    List<Field<C>> terms = new ArrayList<>();
    fields.forEach(
        f -> terms.add(algebra.sum().add(f, Triangle.overFactorial(terms.size() + 1)).result()));
    return terms;
  }
}
