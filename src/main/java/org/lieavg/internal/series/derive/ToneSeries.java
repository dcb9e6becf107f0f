package org.lieavg.internal.series.derive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.model.Change;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.numerics.linear.Spectrum;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FieldAlgebra;
import org.lieavg.internal.series.triangle.LieEquations;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Harmonics;
import org.lieavg.internal.symbolic.time.Periods;
import org.lieavg.internal.symbolic.time.TorusRing;

/** Lie's equations for a field with several frequencies that share no period. */
public record ToneSeries(
    TorusRing ring, FieldAlgebra<Harmonics> algebra, LieEquations<Field<Harmonics>> equations) {
  /**
   * Between these shares of the lowest frequency, the system's rate says which divisors are small.
   */
  private static final double ALWAYS_SMALL = 0.02;

  private static final double NEVER_SMALL = 0.5;

  /** Up to this many states the system's rate is worth its eigenvalues. */
  private static final int MAX_DENSE = 200;

  /**
   * The model in its frame's variables, with its longest cycle in the place of a period. Null
   * unless it has no period, and its forcing is a sum of products of sines and cosines.
   */
  public static @Nullable StandardForm form(Definition model) {
    if (model.equations().period() != null
        || !model.jumps().isEmpty()
        || !Double.isNaN(model.periodOrNaN()) && !model.form().clock()) {
      return null;
    }
    Change change = model.change();
    List<Expr> rates = change == null ? model.equations().rates() : change.equations();
    List<Expr> timed = new ArrayList<>(rates);
    timed.addAll(change == null ? List.of() : change.forward());
    Expr longest = new Periods(timed, model.parameters()).longestOfDistinctTones();
    if (longest == null) {
      return null;
    }
    StandardForm form =
        new StandardForm(change == null ? model.states() : change.states(), rates, longest, false);
    Separation parts = separate(form, model.parameters(), Set.of(), Mode.DECIMAL);
    return parts.separates() && parts.timeFactors().stream().allMatch(TorusRing::accepts)
        ? form
        : null;
  }

  /**
   * In t itself, with every wanted parameter open that is a frequency or no part of the forcing.
   */
  public static Separation separate(
      StandardForm form, Map<String, Double> values, Set<String> wanted, Mode mode) {
    StandardForm unscaled = new StandardForm(form.states(), form.rates(), Expr.ONE, form.clock());
    return new Separation(unscaled, values, wanted, mode, Expr.ONE);
  }

  public static ToneSeries of(
      Definition model, StandardForm form, Separation separation, Truncation truncation) {
    if (truncation.correctors() > truncation.order()) {
      throw new InputException(
          "Correctors beyond the order need a period, and the model's frequencies share none. Ask for at most "
              + truncation.order()
              + ".");
    }
    double lowest = 2 * Math.PI / Evaluator.value(form.period(), model.parameters());
    double rate =
        of(model, separation, new Truncation(1, 0, false), ALWAYS_SMALL * lowest).rate(model);
    double small =
        rate > ALWAYS_SMALL * lowest ? Math.min(rate, NEVER_SMALL * lowest) : ALWAYS_SMALL * lowest;
    return of(model, separation, truncation, small);
  }

  private static ToneSeries of(
      Definition model, Separation separation, Truncation truncation, double small) {
    TorusRing ring =
        new TorusRing(
            separation.timeFactors(),
            separation.normal(),
            model.parameters(),
            small,
            truncation.depth());
    FieldAlgebra<Harmonics> algebra = separation.algebra(ring);
    Field<Harmonics> field = separation.field(ring, ring::element);
    return new ToneSeries(
        ring,
        algebra,
        new LieEquations<>(algebra, field, truncation.order(), truncation.stroboscopic()));
  }

  /** The spectral radius of DU₁ at the initial values, or at 0 without them; NaN if unknown. */
  private double rate(Definition model) {
    List<String> states = algebra.atoms().states();
    if (states.size() > MAX_DENSE) {
      return Double.NaN;
    }
    Change change = model.change();
    double[] x = model.states().stream().mapToDouble(model::initial).toArray();
    boolean given = model.equations().initial().size() == x.length;
    double[] y =
        change == null || !given ? x : change.backward(model.start(), x, model.parameters());
    Map<String, Double> point = new HashMap<>(model.parameters());
    point.put("t", model.start());
    for (int i = 0; i < states.size(); i++) {
      point.put(states.get(i), i < y.length ? y[i] : model.start());
    }
    Function<Harmonics, Poly<Scalar>> reader = ring.reader(Expr.TIME);
    List<Map<Integer, Poly<Harmonics>>> rows = algebra.jacobian(equations.term(1));
    double[][] jacobian = new double[rows.size()][rows.size()];
    for (int i = 0; i < jacobian.length; i++) {
      double[] row = jacobian[i];
      rows.get(i)
          .forEach(
              (j, p) ->
                  row[j] = Evaluator.value(algebra.atoms().expr(algebra.read(p, reader)), point));
    }
    return Spectrum.of(jacobian).radius();
  }

  /** Names each small divisor whose harmonic is in the averaged field. */
  public List<String> slowAngles() {
    return equations.averaged().components().stream()
        .flatMap(p -> p.terms().stream())
        .flatMap(term -> ring.smallDivisors(term.coefficient()).stream())
        .distinct()
        .map(
            "The divisor %s is small, so its harmonic stays in the averaged system as a slow angle."
                ::formatted)
        .toList();
  }
}
