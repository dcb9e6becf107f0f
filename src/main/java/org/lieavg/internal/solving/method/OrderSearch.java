package org.lieavg.internal.solving.method;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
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
import org.lieavg.internal.solving.method.SeriesHistory.End;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.time.Switch;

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

  /** The integrator starts at this share of the target, and is tightened by the factor. */
  private static final double FIRST_TOLERANCE = 0.01;

  private static final double TIGHTENING = 20;

  /** An order that won gets so many times the work it took, as it may be derived more generally. */
  private static final double AGAIN = 8;

  private final Definition model;
  private final boolean stroboscopic;
  private final double target;
  private final Run run;
  private final SeriesHistory.Slot history;
  private final Supplier<Optional<String>> kink = Suppliers.memoize(this::findKink);
  private final double[] values;
  private String reason = "";
  private boolean declined;
  private int place;
  private double tolerance;
  private double spent;
  private double needs;
  private double credit;

  private @Nullable SeriesRun inHand;

  // The least error of an order that failed at once, and the most periods that one has held.
  private double best = Double.POSITIVE_INFINITY;
  private long furthest;
  private int stalls;

  OrderSearch(Definition model, boolean stroboscopic, double target, Run run) {
    this.model = model;
    this.stroboscopic = stroboscopic;
    this.target = target;
    this.run = run.mixed();
    tolerance = run.toleranceAtMost(FIRST_TOLERANCE * target);
    values = Doubles.concat(model.values(), run.from());
    history = SeriesHistory.slot(model, stroboscopic, target, run);
  }

  /**
   * Takes up the last search. An order that won is tried again. One that was too dear for a single
   * run is tried once the runs by another method have cost as much.
   */
  Optional<Candidate> recall() {
    SeriesHistory last = history.last;
    if (last != null && last.rulesOut(values)) {
      decline(last.reason());
    } else if (last != null && last.end() != End.DECLINED) {
      place = last.place();
      tolerance = run.toleranceAtMost(last.tolerance());
      needs = last.needs();
      credit = last.credit();
      return credit > needs ? find(credit, last.rival()) : Optional.empty();
    }
    return Optional.empty();
  }

  /** Notes that another method made the run, with so much work. */
  void lose(double rival) {
    SeriesHistory last = history.last;
    if (last == null || !last.rulesOut(values)) {
      remember(
          declined ? End.DECLINED : End.OUT_OF_WORK, Math.max(0, credit - spent) + rival, rival);
    }
  }

  private void remember(End end, double nextCredit, double rival) {
    history.last =
        new SeriesHistory(end, place, tolerance, needs, nextCredit, rival, values, reason);
  }

  /** Why the search has found nothing; empty if it was never worth trying. */
  String reason() {
    return reason;
  }

  /** Whether more work may yet find something. */
  boolean isOpen() {
    return !declined;
  }

  double spent() {
    return spent;
  }

  /** The least allowance with which the search would get further. */
  double needs() {
    return needs;
  }

  /** Whether the work ran out in a trial that had kept the accuracy. */
  boolean isHolding() {
    return trialWork() > 0;
  }

  private double trialWork() {
    return inHand == null ? 0 : inHand.foreseenWork();
  }

  /** Whether the series may beat the period map at this point of the solution; if not, declines. */
  boolean suits(double t, double[] x) {

    if (!model.jumps().isEmpty()) {
      decline("The series cannot take " + model.equations().jumps().get(0).describe() + ".");
    } else if (kink.get().isPresent()) {
      decline(kink.get().get());
    } else {
      double[] z = Variables.toStandard(model, t, x);
      double frequency = 2 * Math.PI / model.period();
      Spectrum spectrum = SeriesDivergence.spectrum(ForcedFlow.standard(model), model.period(), z);
      if (spectrum.radius() > frequency || spectrum.rate() > frequency) {
        decline(
            "The series would diverge: the system moves at the rate %s, beside the forcing's angular frequency %s."
                .formatted(
                    Printer.rounded(Math.max(spectrum.rate(), spectrum.frequency()), 3),
                    Printer.rounded(frequency, 3)));
      }
    }
    return !declined;
  }

  /**
   * Goes on with the search, as far as the allowance for deriving and trying reaches.
   *
   * @param rival the work of a run by another method, which an order must beat to be used again; 0
   *     if there is none
   */
  Optional<Candidate> find(double allowance, double rival) {
    Work work = new Work(allowance);
    Optional<Candidate> found = Optional.empty();
    while (!declined && found != null && found.isEmpty()) {
      double before = work.spent();
      inHand = null;
      try {
        // A trial that holds, and will beat the rival, may overrun rather than begin anew.
        found = work.attempt(() -> attempt(Math.min(rival, 2 * allowance)));
      } catch (ComputationException | InputException e) {
        reason = "Order " + order() + " of the series failed. " + e.getMessage();
        declined = ++stalls >= MAX_STALLS || e instanceof InputException || isLast();
        place += declined ? 0 : 1;
      }
      // What was cut short begins anew, though a finished derivation is kept.
      needs = Math.max(1.2 * trialWork(), (isHolding() ? 1.2 : 2) * (work.spent() - before));
    }
    spent += work.spent();
    reason =
        declined ? reason : "Order " + order() + " of the series would cost more than it saves.";
    if (found != null && found.isPresent() && rival > 0) {
      remember(
          trialWork() < rival ? End.WON : End.DECLINED,
          Math.max(credit, AGAIN * (spent + trialWork())),
          rival);
    }
    return found == null ? Optional.empty() : found;
  }

  private int order() {
    return kink.get().isPresent() ? 1 : ORDERS[place];
  }

  private boolean isLast() {
    return place == ORDERS.length - 1 || kink.get().isPresent();
  }

  private Optional<Candidate> attempt(double affordable) {
    int order = order();
    Averaged derived = Averaged.kept(model, new Truncation(order, order, stroboscopic));
    SeriesMethod method = new SeriesMethod(derived, false);
    SeriesRun trial = new SeriesRun(method, run.tolerance(tolerance));
    Recording kept = trial.cheapRecording();
    inHand = trial;
    SeriesEstimate estimate = trial.trial(target / TRUST, kept, affordable);
    double error = estimate.errors().accuracy();
    if (error <= target / TRUST) {
      Outcome outcome = new Outcome(method, run.tolerance(tolerance), estimate.errors(), List.of());
      return Optional.of(new Candidate(outcome, kept));
    }
    // An error that builds up as late as at the last order may be the integrator's.
    boolean late = estimate.reached() > 0;
    boolean further = estimate.reached() > 2 * furthest;
    boolean tightens = late && !further && tolerance / TIGHTENING > Run.TIGHTEST;
    stalls = further || tightens || error < GAIN * best && !late ? 0 : stalls + 1;
    tolerance = tightens ? tolerance / TIGHTENING : tolerance;
    best = late ? best : Math.min(best, error);
    furthest = Math.max(furthest, estimate.reached());
    if (stalls >= MAX_STALLS || derived.size() > (order < 12 ? LARGE : LARGE / 100) || isLast()) {
      decline(
          kink.get()
              .or(() -> trial.divergence(estimate))
              .orElse("Orders of the series up to " + order + " were tried."));
    } else {
      // Each order gains about as much as those so far; one that would not be enough is left out.
      double foreseen = error * Math.pow(estimate.worstDefect(), 2.0 / order);
      place += order < 5 && estimate.worstDefect() < 1 && foreseen > target / TRUST ? 2 : 1;
    }
    return Optional.empty();
  }

  private void decline(String why) {
    reason = why;
    declined = true;
  }

  /** The first kink or jump that moves with a state or with slow time, in words. */
  private Optional<String> findKink() {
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
