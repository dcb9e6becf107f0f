package org.lieavg.internal.flow;

import org.lieavg.internal.integrate.Ode;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.compile.Program;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.expression.Derivative;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Exprs;
import org.lieavg.internal.expression.Fn;

/**
 * The smoothed jumps away from 0, such as tanh((v − 0.3)/w). Each turns over while a formula u
 * moves by about 1, so state x is max(1, |u|)/|∂u/∂x| away from leaving or meeting it. To steps
 * that may err by more than that it is a true jump, on which they chatter or stick.
 */
final class Transitions {
  private final Program distances;

  /** The state that each distance belongs to. */
  private final int[] states;

  private Transitions(List<Expr> arguments, Dynamics dynamics) {
    List<Expr> formulas = new ArrayList<>();
    List<Integer> owners = new ArrayList<>();
    List<Map<Integer, Expr>> gradients = Derivative.gradients(arguments, dynamics.index);
    for (int k = 0; k < arguments.size(); k++) {
      Expr reach = Expr.call(Fn.MAX, Expr.ONE, Expr.call(Fn.ABS, arguments.get(k)));
      gradients
          .get(k)
          .forEach(
              (state, slope) -> {
                formulas.add(Expr.binary(Expr.Op.QUOTIENT, reach, Expr.call(Fn.ABS, slope)));
                owners.add(state);
              });
    }
    distances = dynamics.compile(formulas);
    states = Ints.toArray(owners);
  }

  /** Null if there are none. Without a sum, u turns over at 0, as the {@link Saturations} do. */
  static @Nullable Transitions of(Dynamics dynamics) {
    List<Expr> arguments =
        dynamics.rates.stream()
            .flatMap(rate -> rate.nodes().stream())
            .distinct()
            .flatMap(node -> arguments(node, dynamics::hasState))
            .filter(u -> u.nodes().stream().anyMatch(e -> isShifted(e, dynamics)))
            .distinct()
            .toList();
    return arguments.isEmpty() ? null : new Transitions(arguments, dynamics);
  }

  /** A clock has no error, and so needs no care. */
  private static boolean isShifted(Expr e, Dynamics dynamics) {
    return e.op() == Expr.Op.SUM
        && e.symbols().stream()
            .map(dynamics.index::get)
            .anyMatch(i -> i != null && !dynamics.clocks.contains(i));
  }

  private static Stream<Expr> arguments(Expr node, Predicate<Expr> hasState) {
    if (node.op() == Expr.Op.CALL && Saturations.SIGMOIDS.contains(node.fn())) {
      return Stream.of(node.arg(0));
    } else if (node.op() == Expr.Op.SUM && node.args().size() == 2) {
      return Stream.of(0, 1)
          .filter(k -> !hasState.test(node.arg(k)))
          .flatMap(k -> rounded(node.arg(1 - k), node.arg(k)));
    } else if (isClip(node)) {
      Expr guard = Exprs.subtract(node.arg(0), node.arg(1));
      return guard.nodes().stream()
          .filter(inner -> isClip(inner) && hasState.test(inner))
          .flatMap(inner -> ramp(guard, inner, hasState));
    }
    return Stream.empty();
  }

  /** As in b/√(b² + ε) and b/(|b| + ε). */
  private static Stream<Expr> rounded(Expr term, Expr epsilon) {
    Expr size = Expr.call(Fn.ABS, epsilon);
    if (term.op() == Expr.Op.POWER && term.arg(1).isNumber(2)) {
      return Stream.of(Expr.binary(Expr.Op.QUOTIENT, term.arg(0), Expr.call(Fn.SQRT, size)));
    }
    return term.is(Fn.ABS)
        ? Stream.of(Expr.binary(Expr.Op.QUOTIENT, term.arg(0), size))
        : Stream.empty();
  }

  /** As in min(1, max(0, b/w)): u is 1 at the inner kink, and 0 at the outer one. */
  private static Stream<Expr> ramp(Expr guard, Expr inner, Predicate<Expr> hasState) {
    return Stream.of(0, 1)
        .filter(k -> !hasState.test(inner.arg(k)))
        .map(
            k ->
                Expr.binary(
                    Expr.Op.QUOTIENT,
                    guard.rewrite(e -> e.equals(inner) ? inner.arg(1 - k) : e),
                    guard.rewrite(e -> e.equals(inner) ? inner.arg(k) : e)));
  }

  private static boolean isClip(Expr node) {
    return node.is(Fn.MIN) || node.is(Fn.MAX);
  }

  /** Gives each state's least distance, which is infinite if it has none. For one thread. */
  Ode.Distances bind(double[] parameters) {
    VectorFunction all = distances.bind(parameters);
    double[] each = new double[states.length];
    return (t, x, out) -> {
      all.apply(t, x, each);
      Arrays.fill(out, Double.POSITIVE_INFINITY);
      for (int k = 0; k < each.length; k++) {
        // A slope that is infinite or undefined, as of a root at 0, gives no distance.
        if (each[k] > 0 && each[k] < out[states[k]]) {
          out[states[k]] = each[k];
        }
      }
    };
  }
}
