package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.model.EventOrder;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * The states, or a variation of them, as a round and a moment of XPPAUT's events began. Only an
 * event that follows another needs them, so its formulas are not compiled.
 */
record HeldStates(double[] round, double[] moment) {
  /** The formulas for jump j, in which held states stand; empty if its plain ones serve. */
  static List<Expr> formulas(ForcedFlow flow, int j) {
    EventOrder order = flow.analysis.jumps.get(j).order();
    return order == null ? List.of() : order.values();
  }

  /** Applies jump j to x. */
  void jump(ForcedFlow flow, int j, double t, double[] x) {
    List<Expr> formulas = formulas(flow, j);
    if (formulas.isEmpty() || Arrays.equals(x, moment) && Arrays.equals(x, round)) {
      flow.jump(j, t, x);
      return;
    }
    double[] before = x.clone();
    int[] targets = flow.dynamics.targets.get(j);
    for (int k = 0; k < targets.length; k++) {
      x[targets[k]] = value(formulas.get(k), flow, t, before);
    }
  }

  private double value(Expr formula, ForcedFlow flow, double t, double[] x) {
    Map<String, Double> parameters = flow.parameters();
    return Evaluator.value(
        formula,
        (String name) ->
            name.equals("t")
                ? t
                : parameters.containsKey(name)
                    ? parameters.getOrDefault(name, Double.NaN)
                    : read(name, flow.analysis.states, x));
  }

  /**
   * The variation of one of those formulas at (t, x).
   *
   * @param names of the parts of v: the states, the varied parameters and t
   * @param held v as the round and the moment began
   */
  double variation(
      Expr formula,
      ForcedFlow flow,
      double t,
      double[] x,
      List<String> names,
      double[] v,
      HeldStates held) {
    double sum = 0;
    for (String name : formula.symbols()) {
      double part = held.read(name, names, v);
      sum += part == 0 ? 0 : part * value(Derivative.of(formula, name), flow, t, x);
    }
    return sum;
  }

  /** 0 for a name that is not among these. */
  private double read(String name, List<String> names, double[] now) {
    boolean ofRound = name.startsWith(EventOrder.ROUND);
    boolean ofMoment = name.startsWith(EventOrder.MOMENT);
    String prefix = ofRound ? EventOrder.ROUND : ofMoment ? EventOrder.MOMENT : "";
    int index = names.indexOf(name.substring(prefix.length()));
    return index < 0 ? 0 : (ofRound ? round : ofMoment ? moment : now)[index];
  }
}
