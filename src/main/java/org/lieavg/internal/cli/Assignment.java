package org.lieavg.internal.cli;

import java.util.List;
import java.util.Map;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Parser;

/**
 * An option's argument of the form NAME=VALUE.
 *
 * @param origin the option as typed, for messages
 * @param name empty if there was no equals sign
 */
record Assignment(String origin, String name, String value) {
  static Assignment of(String option, String argument) {
    int equals = argument.indexOf('=');
    return new Assignment(
        option + " " + argument,
        argument.substring(0, Math.max(0, equals)).strip(),
        argument.substring(equals + 1).strip());
  }

  /** The entry that the name stands for. */
  Entry target(List<Entry> candidates, String what) {
    if (name.isEmpty() || value.isEmpty()) {
      throw error("write a name, an equals sign and a value, with no spaces between them.");
    }
    List<String> known = candidates.stream().map(Entry::name).toList();
    int index = known.indexOf(Names.spelled(name, known));
    if (index < 0) {
      throw error("the model has no " + what + " '" + name + "'." + Names.suggest(name, known));
    }
    return candidates.get(index);
  }

  Expr formula() {
    try {
      return Parser.parse(value);
    } catch (InputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** The value of a number, or of a constant formula such as 2*pi. */
  double number() {
    Expr formula = formula();
    boolean known =
        formula.nodes().stream().noneMatch(e -> e.op() == Op.APPLY || e.op() == Op.INDEXED);
    double number = known ? Evaluator.value(formula, Map.of()) : Double.NaN;
    if (!Double.isFinite(number)) {
      throw error("'" + value + "' is not a finite number. Write one like 0.25, 1e-3 or 2*pi.");
    }
    return number;
  }

  InputException error(String message) {
    return new InputException(origin + ": " + message);
  }
}
