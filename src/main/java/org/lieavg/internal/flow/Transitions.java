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

  /** Null if there are none. A mere product turns over at 0, and is left to the {@link Saturations}. */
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
    return (e.op() == Expr.Op.SUM || e.op() == Expr.Op.CALL)
        && e.symbols().stream()
            .map(dynamics.index::get)
            .anyMatch(i -> i != null && !dynamics.clocks.contains(i));
  }

  private static Stream<Expr> arguments(Expr node, Predicate<Expr> hasState) {
    if (node.op() == Expr.Op.CALL && Saturations.SIGMOIDS.contains(node.fn())) {
      return Stream.of(node.arg(0));
    } else if (isClip(node)) {
      Expr guard = Exprs.subtract(node.arg(0), node.arg(1));
      return guard.nodes().stream()
          .filter(inner -> isClip(inner) && hasState.test(inner))
          .flatMap(inner -> ramp(guard, inner, hasState));
    }
    Expr divisor = Domain.singularArgument(node);
    return divisor == null ? Stream.empty() : rounded(Exprs.terms(divisor), hasState);
  }

  /** As in b/(ε + |b|) and b/√(ε + b²), given the terms beneath the line. */
  private static Stream<Expr> rounded(List<Expr> terms, Predicate<Expr> hasState) {
    Expr epsilon = Exprs.add(terms.stream().filter(hasState.negate()).toList());
    Expr rest = Exprs.add(terms.stream().filter(hasState).toList());
    if (epsilon.isNumber(0)) {
      return Stream.empty();
    }
    boolean square = rest.op() == Expr.Op.POWER && rest.arg(1).isNumber(2);
    return Stream.of(
        square
            ? Exprs.divide(rest.arg(0), Expr.call(Fn.SQRT, Expr.call(Fn.ABS, epsilon)))
            : Exprs.divide(rest, epsilon));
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
