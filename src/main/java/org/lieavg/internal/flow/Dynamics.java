package org.lieavg.internal.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.compile.Program;
import org.lieavg.internal.compile.Sparsity;
import org.lieavg.internal.expression.Derivative;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Exprs;
import org.lieavg.internal.time.Stops;
import org.lieavg.internal.time.Switch;
import org.lieavg.internal.time.TimeParts;

/**
 * A system of equations as written, compiled once for all values of its parameters. Thread-safe.
 */
final class Dynamics {
  record CompiledJacobian(Sparsity sparsity, Program entries) {}

  private record KnownStops(List<Expr> parts, Stops stops) {}

  final List<String> states;
  final List<Expr> rates;
  final Supplier<Program> program;
  final Supplier<CompiledJacobian> jacobian;

  /** The switches in which a state takes part, and their guards. */
  final List<Switch> switches = new ArrayList<>();

  final Supplier<Program> guards;
  final boolean smooth;

  /** The states whose rate is a constant, such as a count of days. */
  final List<Integer> clocks = new ArrayList<>();

  private final Map<String, Integer> index = new HashMap<>();
  private final @Nullable KnownStops[] known = new KnownStops[2];

  Dynamics(List<String> states, List<Expr> rates, List<String> parameters) {
    this.states = states;
    this.rates = rates;
    states.forEach(state -> index.put(state, index.size()));
    Set<Expr> kinked = new LinkedHashSet<>();
    for (int i = 0; i < rates.size(); i++) {
      rates.get(i).nodes().stream().filter(n -> n.isSwitch() && hasState(n)).forEach(kinked::add);
      if (!rates.get(i).hasTime() && !hasState(rates.get(i))) {
        clocks.add(i);
      }
    }
    smooth = kinked.isEmpty();
    for (Expr node : kinked) {
      Switch own = Switch.of(node);
      if (own != null && hasState(own.guard())) {
        switches.add(own);
      }
    }
    program = Suppliers.memoize(() -> new Program(rates, states, parameters));
    guards =
        Suppliers.memoize(
            () -> new Program(switches.stream().map(Switch::guard).toList(), states, parameters));
    jacobian =
        Suppliers.memoize(
            () -> {
              List<Map<Integer, Expr>> rows = Derivative.gradients(rates, index);
              return new CompiledJacobian(
                  new Sparsity(rows), new Program(Sparsity.entries(rows), states, parameters));
            });
  }

  private boolean hasState(Expr e) {
    return e.symbols().stream().anyMatch(index::containsKey);
  }

  /** The parts of the rates that depend on t alone. */
  List<Expr> fastParts(Map<String, Double> parameters) {
    return TimeParts.of(
        rates.stream().filter(Expr::hasTime).map(r -> Evaluator.fold(r, parameters)).toList());
  }

  /** The parts that depend on clocks alone, as formulas in t for a run that is at x when t = 0. */
  List<Expr> slowParts(Map<String, Double> parameters, double[] x) {
    if (clocks.isEmpty()) {
      return List.of();
    }
    Map<String, Expr> times = new HashMap<>(Map.of("t", Expr.symbol("#fast")));
    for (int i : clocks) {
      times.put(
          states.get(i), Exprs.add(Expr.number(x[i]), Exprs.multiply(rates.get(i), Expr.TIME)));
    }
    return TimeParts.of(
        rates.stream().map(r -> Evaluator.fold(r.substitute(times), parameters)).toList());
  }

  /** Remembers the last two answers, one for the forced system and one for the averaged. */
  Stops stops(List<Expr> parts, boolean fast) {
    KnownStops last = known[fast ? 0 : 1];
    if (last == null || !last.parts.equals(parts)) {
      last = new KnownStops(parts, new Stops(parts));
      known[fast ? 0 : 1] = last;
    }
    return last.stops;
  }
}
