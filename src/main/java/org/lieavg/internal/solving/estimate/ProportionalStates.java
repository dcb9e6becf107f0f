package org.lieavg.internal.solving.estimate;

import java.util.List;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/** Finds the states whose rate has the state itself as a factor, as a population's does. */
final class ProportionalStates {
  private ProportionalStates() {}

  /** The plane x = 0 of such a state is invariant under Y, and so under Z and Φ. */
  static boolean[] of(Definition model, List<String> states, List<Expr> rates) {
    return model.shared(
        List.of(ProportionalStates.class, rates),
        boolean[].class,
        () -> {
          boolean[] found = new boolean[states.size()];
          for (int i = 0; i < found.length; i++) {
            Expr state = Expr.symbol(states.get(i));
            found[i] =
                rates.get(i).rewrite(node -> vanishes(node, state) ? Expr.ZERO : node).isNumber(0);
          }
          return found;
        });
  }

  /**
   * Whether a node is 0 where the state is, given that its arguments that are have been replaced.
   */
  private static boolean vanishes(Expr node, Expr state) {
    return switch (node.op()) {
      case SYMBOL -> node.equals(state);
      case SUM, NEGATION -> node.args().stream().allMatch(arg -> arg.isNumber(0));
      case PRODUCT -> node.args().stream().anyMatch(arg -> arg.isNumber(0));
      case QUOTIENT -> node.arg(0).isNumber(0);
      case POWER -> node.arg(0).isNumber(0) && Exprs.literal(node.arg(1)) >= 1;
      default -> false;
    };
  }
}
