package org.lieavg.internal.method;

import java.util.List;
import java.util.Optional;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.derive.Truncation;
import org.lieavg.internal.estimate.SeriesEstimate;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Run;

/** Looks for the lowest order of the series, and the tolerance, that keep an accuracy. */
final class OrderSearch {
  private static final int[] ORDERS = {2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22};

  /** No higher order is tried after a derivation of this size, or from order 12 on a hundredth. */
  private static final long LARGE = 100_000;

  private final Definition model;
  private final boolean stroboscopic;
  private final double target;
  private String reason = "";

  OrderSearch(Definition model, boolean stroboscopic, double target) {
    this.model = model;
    this.stroboscopic = stroboscopic;
    this.target = target;
  }

  /** Why the search declined. */
  String reason() {
    return reason;
  }

  /** The run to replay, starting from the given one's tolerance; empty if the search declines. */
  Optional<Outcome> find(Run run) {
    boolean smooth;
    try {
      smooth = ForcedFlow.standard(model).isSmoothInStates();
    } catch (InputException noPeriod) {
      reason = String.valueOf(noPeriod.getMessage());
      return Optional.empty();
    }
    double tolerance = run.tolerance();
    double best = Double.POSITIVE_INFINITY;
    int stalls = 0;
    for (int order : smooth ? ORDERS : new int[] {1}) {
      try {
        Averaged averaged = Averaged.of(model, new Truncation(order, order, stroboscopic));
        Run trial = run.tolerance(tolerance);
        SeriesMethod method = new SeriesMethod(averaged, false);
        SeriesRun solver = new SeriesRun(method, trial);
        // The estimate is trusted to a factor of two.
        SeriesEstimate error = solver.trial(target / 2);
        if (error.scaled() <= target / 2) {
          return Optional.of(new Outcome(method, trial, error.absolute(), List.of()));
        }
        // An error that builds up late may be the integrator's as well as the series'.
        boolean late = error.reached() > 0;
        tolerance = late ? Math.max(Run.TIGHTEST, tolerance / 20) : tolerance;
        stalls = late && tolerance > Run.TIGHTEST || error.scaled() < 0.7 * best ? 0 : stalls + 1;
        best = late ? best : Math.min(best, error.scaled());
        if (stalls >= 3
            || averaged.size() > (order < 12 ? LARGE : LARGE / 100)
            || order == ORDERS[ORDERS.length - 1]
            || !smooth) {
          String divergence = solver.divergence(error);
          reason =
              !smooth
                  ? "A state sits in a kink or jump, which allows only order 1."
                  : divergence != null ? divergence : "Orders up to " + order + " were tried.";
          return Optional.empty();
        }
      } catch (ComputationException | InputException e) {
        reason = "Order " + order + " failed. " + e.getMessage();
        if (++stalls >= 3 || e instanceof InputException) {
          return Optional.empty();
        }
      }
    }
    return Optional.empty();
  }
}
