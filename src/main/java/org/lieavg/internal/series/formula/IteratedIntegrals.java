package org.lieavg.internal.series.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.time.Grid;
import org.lieavg.internal.symbolic.time.PiecewiseQuadrature;
import org.lieavg.internal.symbolic.time.Quadrature;
import org.lieavg.internal.symbolic.time.Wave;
import org.lieavg.internal.symbolic.time.Waves;

/** Polynomials in the forcings and their iterated integrals and means, kept as symbols. */
final class IteratedIntegrals {
  private enum Operation {
    FORCING,
    /** The primitive with mean zero of a function less its mean. */
    INTEGRAL,
    MEAN,
    /** The value at t = 0 of an INTEGRAL. */
    START
  }

  private record Node(Operation operation, Monomial argument, int forcing) {}

  /** What is left of a weight below this share of its terms is zero. */
  private static final double ROUNDING = 1e-13;

  final Atoms atoms = new Atoms(List.of());
  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Monomial> known = new HashMap<>();

  Poly<Scalar> forcing(int index) {
    return Poly.of(atom(new Node(Operation.FORCING, Monomial.ONE, index)), Scalar.ONE);
  }

  private Monomial atom(Operation operation, Monomial argument) {
    return atom(new Node(operation, argument, 0));
  }

  private Monomial atom(Node node) {
    return known.computeIfAbsent(
        node,
        key -> {
          nodes.add(node);
          return Monomial.of(atoms.id(Expr.symbol("#" + nodes.size())), 1);
        });
  }

  private boolean varies(int atom) {
    return nodes.get(atom).operation.compareTo(Operation.INTEGRAL) <= 0;
  }

  private boolean isIntegral(int atom) {
    return nodes.get(atom).operation == Operation.INTEGRAL;
  }

  Poly<Scalar> mean(Poly<Scalar> p) {
    return linear(p, this::mean);
  }

  private Poly<Scalar> mean(Monomial m) {
    if (m.size() == 0) {
      return Poly.constant(Scalar.ONE);
    }
    Monomial integrals = m.part(this::isIntegral);
    if (integrals.size() == 1 && integrals.exponent(0) == 1) {
      // By parts, the mean of p I(q) is minus that of q I(p).
      Monomial p = m.part(atom -> !isIntegral(atom));
      Monomial q = nodes.get(integrals.atom(0)).argument;
      if (p.size() == 0 || p.equals(q)) {
        return Poly.zero();
      } else if (q.has(this::isIntegral) || p.compareTo(q) < 0) {
        return Poly.of(
            atom(Operation.MEAN, q.times(atom(Operation.INTEGRAL, p))), Scalar.MINUS_ONE);
      }
    }
    return Poly.of(atom(Operation.MEAN, m), Scalar.ONE);
  }

  Poly<Scalar> primitive(Poly<Scalar> p, boolean stroboscopic) {
    return linear(
        p,
        m -> {
          PolySum<Scalar> sum = atoms.sum();
          if (m.size() > 0) {
            sum.add(atom(Operation.INTEGRAL, m), Scalar.ONE, Scalar.ONE);
            if (stroboscopic) {
              sum.add(atom(Operation.START, m), Scalar.ONE, Scalar.MINUS_ONE);
            }
          }
          return sum.result();
        });
  }

  private Poly<Scalar> linear(Poly<Scalar> p, Function<Monomial, Poly<Scalar>> operation) {
    PolySum<Scalar> sum = atoms.sum();
    for (Term<Scalar> term : p.terms()) {
      Monomial m = term.monomial();
      sum.addProduct(
          Poly.of(m.part(atom -> !varies(atom)), term.coefficient()),
          operation.apply(m.part(this::varies)),
          Scalar.ONE);
    }
    return sum.result();
  }

  /** The values of constant polynomials, given the forcings as formulas in t/T. */
  double[] values(List<Poly<Scalar>> constants, List<Expr> forcings, double period, int depth) {
    return Quadrature.resolve(
        new PiecewiseQuadrature(Grid.of(forcings, 0, 1, depth)),
        quadrature -> {
          Waves ring = new Waves(quadrature, false);
          List<Wave> waves = new ArrayList<>();
          for (Node node : nodes) {
            Interrupts.check();
            Wave argument = product(node.argument, waves, ring);
            waves.add(
                switch (node.operation) {
                  case FORCING -> Wave.of(quadrature.grid().sample(forcings.get(node.forcing)));
                  case MEAN -> orZero(ring.mean(argument));
                  case INTEGRAL -> integral(argument, ring, period);
                  case START -> orZero(ring.atZero(integral(argument, ring, period)));
                });
          }
          return constants.stream().mapToDouble(p -> value(p, waves, ring)).toArray();
        });
  }

  private static double value(Poly<Scalar> p, List<Wave> waves, Waves ring) {
    double sum = 0;
    double size = 0;
    for (Term<Scalar> term : p.terms()) {
      double part =
          term.coefficient().doubleValue() * product(term.monomial(), waves, ring).value();
      sum += part;
      size += Math.abs(part);
    }
    return Math.abs(sum) < ROUNDING * size ? 0 : sum;
  }

  private static Wave integral(Wave f, Waves ring, double period) {
    return times(orZero(ring.integral(f)), Wave.constant(period), ring);
  }

  private static Wave product(Monomial m, List<Wave> waves, Waves ring) {
    Wave product = ring.one();
    for (int i = 0; i < m.size(); i++) {
      for (int k = 0; k < m.exponent(i); k++) {
        product = times(product, waves.get(m.atom(i)), ring);
      }
    }
    return product;
  }

  private static Wave times(Wave a, Wave b, Waves ring) {
    Waves.Total sum = ring.sum();
    sum.addProduct(a, b, 1);
    return orZero(sum.result());
  }

  private static Wave orZero(@Nullable Wave wave) {
    return wave == null ? Wave.constant(0) : wave;
  }

  /** A polynomial as a formula in the given names of the forcings, and in mean, I and I0. */
  Expr expr(Poly<Scalar> p, List<Expr> names) {
    return Exprs.add(
        p.terms().stream()
            .sorted(Comparator.comparing(Term::monomial))
            .map(term -> expr(term.coefficient().toExpr(), term.monomial(), names))
            .toList());
  }

  private Expr expr(Expr factor, Monomial m, List<Expr> names) {
    Expr product = factor;
    for (int i = 0; i < m.size(); i++) {
      Node node = nodes.get(m.atom(i));
      List<Expr> argument = List.of(expr(Expr.ONE, node.argument, names));
      Expr base =
          switch (node.operation) {
            case FORCING -> names.get(node.forcing);
            case INTEGRAL -> Expr.apply("I", argument);
            case MEAN -> Expr.apply("mean", argument);
            case START -> Expr.apply("I0", argument);
          };
      product = Exprs.multiply(product, Exprs.power(base, m.exponent(i)));
    }
    return product;
  }
}
