package org.lieavg.internal.symbolic.algebra;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * Numbers the atoms of one derivation: states, parameters, and sub-expressions such as sin θ or K +
 * s that are not expanded further. Not safe for several threads.
 */
public final class Atoms {
  private record Atom(Expr expr, int[] states) {}

  private final List<String> states;
  private final Map<String, Integer> stateIndex = new HashMap<>();
  private final Map<Expr, Integer> ids = new HashMap<>();
  private final List<Atom> atoms = new ArrayList<>();
  private final Map<Integer, Poly<Scalar>> squares = new HashMap<>();
  private final SizeLimits limits = new SizeLimits();
  private boolean[] weighted = new boolean[0];
  private int maxWeight = Integer.MAX_VALUE;

  /** State i is atom i. */
  public Atoms(List<String> states) {
    this.states = List.copyOf(states);
    for (String state : states) {
      stateIndex.put(state, stateIndex.size());
      id(Expr.symbol(state));
    }
  }

  public List<String> states() {
    return states;
  }

  /** The atom for a formula, which is taken as it is. */
  public int id(Expr e) {
    Integer known = ids.get(e);
    if (known != null) {
      return known;
    }
    Set<String> symbols = e.symbols();
    int[] depends =
        symbols.stream()
            .map(stateIndex::get)
            .filter(Objects::nonNull)
            .mapToInt(i -> i)
            .sorted()
            .toArray();
    ids.put(e, atoms.size());
    atoms.add(new Atom(e, depends));
    return atoms.size() - 1;
  }

  /** The atoms so far, by number. */
  public List<Expr> all() {
    return atoms.stream().map(Atom::expr).toList();
  }

  public Expr expr(int atom) {
    return atoms.get(atom).expr;
  }

  /** The states that the atom depends on; not to be changed. */
  int[] statesOf(int atom) {
    return atoms.get(atom).states;
  }

  public boolean hasState(int atom) {
    return statesOf(atom).length > 0;
  }

  public boolean hasTime(int atom) {
    return expr(atom).hasTime();
  }

  /** Whether time and a state meet inside the atom. */
  public boolean isMixed(int atom) {
    return hasTime(atom) && hasState(atom);
  }

  /** From now on drops the terms whose total degree in these symbols exceeds the given one. */
  public void truncate(List<String> symbols, int degree) {
    int[] chosen = symbols.stream().mapToInt(name -> id(Expr.symbol(name))).toArray();
    weighted = new boolean[atoms.size()];
    for (int atom : chosen) {
      weighted[atom] = true;
    }
    maxWeight = degree;
  }

  int weight(Monomial m) {
    int weight = 0;
    for (int i = 0; i < m.size() && m.atom(i) < weighted.length; i++) {
      weight += weighted[m.atom(i)] ? m.exponent(i) : 0;
    }
    return weight;
  }

  boolean keeps(int weight) {
    return weight <= maxWeight;
  }

  SizeLimits limits() {
    return limits;
  }

  /** From now on writes the square of an atom as this, such as -1 for i. */
  public void setSquare(int atom, Poly<Scalar> square) {
    squares.put(atom, square);
  }

  boolean hasSquares() {
    return !squares.isEmpty();
  }

  Poly<Scalar> square(int atom) {
    return Objects.requireNonNull(squares.get(atom));
  }

  /** An atom of the monomial whose square can be replaced, or -1. */
  int reducible(Monomial m) {
    for (int i = 0; i < m.size(); i++) {
      if (m.exponent(i) >= 2 && squares.containsKey(m.atom(i))) {
        return m.atom(i);
      }
    }
    return -1;
  }

  public PolySum<Scalar> sum() {
    return new PolySum<>(this, Ring.SCALARS);
  }

  /** The polynomial as a formula; equal polynomials give equal formulas. */
  public Expr expr(Poly<Scalar> p) {
    return Exprs.add(
        p.terms().stream()
            .sorted(Comparator.comparing(Term::monomial))
            .map(term -> expr(term.coefficient().toExpr(), term.monomial()))
            .toList());
  }

  /** The factor times the monomial, with the negative powers as one denominator. */
  public Expr expr(Expr factor, Monomial m) {
    Expr above = factor;
    Expr below = Expr.ONE;
    for (int i = 0; i < m.size(); i++) {
      Expr power = Exprs.power(expr(m.atom(i)), Math.abs(m.exponent(i)));
      if (m.exponent(i) > 0) {
        above = Exprs.multiply(above, power);
      } else {
        below = Exprs.multiply(below, power);
      }
    }
    return Exprs.divide(above, below);
  }
}
