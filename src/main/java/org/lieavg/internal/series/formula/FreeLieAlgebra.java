package org.lieavg.internal.series.formula;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.lieavg.internal.series.triangle.LieAlgebra;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Scalar;

/**
 * The free Lie algebra on the fields X0, X1, ..., with iterated integrals as coefficients. An
 * element is a sum of words, one character for each field, in which [a, b] is ab - ba.
 */
final class FreeLieAlgebra implements LieAlgebra<Map<String, Poly<Scalar>>> {
  private final IteratedIntegrals integrals;

  FreeLieAlgebra(IteratedIntegrals integrals) {
    this.integrals = integrals;
  }

  @Override
  public Sum<Map<String, Poly<Scalar>>> sum() {
    Map<String, PolySum<Scalar>> sums = new HashMap<>();
    Function<String, PolySum<Scalar>> at =
        word -> sums.computeIfAbsent(word, key -> integrals.atoms.sum());
    return new Sum<>() {
      @Override
      public Sum<Map<String, Poly<Scalar>>> add(Map<String, Poly<Scalar>> a, Scalar weight) {
        a.forEach((word, p) -> at.apply(word).add(p, weight));
        return this;
      }

      @Override
      public Sum<Map<String, Poly<Scalar>>> addBracket(
          Map<String, Poly<Scalar>> w, Map<String, Poly<Scalar>> a, Scalar weight) {
        w.forEach(
            (u, p) ->
                a.forEach(
                    (v, q) -> {
                      at.apply(u + v).addProduct(p, q, weight);
                      at.apply(v + u).addProduct(p, q, weight.negate());
                    }));
        return this;
      }

      @Override
      public Map<String, Poly<Scalar>> result() {
        return map(sums, PolySum::result);
      }
    };
  }

  @Override
  public Map<String, Poly<Scalar>> mean(Map<String, Poly<Scalar>> a) {
    return map(a, integrals::mean);
  }

  /** Only the terms up to the order are asked for, and for these every primitive is periodic. */
  @Override
  public Map<String, Poly<Scalar>> primitive(
      Map<String, Poly<Scalar>> rate, boolean periodic, boolean stroboscopic) {
    return map(rate, p -> integrals.primitive(p, stroboscopic));
  }

  private static <T> Map<String, Poly<Scalar>> map(
      Map<String, T> a, Function<T, Poly<Scalar>> operation) {
    Map<String, Poly<Scalar>> result = new TreeMap<>();
    a.forEach((word, p) -> result.put(word, operation.apply(p)));
    result.values().removeIf(Poly::isZero);
    return result;
  }

  /**
   * The coefficients in Lyndon's basis of brackets. The bracket of a Lyndon word is that word plus
   * later ones, so the first word left always shows the next coefficient.
   */
  Map<String, Poly<Scalar>> inBasis(Map<String, Poly<Scalar>> element) {
    TreeMap<String, Poly<Scalar>> rest = new TreeMap<>(element);
    Map<String, Poly<Scalar>> basis = new LinkedHashMap<>();
    while (!rest.isEmpty()) {
      String word = rest.firstKey();
      Poly<Scalar> coefficient = rest.firstEntry().getValue();
      basis.put(word, coefficient);
      expanded(word)
          .forEach(
              (other, count) -> {
                rest.put(
                    other,
                    integrals
                        .atoms
                        .sum()
                        .add(rest.getOrDefault(other, Poly.zero()), Scalar.ONE)
                        .addProduct(coefficient, count, Scalar.MINUS_ONE)
                        .result());
                rest.remove(other, Poly.zero());
              });
      if (rest.containsKey(word)) {
        throw new IllegalStateException("Not a sum of brackets.");
      }
    }
    return basis;
  }

  private Map<String, Poly<Scalar>> expanded(String word) {
    if (word.length() == 1) {
      return Map.of(word, Poly.constant(Scalar.ONE));
    }
    int cut = cut(word);
    return sum()
        .addBracket(expanded(word.substring(0, cut)), expanded(word.substring(cut)), Scalar.ONE)
        .result();
  }

  /**
   * Where a Lyndon word parts into the two sides of its bracket: before its least proper suffix.
   */
  static int cut(String word) {
    return IntStream.range(1, word.length())
        .boxed()
        .min(Comparator.comparing(word::substring))
        .orElseThrow();
  }
}
