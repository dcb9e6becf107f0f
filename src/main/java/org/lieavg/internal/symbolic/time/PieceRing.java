package org.lieavg.internal.symbolic.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Conditions;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * The ring of piecewise polynomials on the phase interval [0, 1], whose coefficients and ends are
 * formulas in the parameters. Not safe for several threads.
 */
public final class PieceRing implements TimeRing<PieceRing.Pieces> {
  /**
   * For each piece a polynomial in the distance u from its start, which keeps the digits of a
   * narrow pulse. A constant has just one.
   */
  public record Pieces(List<Poly<Scalar>> polynomials) {
    boolean isConstant() {
      return polynomials.size() == 1;
    }

    Poly<Scalar> on(int piece) {
      return polynomials.get(isConstant() ? 0 : piece);
    }
  }

  private static final Pieces ONE = new Pieces(List.of(Poly.constant(Scalar.ONE)));

  private final Atoms atoms;
  private final int u;
  private final Partition partition;
  private final Map<Expr, Pieces> elements = new HashMap<>();

  /** For each piece, the powers of its width from the first on, as far as they were needed. */
  private final List<List<Poly<Scalar>>> widths = new ArrayList<>();

  private PieceRing(NormalForm normal, Partition partition) {
    this.atoms = normal.atoms();
    this.u = atoms.id(Expr.TIME);
    this.partition = partition;
    for (int j = 0; j < partition.size(); j++) {
      widths.add(new ArrayList<>(List.of(normal.of(partition.width(j)))));
    }
  }

  /**
   * The ring that has these functions of the phase t, near the given values of the parameters in
   * them; null if one is no such piecewise polynomial.
   */
  public static @Nullable PieceRing of(
      List<Expr> factors, Map<String, Double> values, NormalForm.Mode mode) {
    NormalForm normal = new NormalForm(new Atoms(List.of()), mode);
    Partition partition = Partition.of(factors, normal, values);
    if (partition == null) {
      return null;
    }
    PieceRing ring = new PieceRing(normal, partition);
    for (Expr factor : factors) {
      // A single piece is listed twice, to tell it from a constant.
      List<Poly<Scalar>> polynomials =
          IntStream.range(0, ring.slots())
              .map(j -> j % partition.size())
              .mapToObj(
                  j ->
                      partition
                          .on(j, factor)
                          .substitute(Map.of("t", Exprs.add(Expr.TIME, partition.start(j)))))
              .map(normal::of)
              .toList();
      if (!polynomials.stream().allMatch(ring::isPolynomial)) {
        return null;
      }
      ring.elements.put(factor, new Pieces(polynomials));
    }
    return ring;
  }

  private int slots() {
    return Math.max(2, partition.size());
  }

  private boolean isPolynomial(Poly<Scalar> p) {
    return p.filter(m -> m.exponentOf(u) < 0 || m.has(a -> a != u && atoms.hasTime(a))).isZero();
  }

  /** One of the functions that the ring was made for. */
  public Pieces element(Expr factor) {
    return Objects.requireNonNull(elements.get(factor));
  }

  public Conditions conditions() {
    return partition.conditions();
  }

  /** The parameters that the functions depend on; a period that cancels is not one. */
  public Set<String> parameters() {
    Set<String> names = new HashSet<>();
    widths.forEach(powers -> names.addAll(atoms.expr(powers.get(0)).symbols()));
    elements
        .values()
        .forEach(f -> f.polynomials.forEach(p -> names.addAll(atoms.expr(p).symbols())));
    return names;
  }

  @Override
  public Pieces one() {
    return ONE;
  }

  @Override
  public @Nullable Pieces mean(Pieces f) {
    return f.isConstant() ? f : nonzero(List.of(total(f.polynomials)));
  }

  @Override
  public @Nullable Pieces integral(Pieces f) {
    if (f.isConstant()) {
      return null;
    }
    Poly<Scalar> mean = total(f.polynomials);
    List<Poly<Scalar>> primitive = new ArrayList<>();
    Poly<Scalar> reached = Poly.zero();
    for (int j = 0; j < partition.size(); j++) {
      primitive.add(primitive(minus(f.on(j), mean)).add(reached, Scalar.ONE).result());
      reached = atEnd(j, primitive.get(j));
    }
    Poly<Scalar> level = total(primitive);
    return nonzero(
        IntStream.range(0, slots())
            .mapToObj(j -> minus(primitive.get(j % partition.size()), level))
            .toList());
  }

  @Override
  public @Nullable Pieces atZero(Pieces f) {
    return nonzero(List.of(f.on(0).filter(m -> m.exponentOf(u) == 0)));
  }

  /** The integral over all the pieces. */
  private Poly<Scalar> total(List<Poly<Scalar>> f) {
    PolySum<Scalar> sum = poly();
    for (int j = 0; j < partition.size(); j++) {
      sum.add(atEnd(j, primitive(f.get(j)).result()), Scalar.ONE);
    }
    return sum.result();
  }

  private PolySum<Scalar> primitive(Poly<Scalar> p) {
    PolySum<Scalar> sum = poly();
    for (Term<Scalar> term : p.terms()) {
      Monomial raised = term.monomial().times(Monomial.of(u, 1));
      sum.add(raised, term.coefficient(), Scalar.of(1, raised.exponentOf(u)));
    }
    return sum;
  }

  private Poly<Scalar> atEnd(int piece, Poly<Scalar> p) {
    List<Poly<Scalar>> powers = widths.get(piece);
    PolySum<Scalar> sum = poly();
    for (Term<Scalar> term : p.terms()) {
      int k = term.monomial().exponentOf(u);
      while (powers.size() < k) {
        powers.add(
            poly().addProduct(powers.get(powers.size() - 1), powers.get(0), Scalar.ONE).result());
      }
      Poly<Scalar> rest = Poly.of(term.monomial().part(a -> a != u), term.coefficient());
      sum.addProduct(rest, k == 0 ? ONE.on(0) : powers.get(k - 1), Scalar.ONE);
    }
    return sum.result();
  }

  private Poly<Scalar> minus(Poly<Scalar> p, Poly<Scalar> q) {
    return poly().add(p, Scalar.ONE).add(q, Scalar.MINUS_ONE).result();
  }

  private PolySum<Scalar> poly() {
    return new PolySum<>(atoms, Ring.DERIVED_SCALARS);
  }

  private static @Nullable Pieces nonzero(List<Poly<Scalar>> polynomials) {
    return polynomials.stream().allMatch(Poly::isZero) ? null : new Pieces(polynomials);
  }

  @Override
  public Sum<Pieces> sum() {
    return new Sum<>() {
      private final List<PolySum<Scalar>> sums =
          IntStream.range(0, slots()).mapToObj(j -> poly()).toList();
      private boolean constant = true;

      @Override
      public void add(Pieces a, Scalar weight) {
        addProduct(a, ONE, weight);
      }

      @Override
      public void addProduct(Pieces a, Pieces b, Scalar weight) {
        constant &= a.isConstant() && b.isConstant();
        for (int j = 0; j < sums.size(); j++) {
          sums.get(j).addProduct(a.on(j), b.on(j), weight);
        }
      }

      @Override
      public @Nullable Pieces result() {
        return nonzero(sums.stream().limit(constant ? 1 : slots()).map(PolySum::result).toList());
      }
    };
  }

  /** Writes elements in the atoms of a derivation, given the phase as a formula from 0 to 1. */
  public Function<Pieces, Poly<Scalar>> reader(Atoms target, Expr phase) {
    return f -> {
      List<Term<Scalar>> terms = new ArrayList<>();
      int pieces = f.isConstant() ? 1 : partition.size();
      for (int j = 0; j < pieces; j++) {
        Monomial inside = pieces == 1 ? Monomial.ONE : Monomial.of(target.id(inside(j, phase)), 1);
        Expr distance = Exprs.subtract(phase, partition.start(j));
        for (Term<Scalar> term : f.on(j).terms()) {
          Monomial m = term.monomial();
          Monomial product = inside;
          for (int i = 0; i < m.size(); i++) {
            Expr atom = m.atom(i) == u ? distance : atoms.expr(m.atom(i));
            product = product.times(Monomial.of(target.id(atom), m.exponent(i)));
          }
          terms.add(new Term<>(product, term.coefficient()));
        }
      }
      return new Poly<>(terms);
    };
  }

  private Expr inside(int piece, Expr phase) {
    Expr begun = Expr.call(Fn.AT_LEAST, phase, partition.start(piece));
    Expr unended = Expr.call(Fn.LESS, phase, partition.start(piece + 1));
    return piece == 0
        ? unended
        : piece == partition.size() - 1 ? begun : Expr.call(Fn.AND, begun, unended);
  }
}
