package org.lieavg.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;

/** The change of variables that a frame's parts make together. */
public final class FrameChange implements Change {
  private final List<String> original;
  private final List<String> states;
  private final List<Expr> forward;
  private final List<Expr> inverse;
  private final List<Expr> equations;
  private final List<Preimage> preimages;

  /** Each new variable takes the place of one of the states that its part replaces. */
  public FrameChange(Definition model, List<Substitution> parts) {
    original = model.states();
    List<String> names = new ArrayList<>(original);
    Map<String, Expr> replaced = new LinkedHashMap<>();
    for (Substitution part : parts) {
      for (int i = 0; i < part.states().size(); i++) {
        String state = part.states().get(i);
        if (replaced.put(state, part.forward().get(i)) != null) {
          throw new InputException("The frame replaces " + state + " twice. Name each state once.");
        }
        names.set(original.indexOf(state), part.variables().get(i));
      }
    }
    states = List.copyOf(names);
    parts.forEach(part -> check(model, part, replaced.keySet()));
    forward =
        original.stream().map(state -> replaced.getOrDefault(state, Expr.symbol(state))).toList();
    List<Expr> rates = new ArrayList<>();
    model.equations().rates().forEach(rate -> rates.add(rate.substitute(replaced)));
    for (Substitution part : parts) {
      List<Expr> solved = new ChainRule(part, states).solve(rates);
      for (int i = 0; i < solved.size(); i++) {
        rates.set(states.indexOf(part.variables().get(i)), solved.get(i));
      }
    }
    equations = List.copyOf(rates);
    Map<String, Expr> given = new HashMap<>();
    parts.forEach(
        part ->
            IntStream.range(0, part.inverse().size())
                .forEach(i -> given.put(part.variables().get(i), part.inverse().get(i))));
    inverse =
        given.size() < replaced.size()
            ? List.of()
            : states.stream().map(z -> given.getOrDefault(z, Expr.symbol(z))).toList();
    preimages = parts.stream().map(Preimage::new).toList();
  }

  private void check(Definition model, Substitution part, Set<String> replaced) {
    for (String variable : part.variables()) {
      Resolver.checkName(Entry.of(Kind.FRAME, variable, Expr.ZERO, ""), variable);
      if (model.parameters().containsKey(variable)
          || states.indexOf(variable) != states.lastIndexOf(variable)) {
        throw new InputException(
            "The frame's variable "
                + variable
                + " has the name of a parameter, a state or another"
                + " variable. Choose another name; for an oscillator, with named(...).");
      }
    }
    for (Expr formula : part.forward()) {
      for (String symbol : formula.symbols()) {
        if (replaced.contains(symbol) && !part.variables().contains(symbol)) {
          throw new InputException(
              "One part of the frame uses "
                  + symbol
                  + ", which another replaces. Write both in one Frame.variables(...).");
        }
      }
    }
  }

  @Override
  public List<String> states() {
    return states;
  }

  @Override
  public List<Expr> equations() {
    return equations;
  }

  @Override
  public List<Expr> forward() {
    return forward;
  }

  @Override
  public List<Expr> inverse() {
    return inverse;
  }

  @Override
  public double[] backward(double t, double[] x, Map<String, Double> parameters) {
    Map<String, Double> values = new HashMap<>(parameters);
    values.put("t", t);
    for (int i = 0; i < x.length; i++) {
      values.put(original.get(i), x[i]);
    }
    double[] z = x.clone();
    for (Preimage preimage : preimages) {
      preimage.of(values).forEach((variable, value) -> z[states.indexOf(variable)] = value);
    }
    return z;
  }
}
