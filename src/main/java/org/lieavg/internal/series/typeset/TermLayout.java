package org.lieavg.internal.series.typeset;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.series.formula.ClosedForm;
import org.lieavg.internal.series.formula.PowerSeries;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Arranges polynomials as one would by hand: terms by rising degree in the states, each with all
 * its numbers and parameters in front and its function of time at the end.
 */
public final class TermLayout {
  /** Decimals lose their last digit, which is rounding error and would hide a plain 1 or 0.3. */
  private static final MathContext DIGITS = new MathContext(15);

  /** The most terms that are set above one fraction bar. */
  private static final int SHORT = 3;

  /** In the order in which the factors of a term are written. */
  private enum Role {
    CONSTANT,
    PARAMETER,
    OF_PARAMETERS,
    STATE,
    OF_STATES,
    TIME,
    OF_TIME
  }

  private final ClosedForm form;
  private final boolean forMachines;
  private final Role[] roles;
  private final int[] ranks;
  private final Map<Integer, Expr> tidied = new HashMap<>();

  private TermLayout(ClosedForm form, boolean forMachines) {
    this.form = form;
    this.forMachines = forMachines;
    Set<String> states = Set.copyOf(form.states());
    List<Expr> atoms = form.atoms();
    roles = atoms.stream().map(atom -> role(atom, states)).toArray(Role[]::new);
    List<Integer> order =
        IntStream.range(0, roles.length)
            .boxed()
            .sorted(
                Comparator.comparing((Integer a) -> roles[a])
                    .thenComparing(a -> key(atoms.get(a), roles[a])))
            .toList();
    ranks = new int[roles.length];
    IntStream.range(0, ranks.length).forEach(rank -> ranks[order.get(rank)] = rank);
  }

  /** The components, for reading. */
  public static List<Expr> of(ClosedForm form) {
    TermLayout layout = new TermLayout(form, false);
    return form.components().stream().map(layout::sum).toList();
  }

  /** The components, for running: a fraction too long for doubles becomes a decimal. */
  public static List<Expr> numeric(ClosedForm form) {
    TermLayout layout = new TermLayout(form, true);
    return form.components().stream().map(layout::sum).toList();
  }

  /** The components as sums over the powers of one parameter. */
  public static List<Expr> collected(ClosedForm form, String parameter) {
    TermLayout layout = new TermLayout(form, false);
    return form.components().stream().map(p -> layout.series(p, parameter)).toList();
  }

  private static Role role(Expr atom, Set<String> states) {
    boolean plain = atom.op() == Op.SYMBOL;
    if (atom.hasTime()) {
      return plain ? Role.TIME : Role.OF_TIME;
    } else if (atom.symbols().stream().anyMatch(states::contains)) {
      return plain ? Role.STATE : Role.OF_STATES;
    }
    return Set.of("pi").containsAll(atom.symbols())
        ? Role.CONSTANT
        : plain ? Role.PARAMETER : Role.OF_PARAMETERS;
  }

  /** States keep their order; functions go by their argument, sines before cosines. */
  private static String key(Expr atom, Role role) {
    if (atom.op() == Op.SYMBOL) {
      return role == Role.STATE ? "" : atom.name().toLowerCase(Locale.ROOT);
    }
    boolean circular = atom.is(Fn.SIN) || atom.is(Fn.COS);
    String text = Printer.brief(circular ? atom.arg(0) : atom);
    return (circular ? "~" : "") + (char) text.length() + text + (atom.is(Fn.COS) ? "~" : "");
  }

  private Expr series(Poly<Scalar> p, String parameter) {
    PowerSeries series = new PowerSeries(parameter);
    Map<Double, List<Term<Scalar>>> byPower = new TreeMap<>();
    for (Term<Scalar> term : p.terms()) {
      byPower
          .computeIfAbsent(series.power(form, term.monomial()), k -> new ArrayList<>())
          .add(new Term<>(series.without(form, term.monomial()), term.coefficient()));
    }
    List<Expr> terms = new ArrayList<>();
    byPower.forEach(
        (power, part) -> {
          Expr sum = sum(new Poly<>(part));
          if (power != 0) {
            terms.add(Exprs.multiply(Exprs.power(Expr.symbol(parameter), power), sum));
          } else {
            terms.addAll(Exprs.terms(sum));
          }
        });
    return Exprs.add(terms);
  }

  private Expr sum(Poly<Scalar> p) {
    Map<Monomial, List<Term<Scalar>>> like = new HashMap<>();
    for (Term<Scalar> term : p.terms()) {
      like.computeIfAbsent(term.monomial().part(this::varies), m -> new ArrayList<>())
          .add(new Term<>(term.monomial().part(a -> !varies(a)), term.coefficient()));
    }
    List<Expr> terms = new ArrayList<>();
    for (Monomial m : sorted(like.keySet(), Function.identity())) {
      Interrupts.check();
      List<Term<Scalar>> factors = sorted(Objects.requireNonNull(like.get(m)), Term::monomial);
      if (factors.size() == 1 || m.size() == 0) {
        factors.forEach(f -> terms.add(term(f.coefficient(), f.monomial().times(m))));
        continue;
      }
      Scalar sign = factors.get(0).coefficient().doubleValue() < 0 ? Scalar.MINUS_ONE : Scalar.ONE;
      Expr bracket =
          Expr.sum(
              factors.stream().map(f -> term(f.coefficient().times(sign), f.monomial())).toList());
      Expr rest = term(Scalar.ONE, m);
      boolean reciprocal =
          rest.op() == Op.QUOTIENT && rest.arg(0).isNumber(1) && factors.size() <= SHORT;
      Expr product =
          reciprocal ? Exprs.divide(bracket, rest.arg(1)) : Exprs.multiply(bracket, rest);
      terms.add(sign == Scalar.ONE ? product : Exprs.negate(product));
    }
    return Exprs.add(terms);
  }

  private boolean varies(int atom) {
    return roles[atom].compareTo(Role.STATE) >= 0;
  }

  private <T> List<T> sorted(Collection<T> items, Function<T, Monomial> monomial) {
    return items.stream()
        .map(item -> Map.entry(place(monomial.apply(item)), item))
        .sorted(Map.Entry.comparingByKey(Arrays::compare))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Orders terms by their function of time, then by degree, then as a dictionary would. */
  private int[] place(Monomial m) {
    int[] key = new int[2 + 2 * m.size()];
    int n = 2;
    for (int atom : inOrder(m)) {
      int exponent = m.exponentOf(atom);
      key[0] = roles[atom] == Role.OF_TIME ? 1 + ranks[atom] : key[0];
      key[1] += Math.abs(exponent);
      key[n++] = ranks[atom];
      key[n++] = -exponent;
    }
    return key;
  }

  private List<Integer> inOrder(Monomial m) {
    return IntStream.range(0, m.size())
        .mapToObj(m::atom)
        .sorted(Comparator.comparingInt(a -> ranks[a]))
        .toList();
  }

  private Expr term(Scalar coefficient, Monomial m) {
    Expr number = number(coefficient);
    boolean negative = number.op() == Op.NEGATION;
    Expr size = negative ? number.arg(0) : number;
    Expr above = size.op() == Op.QUOTIENT ? size.arg(0) : size;
    Expr below = size.op() == Op.QUOTIENT ? size.arg(1) : Expr.ONE;
    boolean divided =
        IntStream.range(0, m.size()).anyMatch(i -> m.exponent(i) < 0 && varies(m.atom(i)));
    List<Expr> after = new ArrayList<>();
    for (int atom : inOrder(m)) {
      int exponent = m.exponentOf(atom);
      Expr power = Exprs.power(tidy(atom), Math.abs(exponent));
      if (exponent < 0) {
        below = Exprs.multiply(below, power);
      } else if (!varies(atom) || divided && roles[atom] == Role.STATE) {
        above = Exprs.multiply(above, power);
      } else {
        after.add(power);
      }
    }
    Expr term = after.stream().reduce(Exprs.divide(above, below), Exprs::multiply);
    return negative ? Exprs.negate(term) : term;
  }

  private Expr number(Scalar c) {
    if (c.isExact() && form.mode() == Mode.EXACT) {
      BigFraction f = c.fraction();
      if (!forMachines
          || Math.max(f.getNumerator().bitLength(), f.getDenominator().bitLength()) <= 53) {
        return c.toExpr();
      }
    }
    return Expr.number(new BigDecimal(c.doubleValue()).round(DIGITS).doubleValue());
  }

  /** An atom with its arguments arranged too, so that it reads cos(2ωt) and not cos(2tω). */
  private Expr tidy(int atom) {
    return tidied.computeIfAbsent(
        atom,
        key -> {
          Expr e = form.atoms().get(atom);
          if (e.args().isEmpty() || forMachines) {
            return e;
          }
          boolean sum = e.op() == Op.SUM;
          List<String> states = form.states().stream().filter(e.symbols()::contains).toList();
          Mode mode = e.op() == Op.CURVE ? Mode.EXACT : form.mode();
          List<Expr> parts = of(ClosedForm.of(states, sum ? List.of(e) : e.args(), mode));
          return sum ? parts.get(0) : e.with(parts.stream().map(TermLayout::asArgument).toList());
        });
  }

  /** Time first and minus signs last, as in ωt + φ - ψ. */
  private static Expr asArgument(Expr e) {
    return Expr.sum(
        Exprs.terms(e).stream()
            .map(TermLayout::asOneFraction)
            .sorted(
                Comparator.comparing((Expr term) -> !term.hasTime())
                    .thenComparing(term -> term.op() == Op.NEGATION))
            .toList());
  }

  /** ωt/3 in place of (ω/3) t. */
  private static Expr asOneFraction(Expr e) {
    return e.op() == Op.PRODUCT && e.arg(0).op() == Op.QUOTIENT
        ? Exprs.divide(Exprs.multiply(e.arg(0).arg(0), e.arg(1)), e.arg(0).arg(1))
        : e;
  }
}
