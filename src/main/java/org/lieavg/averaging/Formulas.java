package org.lieavg.averaging;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.Typeset;
import org.lieavg.internal.Facade;
import org.lieavg.internal.series.formula.SymbolicExpansion;
import org.lieavg.internal.series.typeset.FormulaText;
import org.lieavg.internal.series.typeset.TermLayout;
import org.lieavg.internal.symbolic.expression.LatexLines;

/**
 * The averaged system and its change of variables as closed formulas, from {@link
 * Averaging#formulas()}. With trigonometric forcing, and with pulses whose ends are symbols, the
 * coefficients are exact fractions; with any other they are decimals. Nothing is derived until it
 * is asked for, and only then does a model without closed formulas give an {@link InputException}
 * that names the term. Immutable, and safe to share between threads.
 */
public final class Formulas extends Facade<SymbolicExpansion> implements Typeset {
  private final SymbolicExpansion symbolic;

  Formulas(SymbolicExpansion symbolic) {
    super(symbolic);
    this.symbolic = symbolic;
  }

  /** Keeps only these parameters as symbols, and none if none is named. At first all are. */
  public Formulas symbolic(String... parameters) {
    return new Formulas(new SymbolicExpansion(symbolic.request().symbolic(List.of(parameters))));
  }

  /** Uses decimals even where fractions are possible, which suits measured parameter values. */
  public Formulas decimal() {
    return new Formulas(new SymbolicExpansion(symbolic.request().inDecimals()));
  }

  /**
   * Drops the powers of a parameter beyond a degree from every formula, during the derivation,
   * which makes it cheaper. For a field that is a multiple of ε, order n and degree n give the
   * classical theory of section 3.3. A term such as sin(ε x cos t), which has no closed average, is
   * expanded first. If a higher order would change a power that is kept, {@link #warnings} and the
   * field say so; {@link Averaging#through} finds the order that is enough.
   */
  public Formulas truncate(String parameter, int degree) {
    return new Formulas(new SymbolicExpansion(symbolic.request().upTo(parameter, degree)));
  }

  /** The order n: the one that was named, or that {@link Averaging#through} found. */
  public int order() {
    return symbolic.truncation().order();
  }

  /** The averaged field Z = U_1 + ... + U_n, equation (3.2), in the frame's variables if any. */
  public Formula field() {
    return new Formula(symbolic.field());
  }

  /** U_k = Y0^(k)/k!, for k from 1 to the order. */
  public Formula term(int k) {
    return new Formula(symbolic.term(k));
  }

  /** The term W_k(t, z) of the generator, numbered as in the paper: from 0 to correctors - 1. */
  public Formula generator(int k) {
    return new Formula(symbolic.generator(k));
  }

  /** The term Φ_k of the pullback x = z + Φ_1(t, z) + Φ_2(t, z) + ..., for k from 1. */
  public Formula corrector(int k) {
    return new Formula(symbolic.corrector(k));
  }

  /** The term Ψ_k of the inverse z = x + Ψ_1(t, x) + Ψ_2(t, x) + ..., for k from 1. */
  public Formula inverse(int k) {
    return new Formula(symbolic.inverse(k));
  }

  /** U_k as a weighted sum of Lie brackets, as in section 5.1. It is never truncated. */
  public Brackets brackets(int k) {
    return new Brackets(symbolic.brackets(k, TermLayout::of));
  }

  /** The parameters that are symbols, with their values in the model. */
  public Map<String, Double> parameters() {
    return symbolic.parameters();
  }

  /** Whether the coefficients are exact fractions. */
  public boolean isExact() {
    return symbolic.isExact();
  }

  /** What was assumed of measured forcing, where the formulas hold, and what is incomplete. */
  public List<String> warnings() {
    return Stream.concat(symbolic.request().model().warnings().stream(), symbolic.notes().stream())
        .toList();
  }

  /** The averaged equations. What is too long to read gives way to a count. */
  @Override
  public String latex() {
    return FormulaText.equations(symbolic, LatexLines.folded().note(symbolic.title())).toString();
  }

  /** Derives nothing; print {@link #field()} for the equations. */
  @Override
  public String toString() {
    return "Formulas of " + symbolic.title();
  }
}
