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

/** Rates and their Jacobian, each compiled when it is first needed. Thread-safe. */
final class CompiledField {
  final Supplier<Program> rates;

  /** The same with t as a last parameter, so that binding it works out the forcing. */
  final Supplier<Program> ratesAtTime;

  /** For each rate, its derivatives by the states that it holds. */
  final Supplier<List<Map<Integer, Expr>>> gradients;

  private final Supplier<Sparsity> sparsity;
  private final Supplier<Program> entries;

  /**
   * The Jacobian has an entry wherever the system's own has one.
   *
   * @param held further names, which are read from the end of the array of states
   */
  CompiledField(Dynamics system, List<String> held, List<Expr> formulas) {
    List<String> inputs = new ArrayList<>(system.states);
    inputs.addAll(held);
    List<String> names = system.parameters;
    rates = Suppliers.memoize(() -> new Program(formulas, inputs, names));
    ratesAtTime = Suppliers.memoize(() -> atTime(formulas, inputs, names));
    gradients = Suppliers.memoize(() -> gradients(system, formulas));
    sparsity = Suppliers.memoize(() -> new Sparsity(gradients.get()));
    entries =
        Suppliers.memoize(() -> new Program(Sparsity.entries(gradients.get()), inputs, names));
  }

  private static Program atTime(List<Expr> formulas, List<String> inputs, List<String> names) {
    Expr time = Expr.symbol("#time");
    List<String> all = new ArrayList<>(names);
    all.add(time.name());
    return new Program(
        formulas.stream().map(rate -> rate.substitute(Map.of("t", time))).toList(), inputs, all);
  }

  private static List<Map<Integer, Expr>> gradients(Dynamics system, List<Expr> formulas) {
    List<Map<Integer, Expr>> rows = new ArrayList<>();
    for (Map<Integer, Expr> gradient : Derivative.gradients(formulas, system.index)) {
      Map<Integer, Expr> row = new TreeMap<>(gradient);
      Expr own = system.rates.get(rows.size());
      if (own != formulas.get(rows.size())) {
        own.symbols().stream()
            .filter(system.index::containsKey)
            .forEach(name -> row.putIfAbsent(system.index.get(name), Expr.ZERO));
      }
      rows.add(row);
    }
    return rows;
  }

  Jacobian jacobian(double[] parameters) {
    return sparsity.get().with(entries.get().bind(parameters));
  }
}
