package org.lieavg.internal.method;

import org.lieavg.InputException;
import org.lieavg.internal.Work;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Propagator;
import org.lieavg.internal.run.Rows;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Warning;

/** Settles on a method that keeps the error below a target, and only then gives out rows. */
public record MethodChoice(Definition model, boolean stroboscopic, double target)
    implements Propagator {
  public static final double FINEST = 1e-12;

  @Override
  public Outcome propagate(Run options, Rows rows) {
    if (!options.integrator().adapts()) {
      throw new InputException(
          "An accuracy cannot be promised with a fixed step. Leave out either the integrator or the accuracy.");
    }
    // A tolerance that the user set is never loosened.
    double given = Double.isNaN(options.tolerance()) ? 1 : options.tolerance();
    Run run = options.tolerance(Math.max(Run.TIGHTEST, Math.min(given, target / 100)));
    OrderSearch series = new OrderSearch(model, stroboscopic, target);
    return series
        .find(run, new Work(Double.POSITIVE_INFINITY))
        .map(found -> found.replay(rows))
        .orElseGet(() -> direct(run, rows, series.reason()));
  }

  private Outcome direct(Run run, Rows rows, String reason) {
    return new ToleranceSearch(model, target)
        .propagate(run, rows)
        .warned(
            Warning.Kind.FALLBACK,
            "The direct solver was used, as averaging does not reach the accuracy "
                + Printer.number(target)
                + ". "
                + reason);
  }
}
