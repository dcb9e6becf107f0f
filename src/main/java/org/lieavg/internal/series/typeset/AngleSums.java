package org.lieavg.internal.series.typeset;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Typesetting;
import org.lieavg.internal.series.formula.ClosedForm;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Writes products of sines and cosines as sines and cosines of sums, such as sin(2ωt + 2φ), which
 * is how results in amplitude and phase are read. Other angles, such as a pendulum's, stay as they
 * are.
 */
final class AngleSums {
  /** The sine or cosine of a sum of whole multiples of atoms, kept as a monomial's exponents. */
  private record Circular(boolean sine, Monomial angle) {}

  private final ClosedForm form;
  private final Atoms atoms;

  /** The distinct angles: times first, then phases, then parameters. */
  private final List<Expr> angles;

  private final BitSet circular = new BitSet();
  private final Map<Monomial, Poly<Scalar>> known = new HashMap<>();

  private AngleSums(ClosedForm form, Set<String> phases) {
    this.form = form;
    this.atoms = new Atoms(form.states());
    for (int a = 0; a < form.atoms().size(); a++) {
      Expr atom = form.atoms().get(a);
      if (atom.is(Fn.SIN) || atom.is(Fn.COS)) {
        circular.set(
            a,
            atom.symbols().stream()
                .allMatch(name -> phases.contains(name) || !form.states().contains(name)));
      }
    }
    this.angles =
        circular.stream()
            .mapToObj(a -> form.atoms().get(a).arg(0))
            .distinct()
            .sorted(
                Comparator.comparing((Expr angle) -> !angle.hasTime())
                    .thenComparing(angle -> Collections.disjoint(angle.symbols(), phases)))
            .toList();
  }

  /** The frame's variables that are added to a multiple of t inside a sine or cosine. */
  private static Set<String> phases(Definition model, List<String> states) {
    return Typesetting.replaced(model).values().stream()
        .flatMap(formula -> formula.nodes().stream())
        .filter(node -> node.hasTime() && (node.is(Fn.SIN) || node.is(Fn.COS)))
        .flatMap(node -> node.symbols().stream())
        .filter(states::contains)
        .collect(Collectors.toUnmodifiableSet());
  }

  static ClosedForm combined(ClosedForm form, Definition model) {
    Set<String> phases = phases(model, form.states());
    return phases.isEmpty() ? form : new AngleSums(form, phases).combined();
  }

  private ClosedForm combined() {

    List<Poly<Scalar>> components = new ArrayList<>();
    for (Poly<Scalar> p : form.components()) {
      PolySum<Scalar> sum = new PolySum<>(atoms, Ring.DERIVED_SCALARS);
      for (Term<Scalar> term : p.terms()) {
        Monomial m = term.monomial();
        Monomial product = m.part(a -> circular.get(a) && m.exponentOf(a) > 0);
        Monomial rest = m.times(product.inverse());
        Monomial renumbered =
            IntStream.range(0, rest.size())
                .mapToObj(
                    i -> Monomial.of(atoms.id(form.atoms().get(rest.atom(i))), rest.exponent(i)))
                .reduce(Monomial.ONE, Monomial::times);
        sum.addProduct(
            Poly.of(renumbered, term.coefficient()),
            known.computeIfAbsent(product, this::asSum),
            Scalar.ONE);
      }
      components.add(sum.result());
    }
    return ClosedForm.of(atoms, components, form.mode());
  }

  private Poly<Scalar> asSum(Monomial product) {
    Map<Circular, Scalar> sum = Map.of(new Circular(false, Monomial.ONE), Scalar.ONE);
    for (int i = 0; i < product.size(); i++) {
      Expr factor = form.atoms().get(product.atom(i));
      for (int k = 0; k < product.exponent(i); k++) {
        sum = times(sum, factor.is(Fn.SIN), Monomial.of(angles.indexOf(factor.arg(0)), 1));
      }
    }
    PolySum<Scalar> result = atoms.sum();
    sum.forEach((term, coefficient) -> result.add(monomial(term), coefficient, Scalar.ONE));
    return result.result();
  }

  private static Map<Circular, Scalar> times(
      Map<Circular, Scalar> sum, boolean sine, Monomial angle) {
    Map<Circular, Scalar> product = new LinkedHashMap<>();
    sum.forEach(
        (term, coefficient) -> {
          Scalar half = coefficient.times(Scalar.HALF);
          boolean odd = term.sine != sine;
          add(product, odd, term.angle.times(angle), term.sine && sine ? half.negate() : half);
          add(
              product,
              odd,
              term.angle.times(angle.inverse()),
              !term.sine && sine ? half.negate() : half);
        });
    return product;
  }

  private static void add(
      Map<Circular, Scalar> sum, boolean sine, Monomial angle, Scalar coefficient) {
    if (angle.size() > 0 && angle.exponent(0) < 0) {
      add(sum, sine, angle.inverse(), sine ? coefficient.negate() : coefficient);
    } else if (angle.size() > 0 || !sine) {
      sum.merge(new Circular(sine, angle), coefficient, Scalar::plus);
    }
  }

  private Monomial monomial(Circular term) {
    Monomial angle = term.angle;
    List<Expr> parts =
        IntStream.range(0, angle.size())
            .mapToObj(
                i -> Exprs.multiply(Expr.number(angle.exponent(i)), angles.get(angle.atom(i))))
            .toList();
    return parts.isEmpty()
        ? Monomial.ONE
        : Monomial.of(atoms.id(Expr.call(term.sine ? Fn.SIN : Fn.COS, Exprs.add(parts))), 1);
  }
}
