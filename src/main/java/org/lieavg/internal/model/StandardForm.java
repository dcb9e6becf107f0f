package org.lieavg.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Periods;

/**
 * The system that is averaged: z' = Y(t, z) with Y strictly periodic, in the frame's variables.
 *
 * @param period a formula in the parameters; for tones that share no period, the longest cycle
 * @param clock whether the last state was added to stand for slow time, with rate 1
 */
public record StandardForm(List<String> states, List<Expr> rates, Expr period, boolean clock) {

  static StandardForm of(Definition model) {
    try {
      return find(model);
    } catch (InputException e) {
      if (model.jumps().stream().noneMatch(jump -> jump.trigger() instanceof Trigger.Regular)) {
        throw e;
      }
      throw new InputException(
          e.getMessage()
              + " A jump every T counts as mod(t, T), and does not repeat if its first time is more"
              + " than T after the start.",
          e);
    }
  }

  /** With one more state, of rate 1, on which nothing depends yet. */
  public StandardForm withClock(Map<String, Double> parameters) {
    return new StandardForm(
        Stream.concat(states.stream(), Stream.of(clockName(states, parameters))).toList(),
        Stream.concat(rates.stream(), Stream.of(Expr.ONE)).toList(),
        period,
        true);
  }

  private static String clockName(List<String> states, Map<String, Double> parameters) {
    String clock = "t_slow";
    while (states.contains(clock) || parameters.containsKey(clock)) {
      clock += "_";
    }
    return clock;
  }

  private static StandardForm find(Definition model) {
    Change change = model.change();
    List<String> states = new ArrayList<>(change == null ? model.states() : change.states());
    List<Expr> rates = change == null ? model.equations().rates() : change.equations();
    List<Expr> timed = new ArrayList<>(rates);
    timed.addAll(change == null ? List.of() : change.forward());
    Map<String, Double> parameters = model.parameters();
    List<Expr> jumps = new JumpTimes(model.equations(), parameters).formulas();
    timed.addAll(jumps);
    Periods periods = new Periods(timed, parameters);
    Expr declared = model.equations().period();
    Expr evident = declared == null ? periods.find() : null;
    if (evident != null) {
      return new StandardForm(List.copyOf(states), rates, evident, false);
    }
    declared = declared == null ? periods.require() : periods.symbolic(declared);
    if (change != null) {
      declared = new Periods(change.forward(), parameters).multipleOf(declared);
    }
    double period = Evaluator.value(declared, parameters);
    if (!(period > 0 && Double.isFinite(period))) {
      throw new InputException(
          "The period "
              + declared
              + " comes to "
              + period
              + ". Choose parameters that make it positive.");
    }
    String clock = clockName(states, parameters);
    List<Expr> clocked = periods.withClock(declared, Expr.symbol(clock));
    List<Expr> split = new ArrayList<>(clocked.subList(0, rates.size()));
    boolean slow =
        !split.equals(rates)
            || !clocked.subList(timed.size() - jumps.size(), timed.size()).equals(jumps);
    if (slow) {
      states.add(clock);
      split.add(Expr.ONE);
    }
    return new StandardForm(List.copyOf(states), List.copyOf(split), declared, slow);
  }
}
