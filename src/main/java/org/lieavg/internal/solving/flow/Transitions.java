package org.lieavg.internal.solving.flow;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.numerics.integrate.Clearance;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.time.Switch;

/**
 * The places where the rates change abruptly with the states, and how far each state x is from
 * them. A stiff term can hold a state far nearer to one than the tolerance, as a diode or dry
 * friction does; steps that may err by more than that distance then stick, or switch at random.
 *
 * <p>A switch with the guard g is |g|/|∂g/∂x| away. A smoothed jump such as tanh((v − 0.3)/w) turns
 * over while a formula u moves by about 1, and so is max(1, |u|)/|∂u/∂x| away, or wide.
 */
final class Transitions {
  /** These turn over while their argument is within about 1 of 0. */
  static final Set<Fn> SIGMOIDS = Set.of(Fn.TANH, Fn.ATAN, Fn.ASINH, Fn.ERF, Fn.ERFC, Fn.EXP);

  /** A formula in more states, as in a dense network, would double the cost of a run. */
  private static final int MOST_STATES = 32;

  /** A move within this share of every distance leaves them as they were. */
  private static final double NEAR = 0.1;

  private final Program distances;

  /** The state that each distance belongs to. */
  private final int[] states;

  /** The distances before this one are from switches. */
  private final int firstSmooth;

  private Transitions(List<Expr> formulas, List<Integer> owners, int firstSmooth, Dynamics system) {
    distances = system.compile(formulas);
    states = Ints.toArray(owners);
    this.firstSmooth = firstSmooth;
  }

  /** Null if there are none, or if the formulas are too deep to differentiate. */
  static @Nullable Transitions of(Dynamics system) {
    try {
      return find(system);
    } catch (InputException tooDeep) {
      return null;
    }
  }

  private static @Nullable Transitions find(Dynamics system) {
    List<Expr> formulas = new ArrayList<>();
    List<Integer> owners = new ArrayList<>();
    List<Expr> guards =
        system.guards.switches.stream()
            .limit(system.guards.ofStates)
            .map(Switch::guard)
            .distinct()
            .toList();
    add(guards, false, system, formulas, owners);
    int firstSmooth = formulas.size();
    List<Expr> arguments =
        system.rates.stream()
            .flatMap(rate -> rate.nodes().stream())
            .distinct()
            .flatMap(node -> arguments(node, system))
            .filter(u -> !isMonomial(u, system))
            .distinct()
            .toList();
    add(arguments, true, system, formulas, owners);
    return formulas.isEmpty() ? null : new Transitions(formulas, owners, firstSmooth, system);
  }

  private static void add(
      List<Expr> candidates,
      boolean smooth,
      Dynamics system,
      List<Expr> formulas,
      List<Integer> owners) {
    List<Expr> watched =
        candidates.stream()
            .filter(
                u -> u.symbols().stream().filter(system.index::containsKey).count() <= MOST_STATES)
            .toList();
    List<Map<Integer, Expr>> gradients = Derivative.gradients(watched, system.index);
    for (int k = 0; k < watched.size(); k++) {
      Expr size = Expr.call(Fn.ABS, watched.get(k));
      Expr reach = smooth ? Expr.call(Fn.MAX, Expr.ONE, size) : size;
      for (Map.Entry<Integer, Expr> slope : gradients.get(k).entrySet()) {
        // A clock has no error.
        if (!system.clocks.contains(slope.getKey())) {
          formulas.add(Expr.binary(Expr.Op.QUOTIENT, reach, Expr.call(Fn.ABS, slope.getValue())));
          owners.add(slope.getKey());
        }
      }
    }
  }

  /** The u of a sigmoid, or b/ε where ε + b is a divisor or under a root. */
  private static Stream<Expr> arguments(Expr node, Dynamics system) {
    if (node.op() == Expr.Op.CALL && SIGMOIDS.contains(node.fn())) {
      return Stream.of(node.arg(0));
    }
    Expr divisor = Domain.singularArgument(node);
    List<Expr> terms = divisor == null ? List.of() : Exprs.terms(divisor);
    Expr epsilon = Exprs.add(terms.stream().filter(term -> !system.hasState(term)).toList());
    Expr rest = Exprs.add(terms.stream().filter(system::hasState).toList());
    return epsilon.isNumber(0) ? Stream.empty() : Stream.of(Exprs.divide(rest, epsilon));
  }

  /** Such a u turns over near 0, and is left to the {@link Saturations}. */
  private static boolean isMonomial(Expr u, Dynamics system) {
    return u.nodes().stream()
        .noneMatch(e -> (e.op() == Expr.Op.SUM || e.op() == Expr.Op.CALL) && system.hasState(e));
  }

  /** For one stepper. */
  Clearance bind(double[] parameters) {
    return new Bound(distances.bind(parameters));
  }

  private final class Bound implements Clearance {
    private final VectorFunction function;

    /** The distances at the start of the step, and at the last point asked about. */
    private final double[] first = new double[states.length];

    private final double[] last = new double[states.length];

    /** That point: its time, and the state that each distance belongs to. */
    private double time = Double.NaN;

    private final double[] point = new double[states.length];

    Bound(VectorFunction function) {
      this.function = function;
    }

    @Override
    public void leave(double t, double[] x, double[] out) {
      measure(t, x);
      Arrays.fill(out, Double.POSITIVE_INFINITY);
      for (int k = 0; k < states.length; k++) {
        first[k] = last[k];
        out[states[k]] = first[k] < out[states[k]] ? first[k] : out[states[k]];
      }
    }

    @Override
    public void reach(double t, double[] x, double[] out) {
      measure(t, x);
      Arrays.fill(out, Double.POSITIVE_INFINITY);
      for (int k = 0; k < states.length; k++) {
        // A step may begin or end on a switch, whereas u may be flat at either end.
        boolean takesFirst = k < firstSmooth ? first[k] > last[k] : first[k] < last[k];
        double distance = takesFirst ? first[k] : last[k];
        // An infinite slope, as of a root at 0, gives no distance, and nor does resting there.
        if (distance > 0 && distance < out[states[k]]) {
          out[states[k]] = distance;
        }
      }
    }

    /** Newton's iterations, and the next step, ask about nearly the same point again. */
    private void measure(double t, double[] x) {
      boolean known = t == time;
      for (int k = 0; known && k < states.length; k++) {
        double slack = last[k] < Double.POSITIVE_INFINITY ? NEAR * last[k] : 0;
        known = Math.abs(x[states[k]] - point[k]) <= slack;
      }
      if (!known) {
        function.apply(t, x, last);
        time = t;
        for (int k = 0; k < states.length; k++) {
          point[k] = x[states[k]];
        }
      }
    }
  }
}
