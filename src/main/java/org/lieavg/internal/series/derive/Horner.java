package org.lieavg.internal.series.derive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/** Nests a polynomial in several atoms so that each term costs about one product and one sum. */
final class Horner {
  /** Nesting is cut off here, well inside the depth that a formula may have. */
  private static final int MAX_DEPTH = 100;

  private Horner() {}

  static Expr nest(Atoms atoms, List<Term<Expr>> terms) {
    return nest(atoms, terms.stream().map(term -> joinPowers(atoms, term)).toList(), 0);
  }

  /** x^p/x becomes x^(p - 1), which is finite at x = 0. */
  private static Term<Expr> joinPowers(Atoms atoms, Term<Expr> term) {
    Monomial m = term.monomial();
    for (int i = 0; i < m.size(); i++) {
      Expr power = atoms.expr(m.atom(i));
      int below = power.op() == Expr.Op.POWER ? m.exponentOf(atoms.id(power.arg(0))) : 0;
      if (below < 0) {
        Expr exponent =
            Exprs.add(Exprs.multiply(Expr.number(m.exponent(i)), power.arg(1)), Expr.number(below));
        int whole = m.atom(i);
        int base = atoms.id(power.arg(0));
        return joinPowers(
            atoms,
            new Term<>(
                m.part(atom -> atom != whole && atom != base),
                Exprs.multiply(term.coefficient(), Exprs.power(power.arg(0), exponent))));
      }
    }
    return term;
  }

  /** Takes out first the factor that most terms share; x and 1/x count as different factors. */
  private static Expr nest(Atoms atoms, List<Term<Expr>> terms, int depth) {
    Map<Integer, Integer> counts = new HashMap<>();
    for (Term<Expr> term : terms) {
      for (int i = 0; i < term.monomial().size(); i++) {
        counts.merge(factor(term.monomial(), i), 1, Integer::sum);
      }
    }
    List<Expr> parts = new ArrayList<>();
    Map<Integer, List<Term<Expr>>> groups = new LinkedHashMap<>();
    for (Term<Expr> term : terms) {
      Monomial m = term.monomial();
      if (m.size() == 0 || depth == MAX_DEPTH) {
        parts.add(atoms.expr(term.coefficient(), m));
        continue;
      }
      int best = factor(m, 0);
      for (int i = 1; i < m.size(); i++) {
        best =
            counts.getOrDefault(factor(m, i), 0) > counts.getOrDefault(best, 0)
                ? factor(m, i)
                : best;
      }
      groups.computeIfAbsent(best, key -> new ArrayList<>()).add(term);
    }
    groups.forEach((factor, group) -> parts.add(takeOut(atoms, factor, group, depth)));
    return Exprs.add(parts);
  }

  private static int factor(Monomial m, int i) {
    return m.exponent(i) > 0 ? m.atom(i) : ~m.atom(i);
  }

  private static Expr takeOut(Atoms atoms, int factor, List<Term<Expr>> group, int depth) {
    int atom = factor < 0 ? ~factor : factor;
    int common = Integer.MAX_VALUE;
    for (Term<Expr> term : group) {
      common = Math.min(common, Math.abs(term.monomial().exponentOf(atom)));
    }
    Monomial divisor = Monomial.of(atom, factor < 0 ? common : -common);
    List<Term<Expr>> rest = new ArrayList<>();
    group.forEach(term -> rest.add(new Term<>(term.monomial().times(divisor), term.coefficient())));
    Expr base = factor < 0 ? Exprs.divide(Expr.ONE, atoms.expr(atom)) : atoms.expr(atom);
    return Exprs.multiply(Exprs.power(base, common), nest(atoms, rest, depth + 1));
  }
}
