package org.lieavg.internal.series.typeset;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.model.ComplexStates;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.series.formula.ClosedForm;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/** Writes the components for b_re and b_im as one for b, in i, b, conj(b) and abs(b). */
final class ComplexForm {
  private static final Expr I = Expr.symbol("i");

  private ComplexForm() {}

  static ClosedForm of(ClosedForm real, Definition model) {
    if (model.draft().entries(Kind.COMPLEX).isEmpty()) {
      return real;
    }
    List<String> parts = real.states();
    List<Expr> formulas = real.formulas();
    List<String> states = new ArrayList<>();
    List<Expr> joined = new ArrayList<>();
    Map<String, Expr> halves = new HashMap<>();
    for (int j = 0; j < parts.size(); j++) {
      String name = parts.get(j).replaceFirst(ComplexStates.RE + "$", "");
      boolean pair =
          j + 1 < parts.size()
              && parts.get(j + 1).equals(name + ComplexStates.IM)
              && !name.equals(parts.get(j));
      states.add(pair ? name : parts.get(j));
      joined.add(
          pair
              ? Exprs.add(formulas.get(j), Exprs.multiply(I, formulas.get(j + 1)))
              : formulas.get(j));
      if (pair) {
        Expr b = Expr.symbol(name);
        halves.put(parts.get(j), Exprs.divide(Exprs.add(b, conj(b)), Expr.number(2)));
        halves.put(
            parts.get(++j),
            Exprs.divide(Exprs.multiply(I, Exprs.subtract(conj(b), b)), Expr.number(2)));
      }
    }
    Atoms atoms = new Atoms(states);
    atoms.setSquare(atoms.id(I), Poly.constant(Scalar.MINUS_ONE));
    NormalForm normal = new NormalForm(atoms, real.mode());
    return ClosedForm.of(
        atoms,
        joined.stream().map(e -> withModuli(atoms, normal.of(e.substitute(halves)))).toList(),
        real.mode());
  }

  private static Expr conj(Expr b) {
    return Expr.apply("conj", List.of(b));
  }

  /** With abs(b)² in place of b·conj(b). */
  private static Poly<Scalar> withModuli(Atoms atoms, Poly<Scalar> p) {
    PolySum<Scalar> sum = atoms.sum();
    for (Poly.Term<Scalar> term : p.terms()) {
      Monomial m = term.monomial();
      Monomial plain = m.part(atom -> atom < atoms.states().size());
      for (int j = 0; j < plain.size(); j++) {
        Expr b = atoms.expr(plain.atom(j));
        int both = Math.max(0, Math.min(plain.exponent(j), m.exponentOf(atoms.id(conj(b)))));
        m =
            m.times(Monomial.of(plain.atom(j), -both))
                .times(Monomial.of(atoms.id(conj(b)), -both))
                .times(Monomial.of(atoms.id(Expr.call(Fn.ABS, b)), 2 * both));
      }
      sum.add(m, term.coefficient(), Scalar.ONE);
    }
    return sum.result();
  }
}
