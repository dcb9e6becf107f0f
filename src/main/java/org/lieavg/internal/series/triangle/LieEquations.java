package org.lieavg.internal.series.triangle;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.lieavg.internal.Progress;
import org.lieavg.internal.symbolic.algebra.Scalar;

/** Solves Lie's equations (7.8) for x' = Y(t, x), one order at a time (Proposition 3.1). */
public final class LieEquations<F> {
  private final LieAlgebra<F> algebra;
  private final F field;
  private final int order;
  private final boolean stroboscopic;
  private final Triangle<F> triangle;
  private final F zero;
  private final List<F> terms = new ArrayList<>();
  private final List<F> generator = new ArrayList<>();
  private List<F> open = List.of();

  public LieEquations(LieAlgebra<F> algebra, F field, int order, boolean stroboscopic) {
    this.algebra = algebra;
    this.field = field;
    this.order = order;
    this.stroboscopic = stroboscopic;
    this.triangle = Triangle.lie(algebra);
    this.zero = algebra.sum().result();
    // A[0][0], the unit field along t, only meets the unknown W[k-1]; see close().
    triangle.extend(zero, generator);
  }

  /** Finds this many terms and generators, with progress shown, unless it is called off. */
  public void solve(int termCount, int generatorCount, BooleanSupplier wanted) {
    try (Progress progress = Progress.start("Deriving order " + order)) {
      while (terms.size() < termCount && wanted.getAsBoolean()) {
        close();
        open =
            triangle.extend(
                terms.isEmpty() ? field : zero,
                generator,
                done -> progress.advance(Triangle.share(done, termCount + 1)));
        terms.add(terms.size() < order ? algebra.mean(open.get(terms.size() + 1)) : zero);
      }
      if (generator.size() < generatorCount && wanted.getAsBoolean()) {
        close();
      }
    }
  }

  /** U_k = Y0^(k)/k!, for k from 1; zero beyond the order. */
  public F term(int k) {
    solve(k, 0, () -> true);
    return algebra.sum().add(terms.get(k - 1), Triangle.overFactorial(k)).result();
  }

  /** W[0] to W[count - 1]. */
  public List<F> generator(int count) {
    solve(count, count, () -> true);
    return List.copyOf(generator.subList(0, count));
  }

  /** The averaged field U_1 + ... + U_order, (3.2). */
  public F averaged() {
    solve(order, 0, () -> true);
    LieAlgebra.Sum<F> sum = algebra.sum();
    for (int k = 1; k <= order; k++) {
      sum.add(term(k), Scalar.ONE);
    }
    return sum.result();
  }

  /** Finds W[k-1] from the end of diagonal k, and puts L_W A[0][0] = -∂W/∂t into that diagonal. */
  private void close() {
    int k = terms.size();
    if (generator.size() == k) {
      return;
    }
    F end = open.get(k);
    F mean = terms.get(k - 1);
    F w = algebra.primitive(end, k <= order, stroboscopic);
    F rate = algebra.sum().add(end, Scalar.ONE).add(mean, Scalar.MINUS_ONE).result();
    List<F> closed = new ArrayList<>(List.of(open.get(0)));
    for (int i = 1; i < k; i++) {
      closed.add(algebra.sum().add(open.get(i), Scalar.ONE).add(rate, Scalar.MINUS_ONE).result());
    }
    closed.add(mean);
    // Only now is anything changed, so that an interrupt leaves the triangle whole.
    for (int i = 1; i <= k; i++) {
      open.set(i, closed.get(i));
    }
    generator.add(w);
  }
}
