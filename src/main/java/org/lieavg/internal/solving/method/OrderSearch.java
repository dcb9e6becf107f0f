package org.lieavg.internal.solving.method;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.numerics.linear.Spectrum;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.solving.estimate.SeriesEstimate;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.time.Switch;

/** Looks for the lowest order of the series, and the tolerance, that keep an accuracy. */
final class OrderSearch {
  /** A run that keeps the accuracy, with its rows if they were kept. */
  record Found(Outcome outcome, @Nullable Recording kept) {
    Outcome write(Rows rows) {
      return outcome.replay(kept, rows);
    }
  }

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
  private final Run run;

  private String reason = "";
  private int place;
  private @Nullable Averaged derived;
  private double tolerance;
  private double best = Double.POSITIVE_INFINITY;
  private int stalls;
  private boolean declined;

  /** The search starts from the run's tolerance. */
  OrderSearch(Definition model, boolean stroboscopic, double target, Run run) {
    this.model = model;
    this.stroboscopic = stroboscopic;
    this.target = target;
    this.run = run;
    tolerance = run.tolerance();
  }

  /** Why the search has found nothing. */
  String reason() {
    return reason;
  }

  /** Whether more work would find nothing either. */
  boolean hasDeclined() {
    return declined;
  }

  /** Declines at once if the series cannot beat the period map at this point of the solution. */
  void screen(double t, double[] x) {
    Optional<String> kink = kink();
    if (!model.jumps().isEmpty()) {
      decline("The series cannot take " + model.equations().jumps().get(0).describe() + ".");
    } else if (kink.isPresent()) {
      decline(kink.get());
    } else {
      double[] z = Variables.toStandard(model, t, x);
      double frequency = 2 * Math.PI / model.period();
      Spectrum spectrum = Divergence.spectrum(ForcedFlow.standard(model), model.period(), z);
      if (spectrum.radius() > frequency || spectrum.rate() > frequency) {
        decline(
            "The series would diverge: the system moves at the rate %s, beside the forcing's angular frequency %s."
                .formatted(
                    Printer.rounded(Math.max(spectrum.rate(), spectrum.frequency()), 3),
                    Printer.rounded(frequency, 3)));
      }
    }
  }

  /** Goes on with the search, as far as the allowance for deriving and trying reaches. */
  Optional<Found> find(Work work) {
    Optional<Found> found = work.attempt(this::find);
    if (found == null) {
      reason = "Order " + order() + " of the series needs more work than it was allowed.";
    }
    return found == null ? Optional.empty() : found;
  }

  private int order() {
    return kink().isPresent() ? 1 : ORDERS[place];
  }

  private Optional<Found> find() {
    while (!declined) {
      try {
        Optional<Found> found = attempt();
        if (found.isPresent()) {
          return found;
        }
      } catch (ComputationException | InputException e) {
        reason = "Order " + order() + " of the series failed. " + e.getMessage();
        declined = ++stalls >= MAX_STALLS || e instanceof InputException || isLast();
      }
      derived = null;
      place += declined ? 0 : 1;
    }
    return Optional.empty();
  }

  private boolean isLast() {
    return place == ORDERS.length - 1 || kink().isPresent();
  }

  private Optional<Found> attempt() {
    int order = order();
    if (derived == null) {
      derived = Averaged.of(model, new Truncation(order, order, stroboscopic));
    }
    SeriesMethod method = new SeriesMethod(derived, false);
    SeriesRun trial = new SeriesRun(method, run.tolerance(tolerance));
    Recording kept = trial.cheapRecording();
    SeriesEstimate estimate = trial.trial(target / TRUST, kept);
    double reached = estimate.errors().accuracy();
    if (reached <= target / TRUST) {
      Outcome outcome = new Outcome(method, run.tolerance(tolerance), estimate.errors(), List.of());
      return Optional.of(new Found(outcome, kept));
    }
    // An error that builds up late may be the integrator's as well as the series'.
    boolean late = estimate.reached() > 0;
    boolean tightens = late && tolerance / TIGHTENING > Run.TIGHTEST;
    int stalled = tightens || reached < GAIN * best ? 0 : stalls + 1;
    boolean large = derived.size() > (order < 12 ? LARGE : LARGE / 100);
    if (stalled >= MAX_STALLS || large || isLast()) {
      decline(
          kink()
              .or(() -> trial.divergence(estimate))
              .orElse("Orders of the series up to " + order + " were tried."));
    }
    stalls = stalled;
    tolerance = late ? Math.max(Run.TIGHTEST, tolerance / TIGHTENING) : tolerance;
    best = late ? best : Math.min(best, reached);
    return Optional.empty();
  }

  private void decline(String why) {
    reason = why;
    declined = true;
  }

  /** The first kink or jump that moves with a state or with slow time, in words. */
  private Optional<String> kink() {
    StandardForm form = model.form();
    for (Expr rate : form.rates()) {
      for (Expr node : rate.nodes()) {
        List<String> moving =
            Switch.kinks(node, e -> e.symbols().stream().anyMatch(form.states()::contains))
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
                  + ", which allows only order 1 of the series.");
        }
      }
    }
    return Optional.empty();
  }
}
