package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * The terms that turn over as a state leaves 0, such as s/(K + s) or tanh(s/K). To steps that may
 * err by more than K such a term is a jump, along which they would chatter without end.
 */
final class Saturations {
  /** Widths are looked for between these powers of 2. */
  private static final int LOWEST = -256;

  private static final int HIGHEST = 256;

  /**
   * @param divides whether it turns over by doubling, as a divisor; otherwise by moving by 1
   */
  private record Term(Expr argument, int state, boolean divides) {}

  private final Dynamics dynamics;
  private final List<Term> terms;

  Saturations(Dynamics dynamics) {
    this.dynamics = dynamics;
    terms =
        dynamics.rates.stream()
            .flatMap(rate -> rate.nodes().stream())
            .flatMap(node -> terms(node, dynamics.index).stream())
            .distinct()
            .toList();
  }

  private static List<Term> terms(Expr node, Map<String, Integer> index) {
    boolean sigmoid = node.op() == Expr.Op.CALL && Transitions.SIGMOIDS.contains(node.fn());
    Expr argument = sigmoid ? node.arg(0) : Domain.singularArgument(node);
    return argument == null
        ? List.of()
        : argument.symbols().stream()
            .map(name -> new Term(argument, index.getOrDefault(name, -1), !sigmoid))
            .filter(term -> term.state >= 0)
            .toList();
  }

  /** The least K of each state, within a factor 2, while t and the others are 0; or infinity. */
  double[] widths(Map<String, Double> parameters) {
    double[] widths = new double[dynamics.states.size()];
    Arrays.fill(widths, Double.POSITIVE_INFINITY);
    for (Term term : terms) {
      String state = dynamics.states.get(term.state);
      DoubleUnaryOperator u =
          s ->
              Evaluator.value(
                  term.argument,
                  name -> name.equals(state) ? s : parameters.getOrDefault(name, 0.0));
      double rest = u.applyAsDouble(0);
      double turn = term.divides ? Math.abs(rest) : 1;
      double width = least(s -> Math.abs(u.applyAsDouble(s) - rest) >= turn);
      widths[term.state] = Math.min(widths[term.state], width);
    }
    return widths;
  }

  /** By halving the exponent. A term that is singular at 0 itself has no width. */
  private static double least(DoublePredicate turned) {
    int low = LOWEST;
    int high = HIGHEST;
    while (high - low > 1) {
      int middle = (low + high) / 2;
      if (turned.test(Math.scalb(1.0, middle))) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low == LOWEST || high == HIGHEST ? Double.POSITIVE_INFINITY : Math.scalb(1.0, high);
  }
}
