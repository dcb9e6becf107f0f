package org.lieavg.averaging;

import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.series.formula.FormulaRequest;
import org.lieavg.internal.series.formula.SymbolicExpansion;
import org.lieavg.model.Model;

/**
 * Chooses how to average a model: the m-th approximation of the n-th type (section 4 of the paper).
 * Each call returns a new builder.
 */
public final class Averaging {
  private final Model model;
  private final Truncation truncation;
  private final boolean correctorsChosen;

  private Averaging(Model model, Truncation truncation, boolean correctorsChosen) {
    this.model = model;
    this.truncation = truncation;
    this.correctorsChosen = correctorsChosen;
  }

  /** Starts with the classical first average, in the zero-mean gauge. */
  public static Averaging of(Model model) {
    return new Averaging(model, new Truncation(1, 1, false), false);
  }

  /** The order n of the averaged system (3.2), from 1 to 24. */
  public Averaging order(int order) {
    int correctors = correctorsChosen ? truncation.correctors() : order;
    return new Averaging(
        model, new Truncation(order, correctors, truncation.stroboscopic()), correctorsChosen);
  }

  /**
   * The number m of correctors in the pullback (Theorem 2.9); by default the order. Those beyond
   * the order grow with t (Propositions 2.6 and 3.3).
   */
  public Averaging correctors(int correctors) {
    return new Averaging(
        model, new Truncation(truncation.order(), correctors, truncation.stroboscopic()), true);
  }

  /** The gauge; by default {@link Gauge#ZERO_MEAN}. */
  public Averaging gauge(Gauge gauge) {
    Truncation next =
        new Truncation(truncation.order(), truncation.correctors(), gauge == Gauge.STROBOSCOPIC);
    return new Averaging(model, next, correctorsChosen);
  }

  /**
   * Solves Lie's equations and compiles the averaged field.
   *
   * @throws InputException if the model has no period, or a kink in a state beyond order 1
   * @throws ComputationException if the derivation grows past its limits
   */
  public AveragedSystem build() {
    return new AveragedSystem(Averaged.of(Internals.of(model), truncation));
  }

  /**
   * The same averaging as closed formulas, with the parameters as symbols. No numeric system is
   * built.
   */
  public Formulas formulas() {
    Internals.of(model).requireNoJumps("The series");
    return new Formulas(new SymbolicExpansion(FormulaRequest.of(Internals.of(model), truncation)));
  }

  @Override
  public String toString() {
    return "Averaging of " + model.name() + " at order " + truncation.order() + "; call build()";
  }
}
