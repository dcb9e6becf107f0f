package org.lieavg.internal.solving.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * The rounding error of each rate, from the sizes of the terms that cancel in it. Early in a soft
 * start, 1 − exp(−t) is a staircase whose error no sample on one stair can show. So the rates are
 * compiled again, with ε Σ|terms| added to every sum. Thread-safe.
 */
final class RoundingErrors {
  private static final String SHARE = "#share";

  /** ε: far above the rounding unit, and small enough for the response to be linear. */
  private static final double NUDGE = 1e-12;

  private static final double ROUNDING = Math.ulp(1.0) / 2;

  private final Program nudged;

  RoundingErrors(CompiledSystem system) {
    List<String> parameters = new ArrayList<>(system.parameters);
    parameters.add(SHARE);
    nudged =
        new Program(
            system.analysis.rates.stream().map(RoundingErrors::nudged).toList(),
            system.analysis.states,
            parameters);
  }

  private static Expr nudged(Expr rate) {
    try {
      return rate.rewrite(
          e -> {
            if (e.op() != Expr.Op.SUM) {
              return e;
            }
            Expr sizes = Exprs.add(e.args().stream().map(term -> Expr.call(Fn.ABS, term)).toList());
            return Expr.sum(List.of(e, Exprs.multiply(Expr.symbol(SHARE), sizes)));
          });
    } catch (InputException tooDeep) {
      return rate;
    }
  }

  /** The errors of the given rates, which have these parameters. For one thread. */
  VectorFunction bind(VectorFunction rates, double[] values) {
    VectorFunction up = bind(values, NUDGE);
    VectorFunction down = bind(values, -NUDGE);
    double[] above = new double[nudged.size()];
    double[] below = new double[nudged.size()];
    return (t, x, out) -> {
      rates.apply(t, x, out);
      up.apply(t, x, above);
      down.apply(t, x, below);
      for (int i = 0; i < above.length; i++) {
        // The lesser of two opposite moves, since one may cross a jump in the rates.
        double move = Math.min(Math.abs(above[i] - out[i]), Math.abs(below[i] - out[i]));
        out[i] = Double.isFinite(move) ? move * ROUNDING / NUDGE : 0;
      }
    };
  }

  private VectorFunction bind(double[] values, double share) {
    double[] all = Arrays.copyOf(values, values.length + 1);
    all[values.length] = share;
    return nudged.bind(all);
  }
}
