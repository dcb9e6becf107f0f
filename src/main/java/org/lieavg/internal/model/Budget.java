package org.lieavg.internal.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.lieavg.InputException;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Mechanism.Step;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The rates of a model's reactions along a run, and what they add up to for one species.
 *
 * @param columns the values of each state at the times; any further columns are ignored
 */
public record Budget(Definition model, double[] times, double[][] columns) {
  private record Row(String name, double production, double loss) {}

  /** A column t, and one for each reaction. */
  public Table rates() {
    List<Step> steps = steps();
    double[][] values = along(steps.stream().map(Step::rate).toList());
    Map<String, double[]> all = new LinkedHashMap<>(Map.of("t", times));
    for (int i = 0; i < values.length; i++) {
      all.put(Names.free(steps.get(i).title(), all::containsKey), values[i]);
    }
    return Columns.table("Reaction rates of " + model.name(), all);
  }

  /** The mean rates at which each reaction makes and takes a species, the largest first. */
  public Table of(String species, Function<List<Expr>, double[]> means) {
    List<String> names = new ArrayList<>();
    List<Expr> terms = new ArrayList<>();
    for (Step step : steps()) {
      if (step.reaction().yield(species) != 0) {
        names.add(step.title());
        terms.add(Exprs.multiply(Expr.number(step.reaction().yield(species)), step.rate()));
      }
    }
    Expr source = model.equations().mechanism().sources().getOrDefault(species, Expr.ZERO);
    if (!source.isNumber(0)) {
      names.add("its own equation");
      terms.add(source);
    } else if (terms.isEmpty()) {
      List<String> known =
          steps().stream().flatMap(step -> step.reaction().species().stream()).distinct().toList();
      throw new InputException(
          "No reaction makes or takes '%s'.%s"
              .formatted(species, known.contains(species) ? "" : Names.suggest(species, known)));
    }
    List<Expr> parts = new ArrayList<>();
    for (Expr term : terms) {
      parts.add(Expr.call(Fn.MAX, term, Expr.ZERO));
      parts.add(Expr.call(Fn.MAX, Exprs.negate(term), Expr.ZERO));
    }
    double[] values = means.apply(parts);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < terms.size(); i++) {
      rows.add(new Row(names.get(i), values[2 * i], values[2 * i + 1]));
    }
    rows.sort(Comparator.comparingDouble(row -> -row.production - row.loss));
    double production = rows.stream().mapToDouble(Row::production).sum();
    double loss = rows.stream().mapToDouble(Row::loss).sum();
    rows.add(new Row("total", production, loss));
    return Table.create(
        "Budget of " + species + " in " + model.name() + ": mean rates",
        StringColumn.create("reaction", rows.stream().map(Row::name)),
        DoubleColumn.create("production", rows.stream().mapToDouble(Row::production)),
        DoubleColumn.create("loss", rows.stream().mapToDouble(Row::loss)),
        DoubleColumn.create(
            "% of production",
            rows.stream().mapToDouble(row -> percent(row.production, production))),
        DoubleColumn.create(
            "% of loss", rows.stream().mapToDouble(row -> percent(row.loss, loss))));
  }

  private static double percent(double part, double whole) {
    return part == 0 ? 0 : 100 * part / whole;
  }

  private List<Step> steps() {
    List<Step> steps = model.equations().mechanism().steps();
    if (steps.isEmpty()) {
      throw new InputException(
          "The model " + model.name() + " has no reactions. Add them with reaction(...).");
    }
    return steps;
  }

  private double[][] along(List<Expr> formulas) {
    VectorFunction function =
        new Program(formulas, model.states(), List.copyOf(model.parameters().keySet()))
            .bind(model.values());
    double[][] values = new double[formulas.size()][times.length];
    double[] x = new double[model.states().size()];
    double[] row = new double[formulas.size()];
    for (int k = 0; k < times.length; k++) {
      Interrupts.check();
      for (int i = 0; i < x.length; i++) {
        x[i] = columns[i][k];
      }
      function.apply(times[k], x, row);
      for (int i = 0; i < row.length; i++) {
        values[i][k] = row[i];
      }
    }
    return values;
  }
}
