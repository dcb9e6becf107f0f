package org.lieavg.internal.solving.method;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.solving.run.Method;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.PathSink;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * Finds a row so near a reset that it may show the wrong side. The condition g errs by b = Σ
 * |∂g/∂xᵢ| eᵢ, so the time of the reset errs by b/|g'|. Two runs that agree prove nothing: both may
 * be late.
 */
final class ResetProximity implements PathSink {

  /** The shares of a step before its end at which g is read, and read again for its slope. */
  private static final double BEFORE = 1e-6;

  private static final double EARLIER = 1e-3;

  private final Schedule rows;
  private final VectorFunction conditions;
  private final VectorFunction bounds;
  private final double[] x;
  private final double[][] g;
  private final double[] bound;
  private boolean found;

  private ResetProximity(Outcome outcome, List<Expr> formulas) {
    Definition model = outcome.method().model();
    rows = new Schedule(outcome.run(), model);
    conditions = Variables.compiled(model, formulas);
    bounds = Variables.effect(model, formulas, outcome.errors().errors());
    x = new double[model.states().size()];
    g = new double[2][formulas.size()];
    bound = new double[formulas.size()];
  }

  /** Makes the run again, if the model has resets. */
  static boolean hasRowInDoubt(Outcome outcome) {
    Definition model = outcome.method().model();
    List<Expr> formulas =
        model.jumps().stream()
            .flatMap(
                jump ->
                    jump.trigger() instanceof Trigger.Crossing crossing
                        ? Stream.of(crossing.condition())
                        : Stream.empty())
            .toList();
    if (formulas.isEmpty()) {
      return false;
    }
    ResetProximity search = new ResetProximity(outcome, formulas);
    double period = model.periodOrNaN();
    double reach = Double.isNaN(period) ? outcome.run().span() : period;
    outcome
        .method()
        .follow(outcome.run(), outcome.run().until(), stretch -> search.visit(stretch, reach));
    return search.found;
  }

  /** Within a long step every period has the same resets, so those beside the rows will do. */
  private void visit(Method.Stretch stretch, double reach) {
    for (double t = stretch.start(); t < stretch.end() && !found; ) {
      double next = Math.min(stretch.end(), rows.time(rows.before(t)));
      double end = Math.min(stretch.end(), next + reach);
      stretch.trace(Math.max(t, next - reach), end, this);
      t = end;
    }
  }

  /** A reset comes at the end of a step. */
  @Override
  public void add(Path path, double from, double to) {
    double h = to - from;
    for (int k = 0; k < 2 && h > 0; k++) {
      double t = to - (k == 0 ? EARLIER : BEFORE) * h;
      path.at(t, x);
      conditions.apply(t, x, g[k]);
    }
    bounds.apply(to, x, bound);
    for (int j = 0; j < bound.length && h > 0; j++) {
      double slope = Math.abs(g[1][j] - g[0][j]) / (EARLIER * h);
      if (bound[j] > 0 && Math.abs(g[1][j]) <= bound[j] + 2 * slope * BEFORE * h) {
        // The row at the start is exact.
        double earliest = Math.max(Math.nextUp(rows.start()), to - bound[j] / slope);
        found |= rows.time(rows.before(earliest)) <= to + bound[j] / slope;
      }
    }
  }
}
