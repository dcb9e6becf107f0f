package org.lieavg.internal.orbit;

import java.util.List;
import java.util.Optional;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.model.Definition;

/**
 * What a system conserves near a point, linear quantities first.
 *
 * @param scale of each state there
 */
record Invariants(List<Invariant> found, double[] point, double[] scale) {
  /** The tolerance of the run that shows the states' sizes. */
  private static final double ROUGH = 1e-6;

  /**
   * A quantity whose rate is the same at every state.
   *
   * @param steady whether that rate is zero at all times
   * @param pace the usual size of the terms that cancel in it
   */
  record Invariant(StateFunction quantity, boolean steady, double pace) {}

  /** In the user's variables. */
  static Invariants forced(Definition model, double[] x) {
    ForcedFlow flow = ForcedFlow.of(model);
    return InvariantSearch.find(
        model.states(), outputs(model), atRandomTimes(flow, model), x, scale(flow, model, x));
  }

  /** In the averaged variables, where the forced system must conserve them too. */
  static Invariants averaged(AveragedField field, double[] z) {
    Definition model = field.averaged().model();
    ForcedFlow flow = ForcedFlow.standard(model);
    InvariantSearch.Fields standard = atRandomTimes(flow, model);
    return InvariantSearch.find(
        model.form().states(),
        model.change() != null ? List.of() : outputs(model),
        // Z knows of a pulse that random times would miss.
        random -> random.nextInt(4) == 0 ? field::rates : standard.draw(random),
        z,
        scale(flow, model, z));
  }

  private static double[] scale(ForcedFlow flow, Definition model, double[] x) {
    return new SegmentFlow(flow, ROUGH).scale(model.start(), x, model.start() + model.period());
  }

  private static List<Expr> outputs(Definition model) {
    return model.equations().outputs().values().stream()
        .filter(output -> !output.hasTime())
        .map(output -> Evaluator.fold(output, model.parameters()))
        .toList();
  }

  private static InvariantSearch.Fields atRandomTimes(ForcedFlow flow, Definition model) {
    return random -> {
      double t = model.start() + random.nextDouble(model.period());
      return x -> {
        double[] rates = new double[x.length];
        flow.rates(t, x, rates);
        return rates;
      };
    };
  }

  Invariants first(long count) {
    return new Invariants(found.stream().limit(count).toList(), point, scale);
  }

  Invariants linearOnly() {
    return new Invariants(found.stream().filter(h -> h.quantity.linear()).toList(), point, scale);
  }

  List<String> formulas() {
    return found.stream().map(h -> h.quantity.formula().toString()).toList();
  }

  /** A sentence on a quantity that the states' mean rates change, if there is one. */
  Optional<String> drift(double[] rates) {
    return found.stream()
        .filter(h -> !h.steady && Math.abs(h.quantity.change(point, rates)[0]) > 1e-9 * h.pace)
        .findFirst()
        .map(h -> h.quantity.formula() + " changes by the same amount in every period");
  }
}
