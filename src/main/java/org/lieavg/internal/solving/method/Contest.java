package org.lieavg.internal.solving.method;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.envelope.Envelope;
import org.lieavg.internal.solving.run.Run;

/**
 * Shares work between the envelope and the series until one keeps the accuracy. The choice costs a
 * bounded multiple of the cheaper one, and a bounded share of the direct solver if both fail.
 */
final class Contest {
  /** The operations of the envelope's first turn: about those of a low order of a small model. */
  private static final double FIRST_TURN = 1e7;

  private static final double TURN_GROWTH = 4;

  /** A pace seen in a transient overstates what remains, so the series leads by no more. */
  private static final double LEAD = 4;

  /** The series gets at most this share of the work of one direct run. */
  private static final double SERIES_SHARE = 0.1;

  /** Deriving has no known end, and gets at most this share of what the envelope still needs. */
  private static final double DERIVING_BET = 0.4;

  /** During a trial of the series, the two are compared whenever the work grows by this factor. */
  private static final double REVIEW = 1.1;

  private final Definition model;
  private final Run run;
  private final EnvelopeSearch envelope;
  private final OrderSearch series;

  /** By the series, in its earlier turns. */
  private double spent;

  private @Nullable RuntimeException envelopeFault;

  Contest(Definition model, Run run, EnvelopeSearch envelope, OrderSearch series) {
    this.model = model;
    this.run = run;
    this.envelope = envelope;
    this.series = series;
  }

  /** The series' run if that wins; otherwise the envelope's search is over. */
  Optional<OrderSearch.Found> decide() {
    for (double turn = FIRST_TURN; ; turn *= TURN_GROWTH) {
      envelope.advance(turn);
      boolean last = envelope.isOver();
      Optional<OrderSearch.Found> found = envelope.hasFound() ? Optional.empty() : seriesTurn();
      if (found.isPresent() || last) {
        return found;
      }
    }
  }

  private Optional<OrderSearch.Found> seriesTurn() {
    double bet = envelope.isOver() ? limit() : DERIVING_BET * envelope.remaining();
    double allowance = Math.min(limit(), bet);
    // An attempt that was cut short begins anew, so the next needs more than all before it.
    if (!(allowance >= Math.max(FIRST_TURN, 2 * spent)) || series.hasDeclined()) {
      return Optional.empty();
    } else if (spent == 0) {
      Envelope pass = envelope.pass();
      series.screen(run.start() + pass.covered() * model.period(), pass.state());
    }
    Work work = new Work(allowance, this::extend);
    Optional<OrderSearch.Found> found = series.find(work);
    if (envelopeFault != null) {
      throw envelopeFault;
    }
    spent += Math.max(allowance, work.spent());
    return found;
  }

  /** The most that the series may spend in this turn. */
  private double limit() {
    double direct = run.span() / model.period() * envelope.pass().operationsPerPeriod();
    double lead = envelope.isOver() ? Double.POSITIVE_INFINITY : LEAD * envelope.operations();
    return Math.min(SERIES_SHARE * direct - spent, lead);
  }

  /** While a trial of the series holds, whichever of the two foresees less work goes on. */
  private double extend(double used, double remaining) {
    try {
      while (!envelope.isOver() && (remaining > envelope.remaining() || used >= limit())) {
        envelope.advance(REVIEW * envelope.operations());
      }
    } catch (RuntimeException e) {
      // On its way up through the trial, it would be taken for a fault of the series.
      envelopeFault = e;
      return 0;
    }
    return envelope.hasFound() ? 0 : Math.min(limit(), REVIEW * used);
  }
}
