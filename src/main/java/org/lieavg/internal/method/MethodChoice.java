package org.lieavg.internal.method;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.envelope.Envelope;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Propagator;
import org.lieavg.internal.run.Recording;
import org.lieavg.internal.run.Rows;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Schedule;

/**
 * Settles on a method that keeps the error below a target, and only then gives out rows. The
 * envelope and the series take turns with growing allowances of work, so that the choice costs a
 * bounded multiple of the cheaper one, and a bounded share of the direct solver if both fail.
 */
public record MethodChoice(Definition model, boolean stroboscopic, double target, Wish wish)
    implements Propagator {
  public static final double FINEST = 1e-12;

  /** The integrator starts at this share of the target. */
  private static final double FIRST_TOLERANCE = 0.01;

  /** A run is short unless it has so many times the periods that the envelope needs to start. */
  private static final int SHORT = 16;

  /** The operations of the first turn: about those of a low order of a small model. */
  private static final double FIRST_TURN = 1e7;

  private static final double TURN_GROWTH = 4;

  /** The series gets at most this share of the work of one direct run. */
  private static final double SERIES_SHARE = 0.1;

  /** And in a turn, at most this share of what the envelope still has to do. */
  private static final double SERIES_BET = 0.4;

  /** The operations for a series that is wanted for its own sake: some tens of seconds. */
  private static final double AMPLE = 2e10;

  /** The method that the user asks for. */
  public enum Wish {
    CHEAPEST,
    SERIES,
    ENVELOPE,
    DIRECT;

    public static Wish named(String name) {
      List<String> names = List.of("series", "envelope", "direct");
      if (!names.contains(name.toLowerCase(Locale.ROOT))) {
        throw new InputException(
            "There is no method " + Names.quote(name) + ". Choose series, envelope or direct.");
      }
      return valueOf(name.toUpperCase(Locale.ROOT));
    }
  }

  @Override
  public Outcome propagate(Run options, Rows rows) {
    if (!options.integrator().adapts()) {
      throw new InputException(
          "An accuracy cannot be promised with a fixed step. Leave out either the integrator or the accuracy.");
    }
    // Any period serves to keep an accuracy, so one that is not evident need not be named.
    Definition named = model.withFastPeriod();
    if (named != model) {
      return new MethodChoice(named, stroboscopic, target, wish)
          .propagate(options.every(Schedule.spacing(options, model)), rows);
    }
    // A tolerance that the user set is never loosened.
    double given = Double.isNaN(options.tolerance()) ? 1 : options.tolerance();
    Run run = options.tolerance(Math.max(Run.TIGHTEST, Math.min(given, FIRST_TOLERANCE * target)));
    return switch (wish) {
      case CHEAPEST -> cheapest(run, rows);
      case SERIES -> series(run).replay(rows);
      case ENVELOPE -> envelope(run, rows);
      case DIRECT -> direct(run, rows, "");
    };
  }

  private Outcome cheapest(Run run, Rows rows) {
    double periods;
    try {
      periods = run.span() / model.period();
    } catch (InputException noPeriod) {
      return direct(run, rows, "Long steps need a period. " + noPeriod.getMessage());
    }
    if (periods < SHORT * Envelope.overhead(run.from().length)) {
      return direct(
          run,
          rows,
          "A run of %s periods is too short for long steps to gain."
              .formatted(Printer.rounded(periods, 3)));
    }
    EnvelopeSearch envelope = new EnvelopeSearch(model, target, run, true);
    OrderSearch series = new OrderSearch(model, stroboscopic, target, run.mixed());
    double seriesSpent = 0;
    for (double turn = FIRST_TURN; ; turn *= TURN_GROWTH) {
      envelope.advance(turn);
      if (envelope.hasFound()) {
        return found(envelope, run, rows, series.reason());
      }
      Envelope pass = envelope.pass();
      double allowance = SERIES_SHARE * periods * pass.operationsPerPeriod() - seriesSpent;
      if (!envelope.isOver()) {
        // A pace seen in a transient overstates what remains, so the turn sets a limit too.
        double worthwhile = Math.min(SERIES_BET * envelope.remaining(), TURN_GROWTH * turn);
        allowance = Math.min(allowance, worthwhile);
      }
      // An attempt that was cut short begins anew, so the next needs more than all before it.
      if (allowance >= Math.max(FIRST_TURN, 2 * seriesSpent) && !series.hasDeclined()) {
        if (seriesSpent == 0) {
          series.screen(run.start() + pass.covered() * model.period(), pass.state());
        }
        seriesSpent += allowance;
        Optional<Outcome> outcome = series.find(allowance);
        if (outcome.isPresent()) {
          Outcome made = outcome.get().replay(rows);
          String reason = "The series kept the accuracy for less work than the envelope needed.";
          return chosen(made, reason, () -> made.method().averaged(made.run()));
        }
      }
      if (envelope.isOver()) {
        String why =
            series.reason().isEmpty()
                ? "Deriving the series would cost more than it could save."
                : series.reason();
        return direct(run, rows, envelope.failure() + " " + why);
      }
    }
  }

  private Outcome series(Run run) {
    if (!model.jumps().isEmpty()) {
      throw new InputException(
          "The series cannot take %s, since a jump is no part of the field. Leave out the method, or name the envelope."
              .formatted(model.equations().jumps().get(0).describe()));
    }
    model.form();
    OrderSearch search = new OrderSearch(model, stroboscopic, target, run.mixed());
    return search
        .find(AMPLE)
        .orElseThrow(
            () ->
                new ComputationException(
                    "The series does not reach the accuracy %s. %s Leave out the method, so that another can be chosen."
                        .formatted(Printer.number(target), search.reason())));
  }

  private Outcome envelope(Run run, Rows rows) {
    EnvelopeSearch search = new EnvelopeSearch(model, target, run, false);
    search.advance(Double.POSITIVE_INFINITY);
    return search.hasFound() ? found(search, run, rows, "") : direct(run, rows, search.failure());
  }

  private Outcome found(EnvelopeSearch search, Run run, Rows rows, String series) {
    Outcome made = search.write(rows);
    String reason =
        "The envelope solved %d periods to cover %d. %s"
            .formatted(search.solved(), search.pass().covered(), series);
    Supplier<Recording> curve = () -> made.method().averaged(made.run());
    return chosen(made, reason.strip(), () -> slow(run, curve));
  }

  private Outcome direct(Run run, Rows rows, String reason) {
    Outcome made = new ToleranceSearch(model, target).propagate(run.mixed(), rows);
    Supplier<Recording> curve =
        () -> new EnvelopeMethod(model, EnvelopeSearch.FIRST * target).averaged(run);
    return chosen(made, reason, () -> slow(run, curve));
  }

  /** What is cheapest must not decide what the averaged solution is, so the series comes first. */
  private Recording slow(Run run, Supplier<Recording> envelope) {
    model.form();
    if (wish == Wish.ENVELOPE || !model.jumps().isEmpty()) {
      return envelope.get();
    }
    return new OrderSearch(model, stroboscopic, target, run.mixed())
        .find(AMPLE / TURN_GROWTH / TURN_GROWTH)
        .map(found -> found.method().averaged(found.run()))
        .orElseGet(envelope);
  }

  private static Outcome chosen(Outcome made, String reason, Supplier<Recording> slow) {
    return new Outcome(
        new ChosenMethod(made.method(), reason, slow), made.run(), made.errors(), made.warnings());
  }
}
