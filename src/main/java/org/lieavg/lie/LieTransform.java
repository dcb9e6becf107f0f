package org.lieavg.lie;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.series.triangle.Correctors;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.Triangle;
import org.lieavg.internal.symbolic.algebra.Scalar;

/**
 * The Lie transform (7.4) by a generator H(τ) = H_0 + τ H_1 + τ²/2! H_2 + ...: the series in τ of
 * the pullback of a field by the flow of dξ/dτ = H (Theorem 7.1). As there, t is held fixed.
 * Immutable.
 */
public final class LieTransform {
  private final List<VectorField> generator;
  private final int order;

  private LieTransform(List<VectorField> generator, int order) {
    this.generator = generator;
    this.order = order;
  }

  /** The transform by H_0, H_1, ..., with the terms not given zero, to order 4 at first. */
  public static LieTransform by(VectorField first, VectorField... rest) {
    return new LieTransform(List.copyOf(Lists.asList(first, rest)), 4);
  }

  /** The same transform up to another power of τ. */
  public LieTransform order(int order) {
    if (order < 0 || order > Truncation.MAX_ORDER) {
      throw new InputException(
          "The order is " + order + ". Choose one from 0 to " + Truncation.MAX_ORDER + ".");
    }
    return new LieTransform(generator, order);
  }

  /** The coefficients of τ^0 to τ^order in the pullback of A(τ) = A_0 + τ A_1 + τ²/2! A_2 + .... */
  public List<VectorField> terms(VectorField first, VectorField... rest) {
    VectorField.Workspace work = new VectorField.Workspace(first.states());
    List<Field<Scalar>> h = generator.stream().map(work::lift).toList();
    List<Field<Scalar>> a = Lists.asList(first, rest).stream().map(work::lift).toList();
    Triangle<Field<Scalar>> triangle = Triangle.lie(work.algebra);
    List<VectorField> terms = new ArrayList<>();
    for (int m = 0; m <= order; m++) {
      Field<Scalar> end =
          triangle.extend(m < a.size() ? a.get(m) : work.algebra.sum().result(), h).get(m);
      terms.add(work.result(work.algebra.sum().add(end, Triangle.overFactorial(m)).result()));
    }
    return List.copyOf(terms);
  }

  /** The pullback at τ = 1: the sum of the {@link #terms}. */
  public VectorField pullback(VectorField first, VectorField... rest) {
    return terms(first, rest).stream().reduce(VectorField::plus).orElseThrow();
  }

  /**
   * The change of variables itself: the series of the flow at τ = 1, as a function of its start.
   */
  public VectorField flow() {
    VectorField.Workspace work = new VectorField.Workspace(generator.get(0).states());
    List<Field<Scalar>> h =
        IntStream.range(0, order)
            .mapToObj(
                k ->
                    k < generator.size()
                        ? work.lift(generator.get(k))
                        : work.algebra.sum().result())
            .toList();
    List<Field<Scalar>> terms = new ArrayList<>(Correctors.direct(work.algebra, h));
    terms.add(work.algebra.identity());
    return work.result(Correctors.total(work.algebra, terms));
  }

  @Override
  public String toString() {
    return "Lie transform to order "
        + order
        + " by a generator of "
        + generator.size()
        + " term(s) in "
        + Names.list(generator.get(0).states());
  }
}
