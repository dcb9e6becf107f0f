package org.lieavg.internal.series.triangle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.TimeRing;

/**
 * Fields whose terms are a periodic function times a monomial. The monomial may hold a power of t
 * itself, which is how correctors beyond the order grow (Propositions 2.6 and 3.3).
 */
public final class FieldAlgebra<C> implements LieAlgebra<Field<C>> {
  private final NormalForm normal;
  private final Atoms atoms;
  private final TimeRing<C> ring;
  private final Poly<C> timePerPhase;
  private final Poly<C> period;
  private final int time;

  /** Takes dt/d(phase) and the period T, as polynomials in the parameters. */
  public FieldAlgebra(NormalForm normal, TimeRing<C> ring, Poly<C> timePerPhase, Poly<C> period) {
    this.normal = normal;
    this.atoms = normal.atoms();
    this.ring = ring;
    this.timePerPhase = timePerPhase;
    this.period = period;
    this.time = atoms.id(Expr.TIME);
  }

  public Atoms atoms() {
    return atoms;
  }

  /** The map z -> z. */
  public Field<C> identity() {
    List<Poly<C>> components = new ArrayList<>();
    for (int i = 0; i < atoms.states().size(); i++) {
      components.add(Poly.of(Monomial.of(i, 1), ring.one()));
    }
    return new Field<>(components);
  }

  /** A polynomial with numbers as coefficients, given each function of time as one. */
  public Poly<Scalar> read(Poly<C> p, Function<C, Poly<Scalar>> reader) {
    PolySum<Scalar> sum = new PolySum<>(atoms, Ring.DERIVED_SCALARS);
    for (Term<C> term : p.terms()) {
      Interrupts.check();
      for (Term<Scalar> part : reader.apply(term.coefficient()).terms()) {
        sum.add(term.monomial().times(part.monomial()), part.coefficient(), Scalar.ONE);
      }
    }
    return sum.result();
  }

  /** The rows of the Jacobian, each by state and without its zeros. */
  public List<Map<Integer, Poly<C>>> jacobian(Field<C> a) {
    List<Map<Integer, Poly<C>>> rows = a.jacobian;
    if (rows == null) {
      rows = a.components().stream().map(p -> normal.gradient(p, ring)).toList();
      a.jacobian = rows;
    }
    return rows;
  }

  @Override
  public FieldSum sum() {
    return new FieldSum();
  }

  @Override
  public Field<C> mean(Field<C> a) {
    return map(a, p -> termwise(p, ring::mean));
  }

  @Override
  public Field<C> primitive(Field<C> rate, boolean periodic, boolean stroboscopic) {
    return map(
        rate,
        p -> {
          Poly<C> w = periodic ? oscillation(p) : primitive(p);
          if (periodic && !stroboscopic) {
            return w;
          }
          Poly<C> constant =
              stroboscopic
                  ? termwise(w.filter(m -> m.exponentOf(time) == 0), ring::atZero)
                  : firstMean(w);
          return poly().add(w, Scalar.ONE).add(constant, Scalar.MINUS_ONE).result();
        });
  }

  private Poly<C> oscillation(Poly<C> p) {
    List<Term<C>> parts = new ArrayList<>();
    for (Term<C> term : p.terms()) {
      ring.byDivisor(term.coefficient())
          .forEach((divisor, part) -> parts.add(new Term<>(term.monomial().times(divisor), part)));
    }
    return poly()
        .addProduct(termwise(new Poly<>(parts), ring::integral), timePerPhase, Scalar.ONE)
        .result();
  }

  /** By parts: ∫ t^k f = mean(f) t^(k+1)/(k+1) + t^k F - k ∫ t^(k-1) F, with F' = f - mean(f). */
  private Poly<C> primitive(Poly<C> p) {
    if (p.isZero()) {
      return p;
    }
    Poly<C> parts = oscillation(p);
    PolySum<C> sum = poly().add(parts, Scalar.ONE);
    for (Term<C> term : termwise(p, ring::mean).terms()) {
      Monomial raised = term.monomial().times(Monomial.of(time, 1));
      sum.add(raised, term.coefficient(), Scalar.of(1, raised.exponentOf(time)));
    }
    PolySum<C> rest = poly();
    for (Term<C> term : parts.filter(m -> m.exponentOf(time) > 0).terms()) {
      Monomial m = term.monomial();
      rest.add(m.times(Monomial.of(time, -1)), term.coefficient(), Scalar.of(m.exponentOf(time)));
    }
    return sum.add(primitive(rest.result()), Scalar.MINUS_ONE).result();
  }

  /** The mean over [0, T] of something that is not periodic: (P(T) - P(0))/T for a primitive P. */
  private Poly<C> firstMean(Poly<C> w) {
    PolySum<C> sum = poly();
    for (Term<C> term :
        termwise(primitive(w).filter(m -> m.exponentOf(time) > 0), ring::atZero).terms()) {
      Poly<C> value = Poly.of(term.monomial().part(atom -> atom != time), term.coefficient());
      for (int k = 1; k < term.monomial().exponentOf(time); k++) {
        value = poly().addProduct(value, period, Scalar.ONE).result();
      }
      sum.add(value, Scalar.ONE);
    }
    return sum.result();
  }

  private Poly<C> termwise(Poly<C> p, Function<C, @Nullable C> operation) {
    List<Term<C>> terms = new ArrayList<>();
    for (Term<C> term : p.terms()) {
      C coefficient = operation.apply(term.coefficient());
      if (coefficient != null) {
        terms.add(new Term<>(term.monomial(), coefficient));
      }
    }
    return new Poly<>(terms);
  }

  private Field<C> map(Field<C> a, UnaryOperator<Poly<C>> operation) {
    return new Field<>(a.components().stream().map(operation).toList());
  }

  private PolySum<C> poly() {
    return new PolySum<>(atoms, ring);
  }

  /** A sum of fields. It is worked out one component at a time, to keep few partial sums alive. */
  public final class FieldSum implements Sum<Field<C>> {
    private final List<ObjIntConsumer<PolySum<C>>> parts = new ArrayList<>();

    @Override
    public FieldSum add(Field<C> a, Scalar weight) {
      parts.add((sum, i) -> sum.add(a.components().get(i), weight));
      return this;
    }

    /** Adds a multiple of DA·W. */
    public FieldSum addDerivative(Field<C> a, Field<C> w, Scalar weight) {
      if (!a.isZero() && !w.isZero()) {
        List<Map<Integer, Poly<C>>> rows = jacobian(a);
        parts.add(
            (sum, i) ->
                rows.get(i).forEach((j, d) -> sum.addProduct(d, w.components().get(j), weight)));
      }
      return this;
    }

    @Override
    public FieldSum addBracket(Field<C> w, Field<C> a, Scalar weight) {
      return w == a ? this : addDerivative(a, w, weight).addDerivative(w, a, weight.negate());
    }

    @Override
    public Field<C> result() {
      List<Poly<C>> components = new ArrayList<>();
      for (int i = 0; i < atoms.states().size(); i++) {
        PolySum<C> sum = poly();
        for (ObjIntConsumer<PolySum<C>> part : parts) {
          part.accept(sum, i);
        }
        components.add(sum.result());
      }
      return new Field<>(components);
    }
  }
}
