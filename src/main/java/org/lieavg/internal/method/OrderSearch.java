package org.lieavg.internal.method;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Work;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.derive.Truncation;
import org.lieavg.internal.estimate.SeriesEstimate;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Run;

/** Looks for the lowest order of the series, and the tolerance, that keep an accuracy. */
final class OrderSearch {
  private static final int[] ORDERS = {2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22};

  /** No higher order is tried after a derivation of this size, or from order 12 on a hundredth. */
  private static final long LARGE = 100_000;

  /** The estimate is trusted to this factor. */
  private static final double TRUST = 2;

  /** An order has stalled unless it brings the error below this share of the best so far. */
  private static final double GAIN = 0.7;

  /** Terms come in pairs, so two stalled orders may yet be followed by a good one. */
  private static final int MAX_STALLS = 3;

  private static final double TIGHTENING = 20;

  private final Definition model;
  private final boolean stroboscopic;
  private final double target;
  private String reason = "";
  private int order;

  OrderSearch(Definition model, boolean stroboscopic, double target) {
    this.model = model;
    this.stroboscopic = stroboscopic;
    this.target = target;
  }

  /** Why the search declined. */
  String reason() {
    return reason;
  }

  /**
   * The run to replay, starting from the given one's tolerance; empty if the search declines.
   *
   * @param budget is charged with the derivations and the trials, and ends the search when spent
   */
  Optional<Outcome> find(Run run, Work budget) {
    return Objects.requireNonNullElseGet(
        budget.attempt(() -> find(run)),
        () ->
            decline("Deriving and trying order " + order + " would cost more than it could save."));
  }

  private Optional<Outcome> find(Run run) {
    Optional<String> kink;
    try {
      kink = kink();
    } catch (InputException noPeriod) {
      return decline(String.valueOf(noPeriod.getMessage()));
    }
    if (!model.jumps().isEmpty()) {
      return decline("The series cannot take " + model.equations().jumps().get(0).describe() + ".");
    }
    double tolerance = run.tolerance();
    double best = Double.POSITIVE_INFINITY;
    int stalls = 0;
    for (int next : kink.isEmpty() ? ORDERS : new int[] {1}) {
      order = next;
      try {
        Averaged averaged = Averaged.of(model, new Truncation(order, order, stroboscopic));
        SeriesMethod method = new SeriesMethod(averaged, false);
        SeriesRun trial = new SeriesRun(method, run.tolerance(tolerance));
        SeriesEstimate estimate = trial.trial(target / TRUST);
        double reached = estimate.errors().accuracy();
        if (reached <= target / TRUST) {
          return Optional.of(
              new Outcome(method, run.tolerance(tolerance), estimate.errors(), List.of()));
        }
        // An error that builds up late may be the integrator's as well as the series'.
        boolean late = estimate.reached() > 0;
        tolerance = late ? Math.max(Run.TIGHTEST, tolerance / TIGHTENING) : tolerance;
        stalls = late && tolerance > Run.TIGHTEST || reached < GAIN * best ? 0 : stalls + 1;
        best = late ? best : Math.min(best, reached);
        boolean large = averaged.size() > (order < 12 ? LARGE : LARGE / 100);
        if (stalls >= MAX_STALLS
            || large
            || order == ORDERS[ORDERS.length - 1]
            || kink.isPresent()) {
          return decline(
              kink.or(() -> trial.divergence(estimate))
                  .orElse("Orders up to " + order + " were tried."));
        }
      } catch (ComputationException | InputException e) {
        reason = "Order " + order + " failed. " + e.getMessage();
        if (++stalls >= MAX_STALLS || e instanceof InputException) {
          break;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Outcome> decline(String why) {
    reason = why;
    return Optional.empty();
  }

  /** The first kink or jump that moves with a state or with slow time, in words. */
  private Optional<String> kink() {
    StandardForm form = model.form();
    for (Expr rate : form.rates()) {
      for (Expr node : rate.nodes()) {
        List<String> moving =
            node.isSwitch()
                ? node.symbols().stream().filter(form.states()::contains).toList()
                : List.of();
        if (!moving.isEmpty()) {
          String state =
              moving.stream().min(Comparator.comparingInt(form.states()::indexOf)).orElseThrow();
          boolean slow = form.states().indexOf(state) >= model.states().size();
          return Optional.of(
              (slow
                      ? "A kink or jump moves with slow time"
                      : "The state " + state + " sits in a kink or jump")
                  + ", which allows only order 1.");
        }
      }
    }
    return Optional.empty();
  }
}
