package org.lieavg.internal.symbolic.time;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Conditions;
import org.lieavg.internal.symbolic.algebra.Conditions.AtMost;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Takes the depth a out of a modulated phase, by Jacobi and Anger's cos(L + a sin θ) = Σ J_n(a)
 * cos(L + nθ). The mean is exact. The other harmonics end where they are below rounding.
 */
public final class PhaseModulation {
  /** The harmonics serve depths up to this, or up to twice the present one. */
  private static final double USUAL_DEPTH = 8;

  private static final double MAX_DEPTH = 100;
  private static final int MAX_FACTORS = 8;
  private static final double NEGLIGIBLE = 1e-17;

  /** cos(angle + quarters·π/2). */
  private record Cosine(Expr angle, int quarters) {
    Cosine plus(int multiple, Cosine other) {
      return new Cosine(
          Exprs.add(angle, Exprs.multiply(Expr.number(multiple), other.angle)),
          quarters + multiple * other.quarters);
    }

    Expr expr() {
      Expr wave = Expr.call(quarters % 2 == 0 ? Fn.COS : Fn.SIN, angle);
      return Math.floorMod(quarters + 1, 4) < 2 ? wave : Exprs.negate(wave);
    }
  }

  private final NormalForm normal;
  private final Atoms atoms;
  private final Map<String, Double> values;
  private final Set<AtMost> depths = new LinkedHashSet<>();

  public PhaseModulation(NormalForm normal, Map<String, Double> values) {
    this.normal = normal;
    this.atoms = normal.atoms();
    this.values = values;
  }

  /** The depths for which the harmonics so far are enough. */
  public Conditions conditions() {
    return new Conditions(List.copyOf(depths));
  }

  /** The same polynomial, with every function of time expanded that can be. */
  public Poly<Scalar> expand(Poly<Scalar> p) {
    PolySum<Scalar> sum = atoms.sum();
    for (Term<Scalar> term : p.terms()) {
      Monomial timed = term.monomial().part(atoms::hasTime);
      Expr harmonics = hasParameter(atoms.expr(Expr.ONE, timed)) ? harmonics(timed) : null;
      sum.addProduct(
          Poly.of(term.monomial().times(timed.inverse()), term.coefficient()),
          harmonics == null ? Poly.of(timed, Scalar.ONE) : normal.of(harmonics),
          Scalar.ONE);
    }
    return sum.result();
  }

  private static boolean hasParameter(Expr e) {
    return !Set.of("t", "pi").containsAll(e.symbols());
  }

  /** A product of sines and cosines is first made a sum, so that each term has one depth. */
  private @Nullable Expr harmonics(Monomial product) {
    List<Cosine> sum = List.of(new Cosine(Expr.ZERO, 0));
    for (int i = 0; i < product.size(); i++) {
      Cosine factor = cosine(atoms.expr(product.atom(i)));
      for (int k = 0; k < Math.abs(product.exponent(i)); k++) {
        if (factor == null || product.exponent(i) < 0 || sum.size() >= 1 << MAX_FACTORS) {
          return null;
        }
        sum =
            sum.stream()
                .flatMap(c -> List.of(c.plus(1, factor), c.plus(-1, factor)).stream())
                .toList();
      }
    }
    List<Expr> terms = new ArrayList<>();
    for (Cosine cosine : sum) {
      Expr series = harmonics(cosine);
      if (series == null) {
        return null;
      }
      terms.add(series);
    }
    return Exprs.divide(Exprs.add(terms), Expr.number(sum.size()));
  }

  private static @Nullable Cosine cosine(Expr e) {
    return e.is(Fn.COS) || e.is(Fn.SIN) ? new Cosine(e.arg(0), e.is(Fn.COS) ? 0 : -1) : null;
  }

  private @Nullable Expr harmonics(Cosine modulated) {
    Poly<Scalar> angle = normal.of(modulated.angle);
    Monomial time = Monomial.of(atoms.id(Expr.TIME), 1);
    Cosine carrier =
        new Cosine(
            atoms.expr(angle.filter(m -> m.part(atoms::hasTime).equals(time))), modulated.quarters);
    Poly<Scalar> rest = angle.filter(m -> !m.part(atoms::hasTime).equals(time));
    List<Monomial> waves =
        rest.terms().stream().map(term -> term.monomial().part(atoms::hasTime)).distinct().toList();
    if (waves.isEmpty()) {
      return carrier.expr();
    }
    Cosine wave = waves.size() == 1 ? cosine(atoms.expr(Expr.ONE, waves.get(0))) : null;
    if (wave == null
        || hasParameter(Exprs.add(carrier.angle, wave.angle))
        || !normal.of(wave.angle).filter(m -> !m.part(atoms::hasTime).equals(time)).isZero()) {
      return null;
    }
    Expr signed =
        normal.simplify(Exprs.divide(atoms.expr(rest), atoms.expr(Expr.ONE, waves.get(0))));
    boolean negative = Exprs.terms(signed).get(0).op() == Expr.Op.NEGATION;
    Expr depth = negative ? normal.simplify(Exprs.negate(signed)) : signed;
    // The wave is sin θ, or -sin θ if the sign was taken from the depth.
    Cosine theta = new Cosine(wave.angle, wave.quarters + (negative ? 3 : 1));
    double reach = Math.max(USUAL_DEPTH, Math.ceil(2 * Math.abs(Evaluator.value(depth, values))));
    double resonant = Math.abs(Evaluator.at(carrier.angle, 1) / Evaluator.at(theta.angle, 1));
    if (!(reach <= 2 * MAX_DEPTH && resonant <= MAX_DEPTH)) {
      return null;
    } else if (hasParameter(depth)) {
      depths.add(new AtMost(Expr.call(Fn.ABS, depth), Expr.number(reach)));
    }
    List<Expr> terms = new ArrayList<>();
    // |J_n(a)| ≤ (a/2)^n/n!, and J_-n = (-1)^n J_n.
    double bound = 1;
    for (int n = 0; bound > NEGLIGIBLE || n < resonant + 1; n++, bound *= reach / 2 / n) {
      Expr mirrored = carrier.plus(-n, new Cosine(theta.angle, theta.quarters + 2)).expr();
      terms.add(
          Exprs.multiply(
              Expr.call(Fn.BESSELJ, Expr.number(n), depth),
              Exprs.add(carrier.plus(n, theta).expr(), n == 0 ? Expr.ZERO : mirrored)));
    }
    return Exprs.add(terms);
  }
}
