package org.lieavg.benchmark;

import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.model.Model;
import org.lieavg.orbit.Orbit;
import org.lieavg.orbit.Orbits;
import org.lieavg.support.Mechanisms;

/**
 * The daily cycle of a generated mechanism whose methane takes hundreds of days to adjust, against
 * a run that is told beforehand on which day it will have settled.
 */
final class OrbitCase {
  private static final int SPECIES = 70;
  private static final long SEED = 2006;

  /** Settled: each species is within this share of its daily peak from the cycle. */
  private static final double BOUND = 1e-6;

  /** The loosest of the powers of ten at which the run comes within the bound. */
  private static final double TOLERANCE = 1e-4;

  private static final int MOST_DAYS = 4000;

  private OrbitCase() {}

  static List<Race> races() {
    Model model = model();
    Orbit orbit = Orbits.of(model).near();
    Trajectory cycle = orbit.trajectory();
    Trajectory run = run(model, MOST_DAYS).solve();
    double[] gaps = new double[MOST_DAYS + 1];
    double closure = 0;
    for (int i = 0; i < model.states().size(); i++) {
      double peak = cycle.max(model.states().get(i));
      double[] values = run.values(model.states().get(i));
      closure = Math.max(closure, Math.abs(cycle.last()[i] - orbit.start()[i]) / peak);
      for (int day = 0; day < gaps.length; day++) {
        gaps[day] = Math.max(gaps[day], Math.abs(values[day] - orbit.start()[i]) / peak);
      }
    }
    int days =
        IntStream.range(0, gaps.length).filter(day -> gaps[day] <= BOUND).findFirst().orElse(0);
    Main.require(days > 0, "The run stays " + gaps[MOST_DAYS] + " from the orbit");
    // A gap after one period is an error of that gap over 1 − μ.
    double error = closure / (1 - orbit.multipliers().get(0).abs());
    Main.require(error <= BOUND, "The orbit has the error " + error);
    Job seek =
        () -> {
          Model own = model();
          return () -> Orbits.of(own).near();
        };
    Job settle = () -> run(model(), days)::solve;
    return List.of(
        new Race("orbit", new Entrant("Orbits", "", error, seek))
            .peer(
                new Entrant(
                    "Direct, until it settles",
                    days + " days at tolerance " + TOLERANCE,
                    gaps[days],
                    settle),
                10));
  }

  private static Model model() {
    return Mechanisms.withMethane(SPECIES, SEED);
  }

  private static Direct run(Model model, int days) {
    return Direct.of(model)
        .until(model.start() + days * model.period())
        .every(model.period())
        .tolerance(TOLERANCE);
  }
}
