package org.lieavg.internal.series.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Which powers of a parameter ε an order can reach. Measure each state x_i in units of ε^(-r_i),
 * with r_i ≥ 0, so that every term of T·Y holds at least ε^d. A bracket adds weights, so component
 * i of T·U_k and of Φ_k holds at least ε^(kd - r_i). For a large parameter, read 1/ε for ε.
 *
 * @param sign 1 for a series in ε, and -1 for one in 1/ε
 * @param gain the largest d
 * @param slack the largest r_i, and what dividing by T takes away
 * @param whole whether all the powers are whole numbers
 * @param obstacle why there are no such units, if there are none
 */
record PowerWeights(
    String parameter,
    int sign,
    double gain,
    double slack,
    boolean whole,
    @Nullable String obstacle) {
  /** A term of one component of T·Y, with its power of ε. */
  private record Summand(int component, double power, Monomial states) {}

  /** Functions of ε are expanded this far, to find the power that their sum starts with. */
  private static final int EXPANDED = 4;

  private static final double MAX_GAIN = 64;
  private static final double ROUNDING = 1e-12;

  static PowerWeights none(String parameter, String obstacle) {
    return new PowerWeights(parameter, 1, 0, 0, true, obstacle);
  }

  /**
   * @param scaled T·Y
   * @param frequency 1/T
   * @param values those of the parameters
   * @param sign the direction to try first
   */
  static PowerWeights of(
      ClosedForm scaled,
      ClosedForm frequency,
      Map<String, Double> values,
      String parameter,
      int sign) {
    PowerSeries series = new PowerSeries(parameter);
    BitSet pinned = new BitSet();
    List<Summand> terms;
    List<Summand> rate;
    try {
      terms = summands(scaled, series, values, pinned);
      rate = summands(frequency, series, values, new BitSet());
    } catch (InputException e) {
      return none(parameter, String.valueOf(e.getMessage()));
    }
    int n = scaled.states().size();
    boolean expanded = series.isHiddenIn(scaled) || series.isHiddenIn(frequency);
    for (int s : expanded ? new int[] {1} : new int[] {sign, -sign}) {
      double low = 0;
      double high = MAX_GAIN;
      while (high - low > 100 * ROUNDING) {
        double d = (low + high) / 2;
        if (units(terms, s, d, pinned, n) == null) {
          high = d;
        } else {
          low = d;
        }
      }
      double[] units = low < PowerCut.SAME ? null : units(terms, s, low, pinned, n);
      if (units != null) {
        double divided = rate.stream().mapToDouble(term -> -s * term.power).reduce(0, Math::max);
        boolean whole = terms.stream().allMatch(term -> term.power % 1 == 0);
        double slack = Arrays.stream(units).max().orElse(0) + divided;
        return new PowerWeights(parameter, s, low, slack, whole, null);
      }
    }
    return none(
        parameter,
        ("In no units of the states does the whole field, times the period, vanish with %1$s or"
                + " with 1/%1$s. Make the other rates small too, as by writing %1$s^2*c for a"
                + " parameter c, or remove them with a rotating frame.")
            .formatted(parameter));
  }

  /** Also marks the states whose unit must stay 1: those inside a function or a denominator. */
  private static List<Summand> summands(
      ClosedForm form, PowerSeries series, Map<String, Double> values, BitSet pinned) {
    List<Summand> terms = new ArrayList<>();
    int n = form.states().size();
    for (Expr atom : form.used()) {
      Set<String> inside = atom.args().isEmpty() ? Set.of() : atom.symbols();
      inside.stream().mapToInt(form.states()::indexOf).filter(j -> j >= 0).forEach(pinned::set);
    }
    // The terms as written stand for all that the expansion leaves out.
    for (ClosedForm part : List.of(series.upTo(form, EXPANDED), form)) {
      double least = part == form ? EXPANDED : Double.NEGATIVE_INFINITY;
      for (int i = 0; i < part.components().size(); i++) {
        for (Monomial m : surviving(part, i, values)) {
          Monomial states = m.part(atom -> atom < n);
          IntStream.range(0, states.size())
              .filter(j -> states.exponent(j) < 0)
              .forEach(j -> pinned.set(states.atom(j)));
          double power = series.power(part, m);
          if (power > least || series.isHiddenIn(part, m)) {
            terms.add(new Summand(i, Math.max(least, power), states));
          }
        }
      }
    }
    return terms;
  }

  /**
   * The factors without t of a component, but for those of a zero such as sin 2t - 2 sin t cos t.
   */
  private static List<Monomial> surviving(ClosedForm form, int i, Map<String, Double> values) {
    Map<Monomial, List<Expr>> forcings = new LinkedHashMap<>();
    for (Poly.Term<Scalar> term : form.components().get(i).terms()) {
      Monomial timed =
          term.monomial()
              .part(
                  atom ->
                      form.atoms().get(atom).hasTime()
                          && Collections.disjoint(form.atoms().get(atom).symbols(), form.states()));
      forcings
          .computeIfAbsent(term.monomial().times(timed.inverse()), m -> new ArrayList<>())
          .add(Exprs.multiply(term.coefficient().toExpr(), form.expr(timed)));
    }
    forcings.values().removeIf(terms -> vanishes(terms, values));
    return List.copyOf(forcings.keySet());
  }

  /** Only a sum of sines and cosines is known from a few of its values. */
  private static boolean vanishes(List<Expr> terms, Map<String, Double> values) {
    Expr sum = Evaluator.fold(Exprs.add(terms), values);
    Expr size =
        Evaluator.fold(Exprs.add(terms.stream().map(e -> Expr.call(Fn.ABS, e)).toList()), values);
    return sum.nodes().stream()
            .allMatch(e -> !e.isSwitch() && (e.op() != Op.CALL || e.is(Fn.SIN) || e.is(Fn.COS)))
        && DoubleStream.of(0.382, 1.618, 7.389)
            .allMatch(t -> Math.abs(Evaluator.at(sum, t)) < ROUNDING * Evaluator.at(size, t));
  }

  /**
   * The least r with r_i ≥ d - p + m·r for each term ε^p x^m of component i, by Bellman and Ford's
   * iteration; null if there is none.
   */
  private static double @Nullable [] units(
      List<Summand> terms, int sign, double gain, BitSet pinned, int n) {
    double[] r = new double[n];
    for (int round = 0; round <= n; round++) {
      boolean settled = true;
      for (Summand term : terms) {
        double least = gain - sign * term.power;
        for (int j = 0; j < term.states.size(); j++) {
          least += term.states.exponent(j) * r[term.states.atom(j)];
        }
        if (least > r[term.component] + ROUNDING) {
          if (pinned.get(term.component) || least > Truncation.MAX_ORDER * MAX_GAIN) {
            return null;
          }
          r[term.component] = least;
          settled = false;
        }
      }
      if (settled) {
        return r;
      }
    }
    return null;
  }

  /** The last order that can add to a power. */
  int lastOrder(double power) {
    return (int) Math.max(1, Math.floor((sign * power + slack) / gain + PowerCut.SAME));
  }

  /** Whether no order beyond this one adds to the power. */
  boolean completes(int order, double power) {
    return obstacle == null && lastOrder(power) <= order;
  }

  /** The order that completes a power; says why if there is none. */
  int orderFor(double power) {
    PowerCut cut = new PowerCut(parameter, power, sign);
    if (obstacle != null) {
      throw new InputException("No order is known to be complete through " + cut + ". " + obstacle);
    } else if (lastOrder(power) > Truncation.MAX_ORDER) {
      throw new InputException(
          "%s needs order %d, and the highest is %d. Choose an earlier power."
              .formatted(cut, lastOrder(power), Truncation.MAX_ORDER));
    }
    return lastOrder(power);
  }

  /** Says which powers an order leaves incomplete. */
  String incomplete(int order) {
    if (obstacle != null) {
      return "Every power of %s may be incomplete: these are the terms of order %d and below, and any higher order may add to them."
          .formatted(parameter, order);
    }
    double first = (order + 1) * gain - slack;
    double power = sign * (whole ? Math.ceil(first - PowerCut.SAME) : first) + 0.0;
    return "At order %d the powers from %s %s are incomplete: higher orders may add to them. Ask for through(\"%s\", %s) in place of an order."
        .formatted(
            order,
            new PowerCut(parameter, power, sign),
            sign > 0 ? "up" : "down",
            parameter,
            Printer.rounded(power, 6));
  }
}
