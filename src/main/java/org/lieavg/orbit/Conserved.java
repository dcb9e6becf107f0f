package org.lieavg.orbit;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.model.Definition;
import org.lieavg.orbit.Invariants.Invariant;

/**
 * What a model conserves, in the averaged variables and in the user's, at the levels of a guess.
 * Only what the forced system conserves counts: the energy of a frictionless averaged system does
 * not, and its fixed points are isolated.
 */
record Conserved(
    AveragedField field, double[] guess, List<Invariant> averaged, List<Invariant> forced) {
  static Conserved of(AveragedField field, double[] guess) {
    Definition model = field.averaged().model();
    List<Expr> outputs =
        model.equations().outputs().values().stream()
            .filter(output -> !output.hasTime())
            .map(output -> Evaluator.fold(output, model.parameters()))
            .toList();
    boolean framed = model.change() != null;
    Invariants.Fields standard = atRandomTimes(ForcedFlow.standard(model), field.period());
    List<Invariant> averaged =
        Invariants.find(
            model.form().states(),
            framed ? List.of() : outputs,
            // Z knows of a pulse that random times would miss.
            random -> random.nextInt(4) == 0 ? field::rates : standard.draw(random),
            guess);
    if (!framed) {
      return new Conserved(field, guess, averaged, averaged);
    }
    Invariants.Fields original = atRandomTimes(ForcedFlow.of(model), field.period());
    double[] start = field.uncorrected(guess).at(0, guess.length);
    return new Conserved(
        field, guess, averaged, Invariants.find(model.states(), outputs, original, start));
  }

  private static Invariants.Fields atRandomTimes(ForcedFlow flow, double period) {
    return random -> {
      double t = random.nextDouble(period);
      return x -> {
        double[] rates = new double[x.length];
        flow.rates(t, x, rates);
        return rates;
      };
    };
  }

  boolean isEmpty() {
    return averaged.isEmpty() && forced.isEmpty();
  }

  /** The same quantities for another value of a parameter. */
  Conserved in(AveragedField other) {
    return new Conserved(other, guess, averaged, forced);
  }

  Conserved linearOnly() {
    return keeping(all -> all.stream().filter(h -> h.quantity().linear()).toList());
  }

  Conserved none() {
    return keeping(all -> List.of());
  }

  /** As many of the quantities as another choice has, since the linear ones come first. */
  Conserved like(Conserved other) {
    return new Conserved(
        field,
        guess,
        averaged.stream().limit(other.averaged.size()).toList(),
        forced.stream().limit(other.forced.size()).toList());
  }

  private Conserved keeping(UnaryOperator<List<Invariant>> choice) {
    return new Conserved(field, guess, choice.apply(averaged), choice.apply(forced));
  }

  List<String> formulas() {
    return averaged.stream().map(h -> h.quantity().formula().toString()).toList();
  }

  /** A sentence on a quantity that changes by the same amount in every period, if there is one. */
  Optional<String> drift() {
    double[] rates = field.rates(guess);
    return averaged.stream()
        .filter(h -> !h.steady())
        .filter(h -> Math.abs(h.quantity().change(guess, rates)[0]) > 1e-9 * h.pace())
        .findFirst()
        .map(h -> h.quantity().formula() + " changes by the same amount in every period");
  }

  LevelSet fixedPoints() {
    return new LevelSet(field, averaged, guess, guess);
  }

  /** The shooting equations on the level set, near the orbit of the fixed point z. */
  LevelSet orbits(Shooting shooting, double[] z) {
    int n = guess.length;
    double[] start = field.uncorrected(guess).at(0, n);
    return new LevelSet(
        shooting, forced, start, forced.isEmpty() ? start : field.pullback(z).at(0, n));
  }
}
