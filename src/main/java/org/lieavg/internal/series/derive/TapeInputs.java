package org.lieavg.internal.series.derive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * The formulas that a {@link Replay} starts from, compiled in three parts: those without t, which
 * are evaluated once for a state; the parts without a state, once for a node; and the rest.
 */
final class TapeInputs {
  private final List<String> states;
  private final Program ofState;
  private final Program ofTime;
  private final Program ofBoth;

  TapeInputs(List<Expr> formulas, List<String> states, List<String> parameters) {
    this.states = states;
    Map<Expr, Expr> named = new LinkedHashMap<>();
    Map<Expr, Expr> done = new IdentityHashMap<>();
    List<Expr> waves =
        formulas.stream().filter(Expr::hasTime).map(e -> nameTimeParts(e, named, done)).toList();
    List<String> constants = new ArrayList<>(parameters);
    constants.addAll(states);
    ofState = new Program(formulas.stream().filter(e -> !e.hasTime()).toList(), states, parameters);
    ofTime = new Program(List.copyOf(named.keySet()), List.of(), parameters);
    ofBoth = new Program(waves, named.values().stream().map(Expr::name).toList(), constants);
  }

  private Expr nameTimeParts(Expr e, Map<Expr, Expr> named, Map<Expr, Expr> done) {
    Expr result = e.hasTime() ? done.get(e) : e;
    if (result == null) {
      result =
          e.symbols().stream().noneMatch(states::contains)
              ? named.computeIfAbsent(e, key -> Expr.symbol("#" + named.size()))
              : e.with(e.args().stream().map(arg -> nameTimeParts(arg, named, done)).toList());
      done.put(e, result);
    }
    return result;
  }

  /** The operations at each node. */
  long operations() {
    return ofBoth.operations() + 4L * ofBoth.size();
  }

  /** The inputs for given parameters at given phases, for one thread. */
  final class Sampled {
    private final double[][] timeParts;

    /** The parameters, then the state. */
    private final double[] constants;

    private final VectorFunction numbers;
    private final double[] row = new double[Math.max(ofState.size(), ofBoth.size())];

    Sampled(double[] phases, double[] parameters, double period) {
      timeParts = new double[phases.length][ofTime.size()];
      VectorFunction parts = ofTime.bind(parameters);
      for (int j = 0; j < phases.length; j++) {
        parts.apply(period * phases[j], parameters, timeParts[j]);
      }
      constants = Arrays.copyOf(parameters, parameters.length + states.size());
      numbers = ofState.bind(parameters);
    }

    /** Writes the inputs at a state to the given places, those with t and those without apart. */
    void write(double[] z, double[] values, int[] valuePlaces, double[][] samples, int[] places) {
      numbers.apply(0, z, row);
      for (int i = 0; i < valuePlaces.length; i++) {
        values[valuePlaces[i]] = row[i];
      }
      System.arraycopy(z, 0, constants, constants.length - states.size(), states.size());
      VectorFunction waves = ofBoth.bind(constants);
      for (int j = 0; j < timeParts.length; j++) {
        waves.apply(0, timeParts[j], row);
        for (int i = 0; i < places.length; i++) {
          samples[places[i]][j] = row[i];
        }
      }
    }
  }
}
