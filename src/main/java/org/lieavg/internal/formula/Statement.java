package org.lieavg.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Names;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Expr.Op;
import org.lieavg.internal.expression.LatexLines;
import org.lieavg.internal.expression.LatexNames;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import tech.tablesaw.api.Table;

/**
 * A closed form with what a reader needs beside it.
 *
 * @param symbol its name, such as U2; empty for the averaged field, which is written as rates
 * @param parameters the symbolic parameters and the values at which it is evaluated
 * @param phases the states that are phases of oscillators
 * @param collected the parameter by whose powers it is written, if any
 */
public record Statement(
    String model,
    String symbol,
    ClosedForm form,
    Map<String, Double> parameters,
    Expr period,
    Set<String> phases,
    List<String> notes,
    @Nullable String collected) {

  private static final int SAMPLES = 480;

  public Statement with(String nextSymbol, ClosedForm next, @Nullable String by) {
    return new Statement(model, nextSymbol, next, parameters, period, phases, notes, by);
  }

  public Statement with(String parameter, double value) {
    requireSymbolic(parameter);
    Map<String, Double> next = new LinkedHashMap<>(parameters);
    next.put(
        parameter, Definition.point("The formula", new double[] {value}, List.of(parameter))[0]);
    return new Statement(
        model, symbol, form, Collections.unmodifiableMap(next), period, phases, notes, collected);
  }

  public void requireSymbolic(String parameter) {
    if (!parameters.containsKey(parameter)) {
      throw new InputException(
          "'"
              + parameter
              + "' is not a symbolic parameter of this formula."
              + Names.suggest(parameter, parameters.keySet()));
    }
  }

  /** The number of terms as they are written. */
  public int size() {
    return Angles.combined(form, phases).size();
  }

  public List<Expr> components() {
    ClosedForm shown = Angles.combined(form, phases);
    return collected == null ? Layout.of(shown) : Layout.collected(shown, collected);
  }

  public double[] value(double t, double[] z) {
    return form.value(point(parameters, t, form.states(), z));
  }

  /** The values of all the symbols. */
  public static Map<String, Double> point(
      Map<String, Double> parameters, double t, List<String> states, double[] z) {
    double[] checked = Definition.point("The point", z, states);
    Map<String, Double> point = new HashMap<>(parameters);
    point.put("t", t);
    IntStream.range(0, z.length).forEach(i -> point.put(states.get(i), checked[i]));
    return point;
  }

  private List<Expr> curves() {
    return form.used().stream()
        .filter(atom -> atom.op() == Op.CURVE && atom.hasTime())
        .sorted(
            Comparator.comparing((Expr curve) -> curve.name().length()).thenComparing(Expr::name))
        .toList();
  }

  /** The named functions of time over one period. */
  public Table functions() {
    double length = Evaluator.value(period, parameters);
    double[] times =
        IntStream.rangeClosed(0, SAMPLES).mapToDouble(i -> length * i / SAMPLES).toArray();
    Map<String, double[]> columns = new LinkedHashMap<>(Map.of("t", times));
    for (Expr curve : curves()) {
      Expr timed = Evaluator.fold(curve, parameters);
      columns.put(curve.name(), Arrays.stream(times).map(t -> Evaluator.at(timed, t)).toArray());
    }
    return Columns.table("Functions of time in " + symbol + " of " + model, columns);
  }

  /** The notes, and what the named functions are. */
  public List<String> remarks() {
    List<String> names = curves().stream().map(Expr::name).toList();
    List<String> remarks = new ArrayList<>(notes);
    if (!names.isEmpty()) {
      remarks.add(
          "Periodic functions, scaled to a largest size of about 1 and tabulated by functions(): "
              + Names.list(names)
              + ".");
    }
    return remarks;
  }

  /** The system z' = this. */
  public Draft draft(String name) {
    Draft draft = Draft.named(name);
    for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
      draft =
          draft.with(
              Entry.of(Kind.PARAMETER, parameter.getKey(), Expr.number(parameter.getValue()), ""));
    }
    List<Expr> rates = Layout.numeric(form);
    for (int i = 0; i < rates.size(); i++) {
      draft = draft.with(Entry.of(Kind.EQUATION, form.states().get(i), rates.get(i), ""));
    }
    return draft;
  }

  public LatexLines typeset(LatexLines lines) {
    List<Expr> components = components();
    for (int i = 0; i < components.size(); i++) {
      String state = form.states().get(i);
      lines.equation(
          symbol.isEmpty()
              ? LatexNames.rate(state)
              : "\\left["
                  + LatexNames.symbol(symbol)
                  + "\\right]_{"
                  + LatexNames.symbol(state)
                  + "}",
          components.get(i));
    }
    remarks().forEach(lines::note);
    return lines;
  }

  /** One line for each component, then the remarks as comments. */
  public List<String> text(boolean folded) {
    List<String> left =
        form.states().stream()
            .map(state -> symbol.isEmpty() ? state + "'" : symbol + "[" + state + "]")
            .toList();
    List<String> lines = new ArrayList<>(TextLines.equations(left, components(), folded));
    remarks().forEach(remark -> lines.add("# " + remark));
    return lines;
  }
}
