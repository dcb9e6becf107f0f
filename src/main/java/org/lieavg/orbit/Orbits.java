package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Progress;
import org.lieavg.internal.model.Definition;

/**
 * Finds periodic orbits as section 6 does: a fixed point of the averaged system is pulled back, and
 * then refined by Newton shooting on the forced system. Unstable orbits are found as readily as
 * stable ones. Guesses and boxes are in the variables of {@link AveragedSystem#states}.
 *
 * <p>If the model conserves quantities, the orbit keeps the values that they have at the guess.
 */
public final class Orbits {
  private final AveragedSystem system;
  private final Definition model;

  private Orbits(AveragedSystem system) {
    this.system = system;
    model = Internals.of(system).model();
  }

  /**
   * Prepares to seek the orbits whose period is the model's.
   *
   * @throws InputException if the model has slow time, or more than 400 states
   */
  public static Orbits of(AveragedSystem system) {
    FixedPoint.requireSuitable(Internals.of(system).model());
    return new Orbits(system);
  }

  /**
   * The orbit that a guess leads to; with no guess, that the model's initial values lead to.
   *
   * @throws ComputationException if there is none, with what was tried
   */
  public Orbit near(double... guess) {
    return new Orbit(system, find(guess));
  }

  /**
   * Only the fixed point of the averaged system, which may exist where the true orbit does not.
   *
   * @throws ComputationException if there is none, with what was tried
   */
  public double[] fixedPoint(double... guess) {
    FixedPoint point = find(guess);
    if (!point.warnings().isEmpty()) {
      // A bare array could not carry the warning.
      throw new ComputationException(
          point.warnings().get(0)
              + " Start from "
              + Vectors.describe(system.states(), point.z())
              + " to get it.");
    }
    return point.z();
  }

  private FixedPoint find(double[] guess) {
    return FixedPoint.near(Internals.of(system), FixedPoint.guess(model, guess));
  }

  /**
   * The orbits whose fixed points lie in a box, by Newton's method from hundreds of starts. One
   * with a very small basin can be missed. Conserved quantities keep the values that they have at
   * the model's initial values, or without those at the centre of the box.
   */
  public OrbitList within(double[] lower, double[] upper) {
    double[] low = Definition.point("The lower corner", lower, system.states());
    double[] high = Definition.point("The upper corner", upper, system.states());
    for (int i = 0; i < low.length; i++) {
      if (!(low[i] < high[i] && Double.isFinite(high[i] - low[i]))) {
        throw new InputException(
            "The box has %s from %s to %s. Give a lower bound below the upper one."
                .formatted(system.states().get(i), low[i], high[i]));
      }
    }
    double[] reference =
        model.equations().initial().size() == low.length
            ? FixedPoint.guess(model, new double[0])
            : Vectors.times(0.5, Vectors.plus(low, 1, high));
    Conserved conserved = Conserved.of(new AveragedField(Internals.of(system)), reference);
    double typical = Vectors.typical(Vectors.plus(high, -1, low));
    LevelSet equation = conserved.fixedPoints();
    BoxSearch search = BoxSearch.of(equation, z -> equation.solve(z, typical), low, high);
    List<String> warnings = new ArrayList<>();
    if (search.roots().isEmpty()) {
      warnings.add(nothing(conserved, search));
    } else if (search.exhausted()) {
      warnings.add(
          "New fixed points were still turning up after %d starts. Search smaller boxes for the rest."
              .formatted(search.starts()));
    }
    return refine(search.roots(), conserved, warnings);
  }

  private String nothing(Conserved conserved, BoxSearch search) {
    String level =
        conserved.formulas().isEmpty()
            ? ""
            : " with " + String.join(" and ", conserved.formulas()) + " at the initial level";
    return conserved
        .drift()
        .map(drift -> "No periodic orbit was found, since " + drift + ".")
        .orElse(
            "Newton's method found no fixed point of order %d in the box%s, from %d starts. Try a larger box or another order."
                .formatted(system.order(), level, search.starts()));
  }

  private OrbitList refine(List<double[]> roots, Conserved conserved, List<String> warnings) {
    List<Orbit> orbits = new ArrayList<>();
    try (Progress progress = Progress.start("Refining the orbits")) {
      for (int k = 0; k < roots.size(); k++) {
        progress.advance((double) k / roots.size());
        try {
          FixedPoint point = new FixedPoint(roots.get(k), conserved, List.of());
          add(new Orbit(system, point), point.typical(), orbits, warnings);
        } catch (ComputationException e) {
          warnings.add(String.valueOf(e.getMessage()));
        }
      }
    }
    return new OrbitList(system.model(), orbits, warnings);
  }

  /** Of two fixed points that lead to one orbit, keeps that whose series comes closer. */
  private void add(Orbit orbit, double typical, List<Orbit> orbits, List<String> warnings) {
    for (int k = 0; k < orbits.size(); k++) {
      Orbit known = orbits.get(k);
      if (Vectors.distance(known.start(), orbit.start(), typical) < 1e-7) {
        // In a frame of amplitude and phase, many fixed points are the same point of the model.
        if (Vectors.distance(known.seriesStart(), orbit.seriesStart(), typical) > 1e-7) {
          boolean closer = seriesError(orbit) < seriesError(known);
          orbits.set(k, closer ? orbit : known);
          warnings.add(
              "The fixed point at %s has no orbit of its own: shooting from it finds that of another."
                  .formatted(
                      Vectors.describe(system.states(), (closer ? known : orbit).fixedPoint())));
        }
        return;
      }
    }
    orbits.add(orbit);
  }

  private static double seriesError(Orbit orbit) {
    return Vectors.distance(orbit.start(), orbit.seriesStart(), 1);
  }

  @Override
  public String toString() {
    return "Search for orbits of " + model.name() + "; call near(...) or within(...)";
  }
}
