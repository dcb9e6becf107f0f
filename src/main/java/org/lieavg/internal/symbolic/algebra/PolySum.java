package org.lieavg.internal.symbolic.algebra;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.Work;
import org.lieavg.internal.symbolic.algebra.Poly.Term;

/** Collects multiples and products of polynomials, merging like terms as they come. */
public final class PolySum<C> {
  // In operations: to set up a sum, to find a product's monomial in it, and to make a term.
  private static final double SUM = 2000;
  private static final double MERGE = 400;
  private static final double TERM = 3000;

  private final Atoms atoms;
  private final Ring<C> ring;
  private final Map<Monomial, Ring.Sum<C>> sums = new LinkedHashMap<>();

  public PolySum(Atoms atoms, Ring<C> ring) {
    this.atoms = atoms;
    this.ring = ring;
  }

  public PolySum<C> add(Monomial monomial, C coefficient, Scalar weight) {
    if (atoms.keeps(atoms.weight(monomial))) {
      at(monomial).add(coefficient, weight);
    }
    return this;
  }

  public PolySum<C> add(Poly<C> p, Scalar weight) {
    for (Term<C> term : p.terms()) {
      add(term.monomial(), term.coefficient(), weight);
    }
    return this;
  }

  public PolySum<C> addProduct(Poly<C> p, Poly<C> q, Scalar weight) {
    atoms.limits().work((long) p.size() * q.size());
    List<Term<C>> right = q.terms();
    int[] weights = new int[right.size()];
    for (int j = 0; j < weights.length; j++) {
      weights[j] = atoms.weight(right.get(j).monomial());
    }
    for (Term<C> a : p.terms()) {
      int left = atoms.weight(a.monomial());
      int kept = 0;
      for (int j = 0; j < weights.length; j++) {
        if (atoms.keeps(left + weights[j])) {
          Term<C> b = right.get(j);
          at(a.monomial().times(b.monomial())).addProduct(a.coefficient(), b.coefficient(), weight);
          kept++;
        }
      }
      Work.charge(weights.length + kept * (MERGE + ring.productCost()));
    }
    return this;
  }

  private Ring.Sum<C> at(Monomial monomial) {
    Ring.Sum<C> sum = sums.get(monomial);
    if (sum == null) {
      atoms.limits().term();
      sum = ring.sum();
      sums.put(monomial, sum);
    }
    return sum;
  }

  /** The sum, with cos² written as 1 - sin² and the square of a root as its radicand. */
  public Poly<C> result() {
    Work.charge(SUM + sums.size() * (TERM + 4 * ring.productCost()));
    List<Term<C>> terms = new ArrayList<>(sums.size());
    sums.forEach(
        (monomial, sum) -> {
          C coefficient = sum.result();
          if (coefficient != null) {
            terms.add(new Term<>(monomial, coefficient));
          }
        });
    if (!atoms.hasSquares()
        || terms.stream().allMatch(term -> atoms.reducible(term.monomial()) < 0)) {
      return new Poly<>(terms);
    }
    PolySum<C> reduced = new PolySum<>(atoms, ring);
    for (Term<C> term : terms) {
      int atom = atoms.reducible(term.monomial());
      if (atom < 0) {
        reduced.add(term.monomial(), term.coefficient(), Scalar.ONE);
        continue;
      }
      Monomial rest = term.monomial().times(Monomial.of(atom, -2));
      for (Term<Scalar> part : atoms.square(atom).terms()) {
        reduced.add(rest.times(part.monomial()), term.coefficient(), part.coefficient());
      }
    }
    return reduced.result();
  }
}
