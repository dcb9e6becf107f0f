package org.lieavg.internal.solving.orbit;

import java.util.List;
import java.util.Optional;
import org.lieavg.internal.model.Definition;

/**
 * What a model conserves, in the averaged variables and in the user's, at the levels of a guess.
 * Only what the forced system conserves counts: the energy of a frictionless averaged system does
 * not, and its fixed points are isolated.
 */
record ConservedQuantities(AveragedField field, Invariants averaged, Invariants forced) {
  static ConservedQuantities of(AveragedField field, double[] guess) {
    Definition model = field.averaged().model();
    Invariants averaged = Invariants.averaged(field, guess);
    return new ConservedQuantities(
        field,
        averaged,
        model.change() == null
            ? averaged
            : Invariants.forced(model, field.uncorrected(guess).at(model.start(), guess.length)));
  }

  double[] guess() {
    return averaged.point();
  }

  boolean isEmpty() {
    return averaged.found().isEmpty() && forced.found().isEmpty();
  }

  /** The same quantities for another value of a parameter. */
  ConservedQuantities in(AveragedField other) {
    return new ConservedQuantities(other, averaged, forced);
  }

  ConservedQuantities linearOnly() {
    return new ConservedQuantities(field, averaged.linearOnly(), forced.linearOnly());
  }

  ConservedQuantities none() {
    return new ConservedQuantities(field, averaged.first(0), forced.first(0));
  }

  /** As many of the quantities as another choice has, since the linear ones come first. */
  ConservedQuantities like(ConservedQuantities other) {
    return new ConservedQuantities(
        field,
        averaged.first(other.averaged.found().size()),
        forced.first(other.forced.found().size()));
  }

  List<String> formulas() {
    return averaged.formulas();
  }

  /** A sentence on a quantity that changes by the same amount in every period, if there is one. */
  Optional<String> drift() {
    return averaged.drift();
  }

  LevelSet fixedPoints() {
    return new LevelSet(field, averaged, guess());
  }

  /** The shooting equations on the level set, near the orbit of the fixed point z. */
  LevelSet orbits(Shooting shooting, double[] z) {
    return new LevelSet(
        shooting,
        forced,
        isEmpty() ? z : field.pullback(z).at(field.averaged().model().start(), z.length));
  }
}
