package org.lieavg.internal.series.derive;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FieldAlgebra;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Conditions;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.time.Periods;
import org.lieavg.internal.symbolic.time.PhaseModulation;
import org.lieavg.internal.symbolic.time.PieceRing;
import org.lieavg.internal.symbolic.time.TimeRing;
import org.lieavg.internal.symbolic.time.TimeSplitting;

/**
 * A field as a sum of (function of the phase) × (monomial in states and open parameters). In the
 * functions of the phase the symbol t is that phase, which runs from 0 to the given cycle.
 */
public final class Separation {
  private final NormalForm normal;
  private final Atoms atoms;
  private final Set<String> open;
  private List<Poly<Scalar>> rates;
  private final Poly<Scalar> timePerPhase;
  private final Poly<Scalar> period;
  private final Set<String> shaping = new HashSet<>();
  private @Nullable PieceRing pieces;
  private Conditions depths = Conditions.NONE;

  Separation(
      StandardForm form, Map<String, Double> values, Set<String> open, Mode mode, Expr cycle) {
    this.atoms = new Atoms(form.states());
    this.normal = new NormalForm(atoms, mode);
    this.open = open;
    Map<String, Double> closed = new HashMap<>(values);
    closed.keySet().removeAll(open);
    Map<String, Expr> numbers = new HashMap<>();
    closed.forEach((name, value) -> numbers.put(name, Expr.number(value)));
    Function<Expr, Poly<Scalar>> lift =
        parting(normal)
            .compose(e -> mode == Mode.EXACT ? e.substitute(numbers) : Evaluator.fold(e, closed));
    Expr scale = Exprs.divide(form.period(), cycle);
    Map<String, Expr> phase = Map.of("t", Exprs.multiply(scale, Expr.TIME));
    this.rates = form.rates().stream().map(rate -> lift.apply(rate.substitute(phase))).toList();
    this.timePerPhase = lift.apply(scale);
    this.period = lift.apply(form.period());
  }

  /** Writes formulas as polynomials, with time parted from the states wherever it can be. */
  public static Function<Expr, Poly<Scalar>> parting(NormalForm normal) {
    TimeSplitting splitting = new TimeSplitting(normal.atoms().states(), normal.mode());
    return e -> normal.of(splitting.apply(e));
  }

  /**
   * Keeps open those of the wanted parameters that it can. One that shapes a function of the phase
   * stays open if all those functions are piecewise polynomials, or if it is a depth of phase
   * modulation and only the first of Lie's equations is to be solved.
   *
   * @param equations the number of Lie's equations; 0 to close every parameter that shapes
   */
  public static Separation of(
      StandardForm form,
      Map<String, Double> values,
      Set<String> wanted,
      Mode mode,
      Expr cycle,
      int equations) {
    Separation separation = new Separation(form, values, wanted, mode, cycle);
    Set<String> inside = separation.insideTime();
    if (inside.isEmpty()) {
      return separation;
    }
    Set<String> timing = Periods.rates(separation.timeFactors());
    if (equations > 0
        && separation.separates()
        && (separation.findPieces(values, cycle)
            || equations == 1 && separation.expandModulation(values))) {
      return separation;
    }
    // The frequencies go first: once they are numbers, the other parameters may stay open.
    Set<String> open = new LinkedHashSet<>(wanted);
    if (!open.removeAll(timing)) {
      open.removeAll(inside);
    }
    return of(form, values, open, mode, cycle, equations);
  }

  /** The open parameters inside the functions of the phase. */
  private Set<String> insideTime() {
    Set<String> names = new HashSet<>();
    timeFactors().forEach(factor -> names.addAll(factor.symbols()));
    names.retainAll(open);
    return names;
  }

  private boolean findPieces(Map<String, Double> values, Expr cycle) {
    Map<String, Expr> unit = Map.of("t", Exprs.multiply(cycle, Expr.TIME));
    PieceRing ring =
        PieceRing.of(
            timeFactors().stream().map(f -> f.substitute(unit)).toList(), values, normal.mode());
    pieces = ring;
    shaping.addAll(ring == null ? Set.of() : ring.parameters());
    return ring != null;
  }

  private boolean expandModulation(Map<String, Double> values) {
    shaping.addAll(insideTime());
    PhaseModulation modulation = new PhaseModulation(normal, values);
    rates = rates.stream().map(modulation::expand).toList();
    depths = modulation.conditions();
    return insideTime().isEmpty();
  }

  /** The ring of the functions of the phase, if there are open parameters in them. */
  public @Nullable PieceRing pieces() {
    return pieces;
  }

  /** The open parameters that shape the forcing. */
  public Set<String> shaping() {
    return shaping;
  }

  /** Where in the open parameters the averaged field holds, or else its correctors. */
  public Conditions conditions(boolean ofCorrectors) {
    return pieces != null ? pieces.conditions() : ofCorrectors ? depths : Conditions.NONE;
  }

  public Set<String> open() {
    return open;
  }

  public NormalForm normal() {
    return normal;
  }

  private Set<Monomial> timeMonomials() {
    Set<Monomial> parts = new LinkedHashSet<>();
    rates.forEach(p -> p.terms().forEach(term -> parts.add(term.monomial().part(atoms::hasTime))));
    parts.remove(Monomial.ONE);
    return parts;
  }

  public boolean separates() {
    return mixed(atoms, rates) == null;
  }

  /**
   * The first factor in which time and a state cannot be parted, in words; null if there is none.
   */
  public static @Nullable String mixed(Atoms atoms, List<Poly<Scalar>> rates) {
    for (int i = 0; i < rates.size(); i++) {
      for (Term<Scalar> term : rates.get(i).terms()) {
        Monomial mixed = term.monomial().part(atoms::isMixed);
        if (mixed.size() > 0) {
          return Printer.brief(atoms.expr(Expr.ONE, mixed))
              + " in the equation for "
              + atoms.states().get(i);
        }
      }
    }
    return null;
  }

  /** The distinct functions of the phase. */
  public List<Expr> timeFactors() {
    return timeMonomials().stream().map(m -> atoms.expr(Expr.ONE, m)).toList();
  }

  public <C> FieldAlgebra<C> algebra(TimeRing<C> ring) {
    Function<Expr, C> none = factor -> ring.one();
    return new FieldAlgebra<>(
        normal,
        ring,
        over(ring, timePerPhase, none, new HashMap<>()),
        over(ring, period, none, new HashMap<>()));
  }

  /** The field over a ring, given how each of the {@link #timeFactors} becomes an element of it. */
  public <C> Field<C> field(TimeRing<C> ring, Function<Expr, C> element) {
    Map<Monomial, C> known = new HashMap<>();
    return new Field<>(rates.stream().map(p -> over(ring, p, element, known)).toList());
  }

  private <C> Poly<C> over(
      TimeRing<C> ring, Poly<Scalar> p, Function<Expr, C> element, Map<Monomial, C> known) {
    PolySum<C> sum = new PolySum<>(atoms, ring);
    for (Term<Scalar> term : p.terms()) {
      C factor =
          known.computeIfAbsent(
              term.monomial().part(atoms::hasTime),
              m -> m.size() == 0 ? ring.one() : element.apply(atoms.expr(Expr.ONE, m)));
      sum.add(term.monomial().part(atom -> !atoms.hasTime(atom)), factor, term.coefficient());
    }
    return sum.result();
  }
}
