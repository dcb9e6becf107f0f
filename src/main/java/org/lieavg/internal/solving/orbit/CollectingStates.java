package org.lieavg.internal.solving.orbit;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.symbolic.expression.Derivative;

/**
 * States that only collect, as an area under a curve or a count of spikes does. Nothing depends on
 * them, so the others can repeat while they gain in every period.
 */
final class CollectingStates {
  /** A gain below this share of what a state collects in its first period is none. */
  private static final double IDLE = 1e-9;

  private CollectingStates() {}

  /**
   * Searches with such states put back to x after each period. One that turns out to gain nothing,
   * such as the product in a closed box, has a value of its own, and the search is made again.
   */
  static PeriodicOrbit search(
      Definition model, double t, double[] x, Function<ShootingGrid, PeriodicOrbit> search) {
    ShootingGrid grid = ShootingGrid.of(model);
    Map<Integer, Double> values = new HashMap<>();
    of(model).forEach(i -> values.put(i, x[i]));
    while (!values.isEmpty() && values.size() < x.length) {
      PeriodicOrbit orbit = search.apply(grid.collecting(values));
      double[] sizes =
          new SegmentFlow(ForcedFlow.of(model), SegmentFlow.ROUGH).scale(t, x, t + model.period());
      double[] gains = orbit.solution().gains();
      if (!values.keySet().removeIf(i -> Math.abs(gains[i]) <= IDLE * sizes[i])) {
        return orbit;
      }
    }
    return search.apply(grid);
  }

  private static IntStream of(Definition model) {
    Set<String> read = new HashSet<>();
    model.equations().rates().forEach(rate -> read.addAll(rate.symbols()));
    for (Jump jump : model.jumps()) {
      jump.trigger().formulas().forEach(formula -> read.addAll(formula.symbols()));
      jump.assignments()
          .forEach(
              (state, value) -> {
                value.symbols().stream().filter(name -> !name.equals(state)).forEach(read::add);
                if (!Derivative.of(value, state).isNumber(1)) {
                  read.add(state);
                }
              });
    }
    return IntStream.range(0, model.states().size())
        .filter(i -> !read.contains(model.states().get(i)));
  }
}
