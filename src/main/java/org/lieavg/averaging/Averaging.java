package org.lieavg.averaging;

import java.util.List;
import org.jspecify.annotations.Nullable;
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

  private final @Nullable Power through;

  private record Power(String parameter, double power) {}

  private Averaging(
      Model model, Truncation truncation, boolean correctorsChosen, @Nullable Power through) {
    this.model = model;
    this.truncation = truncation;
    this.correctorsChosen = correctorsChosen;
    this.through = through;
  }

  /** Starts with the classical first average, in the zero-mean gauge. */
  public static Averaging of(Model model) {
    return new Averaging(model, new Truncation(1, 1, false), false, null);
  }

  /** The order n of the averaged system (3.2), from 1 to 24. */
  public Averaging order(int order) {
    int correctors = correctorsChosen ? truncation.correctors() : order;
    return new Averaging(
        model,
        new Truncation(order, correctors, truncation.stroboscopic()),
        correctorsChosen,
        null);
  }

  /**
   * In place of an order: as many as can add to this power of a parameter, such as 4, 1.5 or, for a
   * high frequency, -2. The formulas end with that power; {@link #build} keeps all of that order.
   *
   * @throws InputException if no order is known to be enough, with the reason
   */
  public Averaging through(String parameter, double power) {
    FormulaRequest alone =
        FormulaRequest.of(Internals.of(model), order(1).truncation)
            .through(parameter, power)
            .symbolic(List.of(parameter));
    Truncation enough = order(new SymbolicExpansion(alone).truncation().order()).truncation;
    return new Averaging(model, enough, correctorsChosen, new Power(parameter, power));
  }

  /**
   * The number m of correctors in the pullback (Theorem 2.9); by default the order. Those beyond
   * the order grow with t (Propositions 2.6 and 3.3).
   */
  public Averaging correctors(int correctors) {
    Truncation next = new Truncation(truncation.order(), correctors, truncation.stroboscopic());
    return new Averaging(model, next, true, through);
  }

  /** The gauge; by default {@link Gauge#ZERO_MEAN}. */
  public Averaging gauge(Gauge gauge) {
    Truncation next =
        new Truncation(truncation.order(), truncation.correctors(), gauge == Gauge.STROBOSCOPIC);
    return new Averaging(model, next, correctorsChosen, through);
  }

  /**
   * Solves Lie's equations and compiles the averaged field.
   *
   * @throws InputException if the model has neither a period nor tones, or a kink in a state beyond
   *     order 1
   * @throws ComputationException if the derivation grows past its limits
   */
  public AveragedSystem build() {
    return new AveragedSystem(Averaged.preferringTones(Internals.of(model), truncation));
  }

  /**
   * The same averaging as closed formulas, with the parameters as symbols. No numeric system is
   * built.
   */
  public Formulas formulas() {
    Internals.of(model).requireNoJumps("The series");
    FormulaRequest request = FormulaRequest.of(Internals.of(model), truncation);
    return new Formulas(
        new SymbolicExpansion(
            through == null ? request : request.through(through.parameter, through.power)));
  }

  @Override
  public String toString() {
    return "Averaging of " + model.name() + " at order " + truncation.order() + "; call build()";
  }
}
