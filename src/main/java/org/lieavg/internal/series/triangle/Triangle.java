package org.lieavg.internal.series.triangle;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.lieavg.internal.symbolic.algebra.Scalar;

/**
 * The recursion A[i+1][n] = A[i][n+1] + Σ_k C(n,k) (W[n-k] acting on A[i][k]), filled one diagonal
 * i + n at a time. With the Lie derivative as the action it is (7.5).
 */
public final class Triangle<F> {
  /** Makes one entry from the one before it on its diagonal and the terms of the sum. */
  public interface Rule<F> {
    F entry(F previous, List<Action<F>> actions);
  }

  /** One term of the sum: weight times the generator's action on the field. */
  public record Action<F>(F generator, F field, Scalar weight) {}

  private final Rule<F> rule;

  /** diagonals.get(d).get(i) is A[i][d - i]. */
  private final List<List<F>> diagonals = new ArrayList<>();

  public Triangle(Rule<F> rule) {
    this.rule = rule;
  }

  /** The triangle of the Lie transform (7.4). */
  public static <F> Triangle<F> lie(LieAlgebra<F> algebra) {
    return new Triangle<>(
        (previous, actions) -> {
          LieAlgebra.Sum<F> sum = algebra.sum().add(previous, Scalar.ONE);
          actions.forEach(a -> sum.addBracket(a.generator, a.field, a.weight));
          return sum.result();
        });
  }

  /**
   * Adds diagonal d, which starts with A[0][d], and returns it; its last entry is A[d][0]. Terms of
   * the generator that are not given count as zero.
   */
  public List<F> extend(F first, List<F> generator) {
    return extend(first, generator, done -> {});
  }

  /** The same, telling after each entry how many diagonals are done. */
  List<F> extend(F first, List<F> generator, DoubleConsumer progress) {
    int d = diagonals.size();
    List<F> diagonal = new ArrayList<>(List.of(first));
    for (int i = 0; i < d; i++) {
      int n = d - i - 1;
      List<Action<F>> actions = new ArrayList<>();
      for (int k = Math.max(0, n + 1 - generator.size()); k <= n; k++) {
        actions.add(
            new Action<>(generator.get(n - k), diagonals.get(i + k).get(i), binomial(n, k)));
      }
      diagonal.add(rule.entry(diagonal.get(i), actions));
      progress.accept(d + (i + 1.0) / d);
    }
    diagonals.add(diagonal);
    return diagonal;
  }

  /** The share of the work in some of the diagonals, each of which costs about twice the last. */
  static double share(double done, int diagonals) {
    return Math.pow(2, done - diagonals);
  }

  static Scalar binomial(int n, int k) {
    return Scalar.of(CombinatoricsUtils.binomialCoefficient(n, k));
  }

  /** 1/k!. */
  public static Scalar overFactorial(int k) {
    return k == 0 ? Scalar.ONE : overFactorial(k - 1).times(Scalar.of(1, k));
  }
}
