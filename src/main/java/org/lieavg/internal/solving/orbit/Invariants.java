package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * What a system conserves near a point, linear quantities first.
 *
 * @param scale of each state there
 * @param drift a sentence on a quantity that the period map changes alike everywhere
 */
record Invariants(List<Invariant> found, double[] point, double[] scale, Optional<String> drift) {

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

  /**
   * What the period map conserves near x, at the grid's first time. The rates propose quantities,
   * and the map must confirm them: it also knows of jumps, brief pulses and slow leaks.
   */
  static Invariants ofPeriodMap(ShootingGrid grid, double[] x) {
    Definition model = grid.model();
    ForcedFlow flow = ForcedFlow.of(model);
    double[] scale =
        new SegmentFlow(flow, SegmentFlow.ROUGH)
            .scale(grid.time(0), x, grid.time(0) + model.period());
    Invariants proposed =
        InvariantSearch.find(model.states(), outputs(model), atRandomTimes(flow, model), x, scale);
    if (proposed.found.isEmpty()) {
      return proposed;
    }
    Shooting period = new Shooting(grid.over(1).cutInto(1), PeriodicSolution.tolerance(grid));
    Residual step = period.at(x);
    if (step == null) {
      return proposed.first(0);
    }
    List<Invariant> kept = new ArrayList<>();
    Optional<String> drift = Optional.empty();
    for (StateFunction h : InvariantSearch.confirm(proposed, period, step)) {
      if (Math.abs(InvariantSearch.change(h, x, step, scale)) <= InvariantSearch.LEAK) {
        kept.add(new Invariant(h, true, 0));
      } else if (h.linear()) {
        drift = drift.or(() -> Optional.of(drifts(h)));
      }
    }
    return new Invariants(kept, x, scale, drift);
  }

  /** The shooting equations on the level set through the point. */
  LevelSet confine(Shooting shooting) {
    return new LevelSet(shooting, this, point);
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
            scale(flow, model, z))
        .steadyUnder(field.rates(z));
  }

  private static double[] scale(ForcedFlow flow, Definition model, double[] x) {
    return new SegmentFlow(flow, SegmentFlow.ROUGH)
        .scale(model.start(), x, model.start() + model.period());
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
    return new Invariants(found.stream().limit(count).toList(), point, scale, drift);
  }

  Invariants linearOnly() {
    return new Invariants(
        found.stream().filter(h -> h.quantity.linear()).toList(), point, scale, drift);
  }

  List<String> formulas() {
    return found.stream().map(h -> h.quantity.formula().toString()).toList();
  }

  /** Without the quantities that the states' mean rates change, since these have no level. */
  private Invariants steadyUnder(double[] rates) {
    Map<Boolean, List<Invariant>> drifting =
        found.stream()
            .collect(
                Collectors.partitioningBy(
                    h ->
                        !h.steady
                            && Math.abs(h.quantity.change(point, rates)[0])
                                > InvariantSearch.LEAK * h.pace));
    return new Invariants(
        drifting.getOrDefault(false, List.of()),
        point,
        scale,
        drifting.getOrDefault(true, List.of()).stream().findFirst().map(h -> drifts(h.quantity)));
  }

  private static String drifts(StateFunction h) {
    return h.formula() + " changes by the same amount in every period";
  }
}
