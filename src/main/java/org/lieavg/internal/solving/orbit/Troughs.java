package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Range;

/**
 * Finds the states that start a period far below their peak, and grow back from themselves alone,
 * as the infected do between epidemics. Their peak is in proportion to their start, so an error at
 * the start counts against that small value.
 */
final class Troughs {
  private static final double DEEP = 0.1;
  private static final Range ZERO = new Range(0, 0);

  private final Definition model;
  private final Map<List<Integer>, List<Integer>> known = new HashMap<>();

  Troughs(Definition model) {
    this.model = model;
  }

  /** For such a state, x as a share of its peak; 1 for any other. */
  double[] depths(double[] x, double[] peaks) {
    List<Integer> low =
        IntStream.range(0, x.length)
            .filter(i -> x[i] != 0 && Math.abs(x[i]) < DEEP * peaks[i])
            .boxed()
            .toList();
    double[] depths = new double[x.length];
    Arrays.fill(depths, 1);
    known.computeIfAbsent(low, this::closed).forEach(i -> depths[i] = Math.abs(x[i]) / peaks[i]);
    return depths;
  }

  /** The most of these states that would stay at 0 if they all were. */
  private List<Integer> closed(List<Integer> states) {
    Map<String, Range> values = new HashMap<>();
    states.forEach(i -> values.put(model.states().get(i), ZERO));
    List<Integer> kept = states.stream().filter(i -> staysZero(i, values)).toList();
    return kept.size() == states.size() ? kept : closed(kept);
  }

  private boolean staysZero(int i, Map<String, Range> values) {
    return vanishes(model.equations().rates().get(i), values)
        && model.jumps().stream()
            .map(jump -> jump.assignments().get(model.states().get(i)))
            .allMatch(value -> value == null || vanishes(value, values));
  }

  private boolean vanishes(Expr formula, Map<String, Range> values) {
    Range range =
        Range.of(
            formula,
            node -> {
              if (node.op() != Expr.Op.SYMBOL) {
                return null;
              }
              Double fixed = model.parameters().get(node.name());
              return fixed == null
                  ? values.getOrDefault(node.name(), Range.ALL)
                  : new Range(fixed, fixed);
            });
    return range.low() == 0 && range.high() == 0;
  }
}
