package org.lieavg.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/** The rates of the new variables of x = f(t, z): Df z' = Y - ∂f/∂t, by Cramer's rule. */
final class ChainRule {
  private static final int MAX_MINORS = 20_000;

  /**
   * Time as a plain symbol, so that sin(ωt + φ) stays whole and its square cancels the cosine's.
   */
  private static final Map<String, Expr> HIDE = Map.of("t", Expr.symbol("#t"));

  private static final Map<String, Expr> SHOW = Map.of("#t", Expr.TIME);

  private final Substitution part;
  private final List<String> states;
  private final NormalForm form;
  private final Atoms atoms;

  /** Takes the names of all the states after the change. */
  ChainRule(Substitution part, List<String> states) {
    this.part = part;
    this.states = states;
    this.atoms = new Atoms(part.variables());
    this.form = new NormalForm(atoms, Mode.EXACT);
  }

  /** Takes the user's rates, written in the new variables and each at its variable's place. */
  List<Expr> solve(List<Expr> rates) {
    List<String> variables = part.variables();
    List<List<Poly<Scalar>>> jacobian = new ArrayList<>();
    List<Poly<Scalar>> right = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      Expr f = part.forward().get(i);
      jacobian.add(variables.stream().map(z -> lift(Derivative.of(f, z))).toList());
      Expr rest =
          Exprs.subtract(rates.get(states.indexOf(variables.get(i))), Derivative.of(f, "t"));
      for (String other : f.symbols()) {
        if (!variables.contains(other) && states.contains(other)) {
          rest =
              Exprs.subtract(
                  rest, Exprs.multiply(Derivative.of(f, other), rates.get(states.indexOf(other))));
        }
      }
      right.add(lift(rest));
    }
    Expr[] solved = new Expr[variables.size()];
    for (int seed = 0; seed < solved.length; seed++) {
      if (solved[seed] == null) {
        solveBlock(seed, jacobian, right, solved);
      }
    }
    return List.of(solved);
  }

  /** Solves for the variables that share a formula with the seed, directly or not. */
  private void solveBlock(
      int seed, List<List<Poly<Scalar>>> jacobian, List<Poly<Scalar>> right, Expr[] solved) {
    List<Integer> columns = new ArrayList<>(List.of(seed));
    List<Integer> rows = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      for (int i = 0; i < solved.length; i++) {
        List<Poly<Scalar>> row = jacobian.get(i);
        if (!row.get(columns.get(c)).isZero() && !rows.contains(i)) {
          rows.add(i);
          IntStream.range(0, solved.length)
              .filter(j -> !row.get(j).isZero() && !columns.contains(j))
              .forEach(columns::add);
        }
      }
    }
    IntFunction<Poly<Scalar>> replacing =
        column ->
            minor(
                rows.stream()
                    .map(
                        i ->
                            columns.stream()
                                .map(j -> j == column ? right.get(i) : jacobian.get(i).get(j))
                                .toList())
                    .toList(),
                new BitSet(),
                new HashMap<>());
    Poly<Scalar> determinant = rows.size() == columns.size() ? replacing.apply(-1) : Poly.zero();
    if (determinant.isZero()) {
      throw new InputException(
          "The frame cannot be inverted: its formulas for "
              + Names.list(part.states())
              + " do not determine "
              + Names.list(columns.stream().map(part.variables()::get).toList())
              + ". Make them independent.");
    }
    Expr divisor = factored(determinant);
    for (int column : columns) {
      solved[column] =
          form.simplify(Exprs.divide(atoms.expr(replacing.apply(column)), divisor))
              .substitute(SHOW);
    }
  }

  /** The determinant of the last rows without the used columns, along its first row. */
  private Poly<Scalar> minor(
      List<List<Poly<Scalar>>> matrix, BitSet used, Map<BitSet, Poly<Scalar>> known) {
    int row = used.cardinality();
    if (row == matrix.size()) {
      return Poly.constant(Scalar.ONE);
    } else if (known.containsKey(used)) {
      return known.get(used);
    } else if (known.size() > MAX_MINORS) {
      throw new InputException(
          "The frame couples "
              + matrix.size()
              + " variables, too many to solve for by formula. Write the model in them directly.");
    }
    PolySum<Scalar> sum = atoms.sum();
    Scalar sign = Scalar.ONE;
    for (int j = used.nextClearBit(0); j < matrix.size(); j = used.nextClearBit(j + 1)) {
      if (!matrix.get(row).get(j).isZero()) {
        BitSet next = (BitSet) used.clone();
        next.set(j);
        sum.addProduct(matrix.get(row).get(j), minor(matrix, next, known), sign);
      }
      sign = sign.negate();
    }
    Poly<Scalar> minor = sum.result();
    known.put(used, minor);
    return minor;
  }

  /** The polynomial with the powers common to its terms taken out, so that they can cancel. */
  private Expr factored(Poly<Scalar> p) {
    Monomial first = p.terms().get(0).monomial();
    Monomial common = Monomial.ONE;
    for (int i = 0; i < first.size(); i++) {
      int atom = first.atom(i);
      common =
          common.times(
              Monomial.of(
                  atom,
                  p.terms().stream()
                      .mapToInt(term -> term.monomial().exponentOf(atom))
                      .min()
                      .orElse(0)));
    }
    Poly<Scalar> rest =
        atoms.sum().addProduct(p, Poly.of(common.inverse(), Scalar.ONE), Scalar.ONE).result();
    return atoms.expr(atoms.expr(rest), common);
  }

  private Poly<Scalar> lift(Expr e) {
    return form.of(e.substitute(HIDE));
  }
}
