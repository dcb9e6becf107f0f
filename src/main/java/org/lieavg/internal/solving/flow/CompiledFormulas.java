package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.expression.Expr;

/** Formulas and their derivatives, each compiled when it is first needed. Thread-safe. */
final class CompiledFormulas {
  final Supplier<Program> values;
  private final Supplier<Sparsity> sparsity;
  private final Supplier<Program> entries;

  /**
   * @param gradients for each formula, its derivatives by their columns
   * @param inputs the states, and any further names that are read from the same array
   */
  CompiledFormulas(
      List<Expr> formulas,
      Supplier<List<Map<Integer, Expr>>> gradients,
      List<String> inputs,
      List<String> parameters) {
    Supplier<List<Map<Integer, Expr>>> rows = Suppliers.memoize(gradients::get);
    values = Suppliers.memoize(() -> new Program(formulas, inputs, parameters));
    sparsity = Suppliers.memoize(() -> new Sparsity(rows.get()));
    entries =
        Suppliers.memoize(() -> new Program(Sparsity.entries(rows.get()), inputs, parameters));
  }

  Jacobian jacobian(double[] parameters) {
    return sparsity.get().with(entries.get().bind(parameters));
  }
}
