package org.lieavg.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * A model's reactions with their rates r, which add S r to the equations; S holds the yields. Each
 * rate is one formula, shared by the equations that it enters.
 *
 * @param sources for each species, the equation that it was given besides; 0 if none
 */
public record Mechanism(List<Step> steps, Map<String, Expr> sources) {

  /** The label is empty if the reaction was given none. */
  public record Step(String label, Reaction reaction, Expr rate) {
    public String title() {
      return label.isEmpty() ? reaction.toString() : label + ": " + reaction;
    }
  }

  /**
   * Collects the reactions among the entries.
   *
   * @param rate gives the rate of a reaction's entry, whose formula is the whole rate
   */
  static Mechanism of(
      List<Entry> entries, Map<String, Expr> equations, Function<Entry, Expr> rate) {
    List<Step> steps = new ArrayList<>();
    Map<String, Expr> sources = new LinkedHashMap<>();
    for (Entry entry : entries) {
      Reaction reaction = entry.reaction();
      if (reaction != null) {
        Expr formula = rate.apply(entry.with(reaction.rate(entry.formula())));
        steps.add(new Step(entry.name(), reaction, formula));
        reaction.species().stream()
            .filter(equations::containsKey)
            .forEach(species -> sources.put(species, equations.get(species)));
      }
    }
    return new Mechanism(List.copyOf(steps), Map.copyOf(sources));
  }

  /** The whole equation of each species that is not fixed. */
  Map<String, Expr> equations() {
    Map<String, List<Expr>> terms = new HashMap<>();
    sources.forEach((species, source) -> terms.put(species, new ArrayList<>(List.of(source))));
    for (Step step : steps) {
      for (String species : step.reaction.species()) {
        List<Expr> sum = terms.get(species);
        if (sum != null) {
          sum.add(Exprs.multiply(Expr.number(step.reaction.yield(species)), step.rate));
        }
      }
    }
    Map<String, Expr> equations = new HashMap<>();
    terms.forEach((species, sum) -> equations.put(species, Exprs.add(sum)));
    return equations;
  }

  /** The same model with a named quantity for each rate, and no reactions. */
  public static Draft asEquations(Draft draft) {
    List<Entry> entries = draft.entries();
    Set<String> taken = new HashSet<>();
    Map<String, Expr> given = new HashMap<>();
    for (Entry entry : entries) {
      taken.add(entry.name());
      taken.addAll(entry.arguments());
      if (entry.kind() == Kind.EQUATION) {
        given.put(entry.name(), entry.formula());
      }
    }
    List<Entry> rates = new ArrayList<>();
    Function<Entry, Expr> named =
        entry -> {
          String name = Names.free("rate" + (rates.size() + 1), taken::contains);
          rates.add(Entry.of(Kind.QUANTITY, name, entry.formula(), entry.origin()));
          return Expr.symbol(name);
        };
    Map<String, Expr> whole = of(entries, given, named).equations();
    Draft next = Draft.named(draft.name());
    for (Entry entry : entries) {
      if (entry.kind() == Kind.EQUATION && whole.containsKey(entry.name())) {
        next = next.with(entry.with(Objects.requireNonNull(whole.get(entry.name()))));
      } else if (entry.kind() != Kind.REACTION) {
        next = next.with(entry);
      }
    }
    return next.with(rates);
  }
}
