package org.lieavg.internal.solving.method;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.envelope.Envelope;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Propagator;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.symbolic.expression.Printer;

/** Settles on a method that keeps the error below a target, and only then gives out rows. */
public record MethodChoice(Definition model, boolean stroboscopic, double target, Wish wish)
    implements Propagator {
  public static final double FINEST = 1e-12;

  /** The integrator starts at this share of the target. */
  private static final double FIRST_TOLERANCE = 0.01;

  /** A run is short unless it has so many times the periods that the envelope needs to start. */
  private static final int SHORT = 16;

  /** The operations for a series that is wanted for its own sake: some tens of seconds. */
  private static final double AMPLE = 2e10;

  /** And those for one that is wanted only as the averaged solution of another method's run. */
  private static final double MODERATE = AMPLE / 16;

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
      return new MethodChoice(named, stroboscopic, target, wish).propagate(options, rows);
    }
    // A tolerance that the user set is never loosened.
    double given = Double.isNaN(options.tolerance()) ? 1 : options.tolerance();
    Run run = options.tolerance(Math.max(Run.TIGHTEST, Math.min(given, FIRST_TOLERANCE * target)));
    return switch (wish) {
      case CHEAPEST -> cheapest(run, rows);
      case SERIES -> series(run).write(rows);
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
    Optional<OrderSearch.Found> bySeries = new Contest(model, run, envelope, series).decide();
    if (bySeries.isPresent()) {
      Outcome made = bySeries.get().write(rows);
      String reason = "The series kept the accuracy for less work than the envelope needed.";
      return chosen(made, reason, () -> made.method().averaged(made.run()));
    } else if (envelope.hasFound()) {
      return found(envelope, run, rows, series.reason());
    }
    String why =
        series.reason().isEmpty()
            ? "Deriving the series would cost more than it could save."
            : series.reason();
    return direct(run, rows, envelope.failure() + " " + why);
  }

  private OrderSearch.Found series(Run run) {
    if (!model.jumps().isEmpty()) {
      throw new InputException(
          "The series cannot take %s, since a jump is no part of the field. Leave out the method, or name the envelope."
              .formatted(model.equations().jumps().get(0).describe()));
    }
    model.form();
    OrderSearch search = new OrderSearch(model, stroboscopic, target, run.mixed());
    return search
        .find(new Work(AMPLE))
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
        .find(new Work(MODERATE))
        .map(found -> found.outcome().method().averaged(found.outcome().run()))
        .orElseGet(envelope);
  }

  private static Outcome chosen(Outcome made, String reason, Supplier<Recording> slow) {
    return new Outcome(
        new ChosenMethod(made.method(), reason, slow), made.run(), made.errors(), made.warnings());
  }
}
