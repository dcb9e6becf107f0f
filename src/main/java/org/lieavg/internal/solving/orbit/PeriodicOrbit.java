package org.lieavg.internal.solving.orbit;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.lieavg.internal.Names;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.expression.Printer;

/** A periodic solution, and what is known of it. Immutable. */
public final class PeriodicOrbit {
  /** How many multipliers a large system gives, beside those of its conserved quantities. */
  private static final int LEADING = 6;

  private final PeriodicSolution solution;
  private final double residual;
  private final Map<String, Double> conserved;
  private final Multipliers multipliers;
  private final Supplier<Multipliers> precise;
  private final double[] reference;
  private final List<String> warnings;

  /**
   * @param level the solution's shooting equations, on the level set
   * @param multipliers on that set
   * @param reference a point at the first segment's start that is on that set
   * @param doubts what the search has to say
   */
  PeriodicOrbit(
      PeriodicSolution solution,
      LevelSet level,
      Multipliers multipliers,
      double[] reference,
      List<String> doubts) {
    this.reference = reference;
    this.solution = solution;
    this.multipliers = multipliers;
    residual = Vectors.largest(Objects.requireNonNull(level.at(solution.unknowns())).value());
    conserved = Collections.unmodifiableMap(level.levels());
    int count = neutral();
    // The level set's equations pass to this supplier, which runs once and under a lock.
    precise =
        Suppliers.memoize(
            () ->
                solution.grid().matrixFree()
                    ? level.leading(solution.unknowns(), LEADING, multipliers)
                    : solution.shooting().allMultipliers(solution.unknowns()).without(count));
    List<String> all = new ArrayList<>(solution.model().warnings());
    all.addAll(doubts);
    Set<Integer> collectors = new TreeSet<>(solution.grid().collectors().keySet());
    if (!collectors.isEmpty()) {
      double[] gains = solution.gains();
      List<String> states = solution.model().states();
      all.add(
          "All repeats but what only collects. In each period "
              + Names.list(
                  collectors.stream()
                      .map(i -> states.get(i) + " gains " + Printer.rounded(gains[i], 8))
                      .toList())
              + ".");
    }
    if (multipliers.degenerate()) {
      all.add(
          "A multiplier is 1, so the orbit is at a bifurcation or is one of a family. If the model"
              + " conserves a quantity, give that as an output, and the guess's level will be kept.");
    }
    warnings = List.copyOf(all);
  }

  /** For a root of the forced system, which may go round a shorter orbit several times. */
  static PeriodicOrbit forced(
      PeriodicSolution root, Invariants invariants, Multipliers multipliers, List<String> doubts) {
    ShootingGrid grid = root.grid();
    for (int fewer = 1; fewer < grid.periods(); fewer++) {
      if (grid.periods() % fewer == 0 && root.repeatsAfter(fewer, AttractorSearch.ARRIVED)) {
        PeriodicSolution guess = root.on(grid.over(fewer));
        LevelSet level = invariants.confine(guess.shooting());
        Newton.Outcome shorter = level.solve(guess.unknowns(), guess.root().scale());
        if (shorter.found()) {
          return forced(
              new PeriodicSolution(guess.grid(), shorter),
              invariants,
              level.multipliers(shorter.x()),
              doubts);
        }
      }
    }
    List<String> warnings = new ArrayList<>(doubts);
    if (grid.periods() > 1) {
      warnings.add(
          "The orbit repeats only after %d periods of the forcing, so its period is %s."
              .formatted(grid.periods(), Printer.rounded(grid.length(), 10)));
    }
    // A state that is tiny at the start has its own digits from the flow, not from Newton's method.
    PeriodicSolution solution =
        multipliers.stable() && grid.segments() == 1 ? root.onePeriodOn() : root;
    return new PeriodicOrbit(
        solution,
        invariants.confine(solution.shooting()),
        multipliers,
        invariants.point(),
        warnings);
  }

  double[] reference() {
    return reference;
  }

  public PeriodicSolution solution() {
    return solution;
  }

  /** The largest gap between two segments. */
  public double residual() {
    return residual;
  }

  /** The formula and level of each quantity that was held fixed. */
  public Map<String, Double> conserved() {
    return conserved;
  }

  /** On the level set, and good to the error of the monodromy matrix: enough for stability. */
  public Multipliers multipliers() {
    return multipliers;
  }

  /** With those of the conserved quantities, and with the small ones to their own precision. */
  public Multipliers allMultipliers() {
    return precise.get().with(neutral());
  }

  private int neutral() {
    return conserved.size() + solution.grid().collectors().size();
  }

  public List<String> warnings() {
    return warnings;
  }
}
