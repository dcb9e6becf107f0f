package org.lieavg.internal.solving.method;

import java.util.BitSet;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.lieavg.ComputationException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.solving.estimate.AmplificationWatch;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Method;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.OutputRows;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Sampler;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Warning;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Integrates the forced system itself.
 *
 * @param watches whether to warn of a run that amplifies its errors beyond what the tolerance holds
 */
public record DirectMethod(Definition model, boolean watches) implements Method {
  /** The factor between the tolerances of a suspect run and of the one that checks it. */
  private static final double OTHER = 100;

  /** A run at a looser tolerance than this says little about a tighter one. */
  private static final double LOOSEST = 1e-6;

  /** No warning is given of errors below this share, nor unless half the digits are lost. */
  private static final double HARMLESS = 1e-4;

  /**
   * Two runs that differ by this share have parted for good, which hides the rest of the factor.
   */
  private static final double SATURATED = 0.1;

  /** A run that checks another is cut into so many parts. */
  static final int PARTS = 16;

  public DirectMethod(Definition model) {
    this(model, false);
  }

  @Override
  public String name() {
    return "direct solver";
  }

  @Override
  public String label() {
    return "direct";
  }

  @Override
  public Outcome propagate(Run run, Rows rows) {
    OutputRows output = new OutputRows(model, rows);
    Sampler sampler = new Sampler(new Schedule(run, model), run.from(), output);

    AmplificationWatch watch =
        watches && run.integrator().adapts() ? new AmplificationWatch(model, run) : null;
    advance(run, step -> sampler.accept(step) && (watch == null || watch.accept(step)));

    Outcome outcome = new Outcome(this, run, StateErrors.NONE, output.warnings());

    return watch != null && watch.suspects() ? checked(outcome, watch) : outcome;
  }

  private Outcome checked(Outcome outcome, AmplificationWatch watch) {
    double tolerance = outcome.run().effectiveTolerance();
    StateErrors changes = StateErrors.NONE;
    double factor = 0;
    // A looser run costs less, and may clear this one; a tighter run measures its error.
    for (double other : new double[] {tolerance * OTHER, tolerance / OTHER}) {
      if (other > Math.max(tolerance, LOOSEST) || other < Run.TIGHTEST) {
        continue;
      }
      try {
        changes = watch.against(sink -> advance(outcome.run().tolerance(other), sink, PARTS));
      } catch (ComputationException e) {
        return outcome.warned(
            Warning.Kind.AMPLIFICATION,
            "This run is sensitive to its errors, and at the tolerance %s it fails. %s"
                .formatted(Printer.rounded(other, 2), e.getMessage()));
      }
      factor = changes.worstShare() / Math.max(tolerance, other);
      if (!(factor > watch.steps()
          && factor * tolerance > Math.max(HARMLESS, Math.sqrt(tolerance)))) {
        return outcome;
      }
    }
    return outcome.warned(
        Warning.Kind.AMPLIFICATION,
        "%s, so at the tolerance %s the error of %s may be %s of its size%s. Tighten the tolerance, shorten the run, or ask for an accuracy."
            .formatted(
                amplification(changes, factor),
                Printer.number(tolerance),
                model.states().get(changes.ranking().get(0)),
                Printer.rounded(Math.min(1, factor * tolerance), 1),
                changes.worstShare() > SATURATED && factor * tolerance < SATURATED
                    ? " or more"
                    : ""));
  }

  /**
   * The start of a sentence on two runs that differ by so many times the looser one's tolerance.
   */
  static String amplification(StateErrors changes, double factor) {
    // One equation, forced or not, keeps its solutions in order, and so cannot be chaotic.
    return "This run amplifies the error of a step by a factor of %s %s, as %s does"
        .formatted(
            changes.worstShare() > SATURATED ? "at least" : "about",
            String.format(Locale.ROOT, "%.0e", factor).replaceFirst("\\+0?", ""),
            changes.errors().length > 1 ? "chaos or an unstable solution" : "an unstable solution");
  }

  @Override
  public void follow(Run run, double until, Consumer<Stretch> sink) {
    advance(
        run,
        step -> {
          sink.accept(
              new Stretch(step.start(), step.end(), (a, b, all) -> all.add(step::at, a, b)));
          return step.end() < until;
        });
  }

  /** Hands on the steps themselves. */
  void advance(Run run, StepSink sink) {
    advance(run, sink, 1);
  }

  /**
   * The same, cut at odd times into so many parts. At each cut the states are moved by a tolerance:
   * otherwise two runs would agree wherever kinks set the steps, or rounding has made two states
   * equal.
   */
  void advance(Run run, StepSink sink, int parts) {
    ForcedFlow flow = ForcedFlow.of(model.startedAt(run.start(), run.from()));
    try {
      Stepper whole = flow.stepper(run.start(), run.from(), run.stepper());
      Stepper cut =
          (t0, x, t1, receiver) -> {
            double t = t0;
            SplittableRandom random =
                new SplittableRandom(Double.doubleToLongBits(run.effectiveTolerance()));
            BitSet exact = flow.analysis.steady;
            for (int k = 1; k < parts; k++) {
              t = whole.advance(t, x, t0 + (t1 - t0) * (k - Schedule.GOLDEN) / parts, receiver);
              for (int i = 0; i < x.length; i++) {
                x[i] *=
                    exact.get(i) || x[i] == run.from()[i]
                        ? 1
                        : 1 + run.effectiveTolerance() * random.nextDouble(-1, 1);
              }
            }
            return whole.advance(t, x, t1, receiver);
          };
      run.advance(cut, run.from(), sink);
    } catch (Breakdown e) {
      throw flow.domain().explain(e, "The solution");
    }
  }
}
