package org.lieavg.internal.solving.method;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.solving.estimate.ErrorTally;
import org.lieavg.internal.solving.run.IntegratorChoice;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Warning.Kind;

/**
 * The error of a run over several frequencies. With no period map to probe, it is the difference
 * from a higher order: four more where that is cheap, since for a shaken pendulum two more may be
 * no better, and else two. That stands for the truth only if it is much the closer to the direct
 * solution over short spans along the run.
 */
final class ToneEstimate {
  /** The highest order that is tried for an accuracy. */
  private static final int LAST_ORDER = 12;

  /** The operations that may go into deriving four more orders. */
  private static final double LOOKAHEAD = 2e9;

  private static final int PROBES = 8;

  /** The length of a probe, in the longest cycles. */
  private static final double PROBED = 2.618;

  /** The higher order must leave at most this share of the defect. */
  private static final double CONVERGING = 0.25;

  private static final double PROBE_TOLERANCE = 1e-12;

  /** A defect below this share of a state's size may be the probe's own. */
  private static final double NOISE = 1e-10;

  /** The run that stands for the truth has a tolerance so many times tighter. */
  private static final double TIGHTER = 30;

  /** The first tolerance that is tried for an accuracy, as a share of it. */
  private static final double FIRST_TOLERANCE = 1e-3;

  private ToneEstimate() {}

  /** The outcome with its errors, and with a warning if they are large or unknown. */
  static Outcome judge(Averaged averaged, Outcome plain) {
    Definition model = averaged.model();
    Run run = Schedule.scattered(plain.run(), model);
    Recording given = new ToneRun(averaged, run).record();
    ErrorTally tally = againstHigherOrder(averaged, run, given, LOOKAHEAD);
    if (tally == null && run.span() > SeriesRun.MAX_MEASURED * averaged.cycle()) {
      return unknown(plain, given, "The run is too long to check by the direct solver.");
    } else if (tally == null) {
      tally = new ErrorTally(run.scales(), run.effectiveTolerance());
      try {
        tally(tally, direct(model, run), given);
      } catch (ComputationException e) {
        return unknown(plain, given, String.valueOf(e.getMessage()));
      }
    }
    Optional<String> doubt = tally.doubt(model.states());
    Outcome outcome = plain.estimated(tally.result());
    return doubt.isEmpty()
        ? outcome
        : outcome.warned(
            Kind.UNRELIABLE,
            doubt.get() + " Raise the order, shorten the run, or ask for an accuracy.");
  }

  private static Outcome unknown(Outcome plain, Recording given, String why) {
    ErrorTally tally = new ErrorTally(plain.run().scales(), 0);
    tally(tally, given, given);
    tally.lose();
    return plain
        .estimated(tally.result())
        .warned(
            Kind.UNRELIABLE,
            "The error is unknown: higher orders do not bring the series closer to the model. "
                + why
                + " Ask for an accuracy instead of an order.");
  }

  /** The lowest even order that keeps an accuracy, if one is found within so many operations. */
  static Optional<Candidate> search(
      Definition model, boolean stroboscopic, double accuracy, Run run, double allowance) {
    Work work = new Work(allowance);
    double lookahead = Math.min(LOOKAHEAD, allowance / 5);
    Run tried = run.tolerance(run.toleranceAtMost(FIRST_TOLERANCE * accuracy));
    for (int order = 2; order <= LAST_ORDER; order += 2) {
      Truncation truncation = new Truncation(order, order, stroboscopic);
      Run now = tried;
      Optional<Candidate> found =
          work.attempt(() -> trial(model, truncation, now, accuracy, lookahead));
      if (found == null || found.isPresent()) {
        return found == null ? Optional.empty() : found;
      }
      tried = run.tolerance(run.toleranceAtMost(tried.effectiveTolerance() / 10));
    }
    return Optional.empty();
  }

  private static Optional<Candidate> trial(
      Definition model, Truncation truncation, Run run, double accuracy, double lookahead) {
    try {
      Averaged averaged = Averaged.kept(model, truncation);
      Run scattered = Schedule.scattered(run, model);
      ErrorTally tally =
          againstHigherOrder(
              averaged, scattered, new ToneRun(averaged, scattered).record(), lookahead);
      StateErrors errors = tally == null ? StateErrors.NONE : tally.result();
      Outcome outcome = new Outcome(new SeriesMethod(averaged, false), run, errors, List.of());
      return errors.accuracy() <= accuracy
          ? Optional.of(new Candidate(outcome, null))
          : Optional.empty();
    } catch (ComputationException | InputException e) {
      return Optional.empty();
    }
  }

  /** Null if the higher orders are out of reach, or no closer to the model. */
  private static @Nullable ErrorTally againstHigherOrder(
      Averaged averaged, Run run, Recording given, double lookahead) {
    ErrorTally tally = against(4, lookahead, averaged, run, given);
    return tally != null ? tally : against(2, Double.POSITIVE_INFINITY, averaged, run, given);
  }

  private static @Nullable ErrorTally against(
      int more, double allowance, Averaged averaged, Run run, Recording given) {
    Definition model = averaged.model();
    Run tight =
        run.integrator(IntegratorChoice.AUTOMATIC)
            .tolerance(run.toleranceAtMost(run.effectiveTolerance() / TIGHTER));
    try {
      // Without a limit of its own, the derivation stays within that of a search.
      Supplier<ToneRun> derive = () -> new ToneRun(averaged.higher(more), tight);
      ToneRun ahead =
          Double.isInfinite(allowance) ? derive.get() : new Work(allowance).attempt(derive);
      if (ahead == null) {
        return null;
      }
      Recording truth = ahead.record();
      ErrorTally tally = new ErrorTally(run.scales(), run.effectiveTolerance());
      tally(tally, truth, given);
      double[] sizes = tally.result().sizes();
      ErrorTally low = new ErrorTally(sizes, 0);
      ErrorTally high = new ErrorTally(sizes, 0);
      for (int k = 0; k < PROBES; k++) {
        int row = k * truth.times.length / PROBES;
        double t = truth.times[row];
        Run probe =
            tight
                .start(t)
                .from(model, row(truth, row))
                .until(Math.min(run.until(), t + PROBED * averaged.cycle()))
                .tolerance(PROBE_TOLERANCE);
        probe = probe.every(probe.span() / PROBES);
        Recording forced = direct(model, probe);
        Recording better = new ToneRun(ahead.averaged, probe).record();
        tally(low, forced, new ToneRun(averaged, probe).record());
        tally(high, forced, better);
        tally(tally, forced, better);
      }
      double left = high.result().worstShare();
      return left <= Math.max(NOISE, CONVERGING * low.result().worstShare()) ? tally : null;
    } catch (ComputationException | InputException e) {
      return null;
    }
  }

  private static Recording direct(Definition model, Run run) {
    Recording rows = new Recording(new Schedule(run, model), model.states());
    Run tight = run.integrator(IntegratorChoice.AUTOMATIC).tolerance(PROBE_TOLERANCE);
    new DirectMethod(model).propagate(tight, rows);
    return rows;
  }

  private static void tally(ErrorTally tally, Recording truth, Recording given) {
    for (int row = 0; row < truth.times.length; row++) {
      tally.add(row(truth, row), row(given, row));
    }
  }

  private static double[] row(Recording rows, int row) {
    return Arrays.stream(rows.columns).mapToDouble(column -> column[row]).toArray();
  }
}
