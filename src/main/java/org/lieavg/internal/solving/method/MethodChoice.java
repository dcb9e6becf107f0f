package org.lieavg.internal.solving.method;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.ToneSeries;
import org.lieavg.internal.solving.envelope.Envelope;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Propagator;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.time.Periods;

/** Settles on a method that keeps the error below a target, and only then gives out rows. */
public record MethodChoice(Definition model, boolean stroboscopic, double target, Wish wish)
    implements Propagator {
  public static final double FINEST = 1e-12;

  /** A run is short unless it has so many times the periods that the envelope needs to start. */
  private static final int SHORT = 16;

  /** The operations of the first pilot: about those of a low order of a small model. */
  private static final double PILOT = 4e6;

  /** A pilot in a transient overstates what remains, so the series gets at most so many pilots. */
  private static final double LEAD = 8;

  /** The shares of the envelope's and of the direct solver's work that are bet on the series. */
  private static final double ENVELOPE_BET = 0.4;

  private static final double DIRECT_BET = 0.1;

  /** The direct solver's steps for each fast cycle that are bet on a series over several tones. */
  private static final double TONE_BET = 10;

  /** The operations for a series that is asked for by name: some tens of seconds. */
  private static final double AMPLE = 2e10;

  /** For each doubling of its step the envelope keeps ten n × n matrices, of each of two M. */
  private static final double BYTES_PER_DOUBLING = 2 * 10 * Double.BYTES;

  /** A run that checks another's outputs is so much more accurate. */
  private static final double FINER = 30;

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
  public Outcome propagate(Run run, Rows rows) {
    if (!run.integrator().adapts()) {
      throw new InputException(
          "An accuracy cannot be promised with a fixed step. Leave out either the integrator or the accuracy.");
    }
    // Any period serves to keep an accuracy, so one that is not evident need not be named.
    return new MethodChoice(model.withFastPeriod(), stroboscopic, target, wish)
        .checked(run)
        .write(rows);
  }

  /** Long steps bound the errors of the states. Where that is not enough, a finer run decides. */
  private Candidate checked(Run run) {
    Candidate coarse = choose(run, target);
    while (!(coarse.outcome().method() instanceof DirectMethod)) {
      OutputCheck check = new OutputCheck(coarse, target / 2);
      boolean nearReset = ResetProximity.hasRowInDoubt(coarse.outcome());
      if (!nearReset && !check.isInDoubt()) {
        break;
      }
      double finer = coarse.outcome().errors().accuracy() / FINER;
      Candidate fine = finer < FINEST ? null : choose(run, finer);
      if (fine == null || fine.misses()) {
        return fine == null && !check.magnifies()
            ? coarse
            : direct(run, target, "Long steps do not keep enough digits for the rows.");
      } else if (!nearReset && check.differences(coarse, fine).isEmpty()) {
        break;
      }
      coarse = fine;
    }
    return coarse;
  }

  private Candidate choose(Run run, double accuracy) {
    return switch (wish) {
      case CHEAPEST -> cheapest(run, accuracy);
      case SERIES -> series(run, accuracy);
      case ENVELOPE -> envelope(run, accuracy);
      case DIRECT -> direct(run, accuracy, "");
    };
  }

  private Candidate cheapest(Run run, double accuracy) {
    double periods = run.span() / model.periodOrNaN();
    if (Double.isNaN(periods)) {
      StandardForm tones = ToneSeries.form(model);
      if (tones == null) {
        return direct(
            run,
            accuracy,
            "Long steps need a period, and the model has no single evident period. If it has one, name it.");
      }
      double cycles = run.span() / new Periods(tones.rates(), model.parameters()).shortest();
      double step =
          Steppers.operationsPerStep(ForcedFlow.of(model).operations(), run.from().length);
      return ToneEstimate.search(model, stroboscopic, accuracy, run, TONE_BET * cycles * step)
          .map(found -> found.because("The series over the model's frequencies kept the accuracy."))
          .orElseGet(
              () ->
                  direct(
                      run,
                      accuracy,
                      "The model has no single evident period, and the series over its frequencies did not keep the accuracy for less work."));
    } else if (periods < SHORT * Envelope.overhead(run.from().length)) {
      return direct(
          run,
          accuracy,
          "A run of %s periods is too short for long steps to gain."
              .formatted(Printer.rounded(periods, 3)));
    } else if (tooLarge(run).isPresent()) {
      return direct(run, accuracy, tooLarge(run).get());
    }
    OrderSearch series = new OrderSearch(model, stroboscopic, accuracy, run);
    Optional<Candidate> found = series.recall();
    if (found.isEmpty()) {
      EnvelopeSearch envelope = new EnvelopeSearch(model, accuracy, run, true);
      found = pilot(envelope, series, run);
      if (found.isEmpty()) {
        Candidate other = commit(envelope, run, accuracy, series.reason());
        series.lose(envelope.hasFound() ? envelope.operations() : envelope.directOperations());
        return other;
      }
    }
    return found
        .get()
        .because("The series kept the accuracy for less work than the envelope needed.");
  }

  /**
   * Follows the envelope for a while, predicts from its pace what the rest would cost, and bets a
   * share of that on the series. If the series needs more, a longer pilot may justify it.
   */
  private Optional<Candidate> pilot(EnvelopeSearch envelope, OrderSearch series, Run run) {
    // A field that does not separate costs more at each point than the envelope pays for a period.
    Supplier<Boolean> separates = Suppliers.memoize(() -> Averaged.separates(model));
    for (double effort = PILOT; series.isOpen() && !envelope.isOver(); effort *= 2) {
      envelope.advance(effort);
      if (envelope.hasFound()) {
        break;
      }
      double direct = envelope.directOperations();
      double rest = envelope.isOver() ? direct : envelope.remaining();
      double bet = Math.min(ENVELOPE_BET * rest, DIRECT_BET * direct) - series.spent();
      // A trial that has held so far is no bet, and need only be the cheaper.
      double allowance = series.isHolding() ? Math.min(rest, direct) : bet;
      double needs = Math.max(PILOT, series.needs());
      if (allowance > needs
          && series.suits(envelope.time(), envelope.state())
          && !envelope.isOver()) {
        allowance = Math.min(allowance, (separates.get() ? LEAD : 1) * envelope.operations());
      }
      if (allowance > needs) {
        Optional<Candidate> found =
            series.find(allowance, Math.min(envelope.operations() + rest, direct));
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  /** Why the envelope's dense matrices would not fit in memory, if so. */
  private Optional<String> tooLarge(Run run) {
    int doublings = 3 + Math.getExponent(1 + run.span() / model.period());
    long most = (long) Math.sqrt(Runtime.getRuntime().maxMemory() / BYTES_PER_DOUBLING / doublings);
    return model.states().size() <= most
        ? Optional.empty()
        : Optional.of(
            "In so long a run the envelope takes at most %s states in Java's memory, and the model has %s."
                .formatted(most, model.states().size()));
  }

  private Candidate envelope(Run run, double accuracy) {
    if (tooLarge(run).isPresent()) {
      throw new InputException(
          tooLarge(run).get() + " Leave out the method, or give Java more memory.");
    }
    return commit(new EnvelopeSearch(model, accuracy, run, false), run, accuracy, "");
  }

  private Candidate commit(EnvelopeSearch envelope, Run run, double accuracy, String series) {
    envelope.advance(Double.POSITIVE_INFINITY);
    String reason = envelope.describe() + " " + series;
    return envelope.hasFound() ? envelope.result().because(reason) : direct(run, accuracy, reason);
  }

  private Candidate direct(Run run, double accuracy, String reason) {
    return new ToleranceSearch(model, accuracy, run).find().because(reason);
  }

  private Candidate series(Run run, double accuracy) {
    if (!model.jumps().isEmpty()) {
      throw new InputException(
          "The series cannot take %s, since a jump is no part of the field. Leave out the method, or name the envelope."
              .formatted(model.equations().jumps().get(0).describe()));
    }
    if (Double.isNaN(model.periodOrNaN()) && ToneSeries.form(model) != null) {
      return ToneEstimate.search(model, stroboscopic, accuracy, run, AMPLE)
          .orElseThrow(
              () ->
                  new ComputationException(
                      "The series over the model's frequencies does not reach the accuracy %s. Leave out the method, so that another can be chosen."
                          .formatted(Printer.rounded(accuracy, 6))));
    }
    OrderSearch search = new OrderSearch(model, stroboscopic, accuracy, run);
    return search
        .find(AMPLE, 0)
        .orElseThrow(
            () ->
                new ComputationException(
                    "The series does not reach the accuracy %s%s. %s Leave out the method, so that another can be chosen."
                        .formatted(
                            Printer.rounded(accuracy, 6),
                            accuracy < target ? ", which the outputs need" : "",
                            search.reason())));
  }
}
