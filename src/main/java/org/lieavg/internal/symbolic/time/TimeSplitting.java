package org.lieavg.internal.symbolic.time;

import static org.lieavg.internal.symbolic.expression.Expr.call;
import static org.lieavg.internal.symbolic.expression.Exprs.add;
import static org.lieavg.internal.symbolic.expression.Exprs.multiply;
import static org.lieavg.internal.symbolic.expression.Exprs.negate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Parts time from the states inside functions, so that how a formula is written does not decide
 * whether its field separates. Here f is a function of time and g one of the states. {@link
 * NormalForm} itself opens the sine, cosine and exponential of f + g.
 */
public final class TimeSplitting {
  /** An argument as f + g or as f·g. */
  private record Parts(Expr f, Expr g) {}

  /** The powers of e^f that a series takes could overflow if f went beyond this. */
  private static final double LARGE_EXPONENT = 20;

  /** Up to this size of f, the addition formula of sinh and cosh loses under three digits. */
  private static final double SMALL_EXPONENT = 3;

  private static final Expr TWO = Expr.number(2);

  private final Atoms atoms;
  private final NormalForm normal;
  private final Mode mode;

  public TimeSplitting(List<String> states, Mode mode) {
    this.atoms = new Atoms(states);
    this.normal = new NormalForm(atoms, mode);
    this.mode = mode;
  }

  /** The same function, with every identity applied that parts time from a state. */
  public Expr apply(Expr formula) {
    return formula.hasTime() ? formula.rewrite(this::split) : formula;
  }

  private Expr split(Expr e) {
    boolean opaque = e.op() == Op.CALL || e.op() == Op.POWER || e.op() == Op.QUOTIENT;
    if (!opaque || !e.hasTime() || !hasState(e) || !e.is(Fn.EXP) && !isMixed(normal.of(e))) {
      return e;
    }
    Expr parted =
        switch (e.op()) {
          case QUOTIENT -> reciprocal(e.arg(0), e.arg(1));
          case POWER -> power(e.arg(0), e.arg(1));
          default -> function(e);
        };
    return parted == null ? e : parted;
  }

  private @Nullable Expr function(Expr e) {
    Expr u = e.arg(0);
    return switch (e.fn()) {
      case EXP -> exponential(u);
      case SINH, COSH -> hyperbolic(e.fn(), u);
      case SQRT, LOG, LOG10 -> ofPositiveFactor(e.fn(), u);
      case ABS, SIGN, CBRT -> {
        Parts p = factors(u);
        yield p == null ? null : multiply(call(e.fn(), p.f), call(e.fn(), p.g));
      }
      case MAX, MIN -> clipped(e.fn(), u.isNumber(0) ? e.arg(1) : e.arg(1).isNumber(0) ? u : null);
      case IF -> hasState(u) ? null : choice(u, e.arg(1), e.arg(2));
      default -> null;
    };
  }

  private @Nullable Expr reciprocal(Expr above, Expr below) {
    Parts p = factors(below);
    return p == null ? null : Exprs.divide(above, multiply(p.f, p.g));
  }

  /** c^(f + g) = c^f c^g; and (f g)^c = f^c g^c, if c is whole or f is never negative. */
  private @Nullable Expr power(Expr base, Expr exponent) {
    if (!base.hasTime() && !hasState(base)) {
      Parts p = terms(exponent);
      if (p == null || bounds(base).high() <= 0) {
        return null;
      }
      double logarithm = bounds(call(Fn.LOG, base)).high();
      Expr shift = peak(multiply(Expr.number(logarithm), p.f), logarithm);
      return multiply(
          Exprs.power(base, Exprs.subtract(p.f, shift)), Exprs.power(base, add(p.g, shift)));
    }
    Parts p = exponent.hasTime() || hasState(exponent) ? null : factors(base);
    return p == null || Exprs.literal(exponent) % 1 != 0 && !(bounds(p.f).low() >= 0)
        ? null
        : multiply(Exprs.power(p.f, exponent), Exprs.power(p.g, exponent));
  }

  /** e^(f + g) = e^(f - m) e^(g + m) with m the peak of f: neither overflows before the whole. */
  private @Nullable Expr exponential(Expr u) {
    Parts p = terms(u);
    Expr m = p == null ? Expr.ZERO : peak(p.f, 1);
    return p == null || m.isNumber(0)
        ? null
        : multiply(call(Fn.EXP, Exprs.subtract(p.f, m)), call(Fn.EXP, add(p.g, m)));
  }

  /** The greatest value of an exponent, in the given unit; zero if it is harmless or unknown. */
  private Expr peak(Expr exponent, double unit) {
    double high = bounds(exponent).high();
    boolean large = Double.isFinite(high) && Math.abs(high) > LARGE_EXPONENT;
    return large && mode != Mode.EXACT ? Expr.number(high / unit) : Expr.ZERO;
  }

  private @Nullable Expr hyperbolic(Fn fn, Expr u) {
    Parts p = terms(u);
    if (p == null) {
      return null;
    } else if (bounds(call(Fn.ABS, p.f)).high() <= SMALL_EXPONENT) {
      Fn other = fn == Fn.SINH ? Fn.COSH : Fn.SINH;
      return add(
          multiply(call(fn, p.f), call(Fn.COSH, p.g)),
          multiply(call(other, p.f), call(Fn.SINH, p.g)));
    }
    Expr falling = split(call(Fn.EXP, negate(u)));
    return Exprs.divide(
        add(split(call(Fn.EXP, u)), fn == Fn.SINH ? negate(falling) : falling), TWO);
  }

  private @Nullable Expr ofPositiveFactor(Fn fn, Expr u) {
    Parts p = factors(u);
    double least = p == null ? Double.NaN : bounds(p.f).low();
    if (p == null || !(fn == Fn.SQRT ? least >= 0 : least > 0)) {
      return null;
    }
    return fn == Fn.SQRT
        ? multiply(call(fn, p.f), call(fn, p.g))
        : add(call(fn, p.f), call(fn, p.g));
  }

  /** max(0, f g) = max(0, f) max(0, g) + min(0, f) min(0, g), and likewise min. */
  private @Nullable Expr clipped(Fn fn, @Nullable Expr u) {
    Parts p = u == null ? null : factors(u);
    Fn other = fn == Fn.MAX ? Fn.MIN : Fn.MAX;
    return p == null
        ? null
        : add(
            multiply(call(Fn.MAX, Expr.ZERO, p.f), call(fn, Expr.ZERO, p.g)),
            multiply(call(Fn.MIN, Expr.ZERO, p.f), call(other, Expr.ZERO, p.g)));
  }

  /** The choice goes into each function of time, which may be undefined when it is not chosen. */
  private @Nullable Expr choice(Expr condition, Expr yes, Expr no) {
    List<Expr> terms = new ArrayList<>();
    for (boolean chosen : new boolean[] {true, false}) {
      Poly<Scalar> branch = normal.of(chosen ? yes : no);
      if (isMixed(branch)) {
        return null;
      }
      for (Term<Scalar> term : branch.terms()) {
        Expr f = atoms.expr(Expr.ONE, timePart(term));
        terms.add(
            multiply(
                call(Fn.IF, condition, chosen ? f : Expr.ZERO, chosen ? Expr.ZERO : f),
                atoms.expr(term.coefficient().toExpr(), otherPart(term))));
      }
    }
    return add(terms);
  }

  /** The argument as f + g, with the number in f; null if it is no such sum. */
  private @Nullable Parts terms(Expr u) {
    Poly<Scalar> p = normal.of(u);
    Predicate<Monomial> ofTime = m -> m.size() == 0 || m.has(atoms::hasTime);
    Poly<Scalar> f = p.filter(ofTime);
    return f.terms().stream().anyMatch(term -> term.monomial().has(atoms::hasState))
        ? null
        : new Parts(atoms.expr(f), atoms.expr(p.filter(ofTime.negate())));
  }

  /** The argument as f·g, with f not negative if it keeps its sign; null if it is no product. */
  private @Nullable Parts factors(Expr u) {
    Poly<Scalar> p = normal.of(u);
    if (p.isZero() || isMixed(p)) {
      return null;
    }
    // The coefficients form a matrix, by time and by the rest, which must have rank one.
    Term<Scalar> pivot = p.terms().get(0);
    PolySum<Scalar> row = atoms.sum();
    PolySum<Scalar> column = atoms.sum();
    for (Term<Scalar> term : p.terms()) {
      if (otherPart(term).equals(otherPart(pivot))) {
        row.add(timePart(term), term.coefficient(), pivot.coefficient().reciprocal());
      }
      if (timePart(term).equals(timePart(pivot))) {
        column.add(otherPart(term), term.coefficient(), Scalar.ONE);
      }
    }
    Poly<Scalar> f = row.result();
    Poly<Scalar> g = column.result();
    PolySum<Scalar> rest = new PolySum<>(atoms, Ring.DERIVED_SCALARS).add(p, Scalar.ONE);
    if (!rest.addProduct(f, g, Scalar.MINUS_ONE).result().isZero()) {
      return null;
    }
    Parts parts = new Parts(atoms.expr(f), atoms.expr(g));
    return bounds(parts.f).high() <= 0 ? new Parts(negate(parts.f), negate(parts.g)) : parts;
  }

  private Monomial timePart(Term<Scalar> term) {
    return term.monomial().part(atoms::hasTime);
  }

  private Monomial otherPart(Term<Scalar> term) {
    return term.monomial().part(atom -> !atoms.hasTime(atom));
  }

  private boolean hasState(Expr e) {
    return e.symbols().stream().anyMatch(atoms.states()::contains);
  }

  private boolean isMixed(Poly<Scalar> p) {
    return p.terms().stream().anyMatch(term -> term.monomial().has(atoms::isMixed));
  }

  /** Over all times; nothing is known of a formula with parameters. */
  private static Range bounds(Expr f) {
    return Set.of("t", "pi").containsAll(f.symbols()) ? Range.ALL.of(f) : Range.ALL;
  }
}
