package org.lieavg.internal.series.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.series.triangle.Triangle;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Formulas as series in one parameter ε, as in section 3.3. Where ε sits inside a function or a
 * denominator, that is expanded; a frequency inside cos ωt is not, since that would grow with t.
 */
public final class PowerSeries {
  private static final int MAX_EXPANDED = 64;

  private final String parameter;
  private final Expr symbol;

  public PowerSeries(String parameter) {
    this.parameter = parameter;
    this.symbol = Expr.symbol(parameter);
  }

  /** The terms up to the given degree. */
  public ClosedForm upTo(ClosedForm form, double degree) {
    return within(form, new PowerCut(parameter, degree, 1));
  }

  /** The terms that a cut keeps. */
  ClosedForm within(ClosedForm form, PowerCut cut) {
    ClosedForm series = isHiddenIn(form) ? expanded(form, cut.power()) : form;
    return series.map(p -> p.filter(m -> cut.keeps(power(series, m))));
  }

  boolean hasNegativePower(ClosedForm form) {
    return upTo(form, -2 * PowerCut.SAME).size() > 0;
  }

  /** What multiplies the given power. */
  ClosedForm coefficient(ClosedForm form, double power) {
    ClosedForm series = upTo(form, power);
    return series.map(
        p ->
            new Poly<>(
                p.filter(m -> power(series, m) > power - PowerCut.SAME).terms().stream()
                    .map(term -> new Term<>(without(series, term.monomial()), term.coefficient()))
                    .toList()));
  }

  /** The power of ε that stands in a monomial as a factor. */
  public double power(ClosedForm form, Monomial m) {
    double power = 0;
    for (int i = 0; i < m.size(); i++) {
      power += m.exponent(i) * power(form.atoms().get(m.atom(i)));
    }
    return power;
  }

  /** The other factors of the monomial. */
  public Monomial without(ClosedForm form, Monomial m) {
    return m.part(atom -> power(form.atoms().get(atom)) == 0);
  }

  /** 1 for ε, 1/2 for its root, r for ε^r, and 0 for any other atom. */
  private double power(Expr atom) {
    if (atom.args().isEmpty() || !atom.arg(0).equals(symbol)) {
      return atom.equals(symbol) ? 1 : 0;
    }
    double r = atom.op() == Op.POWER ? Evaluator.value(atom.arg(1), Map.of()) : Double.NaN;
    return atom.is(Fn.SQRT) ? 0.5 : Double.isNaN(r) ? 0 : r;
  }

  /** Whether ε sits inside a function or a denominator. */
  boolean isHiddenIn(ClosedForm form) {
    return form.used().stream().anyMatch(atom -> hides(atom, form));
  }

  boolean isHiddenIn(ClosedForm form, Monomial m) {
    return m.has(atom -> hides(form.atoms().get(atom), form));
  }

  private boolean hides(Expr atom, ClosedForm form) {
    Set<String> symbols = atom.symbols();
    return power(atom) == 0
        && symbols.contains(parameter)
        && (!atom.hasTime() || form.states().stream().anyMatch(symbols::contains));
  }

  private ClosedForm expanded(ClosedForm form, double degree) {
    BitSet hiding = new BitSet();
    IntStream.range(0, form.atoms().size())
        .filter(a -> hides(form.atoms().get(a), form))
        .forEach(hiding::set);
    Map<List<Object>, Expr> known = new HashMap<>();
    return form.replace(
        m -> {
          Monomial inner = m.part(hiding::get);
          long needed = (long) Math.max(0, degree - power(form, m) + PowerCut.SAME);
          Expr series =
              inner.size() == 0
                  ? Expr.ONE
                  : known.computeIfAbsent(
                      List.of(inner, needed), key -> taylor(form.expr(inner), needed, form.mode()));
          return Exprs.multiply(form.expr(m.part(a -> !hiding.get(a))), series);
        });
  }

  private Expr taylor(Expr e, long degree, Mode mode) {
    if (degree > MAX_EXPANDED) {
      throw new InputException(
          Printer.brief(e)
              + " would be expanded to degree "
              + degree
              + ". Choose at most "
              + MAX_EXPANDED
              + ".");
    }
    NormalForm form = new NormalForm(new Atoms(List.of(parameter)), mode);
    Poly<Scalar> derivative = form.of(e);
    List<Expr> terms = new ArrayList<>();
    for (int k = 0; k <= degree; k++) {
      Poly<Scalar> atZero =
          form.of(form.atoms().expr(derivative).substitute(Map.of(parameter, Expr.ZERO)));
      Expr coefficient =
          form.atoms().expr(form.atoms().sum().add(atZero, Triangle.overFactorial(k)).result());
      if (!isRegular(e) || !isFinite(coefficient)) {
        throw new InputException(
            Printer.brief(e)
                + " has no series in whole powers of "
                + parameter
                + ". Write the model in another small parameter, such as its root.");
      }
      terms.add(Exprs.multiply(coefficient, Exprs.power(symbol, k)));
      derivative = form.gradient(derivative, Ring.SCALARS).getOrDefault(0, Poly.zero());
    }
    return Exprs.add(terms);
  }

  private static boolean isFinite(Expr e) {
    return e.nodes().stream().allMatch(node -> Double.isFinite(node.value()));
  }

  /** Whether no kink moves with ε, and no root, logarithm or divisor meets zero with it. */
  private boolean isRegular(Expr e) {
    NormalForm form = new NormalForm(new Atoms(List.of()), Mode.EXACT);
    for (Expr node : e.nodes()) {
      double power = node.op() == Op.POWER ? Exprs.literal(node.arg(1)) : 0;
      boolean needsNonzero =
          node.op() == Op.QUOTIENT
              || power < 0
              || power % 1 != 0
              || Stream.of(Fn.SQRT, Fn.CBRT, Fn.LOG, Fn.LOG10).anyMatch(node::is);
      if (node.isSwitch() && node.symbols().contains(parameter)
          || needsNonzero
              && form.of(
                      node.arg(node.op() == Op.QUOTIENT ? 1 : 0)
                          .substitute(Map.of(parameter, Expr.ZERO)))
                  .isZero()) {
        return false;
      }
    }
    return true;
  }
}
