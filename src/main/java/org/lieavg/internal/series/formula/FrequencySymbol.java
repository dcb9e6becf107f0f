package org.lieavg.internal.series.formula;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Gives a frequency that is a sum, such as 1 + εσ, a symbol of its own during a derivation. Left as
 * it is, it would not cancel against the period, and its parameters could not stay symbolic.
 */
final class FrequencySymbol {
  static final String NAME = "#frequency";
  static final Expr TURN = Exprs.multiply(Expr.number(2), Expr.PI);

  private FrequencySymbol() {}

  /** 2π/T. */
  static Expr of(StandardForm form) {
    return Exprs.divide(TURN, form.period());
  }

  static boolean isCompound(StandardForm form) {
    return form.period().nodes().stream()
        .anyMatch(
            node -> node.op() == Op.SUM && node.symbols().stream().anyMatch(s -> !s.equals("pi")));
  }

  /** The same system with the symbol in every angle that turns at a multiple of the frequency. */
  static StandardForm named(StandardForm form, Map<String, Double> values) {
    Map<String, Double> moved = new HashMap<>();
    Random random = new Random(1);
    values.forEach(
        (name, value) ->
            moved.put(name, value + random.nextDouble(0.01, 0.1) * (value == 0 ? 1 : value)));
    Expr symbol = Expr.symbol(NAME);
    UnaryOperator<Expr> rule =
        node -> {
          if (!node.hasTime() || !node.is(Fn.SIN) && !node.is(Fn.COS)) {
            return node;
          }
          Expr start = node.arg(0).substitute(Map.of("t", Expr.ZERO));
          Expr ratio = Exprs.divide(Derivative.of(node.arg(0), "t"), of(form));
          double halves = Math.rint(2 * Evaluator.value(ratio, values));
          // A multiple at other values of the parameters too, and so not by coincidence.
          boolean multiple =
              node.arg(0).nodes().stream().noneMatch(n -> n.hasTime() && n.isSwitch())
                  && Stream.of(values, moved)
                      .allMatch(
                          at ->
                              Math.abs(2 * Evaluator.value(ratio, at) - halves)
                                  < 1e-12 * Math.abs(halves));
          Expr angle = Exprs.multiply(Exprs.multiply(Expr.number(halves / 2), symbol), Expr.TIME);
          return multiple ? Expr.call(node.fn(), Exprs.add(angle, start)) : node;
        };
    return new StandardForm(
        form.states(),
        form.rates().stream().map(rate -> rate.rewrite(rule)).toList(),
        Exprs.divide(TURN, symbol),
        form.clock());
  }
}
