package org.lieavg.orbit;

import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Internals;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.orbit.FixedPoint;
import org.lieavg.internal.orbit.SeriesBoxSearch;
import org.lieavg.internal.orbit.SeriesOrbit;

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
    return new Orbit(system, SeriesOrbit.of(find(guess)));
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
              + Printer.point(system.states(), point.z())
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
    SeriesBoxSearch search = SeriesBoxSearch.of(Internals.of(system), low, high);
    List<Orbit> orbits = search.orbits().stream().map(found -> new Orbit(system, found)).toList();
    return new OrbitList(system.model(), orbits, search.warnings());
  }

  @Override
  public String toString() {
    return "Search for orbits of " + model.name() + "; call near(...) or within(...)";
  }
}
