package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.Progress;
import org.lieavg.internal.numerics.linear.LinearSolver;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Finds the orbit that a solution settles on, without waiting for it to get there.
 *
 * <p>The solution is followed for twice as many periods in each round, and by a {@link Relaxation}
 * where it moves slowly. After each round Newton's method starts from it. That may find any orbit,
 * so one is accepted only if it is stable and the solution is within the region where the period
 * map is nearly linear about it, or if the solution has reached it.
 */
final class AttractorSearch {
  /** Periods that are solved before giving up on a solution that comes no closer to repeating. */
  static final int PATIENT = 4096;

  static final int BRIEF = 512;

  /** Of the integration along the way. */
  static final double TOLERANCE = 1e-8;

  /** A solution within this share of each state's size from an orbit is on it. */
  static final double ARRIVED = 1e-6;

  private static final int FIRST_ROUND = 4;
  private static final int PERIODS_PER_LOOK = 4;
  private static final int MOST_PATIENCE = 256;

  /** A solution whose strides shrink to this share in a round is still settling. */
  private static final double SETTLING = 0.9;

  /** Strides that differ by less than this share are worth replacing by long steps. */
  private static final double STRAIGHT = 0.1;

  /** The nonlinear part of the period map may be this share of its contraction. */
  private static final double NEARLY_LINEAR = 0.25;

  /** A conserved quantity that is off its level by this share of the states has leaked. */
  private static final double LEAKED = 1e-4;

  /** Of Newton's method, as a multiple of the noise of the period map. */
  private static final double CONVERGED = 10;

  private final ShootingGrid grid;
  private final Shooting period;
  private Invariants invariants;
  private PeriodMapIterates iterates;

  /** The solution as it was before any long step. */
  private PeriodMapIterates exact;

  private boolean longStepsHelp = true;

  /** Whether they are implicit steps, and not those of the envelope. */
  private boolean implicit;

  private double elapsed;

  /** The solution starts at the invariants' point. */
  AttractorSearch(ShootingGrid grid, Invariants invariants) {
    this.grid = grid;
    this.invariants = invariants;
    period = new Shooting(grid, TOLERANCE);
    iterates = new PeriodMapIterates(period, invariants.point());
    exact = iterates;
    implicit = grid.matrixFree();
  }

  /**
   * @param doubts the first of the orbit's warnings
   * @throws ComputationException if the solution does not settle, with what it does instead
   */
  PeriodicOrbit orbit(int patience, List<String> doubts) {
    double[] before = new double[grid.dimension()];
    try (Progress progress = Progress.start("Waiting for the solution to repeat")) {
      for (int solved = 0, round = FIRST_ROUND; ; round = solved) {
        double[] peaks = iterates.peaks();
        double[] widest = new double[peaks.length];
        for (int k = 0; k < round; k++, solved++, elapsed++) {
          progress.advance((double) solved / (solved + patience));
          advance(iterates::advance);
          if (k % PERIODS_PER_LOOK == PERIODS_PER_LOOK - 1) {
            widest =
                Vectors.larger(
                    widest, Vectors.plus(iterates.ago(0), -1, iterates.ago(iterates.multiple())));
          }
        }
        PeriodicOrbit orbit = conclude(solved, doubts);
        if (orbit != null) {
          return orbit;
        }
        boolean settling =
            Vectors.largest(Vectors.over(widest, iterates.peaks()))
                < SETTLING * Vectors.largest(Vectors.over(before, iterates.peaks()));
        if (elapsed >= Relaxation.FOR_EVER || solved >= patience * (settling ? MOST_PATIENCE : 1)) {
          throw new NonPeriodicDiagnosis(period, iterates, peaks, elapsed)
              .explain(invariants.drift());
        }
        before = widest;
      }
    }
  }

  private void advance(Runnable period) {
    try {
      period.run();
    } catch (ComputationException e) {
      throw new ComputationException(
          "No periodic orbit is reached. In period %s, with t counted as in the first: %s"
              .formatted(Printer.rounded(Math.floor(elapsed) + 1, 7), e.getMessage()),
          e);
    }
  }

  /** Tries the model's period, and the multiple of it that the solution suggests. */
  private @Nullable PeriodicOrbit conclude(int solved, List<String> doubts) {
    if (iterates == exact && !invariants.confine(period).contains(iterates.ago(0), LEAKED)) {
      // The solution has passed a threshold, beyond which something leaks.
      invariants = Invariants.ofPeriodMap(grid, iterates.ago(0));
    }
    int multiple = iterates.multiple();
    double[] x = iterates.ago(0);
    // Ahead of a front the states are tiny, and are measured by the sizes that they are heading
    // for.
    double[] ahead =
        implicit ? period.foresee(x, Vectors.plus(x, -1, iterates.ago(1))) : new double[x.length];
    if (longStepsHelp && iterates.bend(multiple, ahead) <= STRAIGHT) {
      ShootingGrid stride = grid.over(multiple);
      Relaxation steps =
          implicit
              ? Relaxation.byImplicitSteps(
                  new Shooting(stride, TOLERANCE).keepingSigns(x),
                  x,
                  Vectors.larger(iterates.scale(), ahead))
              : Relaxation.byEnvelope(stride, x, elapsed, solved);
      if (steps == null) {
        forgetLongSteps(solved);
        implicit = false;
        longStepsHelp = x.length <= FixedPoint.MOST_STATES;
      } else if (steps.periods() > 0) {
        elapsed += steps.periods();
        advance(() -> iterates = iterates.movedTo(steps.state()));
      }
    }
    if (elapsed >= Relaxation.FOR_EVER) {
      // By now a state that keeps growing would seem to repeat, to the error of the integration.
      return null;
    }
    PeriodicOrbit orbit = attempt(grid, doubts);
    return orbit == null && multiple > 1 ? attempt(grid.over(multiple), doubts) : orbit;
  }

  private void forgetLongSteps(int solved) {
    iterates = exact;
    longStepsHelp = false;
    elapsed = solved;
  }

  private @Nullable PeriodicOrbit attempt(ShootingGrid on, List<String> doubts) {
    double[] x = iterates.ago(0);
    Shooting shooting = new Shooting(on, PeriodicSolution.tolerance(on)).keepingSigns(x);
    LevelSet level = invariants.confine(shooting);
    Newton.Outcome root = Newton.correct(level, x, iterates.scale(), CONVERGED * level.noise());
    if (!root.found()) {
      return null;
    }
    Multipliers multipliers = level.multipliers(root.x());
    List<String> warnings = new ArrayList<>(doubts);
    if (!multipliers.stable()) {
      double[] scale = Vectors.larger(iterates.scale(), root.x());
      // Chaos passes close by orbits that repel strongly, but does not repeat there.
      double gap =
          Vectors.largest(Vectors.over(Objects.requireNonNull(level.at(x)).value(), scale));
      if (!(Math.max(gap, Vectors.distance(x, root.x(), scale)) <= ARRIVED)) {
        return null;
      } else if (iterates != exact) {
        // Long steps can come to rest where the solution would not, or take a drift for noise.
        forgetLongSteps(0);
        return null;
      } else if (multipliers.unstableModes() > 0) {
        warnings.add(
            "The orbit is unstable: the solution stays on it only because it starts on it, or with"
                + " a state at 0 or a symmetry that the equations keep. Disturb the initial values"
                + " to find a stable one.");
      }
    } else if (!attracts(level, root, multipliers, x)) {
      return null;
    }
    PeriodicSolution solution = new PeriodicSolution(on, root);
    // In the phase that the solution has after a whole number of the orbit's periods.
    return PeriodicOrbit.forced(
        solution.later(iterates.shortOf(on.periods())), invariants, multipliers, warnings);
  }

  /**
   * Whether x is in the orbit's basin. With d = x − x* and G(x) = G'd + r, a mode of multiplier μ
   * contracts if its part of r is below (1 − |μ|)d, and its part of G'⁻¹r is r/|1 − μ|.
   */
  private static boolean attracts(
      LevelSet level, Newton.Outcome root, Multipliers multipliers, double[] x) {
    double distance = Vectors.distance(x, root.x(), root.scale());
    if (distance <= ARRIVED) {
      return true;
    }
    double contraction =
        multipliers.values().stream()
            .mapToDouble(mu -> (1 - mu.abs()) / mu.subtract(1).abs())
            .min()
            .orElse(1);
    Residual here = Objects.requireNonNull(level.at(x));
    Residual there = level.at(root.x());
    if (there == null) {
      return false;
    }
    double[] linear = LinearSolver.of(level, there, root.x(), root.scale()).solve(here.value());
    return Vectors.distance(linear, Vectors.plus(x, -1, root.x()), root.scale())
        <= NEARLY_LINEAR * contraction * distance;
  }
}
