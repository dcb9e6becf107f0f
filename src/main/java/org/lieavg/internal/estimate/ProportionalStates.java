package org.lieavg.internal.estimate;

import java.util.List;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Exprs;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;

/** Finds the states whose rate has the state itself as a factor, as a population's does. */
final class ProportionalStates {
  private ProportionalStates() {}

  /** Among the variables that are averaged. Their plane x = 0 is invariant under Y, Z and Φ. */
  static boolean[] of(Definition model) {
    StandardForm form = model.form();
    return model.shared(
        List.of(ProportionalStates.class, form.rates()),
        boolean[].class,
        () -> {
          boolean[] found = new boolean[form.states().size()];
          for (int i = 0; i < found.length; i++) {
            Expr state = Expr.symbol(form.states().get(i));
            found[i] =
                form.rates()
                    .get(i)
                    .rewrite(node -> vanishes(node, state) ? Expr.ZERO : node)
                    .isNumber(0);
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
