package org.lieavg.internal.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * Makes a jump one of XPPAUT's events. Those of one moment run in rounds: all that are due, and
 * then all that they set off. States change at once, from left to right; parameters change at the
 * end of the round, and fixed quantities keep their values throughout.
 *
 * @param parameters the file's parameters and derived parameters; those that change are states
 * @param values once resolved, the new value of each state, in which {@link #ROUND} or {@link
 *     #MOMENT} before a name stands for its value when that began; empty if none does
 * @param late whether its condition reads a fixed quantity, and so sees a change only afterwards
 */
public record EventOrder(Set<String> parameters, List<Expr> values, boolean late)
    implements Serializable {
  public static final String ROUND = "__round_";
  public static final String MOMENT = "__moment_";

  public EventOrder {
    parameters = Set.copyOf(parameters);
    values = List.copyOf(values);
  }

  public static EventOrder of(Set<String> parameters) {
    return new EventOrder(parameters, List.of(), false);
  }

  /** Resolves events, whose assignments are written in sequence, into jumps that act at once. */
  static final class Resolution {
    private final Resolver frozen;
    private final Map<String, Expr> atRound = new HashMap<>();
    private final Map<String, Expr> present = new HashMap<>();

    Resolution(List<Entry> entries, Resolver resolver, Set<String> states, Set<String> parameters) {
      Map<String, Expr> atMoment = new HashMap<>();
      List<Entry> all = new ArrayList<>();
      for (String state : states) {
        atMoment.put(state, Expr.symbol(MOMENT + state));
        all.add(Entry.of(Kind.PARAMETER, MOMENT + state, Expr.ZERO, ""));
        present.put(MOMENT + state, Expr.symbol(state));
        if (parameters.contains(state)) {
          atRound.put(state, Expr.symbol(ROUND + state));
          present.put(ROUND + state, Expr.symbol(state));
        }
      }
      for (Entry entry : entries) {
        boolean fixed = entry.kind() == Kind.QUANTITY && !parameters.contains(entry.name());
        all.add(fixed ? entry.with(resolver.resolve(entry).substitute(atMoment)) : entry);
      }
      frozen = new Resolver(all, resolver.time);
    }

    /** The event of an entry, with its trigger already resolved. */
    Jump of(Entry entry, Trigger trigger) {
      Jump written = Objects.requireNonNull(entry.jump());
      Map<String, Expr> changed = new HashMap<>(atRound);
      Map<String, Expr> assignments = new LinkedHashMap<>();
      List<Expr> values = new ArrayList<>();
      written
          .assignments()
          .forEach(
              (state, formula) -> {
                Expr value = frozen.resolve(entry.with(formula)).substitute(changed);
                values.add(Resolver.limited(entry, value));
                assignments.put(state, value.substitute(present));
                if (!atRound.containsKey(state)) {
                  changed.put(state, value);
                }
              });
      boolean late =
          written.trigger().formulas().stream()
              .flatMap(condition -> frozen.resolve(entry.with(condition)).symbols().stream())
              .anyMatch(present::containsKey);
      boolean plain = values.equals(List.copyOf(assignments.values()));
      return new Jump(
          trigger, assignments, new EventOrder(Set.of(), plain ? List.of() : values, late));
    }
  }
}
