package org.lieavg.internal.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.Equations;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * What is varied in a model: parameters, and initial values such as x(0). Each of the latter is
 * made a parameter too, so that what follows from it, such as the times of a clock's jumps, moves
 * with it.
 *
 * @param given the user's model
 * @param names as the user wrote them
 * @param model the one in which all are parameters
 * @param parameters their names there
 */
public record Unknowns(
    Definition given, List<String> names, Definition model, List<String> parameters) {
  private static final String INITIAL = "(0)";

  public static Unknowns of(Definition given, List<String> names) {
    if (names.isEmpty()) {
      throw new InputException(
          "Nothing is varied. Name parameters or initial values, as in parameters(\"k\", \"x(0)\").");
    }
    List<String> known = new ArrayList<>(given.parameters().keySet());
    given.states().forEach(state -> known.add(state + INITIAL));
    double[] initial = given.initial();
    Draft draft = given.draft();
    Set<String> taken = draft.entries().stream().map(Entry::name).collect(Collectors.toSet());
    List<String> parameters = new ArrayList<>();
    for (String name : names) {
      if (!known.contains(name)) {
        throw new InputException(
            "The model has no parameter '%s'.%s"
                .formatted(
                    name,
                    given.states().contains(name)
                        ? " For the initial value of that state, write \"" + name + "(0)\"."
                        : Names.suggest(name, known)));
      } else if (names.indexOf(name) != names.lastIndexOf(name)) {
        throw new InputException(name + " is named twice. Name it once.");
      } else if (name.endsWith(INITIAL)) {
        String own = Names.free("initial" + parameters.size(), taken::contains);
        Expr value = Expr.number(initial[given.states().indexOf(state(name))]);
        draft =
            draft
                .with(Entry.of(Kind.PARAMETER, own, value, ""))
                .with(Entry.of(Kind.INITIAL, state(name), Expr.symbol(own), ""));
        parameters.add(own);
      } else {
        requireFormulaIn(given, name);
        parameters.add(name);
      }
    }
    return new Unknowns(
        given, names, parameters.equals(names) ? given : draft.resolve(), List.copyOf(parameters));
  }

  private static String state(String name) {
    return name.substring(0, name.length() - INITIAL.length());
  }

  private static void requireFormulaIn(Definition model, String parameter) {
    double value = Evaluator.value(Expr.symbol(parameter), model.parameters());
    Equations own = model.equations();
    Equations moved = model.with(Map.of(parameter, value * (1 + 1e-12))).equations();
    if (!own.time().equals(moved.time()) && !own.forcings().equals(moved.forcings())) {
      throw new InputException(
          "%1$s changes the period over which measurements are stretched, and there is no derivative by that. Hold %1$s fixed, or give the model a period that is a number."
              .formatted(parameter));
    }
  }

  public int size() {
    return names.size();
  }

  /** The place of an unknown, which must be one. */
  public int indexOf(String name) {
    if (!names.contains(name)) {
      throw new InputException(
          "'%s' is not among the parameters that are varied.%s"
              .formatted(name, Names.suggest(name, names)));
    }
    return names.indexOf(name);
  }

  public double[] values() {
    return parameters.stream().mapToDouble(model.parameters()::get).toArray();
  }

  /** {@link #model} with other values of the unknowns. */
  Definition at(double[] values) {
    Map<String, Double> next = new HashMap<>();
    parameters.forEach(name -> next.put(name, values[next.size()]));
    return model.with(next);
  }

  /** The user's model with these values. */
  public Definition givenAt(double[] values) {
    Definition result = given;
    for (int j = 0; j < values.length; j++) {
      String name = names.get(j);
      result =
          name.endsWith(INITIAL)
              ? result
                  .draft()
                  .with(Entry.of(Kind.INITIAL, state(name), Expr.number(values[j]), ""))
                  .resolve()
              : result.with(Map.of(name, values[j]));
    }
    return result;
  }
}
