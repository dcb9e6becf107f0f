package org.lieavg.internal.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.compile.Program;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.time.Periods;
import org.lieavg.internal.time.Switch;

/**
 * The guards of switches and jumps, and the exponents of pulses, whose range over a period can
 * drift from one period to the next. Thread-safe.
 */
public final class Thresholds {
  private final List<Switch> switches;
  private final int size;
  private final @Nullable Program program;

  /** The drifting nodes are switches in time alone. */
  Thresholds(Dynamics dynamics, List<Expr> drifting) {
    switches =
        Stream.of(
                dynamics.guards.switches.stream(),
                dynamics.triggers.switches.stream(),
                drifting.stream().map(Switch::of))
            .flatMap(part -> part)
            // A guard such as that of mod(t + x, 1) gains a level in every period.
            .filter(own -> own != null && (!own.guard().hasTime() || isSign(own)))
            .toList();
    List<Expr> formulas = new ArrayList<>(switches.stream().map(Switch::guard).toList());
    formulas.addAll(dynamics.guards.exponents);
    size = formulas.size();
    program = size == 0 ? null : dynamics.compile(formulas);
  }

  private static boolean isSign(Switch own) {
    return own.level(Double.MAX_VALUE) == 1 && own.level(-Double.MAX_VALUE) == -1;
  }

  /** The switches in time alone that do not repeat with the period, such as a moving sunrise. */
  static List<Expr> drifting(Dynamics dynamics, double period, Map<String, Double> parameters) {
    return dynamics.rates.stream()
        .filter(Expr::hasTime)
        .flatMap(rate -> rate.nodes().stream())
        .filter(node -> node.isSwitch() && node.hasTime() && !dynamics.hasState(node))
        .distinct()
        .filter(node -> !Periods.repeats(node, period, parameters))
        .toList();
  }

  public int size() {
    return size;
  }

  /** Whether the k-th formula is the exponent of a pulse, and not a guard. */
  public boolean isExponent(int k) {
    return k >= switches.size();
  }

  /** The branch that a value of the k-th guard selects. */
  public double level(int k, double value) {
    return switches.get(k).level(value);
  }

  /** The formulas as a function of t and the states, for one thread. */
  public VectorFunction bind(double[] parameters) {
    return program == null ? (t, x, out) -> {} : program.bind(parameters);
  }
}
