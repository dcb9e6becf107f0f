package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * A zero of the averaged field.
 *
 * @param conserved the quantities whose level it keeps
 * @param warnings what was given up to find it
 */
public record FixedPoint(
    Newton.Outcome root, ConservedQuantities conserved, List<String> warnings) {
  /** Newton's method and the eigenvalues work on full matrices. */
  static final int MOST_STATES = 400;

  private static final int RELAXATIONS = 16;
  private static final int STEPS_PER_RELAXATION = 200;

  /** A flow that has gone this many scales from the guess is not coming back. */
  private static final double ESCAPED = 1e12;

  /** Refuses a model that cannot have periodic orbits, or is too large to seek them. */
  public static void requireSuitable(Definition model) {
    ForcedOrbits.requireSuitable(model, MOST_STATES);
  }

  /** The user's guess, checked; or the model's initial values if it is empty. */
  public static double[] guess(Definition model, double[] given) {
    return given.length == 0
        ? Variables.toStandard(model, model.start(), model.initial())
        : Definition.point("The guess", given, model.form().states());
  }

  public static FixedPoint near(Averaged averaged, double[] guess) {
    ForcedFlow.standard(averaged.model()).domain().requireInside(averaged.model().start(), guess);
    ConservedQuantities all = ConservedQuantities.of(new AveragedField(averaged), guess);
    double[] sizes = all.averaged().scale();
    Newton.Outcome first = all.fixedPoints().solve(guess, sizes);
    Newton.Outcome kept = first.found() ? first : relax(all);
    if (kept != null) {
      return new FixedPoint(kept, all, List.of());
    }
    // The centre of a family of level sets is a fixed point that no other level has.
    for (ConservedQuantities fewer :
        all.isEmpty() ? List.<ConservedQuantities>of() : List.of(all.linearOnly(), all.none())) {
      LevelSet equation = fewer.fixedPoints();
      Newton.Outcome outcome = equation.solve(guess, sizes);
      Newton.Outcome z = outcome.found() ? outcome : relax(fewer);
      if (z != null && !equation.multipliers(z.x()).degenerate()) {
        String warning =
            "No fixed point was found at the guess's level of %s. This isolated one is at another."
                .formatted(String.join(" and ", all.formulas()));
        return new FixedPoint(z, fewer, List.of(warning));
      }
    }
    throw failure(all, first);
  }

  /** Follows the averaged flow for ever longer times, and tries Newton's method after each. */
  private static Newton.@Nullable Outcome relax(ConservedQuantities conserved) {
    double[] sizes = conserved.averaged().scale();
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
      if (Vectors.distance(conserved.guess(), z, sizes) > ESCAPED) {
        return null;
      }
      Newton.Outcome outcome = conserved.fixedPoints().solve(z.clone(), sizes);
      if (outcome.found()) {
        return outcome;
      }
    }
    return null;
  }

  private static ComputationException failure(
      ConservedQuantities conserved, Newton.Outcome outcome) {
    Averaged averaged = conserved.field().averaged();
    List<String> states = averaged.model().form().states();
    String level =
        conserved.formulas().isEmpty()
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
                        Printer.point(states, conserved.guess()),
                        level,
                        outcome.failure(),
                        Printer.point(states, outcome.x()))));
  }

  AveragedField field() {
    return conserved.field();
  }

  Definition model() {
    return field().averaged().model();
  }

  public double[] z() {
    return root.x();
  }

  Multipliers multipliers() {
    return conserved.fixedPoints().multipliers(z());
  }

  /**
   * The true orbit, by shooting from the pullback.
   *
   * @param growth the logarithm of the largest multiplier to be expected
   */
  PeriodicSolution refine(double growth) {
    Definition model = model();
    double[] z = z();
    ShootingGrid few = new ShootingGrid(model, 1, 1, false, 0, Map.of()).forGrowth(growth);
    ShootingGrid many = few.forGrowth(Math.max(8, 4 * growth));
    StatePath series = field().pullback(z);
    // A state that is 0 to rounding has no size of its own to be measured by.
    double[] sizes = new double[z.length];
    Arrays.setAll(sizes, i -> root.sizes()[i] == 0 && model.change() == null ? root.scale()[i] : 0);
    String failure = null;
    // Where the series diverges, its correctors lead further from the orbit than none at all.
    for (var attempt :
        List.of(
            Map.entry(few, series),
            Map.entry(many, series),
            Map.entry(few, field().uncorrected(z)))) {
      ShootingGrid grid = attempt.getKey();
      Shooting shooting = new Shooting(grid, PeriodicSolution.tolerance(grid));
      Newton.Outcome outcome =
          conserved
              .orbits(shooting, z)
              .solve(grid.along(attempt.getValue()), grid.joined(k -> sizes));
      if (outcome.found()) {
        return new PeriodicSolution(grid, outcome);
      }
      failure = failure == null ? outcome.failure() : failure;
    }
    if (model.change() != null && model.equations().rates().stream().noneMatch(Expr::hasTime)) {
      throw new ComputationException(
          "No orbit with the frame's period was found near %s. The model is not forced, so its cycles have periods of their own: follow one with a Pullback."
              .formatted(Printer.point(model.form().states(), z)));
    }
    throw new ComputationException(
        ("The averaged system of order %d has a fixed point at %s, but no orbit of the forced system was"
                + " found near it. Shooting from its pullback, %s, %s, and more segments or no correctors did"
                + " no better. Try another order: near a fold, or where the series diverges, a fixed point"
                + " need not belong to an orbit.")
            .formatted(
                field().averaged().truncation().order(),
                Printer.point(model.form().states(), z),
                Printer.point(model.states(), series.at(model.start(), z.length)),
                failure));
  }
}
