package org.lieavg.internal.model.analysis;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.numerics.integrate.FeedbackGraph;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Range;

/**
 * What the formulas prove about signs, by interval arithmetic. A set of states stays at or above 0
 * if, while they all are, the rate of each is not negative where that one is 0, and no jump makes
 * one negative.
 */
public final class Signs {
  private static final Range NON_NEGATIVE = new Range(0, Double.POSITIVE_INFINITY);

  public final boolean[] nonNegative;
  public final Supplier<FeedbackGraph> feedback = Suppliers.memoize(this::findFeedback);
  private final FormulaAnalysis system;
  private final Map<String, Double> parameters;

  /** Finds the largest such set without some states. */
  Signs(FormulaAnalysis system, Map<String, Double> parameters, BitSet excluded) {
    this.system = system;
    this.parameters = parameters;
    nonNegative = new boolean[system.states.size()];
    IntStream.range(0, nonNegative.length).forEach(i -> nonNegative[i] = !excluded.get(i));
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = 0; i < nonNegative.length; i++) {
        if (nonNegative[i] && !isKept(i)) {
          nonNegative[i] = false;
          changed = true;
        }
      }
    }
  }

  private boolean isKept(int i) {
    for (Jump jump : system.jumps) {
      Expr value = jump.assignments().get(system.states.get(i));
      if (value != null && range(value, -1).low() < 0) {
        return false;
      }
    }
    return range(system.rates.get(i), i).low() >= 0;
  }

  /** The values of a formula while one state, if any, is 0. */
  private Range range(Expr formula, int vanishing) {
    return Range.of(
        formula,
        node -> {
          if (node.op() != Expr.Op.SYMBOL) {
            return null;
          }
          Integer i = system.index.get(node.name());
          if (i != null) {
            return i == vanishing ? new Range(0, 0) : nonNegative[i] ? NON_NEGATIVE : Range.ALL;
          }
          double value =
              node.equals(Expr.PI) ? Math.PI : parameters.getOrDefault(node.name(), Double.NaN);
          return Range.between(value, value);
        });
  }

  private FeedbackGraph findFeedback() {
    List<Set<Integer>> sources = new ArrayList<>();
    for (Map<Integer, Expr> row : system.gradients.get()) {
      sources.add(new TreeSet<>());
      int i = sources.size() - 1;
      addSources(i, row, 0, sources.get(i));
      if (nonNegative[i] && !gains(system.rates.get(i), system.states.get(i), 1)) {
        sources.get(i).remove(i);
      }
    }
    for (Jump jump : system.jumps) {
      jump.assignments()
          .forEach(
              (state, value) -> {
                int i = system.states.indexOf(state);
                addSources(
                    i,
                    Derivative.gradients(List.of(value), system.index).get(0),
                    1,
                    sources.get(i));
              });
    }
    return new FeedbackGraph(
        sources.stream().map(row -> row.stream().mapToInt(j -> j).toArray()).toArray(int[][]::new));
  }

  /**
   * Whether a state is in a term that can be positive, once multiplied by the sign. Intervals
   * cannot show that the slope of a loss such as −s/(K + s) is negative, but they can that it is.
   */
  private boolean gains(Expr e, String state, int sign) {
    if (!e.symbols().contains(state)) {
      return false;
    }
    Range values = range(e, -1);
    if (sign > 0 ? values.high() <= 0 : values.low() >= 0) {
      return false;
    }
    Predicate<Expr> scales = f -> !f.symbols().contains(state) && range(f, -1).low() >= 0;
    return switch (e.op()) {
      case SUM -> e.args().stream().anyMatch(term -> gains(term, state, sign));
      case NEGATION -> gains(e.arg(0), state, -sign);
      case QUOTIENT -> !scales.test(e.arg(1)) || gains(e.arg(0), state, sign);
      case PRODUCT ->
          scales.test(e.arg(0))
              ? gains(e.arg(1), state, sign)
              : !scales.test(e.arg(1)) || gains(e.arg(0), state, sign);
      default -> true;
    };
  }

  /** Between states of either sign, any influence can feed growth. */
  private void addSources(int i, Map<Integer, Expr> slopes, double neutral, Set<Integer> sources) {
    slopes.forEach(
        (j, slope) -> {
          boolean signed = i != j && !(nonNegative[i] && nonNegative[j]);
          if (signed || range(slope, -1).high() > (i == j ? neutral : 0)) {
            sources.add(j);
          }
        });
  }
}
