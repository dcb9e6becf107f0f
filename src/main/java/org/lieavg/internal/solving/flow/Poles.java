package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * The poles of saturations u/(K + u) in which u is the room left, as in (1 − s)/(K + 1 − s). Such a
 * pole is felt only within a few K, and beyond it the term is near 1 again. So a step could pass
 * through it and never notice.
 */
final class Poles {
  /** The solution must be known to this share of K, or the term is a jump to it. */
  private static final double RESOLUTION = 0.01;

  private record Saturation(Expr room, Expr divisor) {}

  /** A term of a sum, however that is bracketed. */
  private record Term(Expr value, boolean negated) {}

  /** The divisors, each of which keeps its sign along a solution. */
  final Supplier<Program> divisors;

  private final List<Saturation> saturations = new ArrayList<>();

  Poles(Dynamics dynamics) {
    dynamics.rates.stream()
        .flatMap(rate -> rate.nodes().stream())
        .filter(node -> node.op() == Expr.Op.QUOTIENT && node.arg(1).op() == Expr.Op.SUM)
        .distinct()
        .forEach(quotient -> add(quotient.arg(0), quotient.arg(1), dynamics));
    divisors =
        Suppliers.memoize(
            () -> dynamics.compile(saturations.stream().map(Saturation::divisor).toList()));
  }

  private void add(Expr numerator, Expr divisor, Dynamics dynamics) {
    if (numerator.op() == Expr.Op.PRODUCT || numerator.op() == Expr.Op.NEGATION) {
      numerator.args().forEach(factor -> add(factor, divisor, dynamics));
    } else if (numerator.op() == Expr.Op.SUM) {
      Set<Term> above = terms(numerator, false, new HashSet<>());
      Set<Term> below = terms(divisor, false, new HashSet<>());
      boolean differ = !above.equals(below);
      above.removeIf(term -> !dynamics.hasState(term.value));
      below.removeIf(term -> !dynamics.hasState(term.value));
      if (differ && !above.isEmpty() && above.equals(below)) {
        saturations.add(new Saturation(numerator, divisor));
      }
    }
  }

  private static Set<Term> terms(Expr e, boolean negated, Set<Term> found) {
    switch (e.op()) {
      case SUM -> e.args().forEach(term -> terms(term, negated, found));
      case NEGATION -> terms(e.arg(0), !negated, found);
      default -> found.add(new Term(e, negated));
    }
    return found;
  }

  int size() {
    return saturations.size();
  }

  /**
   * The loosest relative tolerance that resolves each K, beside the room where the states are 0.
   */
  double loosest(Map<String, Double> parameters) {
    double loosest = Double.POSITIVE_INFINITY;
    for (Saturation own : saturations) {
      double room = Evaluator.value(own.room, name -> parameters.getOrDefault(name, 0.0));
      double divisor = Evaluator.value(own.divisor, name -> parameters.getOrDefault(name, 0.0));
      double tolerance = RESOLUTION * Math.abs((divisor - room) / room);
      loosest = tolerance > 0 && tolerance < loosest ? tolerance : loosest;
    }
    return loosest;
  }
}
