package org.lieavg.orbit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Variables;

/**
 * A zero of the averaged field.
 *
 * @param conserved the quantities whose level it keeps
 * @param warnings what was given up to find it
 */
record FixedPoint(double[] z, Conserved conserved, List<String> warnings) {
  /** Newton's method and the eigenvalues work on full matrices. */
  static final int MOST_STATES = 400;

  private static final int RELAXATIONS = 16;
  private static final int STEPS_PER_RELAXATION = 200;

  /** Refuses a model that cannot have periodic orbits, or is too large to seek them. */
  static void requireSuitable(Definition model) {
    if (model.form().clock()) {
      throw new InputException(
          "The model also varies more slowly than its period, so no orbit repeats after one period."
              + " Name a period that all its forcings share, or make the slow one a parameter.");
    } else if (model.states().size() > MOST_STATES) {
      throw new InputException(
          "The model has %d states, and orbits are sought for at most %d. Use fewer cells, or let a long run settle."
              .formatted(model.states().size(), MOST_STATES));
    }
  }

  /** The user's guess, checked; or the model's initial values if it is empty. */
  static double[] guess(Definition model, double[] given) {
    return given.length == 0
        ? Variables.toStandard(model, 0, model.initial())
        : Definition.point("The guess", given, model.form().states());
  }

  static FixedPoint near(Averaged averaged, double[] guess) {
    ForcedFlow.standard(averaged.model()).domain().requireInside(0, guess);
    Conserved all = Conserved.of(new AveragedField(averaged), guess);
    double typical = Vectors.typical(guess);
    Newton.Outcome first = all.fixedPoints().solve(guess, typical);
    double[] kept = first.found() ? first.x() : relax(all, typical);
    if (kept != null) {
      return new FixedPoint(kept, all, List.of());
    }
    // The centre of a family of level sets is a fixed point that no other level has.
    for (Conserved fewer :
        all.isEmpty() ? List.<Conserved>of() : List.of(all.linearOnly(), all.none())) {
      LevelSet equation = fewer.fixedPoints();
      Newton.Outcome outcome = equation.solve(guess, typical);
      double[] z = outcome.found() ? outcome.x() : relax(fewer, typical);
      if (z != null && !equation.spectrum(z).degenerate()) {
        String warning =
            "No fixed point was found at the guess's level of %s. This isolated one is at another."
                .formatted(String.join(" and ", all.formulas()));
        return new FixedPoint(z, fewer, all.drift().isPresent() ? List.of() : List.of(warning));
      }
    }
    throw failure(all, first);
  }

  /** Follows the averaged flow for ever longer times, and tries Newton's method after each. */
  private static double @Nullable [] relax(Conserved conserved, double typical) {
    double[] z = conserved.guess().clone();
    Stepper stepper = Steppers.automatic(conserved.field().averaged().bind(z), 1e-6);
    double t = 0;
    for (int round = 0; round < RELAXATIONS; round++) {
      int[] steps = {0};
      try {
        double until = 4 * t + conserved.field().period();
        t = stepper.advance(t, z, until, step -> ++steps[0] < STEPS_PER_RELAXATION);
      } catch (Breakdown breakdown) {
        return null;
      }
      if (Vectors.distance(conserved.guess(), z, typical) > 1e6) {
        return null;
      }
      Newton.Outcome outcome = conserved.fixedPoints().solve(z.clone(), typical);
      if (outcome.found()) {
        return outcome.x();
      }
    }
    return null;
  }

  private static ComputationException failure(Conserved conserved, Newton.Outcome outcome) {
    Averaged averaged = conserved.field().averaged();
    List<String> states = averaged.model().form().states();
    String level =
        conserved.averaged().isEmpty()
            ? ""
            : " at its level of " + String.join(" and ", conserved.formulas());
    return new ComputationException(
        conserved
            .drift()
            .map(
                drift ->
                    "No periodic orbit was found, since "
                        + drift
                        + ". Make a slow state a parameter, or balance what flows in and out.")
            .orElse(
                ("No fixed point of the averaged system of order %d was found from %s%s. Newton's method %s"
                        + " at %s, and following the averaged flow led to none. Try another guess or order, or"
                        + " search a box; past a fold there is no orbit to find.")
                    .formatted(
                        averaged.truncation().order(),
                        Vectors.describe(states, conserved.guess()),
                        level,
                        outcome.failure(),
                        Vectors.describe(states, outcome.x()))));
  }

  AveragedField field() {
    return conserved.field();
  }

  Definition model() {
    return field().averaged().model();
  }

  /** The largest state of the fixed point and its pullback; 0 if all of that is rounding. */
  double extent() {
    double largest = Vectors.largest(z);
    double[] pulled = Cycle.along(model(), field().pullback(z), 7).unknowns();
    largest = Vectors.finite(pulled) ? Math.max(largest, Vectors.largest(pulled)) : largest;
    return largest > 1e-15 ? largest : 0;
  }

  /** The size below which a state of its orbit counts as zero. */
  double typical() {
    return Vectors.typical(new double[] {extent()});
  }

  Spectrum spectrum() {
    return conserved.fixedPoints().spectrum(z);
  }

  /**
   * The true orbit, by shooting from the pullback.
   *
   * @param growth the logarithm of the largest multiplier to be expected
   */
  Cycle refine(double growth, double tolerance) {
    Definition model = model();
    int few = Shooting.segmentsFor(growth, z.length);
    int many = Shooting.segmentsFor(Math.max(8, 4 * growth), z.length);
    Cycle series = Cycle.along(model, field().pullback(z), few);
    String failure = null;
    // Where the series diverges, its correctors lead further from the orbit than none at all.
    for (Cycle guess :
        List.of(
            series,
            Cycle.along(model, field().pullback(z), many),
            Cycle.along(model, field().uncorrected(z), few))) {
      Newton.Outcome outcome =
          conserved.orbits(guess.shooting(tolerance), z).solve(guess.unknowns(), typical());
      if (outcome.found()) {
        return new Cycle(model, outcome.x());
      }
      failure = failure == null ? outcome.failure() : failure;
    }
    if (model.change() != null && model.equations().rates().stream().noneMatch(Expr::hasTime)) {
      throw new ComputationException(
          "No orbit with the frame's period was found near %s. The model is not forced, so its cycles have periods of their own: follow one with a Pullback."
              .formatted(Vectors.describe(model.form().states(), z)));
    }
    throw new ComputationException(
        ("The averaged system of order %d has a fixed point at %s, but no orbit of the forced system was"
                + " found near it. Shooting from its pullback, %s, %s, and more segments or no correctors did"
                + " no better. Try another order: near a fold, or where the series diverges, a fixed point"
                + " need not belong to an orbit.")
            .formatted(
                field().averaged().truncation().order(),
                Vectors.describe(model.form().states(), z),
                Vectors.describe(model.states(), series.start()),
                failure));
  }
}
