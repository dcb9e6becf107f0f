package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.time.Switch;

/**
 * The formulas that are watched along each step: the guards of switches and of jumps, then the
 * exponents of pulses.
 */
final class GuardFunctions {
  final List<Switch> switches;

  /** How many of them are switches in the rates. */
  final int ofStates;

  final List<Expr> exponents;
  final boolean[] oscillating;

  /** The number of angles: arguments of sin and cos in those formulas that hold a state. */
  final int angles;

  /**
   * The formulas, then the sum of the sizes of each guard's terms, which sets its rounding, and
   * then the angles.
   */
  private final Supplier<Program> program;

  GuardFunctions(
      List<Switch> own, List<Switch> conditions, List<Expr> exponents, CompiledSystem dynamics) {
    switches = Stream.concat(own.stream(), conditions.stream()).toList();
    ofStates = own.size();
    this.exponents = exponents;
    List<Expr> formulas = new ArrayList<>(switches.stream().map(Switch::guard).toList());
    formulas.addAll(exponents);
    oscillating = new boolean[formulas.size()];
    for (int k = 0; k < oscillating.length; k++) {
      oscillating[k] = dynamics.analysis.oscillates(formulas.get(k));
    }
    // Sliding cancels the rest of a rate, so no step need follow its angles.
    Stream<Expr> cancelled =
        dynamics.analysis.rates.stream()
            .filter(
                rate ->
                    ofStates > 0
                        && HybridSystem.discontinuities(rate)
                            .anyMatch(dynamics.analysis::hasState));
    List<Expr> turning =
        Stream.concat(formulas.stream(), cancelled)
            .flatMap(dynamics.analysis::angles)
            .distinct()
            .toList();
    angles = turning.size();
    for (Switch each : switches) {
      List<Expr> terms = Exprs.terms(each.guard());
      formulas.add(Exprs.add(terms.stream().map(term -> Expr.call(Fn.ABS, term)).toList()));
    }
    formulas.addAll(turning);
    program = Suppliers.memoize(() -> dynamics.compile(formulas));
  }

  /** The number of values that the program writes. */
  int width() {
    return size() + switches.size() + angles;
  }

  VectorFunction bind(double[] parameters) {
    return size() == 0 ? (t, x, out) -> {} : program.get().bind(parameters);
  }

  int size() {
    return oscillating.length;
  }
}
