package org.lieavg.internal.series.derive;

import java.io.Serializable;
import java.util.Set;
import org.lieavg.InputException;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.time.Switch;

/** Which approximation to derive: the m-th of the n-th type, in one gauge. */
public record Truncation(int order, int correctors, boolean stroboscopic) implements Serializable {
  public static final int MAX_ORDER = 24;

  public Truncation {
    if (order < 1 || order > MAX_ORDER) {
      throw new InputException(
          "The order is " + order + ". Choose one from 1 to " + MAX_ORDER + ".");
    } else if (correctors < 0 || correctors > MAX_ORDER) {
      throw new InputException(
          "The number of correctors is "
              + correctors
              + ". Choose one from 0 to "
              + MAX_ORDER
              + ".");
    }
  }

  /** At another order, which the correctors follow if they were as many. */
  public Truncation withOrder(int next) {
    return new Truncation(next, correctors == order ? next : correctors, stroboscopic);
  }

  /** The number of Lie's equations to solve. */
  public int depth() {
    return Math.max(order, correctors);
  }

  /** Beyond the first average the field is differentiated, which a kink in a state forbids. */
  public void requireSmooth(StandardForm form) {
    if (depth() == 1) {
      return;
    }
    Set<String> states = Set.copyOf(form.states());
    for (int i = 0; i < form.rates().size(); i++) {
      for (Expr node : form.rates().get(i).nodes()) {
        if (Switch.kinks(node, e -> e.symbols().stream().anyMatch(states::contains))) {
          throw new InputException(
              "The term "
                  + Printer.brief(node)
                  + " in the equation for "
                  + form.states().get(i)
                  + " has a kink or jump in a state"
                  + (form.clock() ? " or in slow time" : "")
                  + ", so only the first average, with one corrector, is valid. Use order 1, solve"
                  + " directly, or smooth the term (with tanh, say).");
        }
      }
    }
  }
}
