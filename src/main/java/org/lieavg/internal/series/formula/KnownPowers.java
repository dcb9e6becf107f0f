package org.lieavg.internal.series.formula;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.expression.Printer;

/** Which powers in a formula are final: those not cut off, to which no later order adds. */
public final class KnownPowers {
  private final List<PowerCut> cuts;
  private final int order;

  /** Null where no later order matters: for a single term, and for what is already complete. */
  private final @Nullable Function<String, PowerWeights> weights;

  KnownPowers(List<PowerCut> cuts, int order, @Nullable Function<String, PowerWeights> weights) {
    this.cuts = cuts;
    this.order = order;
    this.weights = weights;
  }

  /** What is known once the powers beyond a cut are dropped. */
  KnownPowers within(PowerCut cut) {
    PowerWeights w = weights == null ? null : weights.apply(cut.parameter());
    boolean complete = w == null || w.sign() == cut.sign() && w.completes(order, cut.power());
    return new KnownPowers(
        Stream.concat(cuts.stream(), Stream.of(cut)).toList(), order, complete ? null : weights);
  }

  /**
   * What is known of the coefficient of one power. It is refused if the power was cut off, or if a
   * higher order would complete it.
   */
  KnownPowers at(String parameter, double power) {
    String name = new PowerCut(parameter, power, 1).toString();
    for (PowerCut cut : cuts) {
      if (cut.parameter().equals(parameter) && !cut.keeps(power)) {
        throw new InputException(
            "This formula was cut off at %s, so it does not have %s. Keep more powers."
                .formatted(cut, name));
      }
    }
    PowerWeights w = weights == null ? null : weights.apply(parameter);
    if (w != null && w.obstacle() == null && !w.completes(order, power)) {
      throw new InputException(
          ("The coefficient of %s is incomplete at order %d: orders up to %d may add to it. Ask for"
                  + " through(\"%s\", %s) in place of an order, or for the coefficient in one term(k).")
              .formatted(name, order, w.lastOrder(power), parameter, Printer.rounded(power, 6)));
    }
    return new KnownPowers(cuts, order, w == null || w.obstacle() == null ? null : weights);
  }

  /** What a reader must be told of the powers of a parameter; nothing if all are final. */
  List<String> notes(String parameter) {
    return weights == null ? List.of() : List.of(weights.apply(parameter).incomplete(order));
  }
}
