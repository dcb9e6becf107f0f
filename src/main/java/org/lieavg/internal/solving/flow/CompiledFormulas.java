package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;

/** Formulas and their derivatives, each compiled when it is first needed. Thread-safe. */
final class CompiledFormulas {
  final Supplier<Program> values;

  /** For each formula, its derivatives by the variables that it holds. */
  final Supplier<List<Map<Integer, Expr>>> gradients;

  private final Supplier<Sparsity> sparsity;
  private final Supplier<Program> entries;

  /**
   * @param pattern the first rows of the Jacobian have an entry wherever these formulas have one
   * @param inputs the states, and any further names that are read from the same array
   * @param variables the column of each name by which to differentiate
   */
  CompiledFormulas(
      List<Expr> formulas,
      List<Expr> pattern,
      List<String> inputs,
      List<String> parameters,
      Map<String, Integer> variables) {
    values = Suppliers.memoize(() -> new Program(formulas, inputs, parameters));
    gradients = Suppliers.memoize(() -> gradients(formulas, pattern, variables));
    sparsity = Suppliers.memoize(() -> new Sparsity(gradients.get()));
    entries =
        Suppliers.memoize(() -> new Program(Sparsity.entries(gradients.get()), inputs, parameters));
  }

  private static List<Map<Integer, Expr>> gradients(
      List<Expr> formulas, List<Expr> pattern, Map<String, Integer> variables) {
    List<Map<Integer, Expr>> rows = new ArrayList<>(Derivative.gradients(formulas, variables));
    for (int i = 0; i < pattern.size(); i++) {
      Map<Integer, Expr> row = new TreeMap<>(rows.get(i));
      pattern.get(i).symbols().stream()
          .filter(variables::containsKey)
          .forEach(name -> row.putIfAbsent(variables.get(name), Expr.ZERO));
      rows.set(i, row);
    }
    return rows;
  }

  Jacobian jacobian(double[] parameters) {
    return sparsity.get().with(entries.get().bind(parameters));
  }
}
