package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.orbit.FixedPoint;
import org.lieavg.internal.solving.orbit.ForcedOrbits;
import org.lieavg.internal.solving.orbit.PeriodicOrbit;
import org.lieavg.internal.solving.orbit.SeriesBoxSearch;
import org.lieavg.internal.solving.orbit.SeriesOrbit;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.model.Model;

/**
 * Finds periodic orbits by Newton shooting on the forced system, stable or not. Given a model, it
 * starts from a guess or from where the initial values lead. Given an averaged system, it starts
 * from the pullback of a fixed point, as section 6 does; guesses and boxes are then in the
 * variables of {@link AveragedSystem#states}.
 *
 * <p>If the model conserves quantities, the orbit keeps the values that they have at the guess.
 */
public final class Orbits {
  private final Definition model;
  private final @Nullable AveragedSystem system;

  private Orbits(Definition model, @Nullable AveragedSystem system) {
    this.model = model;
    this.system = system;
  }

  /**
   * Prepares to seek orbits in the forced system alone, which may be stiff, switched or dosed.
   *
   * @throws InputException if the model has slow time, or more than 2,000 states
   */
  public static Orbits of(Model model) {
    ForcedOrbits.requireSuitable(Internals.of(model));
    return new Orbits(Internals.of(model), null);
  }

  /**
   * Prepares to seek the orbits whose period is the model's, by way of the series.
   *
   * @throws InputException if the model has slow time, or more than 400 states
   */
  public static Orbits of(AveragedSystem system) {
    FixedPoint.requireSuitable(Internals.of(system).model());
    return new Orbits(Internals.of(system).model(), system);
  }

  /**
   * The orbit near a guess. With no guess, a model gives the orbit that its initial values settle
   * on, and an averaged system takes those values as the guess. An orbit of a model may take
   * several {@link Orbit#periods}, and then says so in its warnings.
   *
   * @throws ComputationException if there is none, with what was tried or what the solution does
   */
  public Orbit near(double... guess) {
    if (system != null) {
      return new Orbit(system, SeriesOrbit.of(find(system, guess)));
    }
    return new Orbit(ForcedOrbits.find(model, guess));
  }

  /**
   * Only the fixed point of the averaged system, which may exist where the true orbit does not.
   *
   * @throws InputException if the search is of a model
   * @throws ComputationException if there is none, with what was tried
   */
  public double[] fixedPoint(double... guess) {
    if (system == null) {
      throw new InputException(
          "A fixed point belongs to an averaged system. Give Orbits.of one, or call near(...) for the orbit itself.");
    }
    FixedPoint point = find(system, guess);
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

  private FixedPoint find(AveragedSystem in, double[] guess) {
    return FixedPoint.near(Internals.of(in), FixedPoint.guess(model, guess));
  }

  /**
   * The orbits of one period whose starts, or fixed points, lie in a box, by Newton's method from
   * hundreds of guesses. One with a very small basin can be missed. Conserved quantities keep the
   * values that they have at the model's initial values, or without those at the centre of the box.
   */
  public OrbitList within(double[] lower, double[] upper) {
    List<String> states = system == null ? model.states() : system.states();
    double[] low = Definition.point("The lower corner", lower, states);
    double[] high = Definition.point("The upper corner", upper, states);
    for (int i = 0; i < low.length; i++) {
      if (!(low[i] < high[i] && Double.isFinite(high[i] - low[i]))) {
        throw new InputException(
            "The box has %s from %s to %s. Give a lower bound below the upper one."
                .formatted(states.get(i), low[i], high[i]));
      }
    }
    boolean initial = model.equations().initial().size() == low.length;
    double[] centre = Vectors.times(0.5, Vectors.plus(low, 1, high));
    Model searched = Internals.wrap(Model.class, model);
    AveragedSystem in = system;
    if (in == null) {
      List<String> warnings = new ArrayList<>();
      List<PeriodicOrbit> found =
          ForcedOrbits.within(model, low, high, initial ? model.initial() : centre, warnings);
      return new OrbitList(searched, found.stream().map(Orbit::new).toList(), warnings);
    }
    double[] level = initial ? FixedPoint.guess(model, new double[0]) : centre;
    SeriesBoxSearch search = SeriesBoxSearch.of(Internals.of(in), low, high, level);
    return new OrbitList(
        searched,
        search.orbits().stream().map(found -> new Orbit(in, found)).toList(),
        search.warnings());
  }

  @Override
  public String toString() {
    return "Search for orbits of " + model.name() + "; call near(...) or within(...)";
  }
}
