package org.lieavg.internal.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.MeasuredForcings;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.TangentSampler;
import org.lieavg.internal.solving.method.DirectMethod;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.solving.run.Warning;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * Some states and outputs as functions of the unknowns and of time.
 *
 * @param periodic whether they are read on the periodic regime, and not along the run
 */
public record Response(
    Unknowns unknowns, List<String> quantities, boolean periodic, double tolerance) {

  /**
   * @param values by quantity and time
   * @param slopes by quantity, unknown and time
   * @param steps that the integrators took
   * @param doubts about the periodic regime
   */
  public record Rows(double[][] values, double[][][] slopes, long steps, List<String> doubts) {}

  /** At rising times. */
  public Rows at(double[] point, double[] times) {
    return at(point, times, Long.MAX_VALUE);
  }

  Rows at(double[] point, double[] times, long mostSteps) {
    Definition model = unknowns.at(point);
    List<String> parameters = unknowns.parameters();
    ForcedFlow flow = ForcedFlow.of(model);
    TangentSampler sampler = new TangentSampler(flow, parameters, tolerance, mostSteps);
    double[][] values = new double[quantities.size()][times.length];
    double[][][] slopes = new double[quantities.size()][point.length][times.length];
    TangentSampler.Rows rows = chainRule(model, times, values, slopes);
    double[] start = Definition.point("The initial point", model.initial(), model.states());
    flow.domain().requireInside(model.start(), start);
    List<String> doubts = List.of();
    if (periodic) {
      Regime regime = new Regime(model, parameters, sampler);
      regime.read(initialVariations(model), times, rows);
      doubts = regime.warnings();
    } else {
      MeasuredForcings.requireCover(model, model.start(), times[times.length - 1]);
      sampler.run(model.start(), start, initialVariations(model), times, rows);
    }
    return new Rows(values, slopes, sampler.steps(), doubts);
  }

  /** What a plain solution there would warn of, such as chaos. */
  public List<String> warnings(double[] point, double[] times, Rows rows) {
    Definition model = unknowns.at(point);
    if (periodic || times[times.length - 1] == model.start()) {
      return rows.doubts();
    }
    Run run = Run.DEFAULT.at(times).tolerance(tolerance).resolved(model);
    return new DirectMethod(model, true)
        .propagate(run, (t, x) -> {}).warnings().stream().map(Warning::text).toList();
  }

  /** For each unknown, (δx, δp) at the start. An initial value may be a formula in it. */
  private double[][] initialVariations(Definition model) {
    int n = model.states().size();
    List<Expr> initial = model.states().stream().map(model.equations().initial()::get).toList();
    double[][] variations = new double[unknowns.size()][n + unknowns.size()];
    for (int j = 0; j < variations.length; j++) {
      for (int i = 0; i < n; i++) {
        Expr slope = Derivative.of(initial.get(i), unknowns.parameters().get(j));
        variations[j][i] = Evaluator.value(slope, model.parameters());
      }
      variations[j][n + j] = 1;
    }
    return variations;
  }

  /** Writes each quantity g, and δg = g_x·δx + g_p. */
  private TangentSampler.Rows chainRule(
      Definition model, double[] times, double[][] values, double[][][] slopes) {
    Map<String, Expr> outputs = model.equations().outputs();
    List<Expr> formulas =
        quantities.stream().map(name -> outputs.getOrDefault(name, Expr.symbol(name))).toList();
    Map<String, Integer> index = new HashMap<>();
    model.states().forEach(name -> index.put(name, index.size()));
    unknowns.parameters().forEach(name -> index.put(name, index.size()));
    List<Map<Integer, Expr>> gradients = Derivative.gradients(formulas, index);
    VectorFunction function = Variables.compiled(model, formulas);
    VectorFunction gradient = Variables.compiled(model, Sparsity.entries(gradients));
    double[] g = new double[formulas.size()];
    double[] entries = new double[gradients.stream().mapToInt(Map::size).sum()];
    return (row, x, rates, variations) -> {
      function.apply(times[row], x, g);
      gradient.apply(times[row], x, entries);
      for (int q = 0, e = 0; q < g.length; q++) {
        values[q][row] = g[q];
        for (int i : gradients.get(q).keySet()) {
          for (int j = 0; j < variations.length; j++) {
            double part = i < x.length ? variations[j][i] : i - x.length == j ? 1 : 0;
            // √x has no slope at 0, but x stays there.
            slopes[q][j][row] += part == 0 ? 0 : entries[e] * part;
          }
          e++;
        }
      }
    };
  }
}
