package org.lieavg.internal.series.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.algebra.Conditions;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import tech.tablesaw.api.Table;

/**
 * A closed form with what a reader needs beside it.
 *
 * @param symbol its name, such as U2; empty for the averaged field, which is written as rates
 * @param parameters the symbolic parameters and the values at which it is evaluated
 * @param collected the parameter by whose powers it is written, if any
 */
public record NamedFormula(
    Definition model,
    String symbol,
    ClosedForm form,
    Map<String, Double> parameters,
    Expr period,
    List<String> notes,
    Conditions conditions,
    KnownPowers powers,
    @Nullable String collected) {

  private static final int SAMPLES = 480;

  /** The same formula, written by the powers of a parameter. */
  public NamedFormula collect(String parameter) {
    requireSymbolic(parameter);
    return part(symbol, form, powers, parameter, parameter);
  }

  public NamedFormula truncate(String parameter, int degree) {
    requireSymbolic(parameter);
    PowerCut cut = new PowerCut(parameter, degree, 1);
    ClosedForm series = new PowerSeries(parameter).within(form, cut);
    return part(symbol, series, powers.within(cut), parameter, parameter);
  }

  public NamedFormula coefficient(String parameter, double power) {
    requireSymbolic(parameter);
    KnownPowers known = powers.at(parameter, power);
    ClosedForm factor = new PowerSeries(parameter).coefficient(form, power);
    return part("coefficient", factor, known, parameter, null);
  }

  /** A part of this formula, which says if its powers of the parameter are not final. */
  private NamedFormula part(
      String name, ClosedForm next, KnownPowers known, String parameter, @Nullable String by) {
    List<String> said = new ArrayList<>(notes);
    said.removeAll(powers.notes(parameter));
    said.addAll(known.notes(parameter));
    return new NamedFormula(
        model, name, next, parameters, period, List.copyOf(said), conditions, known, by);
  }

  public NamedFormula with(String parameter, double value) {
    requireSymbolic(parameter);
    Map<String, Double> next = new LinkedHashMap<>(parameters);
    next.put(
        parameter, Definition.point("The formula", new double[] {value}, List.of(parameter))[0]);
    return new NamedFormula(
        model,
        symbol,
        form,
        Collections.unmodifiableMap(next),
        period,
        notes,
        conditions,
        powers,
        collected);
  }

  private void requireSymbolic(String parameter) {
    if (!parameters.containsKey(parameter)) {
      throw new InputException(
          "'"
              + parameter
              + "' is not a symbolic parameter of this formula."
              + Names.suggest(parameter, parameters.keySet()));
    }
  }

  public double[] value(double t, double[] z) {
    if (!conditions.holdAt(parameters)) {
      throw new InputException(
          "This formula holds while %s, and not at %s. Give the model those values, and ask for its formulas again."
              .formatted(conditions, parameters));
    }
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

  /** The named functions of time. */
  public List<Expr> curves() {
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
    return Columns.table("Functions of time in " + symbol + " of " + model.name(), columns);
  }
}
