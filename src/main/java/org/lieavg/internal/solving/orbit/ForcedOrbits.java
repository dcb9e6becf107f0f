package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.symbolic.expression.Printer;

/** Finds periodic orbits by shooting on the forced system alone. */
public final class ForcedOrbits {
  /** The search for conserved quantities works on full matrices. */
  private static final int MOST_STATES = 2000;

  /** An orbit that starts within this share of each state's size is the one that was meant. */
  private static final double MEANT = 0.02;

  /** Beyond this share, an orbit that the guess settles on may be nearer than Newton's. */
  private static final double FAR = 0.25;

  private static final int MOST_PERIODS_OF_GUESS = 8;

  /** A guess that returns this much closer after several periods is of an orbit with as many. */
  private static final double CLOSER = 0.25;

  /** Growth over a period, as a logarithm, that calls for several segments. */
  private static final double STEEP = 2;

  private static final int SEGMENTS_SAMPLED = 8;
  private static final double BOX_TOLERANCE = 1e-9;

  private final ShootingGrid grid;
  private final double[] guess;
  private final Invariants invariants;

  private ForcedOrbits(ShootingGrid grid, double t, double[] given) {
    this.grid = grid;
    guess = atOrigin(grid, t, given);
    invariants = Invariants.ofPeriodMap(grid, guess);
  }

  /** Refuses a model that cannot have periodic orbits, or is too large to seek them. */
  public static void requireSuitable(Definition model) {
    requireSuitable(model, MOST_STATES);
  }

  static void requireSuitable(Definition model, int mostStates) {
    if (model.form().clock()) {
      throw new InputException(
          "The model also varies more slowly than its period, so no orbit repeats after one period."
              + " Name a period that all its forcings share, or make the slow one a parameter."
              + (model.jumps().isEmpty()
                  ? ""
                  : " If doses begin late, start the model at the first."));
    } else if (model.states().size() > mostStates) {
      throw new InputException(
          "The model has %d states, and orbits are sought for at most %d%s."
              .formatted(
                  model.states().size(),
                  mostStates,
                  mostStates < MOST_STATES
                      ? " by way of the series. Seek them in the model itself, with no order"
                      : ". Use fewer cells, or let a long run settle"));
    }
  }

  /** The solution through x at t, when it next has the phase at which the grid starts. */
  private static double[] atOrigin(ShootingGrid grid, double t, double[] x) {
    ForcedFlow flow = ForcedFlow.of(grid.model());
    flow.domain().requireInside(t, x);
    double[] later = x.clone();
    new SegmentFlow(flow, PeriodicSolution.tolerance(grid))
        .advance(
            t,
            later,
            grid.time(0)
                + Math.max(0, Math.ceil((t - grid.time(0)) / grid.length())) * grid.length(),
            StepSink.NONE);
    return grid.closed(0, later, false);
  }

  /**
   * The orbit near the user's guess; if that is empty, the one that the initial values settle on.
   */
  public static PeriodicOrbit find(Definition model, double[] guess) {
    return guess.length == 0
        ? settledFrom(
            model,
            model.start(),
            Definition.point("The initial point", model.initial(), model.states()))
        : near(model, model.start(), Definition.point("The guess", guess, model.states()));
  }

  /** The orbit that the solution through x at t settles on. */
  public static PeriodicOrbit settledFrom(Definition model, double t, double[] x) {
    double[] start = ForcedFlow.of(model).dosedAt(t, x);
    return CollectingStates.search(
        model,
        t,
        start,
        grid ->
            new AttractorSearch(grid, Invariants.ofPeriodMap(grid, atOrigin(grid, t, start)))
                .orbit(AttractorSearch.PATIENT, List.of()));
  }

  /** The orbit that passes nearest to a guess at t, stable or not. */
  public static PeriodicOrbit near(Definition model, double t, double[] guess) {
    return CollectingStates.search(
        model, t, guess, grid -> new ForcedOrbits(grid, t, guess).nearest());
  }

  private PeriodicOrbit nearest() {
    PeriodicSolution first = shoot(grid, guess);
    List<PeriodicSolution> found = new ArrayList<>(List.of(first));
    if (distance(first) > MEANT) {
      int periods = periodsOfGuess();
      double growth = grid.matrixFree() ? 0 : localGrowth();
      if (periods > 1) {
        found.add(shoot(grid.over(periods), guess));
      }
      if (growth > STEEP) {
        // The solution from the guess soon leaves such an orbit, so all segments start at the
        // guess.
        ShootingGrid fine = grid.forGrowth(growth);
        found.add(shoot(fine, fine.joined(k -> guess)));
      }
    }
    PeriodicSolution best = Collections.min(found, Comparator.comparingDouble(this::distance));
    if (distance(best) > FAR) {
      try {
        List<String> doubts =
            best.root().found()
                ? List.of()
                : List.of(
                    "Newton's method found no orbit near the guess. This is the one that the solution from there settles on.");
        PeriodicOrbit settled =
            new AttractorSearch(grid, invariants).orbit(AttractorSearch.BRIEF, doubts);
        if (distance(settled.solution()) < distance(best)) {
          return settled;
        }
      } catch (ComputationException unsettled) {
        if (!best.root().found()) {
          throw failure(first.root(), unsettled);
        }
      }
    }
    return orbit(best);
  }

  private PeriodicOrbit orbit(PeriodicSolution root) {
    Multipliers multipliers = invariants.confine(root.shooting()).multipliers(root.unknowns());
    return PeriodicOrbit.forced(root, invariants, multipliers, List.of());
  }

  private PeriodicSolution shoot(ShootingGrid on, double[] unknowns) {
    Shooting shooting = new Shooting(on, PeriodicSolution.tolerance(on)).keepingSigns(guess);
    return new PeriodicSolution(
        on, invariants.confine(shooting).solve(unknowns, new double[unknowns.length]));
  }

  /** From the guess, as a share of each state's size there; infinite if it is no root. */
  private double distance(PeriodicSolution solution) {
    double[] x = solution.grid().state(solution.unknowns(), 0);
    double[] shares = Vectors.over(Vectors.plus(x, -1, guess), invariants.scale());
    return solution.root().found() ? Vectors.largest(shares) : Double.POSITIVE_INFINITY;
  }

  /** After how many periods the solution from the guess first comes back close to it. */
  private int periodsOfGuess() {
    Shooting shooting = new Shooting(grid, AttractorSearch.TOLERANCE);
    double[] x = guess;
    double least = Double.POSITIVE_INFINITY;
    for (int periods = 1; periods <= MOST_PERIODS_OF_GUESS; periods++) {
      Residual step = shooting.at(x);
      if (step == null) {
        break;
      }
      x = Vectors.plus(x, 1, step.value());
      double gap = Vectors.distance(guess, x, invariants.scale());
      if (periods > 1 && gap < CLOSER * least) {
        return periods;
      }
      least = Math.min(least, gap);
    }
    return 1;
  }

  /** The logarithm of the growth over a period, if the state stayed at the guess. */
  private double localGrowth() {
    SegmentFlow flow = new SegmentFlow(ForcedFlow.of(grid.model()), AttractorSearch.TOLERANCE);
    return IntStream.range(0, SEGMENTS_SAMPLED)
        .mapToObj(
            k ->
                flow.jacobian(
                    grid.time(0) + grid.length() * k / SEGMENTS_SAMPLED, guess, grid.length()))
        .mapToDouble(jacobian -> Multipliers.ofFlow(jacobian).growth())
        .average()
        .orElse(0);
  }

  private ComputationException failure(Newton.Outcome newton, ComputationException unsettled) {
    List<String> states = grid.model().states();
    return new ComputationException(
        "Newton's method found no periodic orbit from the guess: it %s at %s. %s"
            .formatted(newton.failure(), Printer.point(states, newton.x()), unsettled.getMessage()),
        unsettled);
  }

  /** The orbits of one period that start in a box. Conserved quantities keep their levels at x. */
  public static List<PeriodicOrbit> within(
      Definition model, double[] low, double[] high, double[] x, List<String> warnings) {
    if (low.length > FixedPoint.MOST_STATES) {
      throw new InputException(
          "The model has %d states, and a box is searched for at most %d. Give near(...) a guess instead."
              .formatted(low.length, FixedPoint.MOST_STATES));
    }
    ForcedOrbits search = new ForcedOrbits(ShootingGrid.of(model), model.start(), x);
    ShootingGrid grid = search.grid;
    LevelSet equation = search.invariants.confine(new Shooting(grid, BOX_TOLERANCE));
    double[] width = Vectors.plus(high, -1, low);
    BoxSearch box = BoxSearch.of(equation, start -> equation.solve(start, width), low, high);
    List<PeriodicOrbit> orbits = new ArrayList<>();
    for (Newton.Outcome rough : box.roots()) {
      LevelSet precise = search.invariants.confine(new PeriodicSolution(grid, rough).shooting());
      Newton.Outcome root = precise.solve(rough.x(), rough.scale());
      if (root.found()) {
        orbits.add(search.orbit(new PeriodicSolution(grid, root)));
      }
    }
    if (orbits.isEmpty()) {
      warnings.add(
          "Newton's method found no orbit of one period in the box, from %d starts. Try a larger box."
              .formatted(box.starts()));
    } else if (box.exhausted()) {
      warnings.add(
          "New orbits were still turning up after %d starts. Search smaller boxes for the rest."
              .formatted(box.starts()));
    }
    return orbits;
  }
}
