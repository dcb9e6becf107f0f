package org.lieavg.internal.symbolic.compile;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * Takes the limit where a quotient is 0/0, as u/(1 − exp(−u)) is at u = 0. The outputs that hold it
 * are extrapolated from points nearby, so derivatives and multiplied-out forms get their limits
 * too. Where different directions disagree there is no limit, and the plain value stands.
 */
final class RemovableSingularities {

  /**
   * A factor of a denominator that may vanish together with its numerator.
   *
   * @param near below this size it has lost too many digits to cancellation; or else 0
   * @param quotient whose symbols are moved to find the limit
   */
  record Divisor(Expr factor, double near, Expr quotient) {}

  /** In c − exp(u), this share of c leaves a first derivative eight digits. */
  private static final double CANCELLED = 1e-4;

  /** Extrapolations that differ by less than this share of the values agree. */
  private static final double AGREEMENT = 1e-6;

  /** Of a cubic through the points at 1, 2, 3 and 4 steps, taken at 0. */
  private static final double[] WEIGHTS = {4, -6, 4, -1};

  /** Evaluates at the inputs t, the states and the parameters, and gives the scratch array. */
  interface Evaluation {
    double[] apply(double[] inputs, double[] out);
  }

  private final int[] slots;
  private final double[] near;

  /** For each divisor, the inputs to move. */
  private final int[][] moved;

  private final BitSet affected;
  private final int outputs;

  /**
   * @param slots where the scratch array holds the size of each divisor
   * @param affected the outputs that hold any of them
   */
  RemovableSingularities(
      List<Divisor> divisors,
      int[] slots,
      BitSet affected,
      int outputs,
      List<String> states,
      List<String> parameters) {
    this.slots = slots;
    this.affected = affected;
    this.outputs = outputs;
    Map<String, Integer> index = new HashMap<>(Map.of("t", 0));
    Stream.concat(states.stream(), parameters.stream())
        .forEach(name -> index.put(name, index.size()));
    near = divisors.stream().mapToDouble(Divisor::near).toArray();
    moved = new int[slots.length][];
    for (int k = 0; k < slots.length; k++) {
      // Parameters stay if they can, since it may be their values that make the numerator vanish.
      int[] own = inputs(divisors.get(k).factor, index).toArray();
      boolean varies = Arrays.stream(own).anyMatch(i -> i <= states.size());
      IntStream variables = inputs(divisors.get(k).quotient, index).filter(i -> i <= states.size());
      moved[k] =
          varies ? variables.toArray() : IntStream.concat(variables, Arrays.stream(own)).toArray();
    }
  }

  private static IntStream inputs(Expr e, Map<String, Integer> index) {
    return e.symbols().stream().mapToInt(name -> index.getOrDefault(name, -1)).filter(i -> i >= 0);
  }

  /** The divisors of a quotient that are to be watched. That of s/(K + s) is not. */
  static Stream<Divisor> of(Expr quotient) {
    Supplier<Set<String>> above = Suppliers.memoize(() -> quotient.arg(0).symbols());
    return factors(quotient.arg(1))
        .map(factor -> new Divisor(factor, cancellation(factor), quotient))
        .filter(divisor -> divisor.near > 0 || mayVanishWith(divisor.factor, above));
  }

  private static Stream<Expr> factors(Expr e) {
    return switch (e.op()) {
      case NUMBER -> Stream.empty();
      case PRODUCT, NEGATION -> e.args().stream().flatMap(RemovableSingularities::factors);
      case POWER, QUOTIENT -> factors(e.arg(0));
      default -> Stream.of(e);
    };
  }

  private static boolean mayVanishWith(Expr factor, Supplier<Set<String>> above) {
    return !Collections.disjoint(factor.symbols(), above.get())
        && Exprs.terms(factor).stream()
            .noneMatch(term -> term.op() == Op.SYMBOL && !above.get().contains(term.name()));
  }

  /** For a number beside a function that cancels it at 0, as in 1 − exp(u) or cos(u) − 1. */
  private static double cancellation(Expr factor) {
    double constant =
        Exprs.terms(factor).stream().mapToDouble(Exprs::literal).filter(Double::isFinite).sum();
    if (constant == 0 || factor.nodes().stream().noneMatch(node -> node.op() == Op.CALL)) {
      return 0;
    }
    Expr atZero =
        factor.rewrite(
            node ->
                node.op() == Op.CALL && node.fn().arity() == 1
                    ? Expr.call(node.fn(), Expr.ZERO)
                    : node);
    return Evaluator.value(atZero, Map.of()) == 0 ? CANCELLED * Math.abs(constant) : 0;
  }

  boolean areMet(double[] scratch) {
    for (int k = 0; k < slots.length; k++) {
      if (scratch[slots[k]] <= near[k]) {
        return true;
      }
    }
    return false;
  }

  /** Replaces outputs by their limits, from ever shorter steps until rounding takes over. */
  void mend(double[] inputs, double[] scratch, double[] out, Evaluation evaluation) {
    int[] met =
        IntStream.range(0, slots.length).filter(k -> scratch[slots[k]] <= near[k]).toArray();
    int[] moving = Arrays.stream(met).flatMap(k -> Arrays.stream(moved[k])).distinct().toArray();
    boolean cancels = Arrays.stream(met).anyMatch(k -> near[k] > 0);
    BitSet open = new BitSet();
    affected.stream().filter(i -> cancels || !Double.isFinite(out[i])).forEach(open::set);
    double[] best = new double[outputs];
    Arrays.fill(best, AGREEMENT);
    double[] longer = new double[outputs];
    Arrays.fill(longer, Double.NaN);
    for (double h = 1; h > 1e-20 && !open.isEmpty(); h /= 8) {
      double[] sizes = new double[outputs];
      double[] ahead = extrapolate(inputs, moving, h, 0.618, sizes, evaluation);
      // So far out, a narrow function could pass for its asymptote.
      double[] there = evaluation.apply(step(inputs, moving, h, 0.618), new double[outputs]);
      if (Arrays.stream(met).anyMatch(k -> near[k] > 0 && there[slots[k]] > 1000 * near[k])) {
        continue;
      } else if (Arrays.stream(met).allMatch(k -> there[slots[k]] <= near[k])) {
        return;
      }
      double[] behind = extrapolate(inputs, moving, -h, 0.414, sizes, evaluation);
      double[] beside = extrapolate(inputs, moving, h, 0.732, sizes, evaluation);
      for (int i = open.nextSetBit(0); i >= 0; i = open.nextSetBit(i + 1)) {
        double other = Double.isNaN(behind[i]) ? beside[i] : behind[i];
        double gap = Math.max(Math.abs(ahead[i] - other), Math.abs(ahead[i] - beside[i]));
        double error =
            Math.max(gap, Math.abs(ahead[i] - longer[i]) / 1000) / (sizes[i] + Double.MIN_NORMAL);
        if (error < best[i]) {
          best[i] = error;
          out[i] = Math.abs(ahead[i]) < 1e-10 * sizes[i] ? 0 : ahead[i];
        }
        open.set(i, best[i] == AGREEMENT || error == best[i] && error > 1e-13);
      }
      longer = ahead;
    }
  }

  private double[] extrapolate(
      double[] inputs, int[] moving, double h, double seed, double[] sizes, Evaluation evaluation) {
    double[] sum = new double[outputs];
    double[] values = new double[outputs];
    for (int j = 0; j < WEIGHTS.length; j++) {
      evaluation.apply(step(inputs, moving, (j + 1) * h, seed), values);
      for (int i = 0; i < outputs; i++) {
        sum[i] += WEIGHTS[j] * values[i];
        sizes[i] = Math.abs(values[i]) > sizes[i] ? Math.abs(values[i]) : sizes[i];
      }
    }
    return sum;
  }

  /** In a direction of no symmetry, which differs with the seed. */
  private static double[] step(double[] inputs, int[] moving, double h, double seed) {
    double[] point = inputs.clone();
    for (int k = 0; k < moving.length; k++) {
      double x = inputs[moving[k]];
      point[moving[k]] += h * (Math.abs(x) > 1 ? Math.abs(x) : 1) * (0.5 + (k + 1) * seed % 1);
    }
    return point;
  }
}
