package org.lieavg.internal.series.derive;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.series.derive.Tape.Element;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FieldAlgebra;
import org.lieavg.internal.series.triangle.LieEquations;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * Lie's equations on Taylor polynomials in the displacement from a point, recorded on a tape. The
 * field is multiplied by τ, and terms are dropped once their degree in τ and the displacement
 * together is too high to reach the point itself.
 */
final class Jets {
  private static final String TAU = "#τ";

  final Tape tape = new Tape();
  final FieldAlgebra<Element> algebra;
  final LieEquations<Field<Element>> equations;
  private final Atoms displacement;
  private final NormalForm formulas;

  Jets(StandardForm form, Truncation truncation, int degree) {
    formulas = new NormalForm(new Atoms(form.states()), NormalForm.Mode.FACTORED);
    displacement = new Atoms(form.states());
    List<String> small = new ArrayList<>(form.states());
    small.add(TAU);
    displacement.truncate(small, degree);
    Monomial tau = Monomial.of(displacement.id(Expr.symbol(TAU)), 1);
    List<Poly<Element>> components = new ArrayList<>();
    for (Expr rate : form.rates()) {
      PolySum<Element> jet = new PolySum<>(displacement, tape);
      expand(formulas.of(rate), tau, Scalar.ONE, 0, degree - 1, jet);
      components.add(jet.result());
    }
    Poly<Element> period = Poly.of(Monomial.ONE, tape.input(form.period()));
    algebra =
        new FieldAlgebra<>(
            new NormalForm(displacement, NormalForm.Mode.DECIMAL), tape, period, period);
    equations =
        new LieEquations<>(
            algebra, new Field<>(components), truncation.order(), truncation.stroboscopic());
  }

  /** Adds f, and ∂^α f/α! for every α that extends the given one by states from the first on. */
  private void expand(
      Poly<Scalar> f, Monomial alpha, Scalar weight, int first, int more, PolySum<Element> jet) {
    Element value = element(f);
    if (value != null) {
      jet.add(alpha, value, weight);
    }
    if (more == 0) {
      return;
    }
    formulas
        .gradient(f, Ring.SCALARS)
        .forEach(
            (state, derivative) -> {
              if (state >= first) {
                Monomial next = alpha.times(Monomial.of(state, 1));
                Scalar share = weight.times(Scalar.of(1, next.exponentOf(state)));
                expand(derivative, next, share, state, more - 1, jet);
              }
            });
  }

  /**
   * Factors without t stay out of the waves, so that the components and derivatives share these.
   */
  private @Nullable Element element(Poly<Scalar> f) {
    Atoms atoms = formulas.atoms();
    Map<Monomial, PolySum<Scalar>> byWave = new LinkedHashMap<>();
    for (Term<Scalar> term : f.terms()) {
      byWave
          .computeIfAbsent(term.monomial().part(atoms::hasTime), wave -> atoms.sum())
          .add(term.monomial().part(atom -> !atoms.hasTime(atom)), term.coefficient(), Scalar.ONE);
    }
    Ring.Sum<Element> sum = tape.sum();
    byWave.forEach(
        (wave, factor) ->
            sum.addProduct(input(Poly.of(wave, Scalar.ONE)), input(factor.result()), Scalar.ONE));
    return sum.result();
  }

  private Element input(Poly<Scalar> p) {
    return tape.input(
        Horner.nest(
            formulas.atoms(),
            p.terms().stream()
                .map(term -> new Term<>(term.monomial(), term.coefficient().toExpr()))
                .toList()));
  }

  /**
   * For each polynomial, its value at the point with τ = 1: the coefficients of the powers of t.
   */
  List<Map<Integer, Element>> atPoint(List<Poly<Element>> polynomials) {
    int time = displacement.id(Expr.TIME);
    List<Map<Integer, Element>> values = new ArrayList<>();
    for (Poly<Element> p : polynomials) {
      PolySum<Element> sum = new PolySum<>(displacement, tape);
      for (Term<Element> term : p.filter(m -> !m.has(displacement::hasState)).terms()) {
        sum.add(term.monomial().part(atom -> atom == time), term.coefficient(), Scalar.ONE);
      }
      Map<Integer, Element> powers = new LinkedHashMap<>();
      sum.result()
          .terms()
          .forEach(term -> powers.put(term.monomial().exponentOf(time), term.coefficient()));
      values.add(powers);
    }
    return values;
  }
}
