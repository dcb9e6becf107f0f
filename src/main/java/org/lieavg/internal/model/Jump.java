package org.lieavg.internal.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Trigger.Crossing;
import org.lieavg.internal.model.Trigger.Regular;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Parser;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * A dose or a reset. The value at a jump's time is the one after it.
 *
 * @param assignments the new values of some states, all read from the state before the jump; but in
 *     a draft, those of an event of XPPAUT's are in sequence
 * @param order null unless it is such an event
 */
public record Jump(Trigger trigger, Map<String, Expr> assignments, @Nullable EventOrder order)
    implements Serializable {
  public Jump {
    assignments = Collections.unmodifiableMap(new LinkedHashMap<>(assignments));
  }

  public Jump(Trigger trigger, Map<String, Expr> assignments) {
    this(trigger, assignments, null);
  }

  /** Reads changes such as "v = c; u = u + d". */
  public static Jump parse(Trigger trigger, String changes) {
    Map<String, Expr> assignments = new LinkedHashMap<>();
    for (String change : changes.split("[;\\n]", -1)) {
      String[] sides = change.split("=", 2);
      String state = sides[0].strip();
      if (change.isBlank() && !changes.replace(';', ' ').isBlank()) {
        continue;
      } else if (sides.length < 2 || !Parser.isName(state)) {
        throw new InputException(
            "cannot read " + Names.quote(change.strip()) + ". Write \"c = c + dose; v = 0\".");
      } else if (assignments.put(state, Parser.parse(sides[1].strip())) != null) {
        throw new InputException(state + " is given two new values. Keep one of them.");
      }
    }
    return new Jump(trigger, assignments);
  }

  /** The moments at which a comparison such as "v > 30" becomes true. */
  public static Crossing when(String comparison) {
    Expr e = Parser.parse(comparison);
    boolean upward = e.is(Fn.GREATER) || e.is(Fn.AT_LEAST);
    boolean downward = e.is(Fn.LESS) || e.is(Fn.AT_MOST);
    if (!upward && !downward && !e.is(Fn.EQUAL)) {
      throw new InputException(
          Names.quote(comparison)
              + " is not one comparison. Write v > 30 for a rise, v < 30 for a fall, or v == 30"
              + " for either.");
    }
    return new Crossing(
        Exprs.subtract(e.arg(0), e.arg(1)),
        upward ? 1 : downward ? -1 : 0,
        e.is(Fn.GREATER) || e.is(Fn.LESS));
  }

  public List<Expr> formulas() {
    List<Expr> formulas = new ArrayList<>(trigger.formulas());
    formulas.addAll(assignments.values());
    return formulas;
  }

  /** The jump with a rule applied to each name that it assigns, and one to each formula. */
  public Jump map(UnaryOperator<String> names, UnaryOperator<Expr> rule) {
    Map<String, Expr> next = new LinkedHashMap<>();
    assignments.forEach((state, value) -> next.put(names.apply(state), rule.apply(value)));
    return new Jump(trigger.map(rule), next, order);
  }

  /** As "every 12" or "when v - 30 rises through 0". */
  public String occasion() {
    if (trigger instanceof Regular regular) {
      return "every "
          + Printer.brief(regular.interval())
          + (regular.first().isNumber(0) && !regular.atStart()
              ? ""
              : " from t = " + Printer.brief(regular.first()));
    }
    Crossing crossing = (Crossing) trigger;
    return "when " + Printer.brief(crossing.condition()) + " " + verb(crossing) + " through 0";
  }

  static String verb(Crossing crossing) {
    return crossing.direction() == 0 ? "passes" : crossing.direction() > 0 ? "rises" : "falls";
  }

  /** As "the jump of c every 12". */
  public String describe() {
    return "the jump of " + Names.list(assignments.keySet()) + " " + occasion();
  }

  @Override
  public String toString() {
    return assignments.entrySet().stream()
        .map(e -> e.getKey() + " = " + Printer.brief(e.getValue()))
        .collect(Collectors.joining("; ", occasion() + ": ", ""));
  }
}
