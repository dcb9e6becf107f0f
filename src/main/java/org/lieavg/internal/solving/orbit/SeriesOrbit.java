package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.internal.numerics.linear.Multipliers;

/**
 * An orbit, with the fixed point of the averaged system that led to it (section 6).
 *
 * @param seriesStart the fixed point's pullback at the start time
 */
public record SeriesOrbit(double[] fixedPoint, double[] seriesStart, PeriodicOrbit orbit) {

  /** A series' start that is off by this share of twice a state's size says little about it. */
  private static final double FAR = 0.05;

  public static SeriesOrbit of(FixedPoint point) {
    double[] z = point.z();
    Multipliers averaged = point.multipliers();
    PeriodicSolution solution = point.refine(averaged.growth());
    LevelSet level = point.conserved().orbits(solution.shooting(), z);
    Multipliers multipliers = level.multipliers(solution.unknowns());
    double[] seriesStart = point.field().pullback(z).at(point.model().start(), z.length);
    List<String> warnings = new ArrayList<>(point.warnings());
    if (!(solution.distance(seriesStart) <= 2 * FAR)) {
      warnings.add(
          "The refined orbit is a true one, but it starts far from the series' start, and may not"
              + " be the one that the fixed point stands for. Try another order.");
    } else if ((averaged.unstableModes() == 0) != (multipliers.unstableModes() == 0)) {
      warnings.add(
          "The orbit is %s, though the fixed point of order %d is %s. Trust the orbit."
              .formatted(
                  multipliers.stability(),
                  point.field().averaged().truncation().order(),
                  averaged.stability()));
    }
    return new SeriesOrbit(
        z,
        seriesStart,
        new PeriodicOrbit(solution, level, multipliers, solution.start(), warnings));
  }

  /** How far the series starts from the orbit, as a share of each state's size. */
  double error() {
    return orbit.solution().distance(seriesStart);
  }
}
