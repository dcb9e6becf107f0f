package org.lieavg.internal.series.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * A vector of polynomials with a copy of their atoms, so that it outlives its derivation and can be
 * shared between threads.
 */
public record ClosedForm(
    List<String> states, List<Expr> atoms, List<Poly<Scalar>> components, Mode mode) {

  public static ClosedForm of(Atoms atoms, List<Poly<Scalar>> components, Mode mode) {
    return new ClosedForm(atoms.states(), atoms.all(), List.copyOf(components), mode);
  }

  /** The formulas with their like terms collected. */
  public static ClosedForm of(List<String> states, List<Expr> formulas, Mode mode) {
    NormalForm form = new NormalForm(new Atoms(states), mode);
    List<Poly<Scalar>> components = formulas.stream().map(form::of).toList();
    return of(form.atoms(), components, mode);
  }

  public int indexOf(String state) {
    return Definition.indexOf(state, states);
  }

  /** The number of terms. */
  public int size() {
    return components.stream().mapToInt(Poly::size).sum();
  }

  /** The atoms that occur, in order. */
  public List<Expr> used() {
    return usedAtoms().stream().mapToObj(atoms::get).toList();
  }

  private BitSet usedAtoms() {
    BitSet used = new BitSet();
    for (Poly<Scalar> p : components) {
      for (Term<Scalar> term : p.terms()) {
        IntStream.range(0, term.monomial().size()).forEach(i -> used.set(term.monomial().atom(i)));
      }
    }
    return used;
  }

  /** The value, given those of the symbols. */
  public double[] value(Map<String, Double> symbols) {
    double[] values = new double[atoms.size()];
    usedAtoms().stream().forEach(atom -> values[atom] = Evaluator.value(atoms.get(atom), symbols));
    return components.stream()
        .mapToDouble(p -> p.terms().stream().mapToDouble(term -> value(term, values)).sum())
        .toArray();
  }

  private static double value(Term<Scalar> term, double[] atoms) {
    double product = term.coefficient().doubleValue();
    for (int i = 0; i < term.monomial().size(); i++) {
      product *= Math.pow(atoms[term.monomial().atom(i)], term.monomial().exponent(i));
    }
    return product;
  }

  /** The components in no particular arrangement. */
  public List<Expr> formulas() {
    return components.stream()
        .map(p -> Exprs.add(p.terms().stream().map(this::expr).toList()))
        .toList();
  }

  private Expr expr(Term<Scalar> term) {
    return Exprs.multiply(term.coefficient().toExpr(), expr(term.monomial()));
  }

  Expr expr(Monomial m) {
    Expr product = Expr.ONE;
    for (int i = 0; i < m.size(); i++) {
      product = Exprs.multiply(product, Exprs.power(atoms.get(m.atom(i)), m.exponent(i)));
    }
    return product;
  }

  ClosedForm map(UnaryOperator<Poly<Scalar>> operation) {
    return new ClosedForm(states, atoms, components.stream().map(operation).toList(), mode);
  }

  /** Puts a formula in the place of each monomial, and collects like terms anew. */
  ClosedForm replace(Function<Monomial, Expr> rule) {
    NormalForm form = new NormalForm(new Atoms(states), mode);
    List<Poly<Scalar>> replaced = new ArrayList<>();
    for (Poly<Scalar> p : components) {
      PolySum<Scalar> sum = new PolySum<>(form.atoms(), Ring.DERIVED_SCALARS);
      p.terms().forEach(term -> sum.add(form.of(rule.apply(term.monomial())), term.coefficient()));
      replaced.add(sum.result());
    }
    return of(form.atoms(), replaced, mode);
  }
}
