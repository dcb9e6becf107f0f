package org.lieavg.internal.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.lieavg.internal.numerics.Multipliers;
import org.lieavg.internal.numerics.Vectors;

/**
 * A periodic solution, and what is known of it.
 *
 * @param residual the largest gap between two segments
 * @param conserved the formula and level of each quantity that was held fixed
 * @param multipliers on the level set
 */
public record PeriodicOrbit(
    PeriodicSolution solution,
    double residual,
    Map<String, Double> conserved,
    Multipliers multipliers,
    List<String> warnings) {

  static PeriodicOrbit of(PeriodicSolution solution, Shooting shooting, LevelSet level) {
    double[] unknowns = solution.unknowns();
    Multipliers multipliers = shooting.allMultipliers(unknowns).without(level.levels().size());
    List<String> warnings = new ArrayList<>();
    if (multipliers.degenerate()) {
      warnings.add(
          "A multiplier is 1, so the orbit is at a bifurcation or is one of a family. If the model"
              + " conserves a quantity, give that as an output, and the guess's level will be kept.");
    }
    if (multipliers.logarithms().stream().anyMatch(Complex::isInfinite)) {
      warnings.add("A mode decays too fast to measure. Its multiplier is given as 0.");
    }
    double residual = Vectors.largest(Objects.requireNonNull(shooting.at(unknowns)).value());
    return new PeriodicOrbit(solution, residual, level.levels(), multipliers, warnings);
  }

  /** With further warnings in front, after those of the model. */
  PeriodicOrbit warned(List<String> more) {
    List<String> all =
        Stream.of(solution.model().warnings(), more, warnings)
            .flatMap(List::stream)
            .distinct()
            .toList();
    return new PeriodicOrbit(solution, residual, conserved, multipliers, all);
  }
}
