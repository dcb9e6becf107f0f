package org.lieavg.internal.symbolic.algebra;

import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.commons.math3.fraction.BigFraction;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Writes formulas as polynomials in atoms. It parts time from the states where an identity allows,
 * as in sin(x + f(t)), and the derivative of every atom is again such a polynomial.
 */
public final class NormalForm {
  /** How numbers and sums are treated. */
  public enum Mode {
    /** Numbers are rationals, and constants such as pi or sqrt(2) are atoms. */
    EXACT,
    /** Numbers are doubles. */
    DECIMAL,
    /** As DECIMAL, but a sum inside a product is an atom: (x - 300)^2 is not multiplied out. */
    FACTORED
  }

  private static final int MAX_WHOLE_POWER = 64;
  private static final double FAR = 4;
  private static final Poly<Scalar> ONE = Poly.constant(Scalar.ONE);

  private final Atoms atoms;
  private final Mode mode;
  private final Map<Expr, Poly<Scalar>> done = new HashMap<>();
  private final Map<Long, Poly<Scalar>> derivatives = new HashMap<>();

  public NormalForm(Atoms atoms, Mode mode) {
    this.atoms = atoms;
    this.mode = mode;
  }

  public Atoms atoms() {
    return atoms;
  }

  public Mode mode() {
    return mode;
  }

  /** The formula with like terms collected. */
  public Expr simplify(Expr e) {
    return atoms.expr(of(e));
  }

  public Poly<Scalar> of(Expr e) {
    Poly<Scalar> p = done.get(e);
    if (p == null) {
      p = lift(e);
      done.put(e, p);
    }
    return p;
  }

  /** The partial derivatives of a polynomial, by state; those that vanish are absent. */
  public <C> Map<Integer, Poly<C>> gradient(Poly<C> p, Ring<C> ring) {
    Map<Integer, PolySum<C>> sums = new TreeMap<>();
    for (Term<C> term : p.terms()) {
      Monomial m = term.monomial();
      for (int i = 0; i < m.size(); i++) {
        int atom = m.atom(i);
        for (int state : atoms.statesOf(atom)) {
          Monomial rest = m.times(Monomial.of(atom, -1));
          PolySum<C> sum = sums.computeIfAbsent(state, s -> new PolySum<>(atoms, ring));
          for (Term<Scalar> d : derivative(atom, state).terms()) {
            sum.add(
                rest.times(d.monomial()),
                term.coefficient(),
                d.coefficient().times(Scalar.of(m.exponent(i))));
          }
        }
      }
    }
    Map<Integer, Poly<C>> gradient = new LinkedHashMap<>();
    sums.forEach((state, sum) -> gradient.put(state, sum.result()));
    gradient.values().removeIf(Poly::isZero);
    return gradient;
  }

  private Poly<Scalar> derivative(int atom, int state) {
    if (atom == state) {
      return ONE;
    }
    return derivatives.computeIfAbsent(
        (long) atom * atoms.states().size() + state,
        key -> of(Derivative.of(atoms.expr(atom), atoms.states().get(state))));
  }

  private Poly<Scalar> lift(Expr e) {
    return switch (e.op()) {
      case NUMBER ->
          Poly.constant(
              e.name().isEmpty() || mode != Mode.EXACT
                  ? number(e.value())
                  : Scalar.of(new BigFraction(new BigInteger(e.name()))));
      case SUM -> {
        PolySum<Scalar> sum = atoms.sum();
        e.args().forEach(term -> sum.add(of(term), Scalar.ONE));
        yield sum.result();
      }
      case NEGATION -> scaled(of(e.arg(0)), Scalar.MINUS_ONE);
      case PRODUCT -> times(of(e.arg(0)), of(e.arg(1)));
      case QUOTIENT -> quotient(e);
      case POWER -> power(e.arg(0), of(e.arg(1)));
      case CALL -> call(e);
      default -> opaque(e);
    };
  }

  /** A 0/0 of numbers is NaN: its limit was lost when the parameters were put in. */
  private Poly<Scalar> quotient(Expr e) {
    return of(e.arg(0)).isZero() && of(e.arg(1)).isZero()
        ? Poly.constant(Scalar.inexact(Double.NaN))
        : times(of(e.arg(0)), power(e.arg(1), -1));
  }

  private Scalar number(double value) {
    return mode == Mode.EXACT && Double.isFinite(value)
        ? Scalar.decimal(value)
        : Scalar.inexact(value);
  }

  private Poly<Scalar> scaled(Poly<Scalar> p, Scalar factor) {
    return atoms.sum().add(p, factor).result();
  }

  private Poly<Scalar> times(Poly<Scalar> p, Poly<Scalar> q) {
    boolean keep = mode == Mode.FACTORED;
    return atoms.sum().addProduct(keep ? single(p) : p, keep ? single(q) : q, Scalar.ONE).result();
  }

  /** The polynomial as one term: a sum becomes an atom. */
  private Poly<Scalar> single(Poly<Scalar> p) {
    return p.size() <= 1 ? p : atom(atoms.expr(p));
  }

  private Poly<Scalar> atom(Expr e) {
    return Poly.of(Monomial.of(atoms.id(e), 1), Scalar.ONE);
  }

  /** Factor by factor, so that 1/(f(t)*(K + s)) still separates. */
  private Poly<Scalar> power(Expr base, int n) {
    double inner = base.op() == Op.POWER ? Exprs.literal(base.arg(1)) : Double.NaN;
    if (n == 0) {
      return ONE;
    } else if (base.op() == Op.PRODUCT || base.op() == Op.QUOTIENT) {
      return times(power(base.arg(0), n), power(base.arg(1), base.op() == Op.PRODUCT ? n : -n));
    } else if (inner == Math.rint(inner) && Math.abs(inner * n) <= MAX_WHOLE_POWER) {
      return power(base.arg(0), (int) inner * n);
    } else if (base.is(Fn.SQRT) && n < 0) {
      return power(base.arg(0), Poly.constant(Scalar.of(n, 2)));
    }
    Poly<Scalar> factor = of(base);
    if (n < 0) {
      Term<Scalar> term =
          factor.isZero() ? new Term<>(Monomial.ONE, Scalar.ZERO) : single(factor).terms().get(0);
      factor = Poly.of(term.monomial().inverse(), term.coefficient().reciprocal());
    }
    factor = n > 1 && mode == Mode.DECIMAL ? centred(factor) : factor;
    Poly<Scalar> result = factor;
    for (int k = 1; k < Math.abs(n); k++) {
      result = times(result, factor);
    }
    return result;
  }

  /** Makes x - 290 an atom: its powers, multiplied out, would cancel to nothing near x = 290. */
  private Poly<Scalar> centred(Poly<Scalar> p) {
    Poly<Scalar> constant = p.filter(Monomial.ONE::equals);
    Poly<Scalar> varying = p.filter(m -> m.has(atoms::hasState));
    Term<Scalar> x = varying.size() == 1 ? varying.terms().get(0) : null;
    if (x == null
        || constant.isZero()
        || x.monomial().size() > 1
        || x.monomial().exponent(0) != 1) {
      return p;
    }
    Scalar offset = constant.terms().get(0).coefficient().times(x.coefficient().reciprocal());
    if (Math.abs(offset.doubleValue()) < FAR) {
      return p;
    }
    Expr shifted = Exprs.add(atoms.expr(x.monomial().atom(0)), offset.toExpr());
    // Wherever a derivative meets this sum again, it is the same atom.
    done.put(shifted, atom(shifted));
    Poly<Scalar> rest = p.filter(m -> !m.equals(Monomial.ONE) && !m.equals(x.monomial()));
    return atoms.sum().add(atom(shifted), x.coefficient()).add(rest, Scalar.ONE).result();
  }

  /** a^(n + r) is a^n a^r with n whole, so that all its derivatives share the atom a^r. */
  private Poly<Scalar> power(Expr base, Poly<Scalar> exponent) {
    Poly<Scalar> constant = exponent.filter(Monomial.ONE::equals);
    double whole =
        constant.isZero() ? 0 : Math.floor(constant.terms().get(0).coefficient().doubleValue());
    int n = Math.abs(whole) <= MAX_WHOLE_POWER ? (int) whole : 0;
    Poly<Scalar> rest = atoms.sum().add(exponent, Scalar.ONE).add(ONE, Scalar.of(-n)).result();
    if (rest.isZero()) {
      return power(base, n);
    }
    Expr r = atoms.expr(rest);
    boolean root = Evaluator.value(r, Map.of()) == 0.5;
    Expr real = root ? Expr.call(Fn.SQRT, base) : Expr.binary(Op.POWER, base, r);
    Poly<Scalar> p = opaque(real);
    if (root && of(base).size() == 1 && p.size() == 1 && p.terms().get(0).monomial().size() == 1) {
      atoms.setSquare(p.terms().get(0).monomial().atom(0), of(base));
    }
    return times(p, power(base, n));
  }

  private Poly<Scalar> call(Expr e) {
    if (e.is(Fn.SQRT)) {
      return power(e.arg(0), Poly.constant(Scalar.HALF));
    } else if (e.is(Fn.SIN) || e.is(Fn.COS)) {
      return circular(e.fn(), of(e.arg(0)));
    } else if (e.is(Fn.EXP)) {
      Poly<Scalar> argument = of(e.arg(0));
      // A constant stays with the time part, as in exp(800*cos(t) - 800), lest that overflow.
      Predicate<Monomial> other = m -> !isOfTime(m) && !m.equals(Monomial.ONE);
      Poly<Scalar> rest = argument.filter(other);
      if (!rest.isZero() && !argument.filter(this::isOfTime).isZero()) {
        return times(applied(Fn.EXP, rest), applied(Fn.EXP, argument.filter(other.negate())));
      }
    }
    return opaque(e);
  }

  private boolean isOfTime(Monomial m) {
    return m.has(atoms::hasTime) && !m.has(atoms::hasState);
  }

  private Poly<Scalar> circular(Fn fn, Poly<Scalar> argument) {
    Poly<Scalar> a = argument.filter(this::isOfTime);
    Poly<Scalar> b = argument.filter(m -> !isOfTime(m));
    if (!a.isZero() && !b.isZero()) {
      Fn other = fn == Fn.SIN ? Fn.COS : Fn.SIN;
      return atoms
          .sum()
          .addProduct(circular(fn, a), circular(Fn.COS, b), Scalar.ONE)
          .addProduct(
              circular(other, a), circular(Fn.SIN, b), fn == Fn.SIN ? Scalar.ONE : Scalar.MINUS_ONE)
          .result();
    }
    boolean negative =
        argument.terms().stream()
            .min(Comparator.comparing(Term::monomial))
            .filter(first -> first.coefficient().doubleValue() < 0)
            .isPresent();
    if (negative) {
      Poly<Scalar> mirrored = circular(fn, scaled(argument, Scalar.MINUS_ONE));
      return fn == Fn.SIN ? scaled(mirrored, Scalar.MINUS_ONE) : mirrored;
    }
    Poly<Scalar> p = applied(fn, argument);
    if (fn == Fn.COS && a.isZero() && p.size() == 1 && p.terms().get(0).monomial().size() == 1) {
      Poly<Scalar> sine = applied(Fn.SIN, argument);
      Poly<Scalar> square =
          atoms.sum().add(ONE, Scalar.ONE).addProduct(sine, sine, Scalar.MINUS_ONE).result();
      atoms.setSquare(p.terms().get(0).monomial().atom(0), square);
    }
    return p;
  }

  private Poly<Scalar> applied(Fn fn, Poly<Scalar> argument) {
    return atomOrNumber(Expr.call(fn, atoms.expr(argument)));
  }

  /** Arguments of a function of t alone stay as written: multiplying them out could cost digits. */
  private Poly<Scalar> opaque(Expr e) {
    boolean asWritten =
        mode != Mode.EXACT && e.hasTime() && List.of("t", "pi").containsAll(e.symbols());
    return atomOrNumber(asWritten ? e : e.with(e.args().stream().map(this::simplify).toList()));
  }

  private Poly<Scalar> atomOrNumber(Expr e) {
    if (e.hasTime() || e.op() == Op.APPLY || !List.of("pi").containsAll(e.symbols())) {
      return atom(e);
    }
    double value = Evaluator.value(e, Map.of());
    if (mode != Mode.EXACT
        || !Double.isFinite(value)
        || e.isSwitch() && e.symbols().isEmpty() && value == Math.rint(value * 1e6) / 1e6) {
      return Poly.constant(number(value));
    }
    // sin(pi), cos(pi/3), sqrt(4), exp(0): values that are rational.
    double halves = Math.rint(2 * value);
    boolean ofPi = (e.is(Fn.SIN) || e.is(Fn.COS)) && !e.symbols().isEmpty();
    double square = Math.rint(4 * value * value);
    if (ofPi && (square == 2 || square == 3) && Math.abs(4 * value * value - square) < 1e-14) {
      // sin(pi/3) and cos(pi/4), as roots whose squares cancel.
      return scaled(of(Expr.call(Fn.SQRT, Expr.number(square))), Scalar.of(value > 0 ? 1 : -1, 2));
    }
    boolean plain =
        ofPi ? Math.abs(2 * value - halves) < 1e-14 : 2 * value == halves && Math.abs(value) < 1e9;
    return plain ? Poly.constant(number(halves / 2)) : atom(e);
  }
}
